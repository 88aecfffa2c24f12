#include "station-file.h"

#include "example-resources.h"
#include "ini.h"
#include "text-file.h"

#include <errno.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"

const char *const pc_station_levels[] = {"meter", "fixture", "automatic", NULL};

GBytes *
pc_station_example(const char *level)
{
    g_autofree char *name = g_strdup_printf("/panelcheck/examples/%s.ini", level);

    return g_resource_lookup_data(pc_example_get_resource(), name, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

gboolean
pc_station_file_create(const char *path, GBytes *content, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) fault = NULL;

    if (g_mkdir_with_parents(folder, 0777) != 0)
        return pc_fail_errno(error, errno, "cannot make the folder %s", folder);

    g_autoptr(GOutputStream) out = G_OUTPUT_STREAM(g_file_create(file, G_FILE_CREATE_NONE, NULL, &fault));
    if (g_error_matches(fault, G_IO_ERROR, G_IO_ERROR_EXISTS))
        return pc_fail(error, PC_ERROR_INVALID, "%s exists already; give --station another name", path);
    if (out != NULL &&
        g_output_stream_write_all(out, g_bytes_get_data(content, NULL), g_bytes_get_size(content), NULL, NULL,
                                  &fault) &&
        g_output_stream_close(out, NULL, &fault))
        return TRUE;
    if (out != NULL)
        g_file_delete(file, NULL, NULL);
    return pc_fail(error, PC_ERROR_STORE, "cannot write %s: %s", path, fault->message);
}

/* Whether the bytes from @start to @end are @name, between blanks and in any case. */
static gboolean
is_name(const char *start, const char *end, const char *name)
{
    g_autofree char *text = g_strndup(start, (gsize)(end - start));

    return g_ascii_strcasecmp(g_strstrip(text), name) == 0;
}

/* The old value is not free text, so any # in it begins a comment, which stays. */
static void
replace_value(GString *text, const char *start, const char *end, const char *value)
{
    const char *comment = memchr(start, '#', (gsize)(end - start));
    const char *first = start + strspn(start, " \t");

    if (comment != NULL) {
        for (end = comment; end > start && g_ascii_isspace(end[-1]);)
            end--;
    }

    const gssize at = MIN(first, end) - text->str;
    g_string_insert(g_string_erase(text, at, end - text->str - at), at, value);
}

/* Works on bytes, so that comments in any code page stay as they are. */
static void
edit(GString *text, const char *group, const char *key, const char *value)
{
    const char *line = text->str + (g_str_has_prefix(text->str, UTF8_MARK) ? strlen(UTF8_MARK) : 0);
    const char *newline = strstr(line, "\r\n") != NULL ? "\r\n" : strchr(line, '\r') != NULL ? "\r" : "\n";
    gssize group_end = -1;
    gboolean inside = FALSE;

    for (line += strspn(line, " \t\r\n"); *line != '\0'; line += strspn(line, " \t\r\n")) {
        const char *end = line + strcspn(line, "\r\n");
        const char *mark = memchr(line, *line == '[' ? ']' : '=', (gsize)(end - line));

        if (*line == '[') {
            inside = mark != NULL && is_name(line + 1, mark, group);
        } else if (inside && mark != NULL && is_name(line, mark, key)) {
            replace_value(text, mark + 1, end, value);
            return;
        }
        if (inside && *line != '#' && *line != ';')
            group_end = end - text->str;
        line = end;
    }

    if (group_end < 0)
        g_string_append_printf(text, "%s[%s]", newline, group);

    g_autofree char *added = g_strconcat(newline, key, "=", value, NULL);
    g_string_insert(text, group_end, added);
}

/* Returns (transfer full): @old edited; NULL if it cannot be converted. */
static GBytes *
edit_bytes(GBytes *old, const char *group, const char *key, const char *value)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(old, &size);

    if (size < 2)
        return NULL;

    /* Any other encoding of a key file spells its syntax as ASCII does. */
    const char *wide = memchr(data, 0, size) == NULL          ? NULL
                       : data[0] == '\xFE' || data[0] == '\0' ? "UTF-16BE"
                                                              : "UTF-16LE";
    g_autofree char *narrow =
        wide != NULL ? g_convert(data, (gssize)size, "UTF-8", wide, NULL, NULL, NULL) : g_strndup(data, size);
    if (narrow == NULL)
        return NULL;

    g_autoptr(GString) text = g_string_new(narrow);
    edit(text, group, key, value);
    if (wide == NULL)
        return g_bytes_new(text->str, text->len);

    char *converted = g_convert(text->str, (gssize)text->len, wide, "UTF-8", NULL, &size, NULL);
    return converted != NULL ? g_bytes_new_take(converted, size) : NULL;
}

static gboolean
reads_as(PcIni *ini, const char *group, const char *key, const char *value)
{
    g_auto(GStrv) items = pc_ini_list(ini, group, key);
    g_autofree char *joined = g_strjoinv(";", items);

    return g_str_equal(joined, value);
}

gboolean
pc_station_file_set(const char *path, const char *encoding, const char *group, const char *key,
                    const char *value, GError **error)
{
    g_autoptr(GBytes) old = pc_file_read(path, PC_INI_MAX_BYTES, error);

    if (old == NULL)
        return FALSE;

    g_autoptr(GBytes) edited = edit_bytes(old, group, key, value);
    g_autofree char *text = edited != NULL ? pc_text_decode(edited, path, encoding, NULL) : NULL;
    g_autoptr(PcIni) ini = text != NULL ? pc_ini_parse(path, text, NULL) : NULL;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) fault = NULL;

    /* The real reader has the last word, before the file is touched. */
    if (ini == NULL || !reads_as(ini, group, key, value))
        return pc_fail(error, PC_ERROR_INVALID, "cannot edit %s; write %s=%s under [%s] yourself", path, key,
                       value, group);
    return g_file_replace_contents(file, g_bytes_get_data(edited, NULL), g_bytes_get_size(edited), NULL,
                                   FALSE, G_FILE_CREATE_NONE, NULL, NULL, &fault) ||
           pc_fail(error, PC_ERROR_STORE, "%s; write %s=%s under [%s] yourself", fault->message, key, value,
                   group);
}
