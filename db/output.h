/* Where an export goes. A file is written beside its place and renamed into it, so it appears whole or not
 * at all; standard output, a pipe or a device is written in place. */
#pragma once

#include "errors.h"

typedef struct PcOutput PcOutput;

/* NULL or "-" for @path is standard output. Refuses, with PC_ERROR_INVALID, every name of @database and of
 * its side files, and any other station's database. */
PcOutput *pc_output_open(const char *path, const char *database, GError **error);
/* The same, for a file that must not exist, now or at pc_output_commit(). It always has a draft. */
PcOutput *pc_output_open_new(const char *path, const char *database, GError **error);
/* Without pc_output_commit(), leaves no file behind. */
void pc_output_free(PcOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcOutput, pc_output_free)

const char *pc_output_name(const PcOutput *self);
gboolean pc_output_is_terminal(const PcOutput *self);
/* The empty file that will be renamed, for a writer that needs a path; NULL when writing in place. */
const char *pc_output_draft(const PcOutput *self);

/* Append to this, and call pc_output_drain() now and then: it writes once enough has gathered. */
GString *pc_output_buffer(PcOutput *self);
gboolean pc_output_drain(PcOutput *self, GError **error);

gboolean pc_output_commit(PcOutput *self, GError **error);
