#include "scan-fields.h"
#include "text-file.h"

#include <string.h>

#define STX '\002'
#define ETX '\003'
#define AIM_ID_BYTES 3
#define MAX_SERIAL_BYTES 64
#define CAPITALS_AND_DIGITS "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
/* In the order of their values. */
#define CODE_39_CHARACTERS CAPITALS_AND_DIGITS "-. $/+%"

typedef enum {
    CONTENT_PLAIN,
    CONTENT_CODE_39_CHECKED,
    CONTENT_GS1,
} Content;

G_DEFINE_QUARK(pc_scan_error_quark, pc_scan_error)

gboolean
pc_scan_fail(GError **error, PcScanError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(PC_SCAN_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}

void
pc_label_free(PcLabel *self)
{
    if (self == NULL)
        return;
    g_free(self->serial);
    g_free(self->raw);
    g_free(self->part);
    g_free(self->lot);
    g_free(self->hw);
    g_free(self->fw);
    g_free(self->date_code);
    g_free(self);
}

gboolean
pc_scan_ends_frame(char byte)
{
    return byte == '\r' || byte == '\n' || byte == '\t' || byte == ETX;
}

/* The spaces and invisible marks that come with pasted text are among them. */
static gboolean
is_padding(gunichar character)
{
    return character == STX || character == 0xfeff || character == 0x200b || character == 0x200e ||
           g_unichar_isspace(character);
}

gboolean
pc_scan_is_blank(const char *data, gsize length)
{
    if (!g_utf8_validate_len(data, length, NULL))
        return FALSE;
    for (const char *at = data; at < data + length; at = g_utf8_next_char(at)) {
        if (!is_padding(g_utf8_get_char(at)))
            return FALSE;
    }
    return TRUE;
}

static char *
escape_controls(const char *data, gsize length)
{
    GString *text = g_string_sized_new(length);
    for (gsize i = 0; i < length; i++) {
        if (g_ascii_iscntrl(data[i]) || data[i] == '\\')
            g_string_append_printf(text, "\\x%02x", (guchar)data[i]);
        else
            g_string_append_c(text, data[i]);
    }
    return g_string_free(text, FALSE);
}

/* Returns (transfer full): the frame as trimmed ASCII; NULL if it has any other character. Damage by a
 * keyboard layout is never repaired, since it can also swap Y and Z unseen. */
static char *
to_ascii(const char *data, gsize length, gboolean *folded)
{
    if (!g_utf8_validate_len(data, length, NULL))
        return NULL;
    g_autoptr(GString) text = g_string_sized_new(length);
    for (const char *at = data; at < data + length; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (character >= 0xff01 && character <= 0xff5e) { /* full-width forms */
            character -= 0xfee0;
            *folded = TRUE;
        } else if (is_padding(character)) {
            character = ' ';
        } else if (character >= 0x80) {
            return NULL;
        }
        g_string_append_c(text, (char)character);
    }
    return g_strstrip(g_string_free(g_steal_pointer(&text), FALSE));
}

static gboolean
read_aim_id(const char *text, Content *content, GError **error)
{
    static const struct {
        const char *id;
        Content content;
    } symbologies[] = {
        {"]A0", CONTENT_PLAIN}, {"]A1", CONTENT_CODE_39_CHECKED},
        {"]A3", CONTENT_PLAIN}, {"]C0", CONTENT_PLAIN},
        {"]C1", CONTENT_GS1},   {"]d1", CONTENT_PLAIN},
        {"]d2", CONTENT_GS1},   {"]Q1", CONTENT_PLAIN},
        {"]Q3", CONTENT_GS1},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(symbologies); i++) {
        if (g_str_has_prefix(text, symbologies[i].id)) {
            *content = symbologies[i].content;
            return TRUE;
        }
        if (g_ascii_strncasecmp(text, symbologies[i].id, AIM_ID_BYTES) == 0)
            return pc_scan_fail(error, PC_SCAN_ERROR_SYMBOLOGY,
                                "the symbology id is in the wrong letter case; turn Caps Lock off");
    }
    return pc_scan_fail(error, PC_SCAN_ERROR_SYMBOLOGY,
                        "this kind of barcode carries no panel serial; scan the panel's own label");
}

static void
tidy_serial(PcLabel *label)
{
    char *serial = label->serial;
    gsize length = strlen(serial);
    if (serial[0] == '*') {
        memmove(serial, serial + 1, length--);
        if (length > 0 && serial[length - 1] == '*')
            serial[length - 1] = '\0';
    }
    for (char *at = serial; *at != '\0'; at++) {
        label->folded |= g_ascii_islower(*at);
        *at = g_ascii_toupper(*at);
    }
}

static gboolean
remove_code_39_check(char *serial, GError **error)
{
    static const char characters[] = CODE_39_CHARACTERS;
    gsize length = strlen(serial);
    gboolean is_code_39 = length > 0 && strspn(serial, characters) == length;
    gsize sum = 0;
    for (gsize i = 0; is_code_39 && i + 1 < length; i++)
        sum += (gsize)(strchr(characters, serial[i]) - characters);
    char check = characters[sum % 43];
    if (is_code_39 && serial[length - 1] == check) {
        serial[length - 1] = '\0';
        return TRUE;
    }
    return pc_scan_fail(error, PC_SCAN_ERROR_CHECK,
                        "the Code 39 check character is wrong; scan the label again");
}

static void
take_group(const GMatchInfo *match, const char *name, char **slot)
{
    g_autofree char *value = g_match_info_fetch_named(match, name);
    if (*slot == NULL && value != NULL && *value != '\0')
        *slot = g_steal_pointer(&value);
}

static gboolean
matches_shape(PcLabel *label, const PcSerialShape *shape)
{
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    int end = 0;
    if (!g_regex_match(shape->regex, label->serial, 0, &match) ||
        !g_match_info_fetch_pos(match, 0, &start, &end) || start != 0 || label->serial[end] != '\0')
        return FALSE;
    take_group(match, "hw", &label->hw);
    take_group(match, "fw", &label->fw);
    take_group(match, "date_code", &label->date_code);
    return TRUE;
}

/* The general rule binds every shape too: serials become file names, and a lookup must find them. */
static gboolean
check_serial(PcLabel *label, const PcSerialShape *shape, GError **error)
{
    const char *serial = label->serial;
    gsize length = strlen(serial);
    if (strstr(serial, "E+") != NULL && g_regex_match_simple("^\\d([.,]\\d+)?E\\+\\d+$", serial, 0, 0))
        return pc_scan_fail(
            error, PC_SCAN_ERROR_FORMAT,
            "a spreadsheet has turned the serial into a number; take it from the label again");
    if (shape != NULL && shape->regex != NULL && !matches_shape(label, shape))
        return pc_scan_fail(error, PC_SCAN_ERROR_FORMAT, "not a serial of this model; expected %s",
                            shape->description != NULL ? shape->description
                                                       : g_regex_get_pattern(shape->regex));
    if (!g_ascii_isalnum(serial[0]) || length > MAX_SERIAL_BYTES ||
        strspn(serial, CAPITALS_AND_DIGITS "-._") != length)
        return pc_scan_fail(error, PC_SCAN_ERROR_FORMAT,
                            "not a serial; expected 1 to %d letters, digits, hyphens, dots and underscores, "
                            "starting with a letter or digit",
                            MAX_SERIAL_BYTES);
    return TRUE;
}

static gboolean
find_serial(const char *text, PcLabel *label, gboolean ends_in_space, GError **error)
{
    Content content = CONTENT_PLAIN;
    if (text[0] == ']') {
        if (!read_aim_id(text, &content, error))
            return FALSE;
        text += AIM_ID_BYTES;
    }
    if (content == CONTENT_GS1) {
        if (!pc_scan_read_gs1(text, label, error))
            return FALSE;
    } else if (g_str_has_prefix(text, "[)>")) {
        if (!pc_scan_read_envelope(text, label, error))
            return FALSE;
    } else {
        label->serial = g_strdup(text);
    }
    tidy_serial(label);
    if (content != CONTENT_CODE_39_CHECKED)
        return TRUE;

    /* One check character in 43 is a space, which trimming has taken. */
    g_autofree char *spaced = g_strconcat(label->serial, " ", NULL);
    return (ends_in_space && remove_code_39_check(spaced, NULL)) ||
           remove_code_39_check(label->serial, error);
}

static gboolean
read_frame(const char *data, gsize length, const PcSerialShape *shape, PcLabel *label, GError **error)
{
    if (length > PC_SCAN_MAX_BYTES)
        return pc_scan_fail(error, PC_SCAN_ERROR_FORMAT, "longer than the limit of %d bytes; scan one label",
                            PC_SCAN_MAX_BYTES);
    if (length == 0 || pc_scan_is_blank(data, length))
        return pc_scan_fail(error, PC_SCAN_ERROR_FORMAT, "it is empty; scan or type the panel's serial");
    if (memchr(data, '\0', length) != NULL)
        return pc_scan_fail(error, PC_SCAN_ERROR_FORMAT, "it has a NUL byte; send scans as ASCII or UTF-8");

    g_autofree char *text = to_ascii(data, length, &label->folded);
    if (text == NULL)
        return pc_scan_fail(
            error, PC_SCAN_ERROR_LAYOUT,
            "it has characters that no serial has; set the scanner to this computer's keyboard "
            "layout, and turn any input method off");
    label->raw = escape_controls(data, length);
    return find_serial(text, label, data[length - 1] == ' ', error) && check_serial(label, shape, error);
}

PcLabel *
pc_scan_parse(const char *data, gsize length, const PcSerialShape *shape, GError **error)
{
    while (length > 0 && pc_scan_ends_frame(data[length - 1]))
        length--;

    g_autoptr(PcLabel) label = g_new0(PcLabel, 1);
    if (!read_frame(data, length, shape, label, error)) {
        g_autofree char *excerpt = pc_text_excerpt(data, length);
        g_prefix_error(error, "scan \"%s\": ", excerpt);
        return NULL;
    }
    return g_steal_pointer(&label);
}
