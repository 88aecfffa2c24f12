#include "send-binary.h"

#include <math.h>
#include <string.h>

static void
put_16(GString *out, int value)
{
    const guint16 big = GUINT16_TO_BE((guint16)value);

    g_string_append_len(out, (const char *)&big, sizeof big);
}

static void
put_32(GString *out, guint32 value)
{
    const guint32 big = GUINT32_TO_BE(value);

    g_string_append_len(out, (const char *)&big, sizeof big);
}

void
pc_copy_header(GString *out)
{
    static const char signature[] = "PGCOPY\n\377\r\n";

    g_string_append_len(out, signature, sizeof signature);
    put_32(out, 0); /* flags */
    put_32(out, 0); /* the length of an extension */
}

void
pc_copy_trailer(GString *out)
{
    put_16(out, -1);
}

void
pc_copy_row(GString *out, int columns)
{
    put_16(out, columns);
}

void
pc_copy_null(GString *out)
{
    put_32(out, G_MAXUINT32);
}

void
pc_copy_bytes(GString *out, const void *data, gsize length)
{
    put_32(out, data != NULL ? (guint32)length : G_MAXUINT32);
    if (data != NULL)
        g_string_append_len(out, data, (gssize)length);
}

void
pc_copy_text(GString *out, const char *text)
{
    const char *end = text;

    if (text == NULL || g_utf8_validate(text, -1, &end)) {
        pc_copy_bytes(out, text, text != NULL ? (gsize)(end - text) : 0);
        return;
    }
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    pc_copy_bytes(out, valid, strlen(valid));
}

void
pc_copy_boolean(GString *out, gboolean value)
{
    pc_copy_bytes(out, value ? "\1" : "", 1);
}

void
pc_copy_integer(GString *out, gint32 value)
{
    put_32(out, sizeof value);
    put_32(out, (guint32)value);
}

void
pc_copy_bigint(GString *out, gint64 value)
{
    const guint32 words[] = {GUINT32_TO_BE(sizeof value), GUINT32_TO_BE((guint32)((guint64)value >> 32)),
                             GUINT32_TO_BE((guint32)value)};

    g_string_append_len(out, (const char *)words, sizeof words);
}

void
pc_copy_real(GString *out, double value)
{
    gint64 bits;

    memcpy(&bits, &value, sizeof bits);
    if (isnan(value))
        pc_copy_null(out);
    else
        pc_copy_bigint(out, bits);
}

gsize
pc_copy_open(GString *out)
{
    put_32(out, 0);
    return out->len;
}

gsize
pc_copy_open_array(GString *out, PcCopyType type, guint count)
{
    const gsize start = pc_copy_open(out);

    put_32(out, 1); /* dimensions */
    put_32(out, 1); /* it may hold NULL */
    put_32(out, type);
    put_32(out, count);
    put_32(out, 1); /* the first index */
    return start;
}

void
pc_copy_close(GString *out, gsize start)
{
    const guint32 length = GUINT32_TO_BE((guint32)(out->len - start));

    memcpy(out->str + start - sizeof length, &length, sizeof length);
}
