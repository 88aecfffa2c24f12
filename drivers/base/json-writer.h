/* Appends JSON to a string. json-glib reads our JSON, but would write 0.329 as 0.32900000000000001.
 *
 * @key is NULL for an array's element or the outermost value. Commas are placed automatically. */
#pragma once

#include <glib.h>

/* @bracket is '{' or '[' to open, '}' or ']' to close. */
void pc_json_open(GString *json, const char *key, char bracket);
void pc_json_close(GString *json, char bracket);

/* NULL is written as null. */
void pc_json_text(GString *json, const char *key, const char *text);
/* A value that is not finite is written as null. */
void pc_json_number(GString *json, const char *key, double value);
void pc_json_integer(GString *json, const char *key, gint64 value);
void pc_json_boolean(GString *json, const char *key, gboolean value);
