/* A strict reader for key files: station, model, plan and virtual panel.
 *
 * Getters never fail. The first fault is remembered with its line, and pc_ini_finish() reports it, or
 * else any group or key that nobody asked for. Names of groups and keys match in any letter case. */
#pragma once

#include "errors.h"

#define PC_INI_MAX_BYTES (1024 * 1024)

typedef struct PcIni PcIni;

PcIni *pc_ini_load(const char *path, const char *encoding, GError **error);
/* @name stands for the file in messages. @text is clean, as pc_text_decode() gives it. */
PcIni *pc_ini_parse(const char *name, const char *text, GError **error);
void pc_ini_free(PcIni *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcIni, pc_ini_free)

const char *pc_ini_name(const PcIni *self);
const char *pc_ini_source(const PcIni *self);

/* Both return (transfer full): names as written, in file order. Listing does not count as asking. */
GStrv pc_ini_groups(const PcIni *self);
GStrv pc_ini_keys(const PcIni *self, const char *group);

gboolean pc_ini_has_group(PcIni *self, const char *group);
gboolean pc_ini_has(PcIni *self, const char *group, const char *key);
/* As pc_ini_has(), and a fault if the key is absent or empty. */
gboolean pc_ini_require(PcIni *self, const char *group, const char *key);
/* Checks the file's `format` key, which may be absent, against the newest that this program reads. */
void pc_ini_check_format(PcIni *self, const char *group, int newest);

/* Each gives @fallback if the key is absent or faulty. Text is (transfer none). */
const char *pc_ini_text(PcIni *self, const char *group, const char *key, const char *fallback);
double pc_ini_number(PcIni *self, const char *group, const char *key, double fallback, double min,
                     double max);
int pc_ini_integer(PcIni *self, const char *group, const char *key, int fallback, int min, int max);
gboolean pc_ini_boolean(PcIni *self, const char *group, const char *key, gboolean fallback);
/* The value's index in the NULL-terminated @choices. */
int pc_ini_choice(PcIni *self, const char *group, const char *key, int fallback, const char *const *choices);

/* Returns (transfer full): the trimmed items between semicolons; empty, never NULL, if the key is absent. */
GStrv pc_ini_list(PcIni *self, const char *group, const char *key);
/* Exactly @count numbers between semicolons. FALSE leaves @values untouched. */
gboolean pc_ini_numbers(PcIni *self, const char *group, const char *key, double *values, guint count,
                        double min, double max);

/* Notes a fault at the line of @key, or of @group if @key is NULL or absent. Say the cure. */
void pc_ini_refuse(PcIni *self, const char *group, const char *key, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* FALSE with PC_ERROR_INVALID, as "FILE:LINE: what is wrong; the cure". */
gboolean pc_ini_finish(PcIni *self, GError **error);
