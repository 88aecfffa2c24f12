#include "number.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
#define TEXT_DIGITS 10
/* A double holds every integer of this many digits. */
#define EXACT_DIGITS 15

/* Those that a double holds exactly. */
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                       1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* g_ascii_strtod() alone would also take hexadecimal, "inf" and "nan". */
static const char *
skip_decimal(const char *text)
{
    const char *p = text + (*text == '+' || *text == '-');
    gsize digits = strspn(p, DIGITS);

    p += digits;
    if (*p == '.') {
        const gsize fraction = strspn(p + 1, DIGITS);
        digits += fraction;
        p += 1 + fraction;
    }
    if (digits == 0)
        return NULL;
    if (*p != 'e' && *p != 'E')
        return p;
    p += 1 + (p[1] == '+' || p[1] == '-');
    return g_ascii_isdigit(*p) ? p + strspn(p, DIGITS) : NULL;
}

/* A short number without an exponent is one exact double over another, and division rounds correctly. */
static gboolean
parse_short(const char *text, double *value)
{
    const char *p = text + (*text == '+' || *text == '-');
    const char *point = NULL;
    gint64 units = 0;
    int digits = 0;

    for (; *p != '\0'; p++) {
        if (*p == '.' && point == NULL)
            point = p;
        else if (*p >= '0' && *p <= '9' && ++digits <= EXACT_DIGITS)
            units = units * 10 + (*p - '0');
        else
            return FALSE;
    }
    if (digits == 0 || FLT_EVAL_METHOD != 0)
        return FALSE;
    *value = (*text == '-' ? -1 : 1) * (double)units / powers_of_ten[point != NULL ? p - point - 1 : 0];
    return TRUE;
}

gboolean
pc_number_parse(const char *text, double *value)
{
    if (parse_short(text, value))
        return TRUE;

    const char *start = text + strspn(text, " \t");
    const char *end = skip_decimal(start);

    if (end == NULL || end[strspn(end, " \t")] != '\0')
        return FALSE;

    const double parsed = g_ascii_strtod(start, NULL);
    if (!isfinite(parsed))
        return FALSE;
    *value = parsed;
    return TRUE;
}

static gboolean
could_be_thousands(const char *text, const char *comma)
{
    const char *first = text + strspn(text, " \t+-");

    return comma > first && comma - first <= 3 && *first != '0' && strspn(comma + 1, DIGITS) == 3;
}

gboolean
pc_number_parse_typed(const char *text, double *value)
{
    const char *comma = strchr(text, ',');

    if (comma == NULL)
        return pc_number_parse(text, value);
    if (could_be_thousands(text, comma))
        return FALSE;

    g_autofree char *pointed = g_strdup(text);
    pointed[comma - text] = '.';
    return pc_number_parse(pointed, value);
}

/* |@value| in units of its last decimal, rounded as printf() would. Fails where the product, itself rounded,
 * cannot tell: when it is too long, or falls on a half. */
static gboolean
count_units(double value, guint decimals, guint64 *units)
{
    const double scaled = fabs(value) * powers_of_ten[decimals];

    if (!(scaled < powers_of_ten[EXACT_DIGITS]))
        return FALSE;

    const gint64 whole = (gint64)scaled;
    const double rest = scaled - (double)whole;

    *units = (guint64)whole + (rest > 0.5);
    return rest != 0.5;
}

static PcNumberText
write_units(gboolean negative, guint64 units, guint decimals)
{
    PcNumberText result;
    char text[2 * sizeof result.text] = "";
    char *p = text + sizeof result.text;

    for (guint place = 0; units > 0 || place <= decimals; place++, units /= 10) {
        if (place == decimals && place > 0)
            *--p = '.';
        *--p = (char)('0' + units % 10);
    }
    if (negative)
        *--p = '-';
    memcpy(result.text, p, sizeof result.text);
    return result;
}

PcNumberText
pc_number_text(double value)
{
    const double size = fabs(value);
    PcNumberText result;
    guint64 units = 0;

    if (value == 0)
        return write_units(FALSE, 0, 0);
    /* Well within the range that %g writes without an exponent. */
    if (size >= 1e-3 && size < 1e9) {
        guint decimals = 1;

        while (size * powers_of_ten[decimals] < powers_of_ten[TEXT_DIGITS - 1])
            decimals++;
        if (count_units(value, decimals, &units)) {
            for (; decimals > 0 && units % 10 == 0; decimals--)
                units /= 10;
            return write_units(value < 0, units, decimals);
        }
    }
    g_ascii_formatd(result.text, sizeof result.text, "%." G_STRINGIFY(TEXT_DIGITS) "g", value);
    return result;
}

PcNumberText
pc_number_fixed(double value, guint decimals)
{
    const guint places = MIN(decimals, 9);
    const char format[] = {'%', '.', (char)('0' + places), 'f', '\0'};
    PcNumberText result;
    guint64 units = 0;

    if (count_units(value, places, &units))
        return write_units(value < 0 && units > 0, units, places);
    if (fabs(value) >= 1e15)
        return pc_number_text(value);
    g_ascii_formatd(result.text, sizeof result.text, format, value);
    if (result.text[0] == '-' && result.text[1 + strspn(result.text + 1, "0.")] == '\0')
        memmove(result.text, result.text + 1, strlen(result.text));
    return result;
}

double
pc_number_round(double value, int significant_digits)
{
    if (!isnormal(value))
        return value;

    /* Powers of ten are exact up to 1e22, so the result is the double that its decimal text reads as. */
    const int decimals = significant_digits - 1 - (int)floor(log10(fabs(value)));
    if (ABS(decimals) > 22)
        return value;
    const double scale = powers_of_ten[ABS(decimals)];
    return decimals >= 0 ? round(value * scale) / scale : round(value / scale) * scale;
}
