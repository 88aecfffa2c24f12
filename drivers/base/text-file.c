#include "text-file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REPLACEMENT "\xef\xbf\xbd"
#define EXCERPT_BYTES 60
#define SNIFFED_BYTES 1024
#define DOS_END_OF_FILE '\032'

static gboolean
refuse_size(const char *path, gsize max_bytes, GError **error)
{
    return pc_fail(error, PC_ERROR_INVALID,
                   "%s: larger than the limit of %" G_GSIZE_FORMAT " bytes; check that it is the right file",
                   path, max_bytes);
}

static gboolean
read_all(int fd, const char *path, gsize max_bytes, GByteArray *content, GError **error)
{
    struct stat status;
    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && (guint64)status.st_size > max_bytes)
        return refuse_size(path, max_bytes, error);

    while (content->len <= max_bytes) {
        guint8 chunk[16384];
        ssize_t count = read(fd, chunk, MIN(sizeof chunk, max_bytes - content->len + 1));
        if (count == 0)
            return TRUE;
        if (count > 0)
            g_byte_array_append(content, chunk, (guint)count);
        else if (errno == EISDIR)
            return pc_fail(error, PC_ERROR_INVALID, "%s: this is a folder; name a file", path);
        else if (errno != EINTR)
            return pc_fail(error, PC_ERROR_INVALID, "%s: cannot be read: %s", path, g_strerror(errno));
    }
    return refuse_size(path, max_bytes, error);
}

GBytes *
pc_file_read(const char *path, gsize max_bytes, GError **error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0) {
        pc_fail(error, PC_ERROR_INVALID, "%s: cannot be opened: %s; check its %s", path, g_strerror(errno),
                errno == EACCES ? "permissions" : "name and folder");
        return NULL;
    }
    g_autoptr(GByteArray) content = g_byte_array_new();
    gboolean ok = read_all(fd, path, max_bytes, content, error);
    close(fd);
    return ok ? g_byte_array_free_to_bytes(g_steal_pointer(&content)) : NULL;
}

static gboolean
starts_with(const char *data, gsize size, const char *mark, gsize mark_size)
{
    return size >= mark_size && memcmp(data, mark, mark_size) == 0;
}

