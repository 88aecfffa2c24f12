#include "number.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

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

gboolean
pc_number_parse(const char *text, double *value)
{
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

PcNumberText
pc_number_text(double value)
{
    PcNumberText result;

    /* Adding zero turns -0 into 0. */
    g_ascii_formatd(result.text, sizeof result.text, "%.10g", value + 0.0);
    return result;
}

PcNumberText
pc_number_fixed(double value, guint decimals)
{
    const char format[] = {'%', '.', (char)('0' + MIN(decimals, 9)), 'f', '\0'};
    PcNumberText result;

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
    const double scale = pow(10.0, ABS(decimals));
    return decimals >= 0 ? round(value * scale) / scale : round(value / scale) * scale;
}
