#include "number.h"
#include "words-private.h"

#include <string.h>

#define USUAL_DIGITS 4
#define MOST_DIGITS 10
/* Below this, printf turns to an exponent, which an operator should not have to read. */
#define TINY 1e-4
#define TINY_DECIMALS 9
#define NOTHING "–"

char *
pc_words_bound(double bound)
{
    if (fabs(bound) >= TINY || fabs(bound) < pow(10, -TINY_DECIMALS))
        return g_strdup(pc_number_text(bound).text);

    char *text = g_strdup(pc_number_fixed(bound, TINY_DECIMALS).text);
    for (gsize end = strlen(text) - 1; text[end] == '0'; end--)
        text[end] = '\0';
    return text;
}

static char *
with_unit(double value, const char *unit)
{
    g_autofree char *number = pc_words_bound(value);
    const char *sign = pc_words_unit(unit);

    return g_strconcat(number, *sign == '\0' || g_str_equal(sign, "°") ? "" : " ", sign, NULL);
}

char *
pc_words_value(const PcMeasurement *measurement)
{
    const double value = measurement->value;
    const PcLimit limit = measurement->limit;
    int digits = USUAL_DIGITS;

    if (measurement->text != NULL)
        return g_strdup(pc_words_finding(measurement->text));
    if (!isfinite(value))
        return g_strdup(NOTHING);
    while (digits < MOST_DIGITS &&
           pc_limit_judge(limit, pc_number_round(value, digits)) != pc_limit_judge(limit, value))
        digits++;
    return with_unit(pc_number_round(value, digits), measurement->unit);
}

char *
pc_words_limit(PcLimit limit, const char *unit)
{
    if (!pc_limit_judges(limit))
        return g_strdup("");

    g_autofree char *last = with_unit(isnan(limit.max) ? limit.min : limit.max, unit);
    if (isnan(limit.min))
        return g_strdup_printf(_("at most %s"), last);
    if (isnan(limit.max))
        return g_strdup_printf(_("at least %s"), last);
    if (limit.min >= limit.max)
        return g_strdup_printf(_("exactly %s"), last);

    g_autofree char *first = pc_words_bound(limit.min);
    /* Translators: a range, such as "3 to 3.6 V". */
    return g_strdup_printf(_("%s to %s"), first, last);
}

char *
pc_words_requirement(const PcMeasurement *measurement)
{
    if (measurement->text == NULL)
        return pc_words_limit(measurement->limit, measurement->unit);
    if (measurement->outcome == PC_OUTCOME_PASS || measurement->expected == NULL)
        return g_strdup("");
    return g_strdup(pc_words_finding(measurement->expected));
}

char *
pc_words_duration(double duration_s)
{
    if (!isfinite(duration_s))
        return g_strdup(NOTHING);

    const guint seconds = (guint)round(CLAMP(duration_s, 0, G_MAXINT));
    if (seconds < 60)
        return g_strdup_printf(_("%u s"), seconds);
    if (seconds < 3600)
        return g_strdup_printf(_("%u min %u s"), seconds / 60, seconds % 60);
    return g_strdup_printf(_("%u h %u min"), seconds / 3600, seconds % 3600 / 60);
}

char *
pc_words_time(gint64 time_ms)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(time_ms / 1000);

    /* Year first reads the same in every language that a factory mixes. */
    return time != NULL ? g_date_time_format(time, "%F %T") : g_strdup(NOTHING);
}
