#include "number-column.h"

#include "number.h"

#include <math.h>
#include <string.h>

/* Squares of such values, and sums of those, stay finite. */
#define MAX_MAGNITUDE 1e100

/* Returns (transfer full): @cell with plain digits, signs and spaces. */
static GString *
plain_text(const char *cell)
{
    g_autofree char *normal = g_utf8_normalize(cell, -1, G_NORMALIZE_NFKC);
    GString *text = g_string_new(normal != NULL ? normal : cell);

    g_string_replace(text, "\u2212", "-", 0);
    g_string_replace(text, "\u2019", "'", 0);
    return text;
}

/* Whether the @length bytes at @digits are such as 1,234,567, with one kind of mark. */
static gboolean
is_grouped(const char *digits, gsize length)
{
    const gsize lead = strspn(digits, "0123456789");

    if (lead == 0 || lead > 3 || digits[0] == '0' || lead >= length || (length - lead) % 4 != 0 ||
        strchr(".,' ", digits[lead]) == NULL)
        return FALSE;
    for (gsize i = lead; i < length; i++)
        if ((i - lead) % 4 == 0 ? digits[i] != digits[lead] : !g_ascii_isdigit(digits[i]))
            return FALSE;
    return TRUE;
}

/* NAN if @cell is no number with that decimal @mark. */
static double
parse_with(const char *cell, char mark)
{
    g_autoptr(GString) text = plain_text(cell);
    const gsize sign = text->str[0] == '-' || text->str[0] == '+';
    const gsize whole = strcspn(text->str + sign, mark == ',' ? "," : ".");
    double value;

    if (is_grouped(text->str + sign, whole)) {
        for (gsize i = sign + whole; i-- > sign;)
            if (!g_ascii_isdigit(text->str[i]))
                g_string_erase(text, (gssize)i, 1);
    }
    if (strchr(text->str, mark == ',' ? '.' : ',') != NULL)
        return NAN;
    g_strdelimit(text->str, ",", '.');
    return pc_number_parse(text->str, &value) && fabs(value) < MAX_MAGNITUDE ? value : NAN;
}

typedef struct {
    gboolean point; /* some cell is a number only with a decimal point */
    gboolean comma;
    gboolean hundreds; /* some cell is such as 987, beside which 1.020 looks like a thousand */
} Evidence;

static Evidence
weigh(const PcTable *table, guint column)
{
    Evidence evidence = {0};

    for (guint row = 0; row < pc_table_rows(table); row++) {
        const char *cell = pc_table_cell(table, row, column);
        const double with_point = cell != NULL ? parse_with(cell, '.') : NAN;
        const double with_comma = cell != NULL ? parse_with(cell, ',') : NAN;

        evidence.point |= !isnan(with_point) && isnan(with_comma);
        evidence.comma |= isnan(with_point) && !isnan(with_comma);
        evidence.hundreds |= with_point == with_comma && fabs(with_point) >= 100;
    }
    return evidence;
}

/* For a @cell that reads two ways: whether its one mark is surely the decimal one. Spreadsheets separate
 * with semicolons where the comma is taken. */
static gboolean
mark_is_decimal(const char *cell, Evidence evidence, char separator)
{
    if (strchr(cell, ',') != NULL)
        return !evidence.point && (evidence.comma || (separator == ';' && !evidence.hundreds));
    return !evidence.comma && (evidence.point || separator == ',' || !evidence.hundreds);
}

static gboolean
read_cell(const char *cell, char mark, Evidence evidence, char separator, double *value, GError **error)
{
    const double with_point = mark != ',' ? parse_with(cell, '.') : NAN;
    const double with_comma = mark != '.' ? parse_with(cell, ',') : NAN;

    if (isnan(with_point) && isnan(with_comma))
        return pc_fail(error, PC_ERROR_INVALID,
                       "\"%s\" is not a number%s; correct it, and leave any unit to the heading", cell,
                       mark != 0 ? " with that decimal mark" : "");
    /* Of two readings, the one with a decimal mark is the smaller. */
    *value = isnan(with_comma) || fabs(with_point) < fabs(with_comma) ? with_point : with_comma;
    return isnan(with_point) || isnan(with_comma) || with_point == with_comma ||
           mark_is_decimal(cell, evidence, separator) ||
           pc_fail(error, PC_ERROR_INVALID,
                   "\"%s\" could be %s or %s; give --decimal point or --decimal comma", cell,
                   pc_number_text(with_point).text, pc_number_text(with_comma).text);
}

GArray *
pc_number_column_read(const PcTable *table, guint column, const char *path, char decimal_mark, GError **error)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    const Evidence evidence = weigh(table, column);

    for (guint row = 0; row < pc_table_rows(table); row++) {
        const char *cell = pc_table_cell(table, row, column);
        double value = NAN;

        if (cell != NULL &&
            !read_cell(cell, decimal_mark, evidence, pc_table_separator(table), &value, error)) {
            g_prefix_error(error, "%s:%u: ", path, pc_table_line(table, row));
            return NULL;
        }
        g_array_append_val(numbers, value);
    }
    return g_steal_pointer(&numbers);
}
