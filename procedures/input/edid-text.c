/* Neighbouring lines of one form make a run. The run with an EDID's header is the dump; failing that, the
 * longest is, so that a blank or damaged memory can be reported as such. */
#include "edid-text.h"

#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define SPACES " \t"
#define PUNCTUATION SPACES ",;:-\\{}<>=\"'"
/* Fewer bytes than this can be hex by chance. */
#define MIN_LINE_BYTES 8
#define MIN_HEADLESS_BYTES 64

typedef struct {
    GByteArray *bytes;
    guint first_line;
    guint last_line;
    gsize label_length; /* of the words before the bytes on the first line */

    /* For rows that start with an offset. */
    gsize group_digits; /* 0: no offsets */
    guint row_bytes;
    guint offset_base; /* 0 until known */
    gboolean little_endian;
    gboolean padded;
    gboolean repeating; /* the last line was "*" */
} Run;

typedef struct {
    const char *path;
    guint line;
    Run run;
    Run best;
    GByteArray *scratch;
} Reader;

static void
reader_clear(Reader *self)
{
    g_clear_pointer(&self->run.bytes, g_byte_array_unref);
    g_clear_pointer(&self->best.bytes, g_byte_array_unref);
    g_byte_array_unref(self->scratch);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

static gboolean
has_header(const GByteArray *bytes)
{
    return bytes->len >= PC_EDID_HEADER_BYTES &&
           memcmp(bytes->data, PC_EDID_HEADER, PC_EDID_HEADER_BYTES) == 0;
}

static gboolean
is_complete(const GByteArray *bytes)
{
    return bytes->len >= PC_EDID_BLOCK_BYTES && bytes->len % PC_EDID_BLOCK_BYTES == 0 &&
           bytes->len / PC_EDID_BLOCK_BYTES > bytes->data[PC_EDID_AT_EXTENSION_COUNT];
}

static void
append_byte(GByteArray *bytes, guint64 value)
{
    guint8 byte = (guint8)value;
    g_byte_array_append(bytes, &byte, 1);
}

static void
append_hex(GByteArray *bytes, const char *digits, gsize count)
{
    for (gsize i = 0; i + 1 < count; i += 2)
        append_byte(bytes, 16 * g_ascii_xdigit_value(digits[i]) + g_ascii_xdigit_value(digits[i + 1]));
}

static void
reverse_groups(GByteArray *bytes, gsize group_bytes)
{
    for (guint8 *group = bytes->data; group + group_bytes <= bytes->data + bytes->len; group += group_bytes) {
        for (gsize i = 0; i < group_bytes / 2; i++) {
            guint8 kept = group[i];
            group[i] = group[group_bytes - 1 - i];
            group[group_bytes - 1 - i] = kept;
        }
    }
}

/* hexdump and od print words, low byte last. The header tells for certain; without it, the tool's habit. */
static void
put_in_order(Run *run)
{
    GByteArray *bytes = run->bytes;
    for (gsize group_bytes = 2; group_bytes <= 4 && !has_header(bytes); group_bytes *= 2) {
        reverse_groups(bytes, group_bytes);
        if (!has_header(bytes))
            reverse_groups(bytes, group_bytes);
    }
    if (has_header(bytes))
        return;
    if (run->little_endian)
        reverse_groups(bytes, run->group_digits / 2);

    /* A ruler, 00 01 ... 0F, reads as data. */
    if (bytes->len > 16 && memcmp(bytes->data, "\0\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17", 16) == 0)
        g_byte_array_remove_range(bytes, 0, 16);
}

static gboolean
refuse_line(const Reader *self, guint line, GError **error)
{
    return pc_fail(
        error, PC_ERROR_INVALID,
        "%s:%u: the dump breaks off here: a line is missing, mistyped or unread; copy or read it again",
        self->path, line);
}

static gboolean
end_run(Reader *self, GError **error)
{
    Run run = self->run;
    g_autoptr(GByteArray) bytes = run.bytes;
    self->run = (Run){0};
    if (bytes == NULL || bytes->len == 0)
        return TRUE;
    put_in_order(&run);
    if (run.padded)
        g_byte_array_set_size(bytes, bytes->len - 1);

    const GByteArray *best = self->best.bytes;
    if (best == NULL || !has_header(best)) {
        if (has_header(bytes) ||
            (bytes->len >= MIN_HEADLESS_BYTES && (best == NULL || bytes->len > best->len))) {
            g_clear_pointer(&self->best.bytes, g_byte_array_unref);
            self->best = run;
            self->best.bytes = g_steal_pointer(&bytes);
        }
    } else if (has_header(bytes)) {
        if (bytes->len != best->len || memcmp(bytes->data, best->data, best->len) != 0)
            return pc_fail(
                error, PC_ERROR_INVALID,
                "%s:%u: a second EDID, which differs from the one on line %u; keep only the panel's",
                self->path, run.first_line, self->best.first_line);
    } else if (!is_complete(best) && bytes->len >= MIN_LINE_BYTES &&
               run.first_line <= self->best.last_line + 2) {
        return refuse_line(self, self->best.last_line + 1, error);
    }
    return TRUE;
}

static gboolean
start_run(Reader *self, GError **error)
{
    if (!end_run(self, error))
        return FALSE;
    self->run = (Run){.bytes = g_byte_array_new(), .first_line = self->line, .last_line = self->line};
    return TRUE;
}

/* Rows with offsets: xxd, hexdump, od, i2cdump, and the tables of EDID editors. */

typedef struct {
    const char *offset;
    gsize offset_digits;
    gboolean marked; /* by a colon or a bar */
    const char *groups;
} Row;

static gboolean
split_row(const char *line, Row *row)
{
    row->offset = line + (g_ascii_strncasecmp(line, "0x", 2) == 0 ? 2 : 0);
    row->offset_digits = strspn(row->offset, HEX_DIGITS);
    const char *at = row->offset + row->offset_digits;
    at += *at == 'h';
    gsize gap = strspn(at, SPACES);
    row->marked = (at[gap] == ':' || at[gap] == '|') && g_ascii_isspace(at[gap + 1]);
    row->groups = at + gap + row->marked;
    row->groups += strspn(row->groups, SPACES);
    return row->offset_digits >= 2 && row->offset_digits <= 8 && (row->marked || gap > 0 || *at == '\0');
}

static gboolean
is_first_row(const Row *row)
{
    gsize digits = strspn(row->groups, HEX_DIGITS);
    return strspn(row->offset, "0") == row->offset_digits && digits >= 2 && digits <= 8 &&
           (row->marked || (row->offset_digits >= 4 && digits != row->offset_digits));
}

/* Stops at the column of characters, which can look like hex too. */
static void
read_groups(Run *run, const char *at)
{
    guint start = run->bytes->len;
    gboolean octal = run->group_digits % 3 == 0;
    while (run->row_bytes == 0 || run->bytes->len - start < run->row_bytes) {
        gsize digits = strspn(at, octal ? "01234567" : HEX_DIGITS);
        gsize gap = strspn(at + digits, SPACES);
        if (digits == 0 || digits > run->group_digits || (gap == 0 && at[digits] != '\0') ||
            ((octal || run->little_endian) && digits != run->group_digits))
            break;
        if (octal) {
            guint64 value = g_ascii_strtoull(at, NULL, 8);
            for (gsize i = 0; i < digits / 3; i++)
                append_byte(run->bytes, value >> (8 * i));
        } else {
            append_hex(run->bytes, at, digits);
        }
        if (digits < run->group_digits || gap > 2)
            break;
        at += digits + gap;
    }
}

/* The second row's offset shows the base. After a "*" only the custom of od and hexdump does. */
static guint
guess_base(const Run *run, const Row *row)
{
    guint64 as_octal = g_ascii_strtoull(row->offset, NULL, 8);
    gboolean octal_digits = strspn(row->offset, "01234567") == row->offset_digits;
    if (run->repeating && row->offset_digits == 7 && octal_digits && as_octal % PC_EDID_BLOCK_BYTES == 0)
        return 8;
    if (run->repeating)
        return row->offset[row->offset_digits - 1] == '0' ? 16 : 10;
    if (octal_digits && as_octal == run->bytes->len)
        return 8;
    return g_ascii_strtoull(row->offset, NULL, 10) == run->bytes->len ? 10 : 16;
}

static gboolean
add_row(Reader *self, const Row *row, gboolean ends_file, GError **error)
{
    Run *run = &self->run;
    if (run->offset_base == 0)
        run->offset_base = guess_base(run, row);
    guint64 offset = g_ascii_strtoull(row->offset, NULL, run->offset_base);
    while (run->repeating && run->row_bytes > 0 && run->bytes->len < offset && offset <= PC_EDID_MAX_BYTES)
        append_byte(run->bytes, run->bytes->data[run->bytes->len - run->row_bytes]);
    run->repeating = FALSE;

    /* An odd length is padded to a whole word, and the closing offset takes that back. */
    if (*row->groups == '\0' && offset + 1 == run->bytes->len)
        run->padded = TRUE;
    if (*row->groups == '\0' && (run->padded || ends_file))
        return end_run(self, error);
    if (offset != run->bytes->len)
        return refuse_line(self, self->line, error);
    read_groups(run, row->groups);
    run->last_line = self->line;
    return TRUE;
}

static gboolean
start_rows(Reader *self, const Row *row, GError **error)
{
    if (!start_run(self, error))
        return FALSE;
    Run *run = &self->run;
    run->group_digits = strspn(row->groups, HEX_DIGITS);
    run->little_endian = !row->marked && run->group_digits % 4 == 0;
    read_groups(run, row->groups);
    run->row_bytes = run->bytes->len;
    return TRUE;
}

/* Lines without offsets: bare hex, C arrays, registry exports, and logs with words before the bytes. */

static void
blank_comments(char *line)
{
    for (char *at = line; *at != '\0'; at++) {
        if (at[0] == '/' && at[1] == '/') {
            *at = '\0';
            return;
        }
        if (at[0] == '/' && at[1] == '*') {
            char *close = strstr(at + 2, "*/");
            memset(at, ' ', close != NULL ? (gsize)(close + 2 - at) : strlen(at));
        }
    }
}

/* 4c, 4c2d, 0x4c, 0xc, \x4c (the backslash counts as punctuation) or 4Ch. */
static gboolean
append_word(GByteArray *bytes, const char *word, gsize length, gboolean ends_file)
{
    gsize prefix = g_ascii_strncasecmp(word, "0x", 2) == 0 ? 2 : word[0] == 'x';
    gsize digits = strspn(word + prefix, HEX_DIGITS);
    if (prefix + digits + (digits == 2 && word[prefix + digits] == 'h') != length)
        return FALSE;
    if (prefix > 0 && digits == 1 && !ends_file)
        append_byte(bytes, g_ascii_xdigit_value(word[prefix]));
    else if ((digits > 0 && digits % 2 == 0) || ends_file) /* a file may be cut off in the middle of a byte */
        append_hex(bytes, word + prefix, digits);
    else
        return FALSE;
    return TRUE;
}

/* Takes the hex that ends @line, and returns the length of the words before it. */
static gsize
read_hex_tail(const char *line, gboolean ends_file, GByteArray *bytes)
{
    gsize label_length = 0;
    g_byte_array_set_size(bytes, 0);
    for (const char *at = line + strspn(line, PUNCTUATION); *at != '\0'; at += strspn(at, PUNCTUATION)) {
        gsize length = strcspn(at, PUNCTUATION);
        if (!append_word(bytes, at, length, ends_file && at[length] == '\0')) {
            g_byte_array_set_size(bytes, 0);
            label_length = (gsize)(at - line) + length;
        }
        at += length;
    }
    return label_length;
}

static gboolean
read_plain_line(Reader *self, char *line, gboolean ends_file, GError **error)
{
    Run *run = &self->run;
    const GByteArray *bytes = self->scratch;
    blank_comments(line);
    gsize label_length = read_hex_tail(line, ends_file, self->scratch);
    if (label_length == 0 && bytes->len == 0)
        return TRUE;
    if (bytes->len < MIN_LINE_BYTES && (label_length > 0 || (run->bytes != NULL && is_complete(run->bytes))))
        return end_run(self, error);

    gboolean continues = run->bytes != NULL && run->group_digits == 0 && !has_header(bytes) &&
                         (label_length == 0 || label_length == run->label_length);
    if (!continues) {
        if (!start_run(self, error))
            return FALSE;
        run->label_length = label_length;
    }
    g_byte_array_append(run->bytes, bytes->data, bytes->len);
    run->last_line = self->line;
    return TRUE;
}

static gboolean
read_line(Reader *self, char *line, gboolean ends_file, GError **error)
{
    Row row;
    gboolean is_row = split_row(line, &row);
    gboolean in_rows = self->run.group_digits > 0;
    if (in_rows && g_str_equal(line, "*")) {
        self->run.repeating = TRUE;
        return TRUE;
    }
    if (is_row && is_first_row(&row) && strlen(row.groups) >= MIN_LINE_BYTES)
        return start_rows(self, &row, error);
    if (is_row && in_rows)
        return add_row(self, &row, ends_file, error);
    return read_plain_line(self, line, ends_file, error);
}

gboolean
pc_edid_text_read(char *text, const char *path, GBytes **dump, GError **error)
{
    g_auto(Reader) reader = {.path = path, .scratch = g_byte_array_new()};
    for (char *rest = g_strchomp(text); rest != NULL;) {
        char *line = g_strstrip(strsep(&rest, "\n"));
        reader.line++;
        if (!read_line(&reader, line, rest == NULL, error))
            return FALSE;
    }
    if (!end_run(&reader, error))
        return FALSE;
    *dump =
        reader.best.bytes != NULL ? g_byte_array_free_to_bytes(g_steal_pointer(&reader.best.bytes)) : NULL;
    return TRUE;
}
