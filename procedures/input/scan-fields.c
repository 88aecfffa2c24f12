#include "scan-fields.h"

#include <string.h>

#define GS "\035"
#define ENVELOPE_HEADER "[)>\03606" GS
#define ENVELOPE_TRAILER "\036\004"
#define DIGITS "0123456789"
#define GTIN_DIGITS 14
#define DATE_DIGITS 6
#define MAX_GS1_TEXT 20

static gboolean
refuse_structure(const char *fault, GError **error)
{
    return pc_scan_fail(error, PC_SCAN_ERROR_STRUCTURE,
                        "%s; scan the panel's own label, or set the scanner to send control characters",
                        fault);
}

/* @slot is NULL for a field that is not kept. Of any other field that is repeated, the first stands. */
static gboolean
keep(PcLabel *label, char **slot, const char *value, gsize length, GError **error)
{
    for (gsize i = 0; i < length; i++) {
        if (!g_ascii_isprint(value[i]))
            return refuse_structure("a field has a control character in it", error);
    }
    if (slot == &label->serial && label->serial != NULL)
        return pc_scan_fail(error, PC_SCAN_ERROR_MULTIPLE,
                            "the code holds more than one serial; scan the panel's own label");
    if (slot != NULL && *slot == NULL && length > 0)
        *slot = g_strndup(value, length);
    return TRUE;
}

static gboolean
require_serial(const PcLabel *label, GError **error)
{
    return label->serial != NULL ||
           pc_scan_fail(
               error, PC_SCAN_ERROR_NO_SERIAL,
               "the code holds no serial, so it may be a carton's or a lot's; scan the panel's own label");
}

gboolean
pc_scan_gs1_checks(const char *digits, gsize length)
{
    int sum = 0;
    for (gsize i = 0; i < length; i++)
        sum += (digits[i] - '0') * ((length - i) % 2 == 0 ? 3 : 1);
    return sum % 10 == 0;
}

gboolean
pc_scan_read_gs1(const char *text, PcLabel *label, GError **error)
{
    const struct {
        const char *identifier;
        gsize digits; /* 0: text up to a GS */
        char **slot;
    } kinds[] = {
        {"01", GTIN_DIGITS, &label->part}, {"10", 0, &label->lot},    {"11", DATE_DIGITS, &label->date_code},
        {"17", DATE_DIGITS, NULL},         {"21", 0, &label->serial},
    };
    while (*text != '\0') {
        gsize kind = 0;
        while (kind < G_N_ELEMENTS(kinds) && !g_str_has_prefix(text, kinds[kind].identifier))
            kind++;
        if (kind == G_N_ELEMENTS(kinds))
            return refuse_structure("the GS1 code has a field other than 01, 10, 11, 17 and 21", error);

        const char *value = text + 2;
        gsize digits = kinds[kind].digits;
        gsize length = digits > 0 ? digits : strcspn(value, GS);
        if (length == 0 || length > MAX_GS1_TEXT || strspn(value, DIGITS) < digits)
            return refuse_structure("a field of the GS1 code has the wrong length", error);
        if (digits == GTIN_DIGITS && !pc_scan_gs1_checks(value, digits))
            return pc_scan_fail(error, PC_SCAN_ERROR_CHECK,
                                "the product number's check digit is wrong; scan the label again");
        if (!keep(label, kinds[kind].slot, value, length, error))
            return FALSE;
        text = value + length + (value[length] == *GS);
    }
    return require_serial(label, error);
}

static gboolean
read_envelope_field(const char *field, PcLabel *label, GError **error)
{
    const struct {
        const char *identifier;
        char **slot;
    } kinds[] = {
        {"S", &label->serial},     {"1P", &label->part},       {"1T", &label->lot},
        {"9D", &label->date_code}, {"10D", &label->date_code},
    };
    /* An identifier ends at its one letter, so a prefix that matches is the whole of it. */
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_str_has_prefix(field, kinds[i].identifier)) {
            const char *value = field + strlen(kinds[i].identifier);
            return keep(label, kinds[i].slot, value, strlen(value), error);
        }
    }
    return keep(label, NULL, field, strlen(field), error);
}

GStrv
pc_scan_split_envelope(const char *text)
{
    if (!g_str_has_prefix(text, ENVELOPE_HEADER) || !g_str_has_suffix(text, ENVELOPE_TRAILER))
        return NULL;

    const char *start = text + strlen(ENVELOPE_HEADER);
    g_autofree char *body = g_strndup(start, strlen(start) - strlen(ENVELOPE_TRAILER));
    return g_strsplit(body, GS, -1);
}

gboolean
pc_scan_read_envelope(const char *text, PcLabel *label, GError **error)
{
    g_auto(GStrv) fields = pc_scan_split_envelope(text);
    if (fields == NULL)
        return refuse_structure("the code is not a whole format 06 envelope", error);

    for (char **field = fields; *field != NULL; field++) {
        if (!read_envelope_field(*field, label, error))
            return FALSE;
    }
    return require_serial(label, error);
}
