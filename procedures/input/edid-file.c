#include "edid-file.h"

#include "edid-text.h"
#include "text-file.h"

#include <string.h>

#define BASE64_HEADER "AP///////w"
#define BASE64_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/ \t\n"

GBytes *
pc_edid_from_hex(const char *text)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    while (*text != '\0') {
        if (g_ascii_isspace(*text)) {
            text++;
            continue;
        }
        int high = g_ascii_xdigit_value(text[0]);
        int low = g_ascii_xdigit_value(text[1]);
        if (high < 0 || low < 0)
            return NULL;
        guint8 byte = (guint8)(16 * high + low);
        g_byte_array_append(bytes, &byte, 1);
        text += 2;
    }
    return bytes->len > 0 ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

static gboolean
is_blank(const guint8 *data, gsize size)
{
    return size > 1 && (data[0] == 0x00 || data[0] == 0xff) && memcmp(data, data + 1, size - 1) == 0;
}

/* A dump always has zero bytes, which text has only as UTF-16 or UTF-32. */
static gboolean
is_binary(GBytes *bytes)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    if (is_blank(data, size) || memcmp(data, PC_EDID_HEADER, MIN(size, PC_EDID_HEADER_BYTES)) == 0)
        return TRUE;
    if (memchr(data, 0, size) == NULL)
        return FALSE;
    g_autofree char *text = pc_text_decode(bytes, "", NULL, NULL);
    return text == NULL;
}

/* With its header damaged, only its length tells a dump from any other binary file. */
static gboolean
could_be_dump(GBytes *bytes)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    return size % PC_EDID_BLOCK_BYTES == 0 || is_blank(data, size) ||
           memcmp(data, PC_EDID_HEADER, MIN(size, PC_EDID_HEADER_BYTES)) == 0;
}

/* NULL unless @text has an EDID's header in base64, or is nothing but whole blocks in base64. */
static GBytes *
from_base64(const char *text)
{
    const char *header = strstr(text, BASE64_HEADER);
    const char *start = header != NULL ? header : text;
    gsize length = strspn(start, BASE64_CHARACTERS);
    length += strspn(start + length, "=");
    if (header == NULL &&
        (start[length + strspn(start + length, " \t\n")] != '\0' || strpbrk(text, "/=") == NULL))
        return NULL;

    g_autofree char *encoded = g_strndup(start, length);
    gsize size = 0;
    g_autofree guchar *data = g_base64_decode(encoded, &size);
    if (header == NULL && (size == 0 || size % PC_EDID_BLOCK_BYTES != 0))
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&data), size);
}

/* A tool that reads a whole memory gets blank space after the EDID, or the EDID again. */
static GBytes *
without_filler(GBytes *dump)
{
    gsize size = 0;
    const guint8 *data = g_bytes_get_data(dump, &size);
    if (size <= PC_EDID_BLOCK_BYTES)
        return g_bytes_ref(dump);
    gsize declared = (data[PC_EDID_AT_EXTENSION_COUNT] + 1U) * PC_EDID_BLOCK_BYTES;
    gboolean filled = size > declared && (is_blank(data + declared, size - declared) ||
                                          memcmp(data + declared, data, size - declared) == 0);
    return g_bytes_new(data, filled ? declared : size);
}

/* Sets @dump to NULL if the file holds none. */
static gboolean
find_dump(GBytes *bytes, const char *path, const char *encoding, GBytes **dump, GError **error)
{
    if (is_binary(bytes)) {
        *dump = could_be_dump(bytes) ? g_bytes_ref(bytes) : NULL;
        return TRUE;
    }
    g_autofree char *text = pc_text_decode(bytes, path, encoding, error);
    if (text == NULL)
        return FALSE;
    *dump = from_base64(text);
    const char *first = strstr(text, BASE64_HEADER);
    const char *second = first != NULL ? strstr(first + 1, BASE64_HEADER) : NULL;
    g_autoptr(GBytes) other = second != NULL ? from_base64(second) : NULL;
    if (other != NULL && !g_bytes_equal(other, *dump))
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: a second EDID, which differs from the first; keep only the panel's", path);
    return *dump != NULL || pc_edid_text_read(text, path, dump, error);
}

GBytes *
pc_edid_file_load(const char *path, const char *encoding, GError **error)
{
    g_autoptr(GBytes) bytes = pc_file_read(path, PC_EDID_FILE_MAX_BYTES, error);
    g_autoptr(GBytes) dump = NULL;
    if (bytes == NULL)
        return NULL;
    if (g_bytes_get_size(bytes) == 0) {
        pc_fail(error, PC_ERROR_INVALID, "%s: the file is empty; read the EDID again with the panel powered",
                path);
        return NULL;
    }
    if (!find_dump(bytes, path, encoding, &dump, error))
        return NULL;

    if (dump == NULL)
        pc_fail(error, PC_ERROR_INVALID,
                "%s: no EDID found; give a binary dump, or its hex as edid-decode, xxd or xrandr --verbose "
                "print it",
                path);
    else if (g_bytes_get_size(dump) > PC_EDID_MAX_BYTES)
        pc_fail(error, PC_ERROR_INVALID,
                "%s: longer than the %d bytes that an EDID can have; check that it is the right file", path,
                PC_EDID_MAX_BYTES);
    else
        return without_filler(dump);
    return NULL;
}
