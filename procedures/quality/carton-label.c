#include "packing-list.h"
#include "papers.h"
#include "scan-fields.h"
#include "text-file.h"

#include <string.h>

#define GS "\035"
#define DIGITS "0123456789"
#define AIM_ID_BYTES 3
#define MAX_QUANTITY 99999999
#define CURE "scan the carton's label again, with the scanner set to send AIM ids and control characters"

/* Continues PcPaperField. */
enum {
    ROLE_QUANTITY = PC_N_PAPER_FIELDS,
    ROLE_SERIAL,
    ROLE_NONE,
};

typedef struct {
    PcPapers *papers;
    guint quantity; /* 0 if the label has none */
} Carton;

typedef struct {
    const char *identifier;
    int role;
    guint8 length; /* the most, unless fixed */
    gboolean fixed;
    gboolean checked;
} Gs1Field;

/* Lengths are those of GS1's syntax dictionary. A GTIN is no model's name, and 21 is the carton's own serial.
 */
static const Gs1Field gs1_fields[] = {
    {"00", ROLE_NONE, 18, TRUE, TRUE},
    {"01", ROLE_NONE, 14, TRUE, TRUE},
    {"02", ROLE_NONE, 14, TRUE, TRUE},
    {"10", PC_PAPER_LOT, 20},
    {"11", ROLE_NONE, 6, TRUE},
    {"13", ROLE_NONE, 6, TRUE},
    {"15", ROLE_NONE, 6, TRUE},
    {"17", ROLE_NONE, 6, TRUE},
    {"21", ROLE_NONE, 20},
    {"240", PC_PAPER_MODEL, 30},
    {"241", ROLE_NONE, 30},
    {"30", ROLE_QUANTITY, 8},
    {"37", ROLE_QUANTITY, 8},
    {"400", PC_PAPER_ORDER, 30},
};