/* Our files are mostly ASCII, which in UTF-16 leaves a zero in every other byte. */
static const char *
unmarked_utf16(const char *data, gsize size)
{
    gsize units = MIN(size, SNIFFED_BYTES) / 2;
    gsize little = 0;
    gsize big = 0;
    for (gsize i = 0; i < units; i++) {
        little += data[2 * i] != 0 && data[2 * i + 1] == 0;
        big += data[2 * i] == 0 && data[2 * i + 1] != 0;
    }
    if (units < 2 || 2 * MAX(little, big) <= units)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

static const char *
evident_encoding(const char *data, gsize size)
{
    static const struct {
        const char *mark;
        gsize size;
        const char *encoding;
    } marks[] = {
        {"\xef\xbb\xbf", 3, "UTF-8"}, {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
        {"\xff\xfe", 2, "UTF-16LE"},  {"\xfe\xff", 2, "UTF-16BE"},     {"\x84\x31\x95\x33", 4, "GB18030"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (starts_with(data, size, marks[i].mark, marks[i].size))
            return marks[i].encoding;
    }
    return unmarked_utf16(data, size);
}

static GString *
convert(const char *data, gsize size, const char *name, const char *encoding, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gsize used = 0;
    gsize length = 0;
    g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &used, &length, &cause);
    if (text != NULL && used == size)
        return g_string_new_len(text, (gssize)length);

    if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
        pc_fail(error, PC_ERROR_INVALID,
                "%s: unknown encoding \"%s\"; use a name such as windows-1252, gbk or big5", name, encoding);
    else
        pc_fail(error, PC_ERROR_INVALID,
                "%s: byte %" G_GSIZE_FORMAT " is not valid %s; the file is cut off or in another encoding: "
                "save it again as UTF-8",
                name, used + 1, encoding);
    return NULL;
}

static gboolean
is_utf8(const char *data, gsize size)
{
    const char *end = NULL;
    return g_utf8_validate_len(data, size, &end) || *end == '\0';
}

/* In a code page some pairs of bytes are UTF-8 by chance, so one bad byte puts all but ASCII in doubt. */
static GString *
keep_what_is_certain(const char *data, gsize size)
{
    if (is_utf8(data, size))
        return g_string_new_len(data, (gssize)size);

    GString *text = g_string_sized_new(size);
    for (gsize i = 0; i < size; i++) {
        if ((guchar)data[i] < 0x80)
            g_string_append_c(text, data[i]);
        else if (i == 0 || (guchar)data[i - 1] < 0x80)
            g_string_append(text, REPLACEMENT);
    }
    return text;
}

/* Returns the character at @from as ASCII, 0 to drop it, or -1 to keep it. */
static int
plain_form(const char *from)
{
    switch (g_utf8_get_char(from)) {
    case 0x00a0: /* the no-break spaces, and the ideographic one */
    case 0x2007:
    case 0x202f:
    case 0x3000:
        return ' ';
    case 0x0085: /* Unicode's own line ends */
    case 0x2028:
    case 0x2029:
        return '\n';
    case 0x200b: /* invisible marks that come with pasted text */
    case 0x200e:
    case 0x200f:
    case 0x2060:
    case 0xfeff:
        return 0;
    default:
        return -1;
    }
}

/* In place: nothing grows. */
static void
normalise(char *text)
{
    char *to = text;
    for (const char *from = text; *from != '\0';) {
        int plain = (guchar)*from >= 0xc0 ? plain_form(from) : -1;
        if (plain >= 0) {
            from = g_utf8_next_char(from);
            if (plain > 0)
                *to++ = (char)plain;
        } else if (*from == '\r') {
            /* CR CR LF is what a Windows program makes of text that already had CR LF. */
            from += strncmp(from, "\r\r\n", 3) == 0 ? 3 : from[1] == '\n' ? 2 : 1;
            *to++ = '\n';
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
}

char *
pc_text_decode(GBytes *bytes, const char *name, const char *encoding, GError **error)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size == 0)
        return g_strdup("");
    if (starts_with(data, size, "PK\003\004", 4) || starts_with(data, size, "\xd0\xcf\x11\xe0", 4)) {
        pc_fail(error, PC_ERROR_INVALID, "%s: this is a workbook or an archive; save it as CSV or plain text",
                name);
        return NULL;
    }

    const char *evident = evident_encoding(data, size);
    const char *source = evident != NULL ? evident : encoding;
    g_autoptr(GString) text =
        source != NULL ? convert(data, size, name, source, error) : keep_what_is_certain(data, size);
    if (text == NULL)
        return NULL;

    while (text->len > 0 && (text->str[text->len - 1] == '\0' || text->str[text->len - 1] == DOS_END_OF_FILE))
        g_string_truncate(text, text->len - 1);
    if (strlen(text->str) != text->len) {
        pc_fail(error, PC_ERROR_INVALID, "%s: this is not a text file; save it as plain text in UTF-8", name);
        return NULL;
    }
    normalise(text->str);
    return g_string_free(g_steal_pointer(&text), FALSE);
}

gboolean
pc_text_is_certain(const char *text)
{
    return strstr(text, REPLACEMENT) == NULL;
}

char *
pc_text_read(const char *path, gsize max_bytes, const char *encoding, GError **error)
{
    g_autoptr(GBytes) bytes = pc_file_read(path, max_bytes, error);
    return bytes != NULL ? pc_text_decode(bytes, path, encoding, error) : NULL;
}

char *
pc_text_excerpt(const char *data, gsize length)
{
    GString *text = g_string_new(NULL);
    gsize i = 0;
    while (i < length && i < EXCERPT_BYTES) {
        gunichar character = g_utf8_get_char_validated(data + i, (gssize)(length - i));
        if (g_unichar_validate(character) && g_unichar_isprint(character)) {
            g_string_append_unichar(text, character);
            i += (gsize)g_unichar_to_utf8(character, NULL);
        } else {
            g_string_append_printf(text, "\\x%02x", (guchar)data[i++]);
        }
    }
    if (i < length)
        g_string_append(text, "...");
    return g_string_free(text, FALSE);
}
