/* Writes station files. Errors name the file. */
#pragma once

#include "errors.h"

/* NULL-terminated, from the simplest. */
extern const char *const pc_station_levels[];

/* Returns (transfer full): the commented example for one of pc_station_levels. */
GBytes *pc_station_example(const char *level);
/* Makes the folders, and never replaces anything. */
gboolean pc_station_file_create(const char *path, GBytes *content, GError **error);

/* Sets @key, or adds it after the last key of @group, which it adds if need be. Every other byte stays, as do
 * the file's mode and a link to it. @key and @value are ASCII; @encoding is nullable. */
gboolean pc_station_file_set(const char *path, const char *encoding, const char *group, const char *key,
                             const char *value, GError **error);
