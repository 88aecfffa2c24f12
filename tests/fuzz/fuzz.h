/* The fuzz targets, which libFuzzer and the seeded property test share. */
#pragma once

#include "errors.h"

#include <string.h>

typedef struct {
    const char *name;
    /* Aborts if a property is broken. TRUE if the input was accepted. */
    gboolean (*run)(const char *data, gsize size);
    /* Adds inputs that are accepted, as GBytes. */
    void (*add_seeds)(GPtrArray *seeds);
} FuzzTarget;

extern const FuzzTarget fuzz_edid;
extern const FuzzTarget fuzz_scan;
extern const FuzzTarget fuzz_replies;
extern const FuzzTarget fuzz_list;
extern const FuzzTarget fuzz_keys;
/* NULL-terminated. */
extern const FuzzTarget *const fuzz_targets[];

/* Returns (transfer full): GBytes. */
GPtrArray *fuzz_seeds(const FuzzTarget *target);
void fuzz_add_text(GPtrArray *seeds, const char *text);
void fuzz_add_encoded(GPtrArray *seeds, const char *text, const char *encoding);

/* A refusal, and nothing else, has an error, which can be shown and blames no panel. Clears @error, and
 * returns @accepted. */
gboolean fuzz_check_outcome(gboolean accepted, GError **error);
/* NULL passes. */
void fuzz_check_text(const char *text);

/* Whether the input begins with the line @name, which is then taken off. */
gboolean fuzz_take_heading(const char **data, gsize *size, const char *name);

/* A file in memory, for the readers that take a path. */
typedef struct {
    int fd;
    char path[32];
} FuzzFile;

FuzzFile fuzz_file(const void *data, gsize size);
void fuzz_file_clear(FuzzFile *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FuzzFile, fuzz_file_clear)
