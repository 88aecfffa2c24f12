#include "json-writer.h"

#include "number.h"

#include <math.h>
#include <string.h>

static void
append_quoted(GString *json, const char *text)
{
    g_autofree char *mended = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);

    g_string_append_c(json, '"');
    for (const char *p = mended != NULL ? mended : text; *p != '\0'; p++) {
        if ((guchar)*p < 0x20 || *p == 0x7F) {
            g_string_append_printf(json, "\\u%04x", (guint)*p);
            continue;
        }
        if (*p == '"' || *p == '\\')
            g_string_append_c(json, '\\');
        g_string_append_c(json, *p);
    }
    g_string_append_c(json, '"');
}

static void
begin_value(GString *json, const char *key)
{
    if (json->len > 0 && strchr("{[\n", json->str[json->len - 1]) == NULL)
        g_string_append(json, ", ");
    if (key != NULL) {
        append_quoted(json, key);
        g_string_append(json, ": ");
    }
}

void
pc_json_open(GString *json, const char *key, char bracket)
{
    begin_value(json, key);
    g_string_append_c(json, bracket);
}

void
pc_json_close(GString *json, char bracket)
{
    g_string_append_c(json, bracket);
}

void
pc_json_text(GString *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (text != NULL)
        append_quoted(json, text);
    else
        g_string_append(json, "null");
}

void
pc_json_number(GString *json, const char *key, double value)
{
    begin_value(json, key);
    if (isfinite(value))
        g_string_append(json, pc_number_text(value).text);
    else
        g_string_append(json, "null");
}

void
pc_json_integer(GString *json, const char *key, gint64 value)
{
    begin_value(json, key);
    g_string_append_printf(json, "%" G_GINT64_FORMAT, value);
}

void
pc_json_boolean(GString *json, const char *key, gboolean value)
{
    begin_value(json, key);
    g_string_append(json, value ? "true" : "false");
}