static gboolean
take_quantity(Carton *carton, const char *value, GError **error)
{
    guint64 quantity = 0;
    if (!g_ascii_string_to_unsigned(value, 10, 1, MAX_QUANTITY, &quantity, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "its quantity is not a count of panels; " CURE);
    if (carton->quantity != 0 && carton->quantity != quantity)
        return pc_fail(error, PC_ERROR_INVALID, "it has two quantities; enter the lot by hand");
    carton->quantity = (guint)quantity;
    return TRUE;
}

static gboolean
take(Carton *carton, int role, const char *value, GError **error)
{
    for (const char *at = value; *at != '\0'; at++) {
        if (!g_ascii_isprint(*at))
            return pc_fail(error, PC_ERROR_INVALID, "a field has a control character in it; " CURE);
    }
    g_autofree char *trimmed = g_strstrip(g_strdup(value));
    if (role == ROLE_NONE || *trimmed == '\0')
        return TRUE;
    if (role == ROLE_QUANTITY)
        return take_quantity(carton, trimmed, error);
    if (role == ROLE_SERIAL)
        return pc_papers_add_serial(carton->papers, trimmed, 0, error);
    return pc_papers_note(carton->papers, (PcPaperField)role, trimmed, error);
}

static gboolean
read_envelope(Carton *carton, const char *text, GError **error)
{
    static const struct {
        const char *identifier;
        int role;
    } kinds[] = {
        {"1P", PC_PAPER_MODEL},    {"1T", PC_PAPER_LOT}, {"K", PC_PAPER_ORDER},
        {"1V", PC_PAPER_SUPPLIER}, {"Q", ROLE_QUANTITY}, {"S", ROLE_SERIAL},
    };
    g_auto(GStrv) fields = pc_scan_split_envelope(text);
    if (fields == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "it is not a whole format 06 envelope; " CURE);

    for (char **field = fields; *field != NULL; field++) {
        gsize kind = 0;
        /* An identifier ends at its one letter, so a prefix that matches is the whole of it. */
        while (kind < G_N_ELEMENTS(kinds) && !g_str_has_prefix(*field, kinds[kind].identifier))
            kind++;
        gboolean known = kind < G_N_ELEMENTS(kinds);
        if (!take(carton, known ? kinds[kind].role : ROLE_NONE,
                  *field + (known ? strlen(kinds[kind].identifier) : 0), error))
            return FALSE;
    }
    return TRUE;
}

static const Gs1Field *
find_gs1_field(const char *text)
{
    for (gsize i = 0; i < G_N_ELEMENTS(gs1_fields); i++) {
        if (g_str_has_prefix(text, gs1_fields[i].identifier))
            return &gs1_fields[i];
    }
    return NULL;
}

static gboolean
take_gs1(Carton *carton, const Gs1Field *field, const char *value, GError **error)
{
    gsize length = strlen(value);
    if (length == 0 || length > field->length || (field->fixed && strspn(value, DIGITS) != field->length))
        return pc_fail(error, PC_ERROR_INVALID, "GS1 field %s has the wrong length; " CURE,
                       field->identifier);
    if (field->checked && !pc_scan_gs1_checks(value, length))
        return pc_fail(error, PC_ERROR_INVALID,
                       "the check digit of GS1 field %s is wrong; scan or type it again", field->identifier);
    return take(carton, field->role, value, error);
}

static gboolean
read_gs1(Carton *carton, const char *text, GError **error)
{
    while (*text != '\0') {
        const Gs1Field *field = find_gs1_field(text);
        if (field == NULL)
            return pc_fail(
                error, PC_ERROR_INVALID,
                "it has a GS1 field of unknown length; type the text under the code, with its brackets");

        const char *start = text + strlen(field->identifier);
        g_autofree char *value = g_strndup(start, field->fixed ? field->length : strcspn(start, GS));
        if (!take_gs1(carton, field, value, error))
            return FALSE;
        text = start + strlen(value);
        text += *text == *GS;
    }
    return TRUE;
}

/* The text under a GS1 code. Its brackets end each field, so unknown ones can be passed over. */
static gboolean
read_printed_gs1(Carton *carton, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_regex_split_simple("\\((\\d{2,4})\\)", text, 0, 0);

    for (guint i = 1; parts[i] != NULL; i += 2) {
        const Gs1Field *field = find_gs1_field(parts[i]);
        const char *value = parts[i + 1] != NULL ? g_strstrip(parts[i + 1]) : "";
        if (field != NULL && g_str_equal(field->identifier, parts[i]) &&
            !take_gs1(carton, field, value, error))
            return FALSE;
        if (parts[i + 1] == NULL)
            break;
    }
    return TRUE;
}

static gboolean
read_text(Carton *carton, const char *text, GError **error)
{
    if (g_regex_match_simple("^\\](C1|d2|Q3)", text, 0, 0))
        return read_gs1(carton, text + AIM_ID_BYTES, error);
    if (g_regex_match_simple("^\\](C0|d1|Q1|L[012])", text, 0, 0))
        text += AIM_ID_BYTES;
    if (g_str_has_prefix(text, "[)>"))
        return read_envelope(carton, text, error);
    if (g_regex_match_simple("^\\(\\d{2,4}\\)", text, 0, 0))
        return read_printed_gs1(carton, text, error);
    return pc_fail(error, PC_ERROR_INVALID, "it is neither a format 06 envelope nor a GS1 code; " CURE);
}

static gboolean
read_scan(Carton *carton, const char *scan, gsize length, GError **error)
{
    if (length > PC_CARTON_LABEL_MAX_BYTES)
        return pc_fail(error, PC_ERROR_INVALID, "longer than the limit of %d bytes; scan one label",
                       PC_CARTON_LABEL_MAX_BYTES);
    while (length > 0 && (pc_scan_ends_frame(scan[length - 1]) || scan[length - 1] == ' '))
        length--;

    g_autofree char *text = g_strndup(length > 0 ? scan : "", length);
    if (strlen(text) != length || !g_str_is_ascii(text))
        return pc_fail(error, PC_ERROR_INVALID,
                       "it has characters that no label has; set the scanner to this computer's keyboard "
                       "layout, and turn any input method off");
    return read_text(carton, text + strspn(text, " \002"), error);
}

static gboolean
check_carton(const Carton *carton, const PcLot *lot, GError **error)
{
    const PcPapers *papers = carton->papers;
    guint n_serials = papers->serials->len;

    if (n_serials == 1 && carton->quantity <= 1)
        return pc_fail(error, PC_ERROR_INVALID, "it is one panel's label; scan the carton's");
    if (carton->quantity == 0 && papers->fields[PC_PAPER_LOT] == NULL &&
        papers->fields[PC_PAPER_MODEL] == NULL && papers->fields[PC_PAPER_ORDER] == NULL)
        return pc_fail(error, PC_ERROR_INVALID,
                       "it has no lot, model, order or quantity; scan another code on the carton");
    if (n_serials > 1 && n_serials != carton->quantity)
        return pc_fail(error, PC_ERROR_INVALID,
                       "it has %u serials and a quantity of %u; use the packing list", n_serials,
                       carton->quantity);
    if (lot->size != 0 && carton->quantity > lot->size)
        return pc_fail(error, PC_ERROR_INVALID,
                       "its quantity is %u, but a size of %u was given; correct the size", carton->quantity,
                       lot->size);
    for (guint i = 0; lot->serials != NULL && n_serials > 1 && i < n_serials; i++) {
        const char *serial = papers->serials->pdata[i];
        if (!g_strv_contains((const char *const *)lot->serials, serial))
            return pc_fail(error, PC_ERROR_INVALID,
                           "its serial %s is not on the packing list; scan a carton of this lot", serial);
    }
    return TRUE;
}

static gboolean
fill(Carton *carton, PcLot *lot, GError **error)
{
    /* A single serial beside a larger quantity is the carton's own. */
    guint n_serials = carton->papers->serials->len > 1 ? carton->papers->serials->len : 0;
    if (carton->quantity == 0)
        carton->quantity = n_serials;
    /* The label names the maker, who need not be the supplier. */
    if (lot->supplier != NULL)
        g_clear_pointer(&carton->papers->fields[PC_PAPER_SUPPLIER], g_free);
    if (!check_carton(carton, lot, error) || !pc_papers_fill(carton->papers, lot, error))
        return FALSE;

    if (lot->size == 0)
        lot->size = carton->quantity;
    /* A sample drawn from one carton of several would not be random. */
    if (lot->serials == NULL && n_serials > 0 && n_serials == lot->size)
        lot->serials = pc_papers_copy_serials(carton->papers);
    return TRUE;
}

gboolean
pc_carton_label_parse(PcLot *lot, const char *scan, gsize length, GError **error)
{
    g_autoptr(PcPapers) papers = pc_papers_new();
    Carton carton = {.papers = papers};

    if (read_scan(&carton, scan, length, error) && fill(&carton, lot, error))
        return TRUE;

    g_autofree char *excerpt = pc_text_excerpt(scan, length);
    g_prefix_error(error, "carton label \"%s\": ", excerpt);
    return FALSE;
}
