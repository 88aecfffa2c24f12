#include "bounds.h"

#include "number.h"
#include "text-file.h"

#include <string.h>

#define WORD_LENGTH 3

static double *
figure_named_by(const char *item, PcLimit *limit)
{
    if (g_ascii_strncasecmp(item, "min", WORD_LENGTH) == 0)
        return &limit->min;
    if (g_ascii_strncasecmp(item, "typ", WORD_LENGTH) == 0)
        return &limit->typ;
    return g_ascii_strncasecmp(item, "max", WORD_LENGTH) == 0 ? &limit->max : NULL;
}

static gboolean
parse_figure(const char *text, const char *unit, double *value)
{
    g_autofree char *number =
        g_strndup(text, strlen(text) - (g_str_has_suffix(text, unit) ? strlen(unit) : 0));

    return pc_number_parse_typed(number, value);
}

/* Returns (transfer full): what is wrong with @item, or NULL. */
static char *
add_item(PcLimit *limit, const char *item, const char *unit, double most)
{
    double *figure = figure_named_by(item, limit);
    double value = 0;

    if (figure == NULL || !parse_figure(item + WORD_LENGTH, unit, &value)) {
        g_autofree char *excerpt = pc_text_excerpt(item, strlen(item));
        return g_strdup_printf("cannot read \"%s\"; write min, typ or max and a plain number%s%s, as in "
                               "\"min 1; typ 2; max 3\"",
                               excerpt, *unit != '\0' ? " in " : "", unit);
    }
    if (!isnan(*figure))
        return g_strdup_printf("%.3s is given twice; remove one", item);

    /* Decibels count down from the whole light, so a max without its minus would pass every panel. */
    const double low = g_str_equal(unit, "dB") ? -most : 0;
    if (value < low || value > low + most)
        return g_strdup_printf("%s is out of range; write a number from %s to %s", pc_number_text(value).text,
                               pc_number_text(low).text, pc_number_text(low + most).text);
    *figure = value;
    return NULL;
}

static char *
check_order(const char *low_name, double low, const char *high_name, double high)
{
    return low > high ? g_strdup_printf("%s %s is above %s %s; correct or swap them", low_name,
                                        pc_number_text(low).text, high_name, pc_number_text(high).text)
                      : NULL;
}

PcLimit
pc_bounds_read(PcIni *ini, const char *group, const char *key, guint skip, const char *unit, double most)
{
    g_auto(GStrv) items = pc_ini_list(ini, group, key);
    g_autofree char *fault = NULL;
    PcLimit limit = PC_LIMIT_NONE;

    for (guint i = 0; fault == NULL && items[i] != NULL; i++) {
        if (i >= skip)
            fault = add_item(&limit, items[i], unit, most);
    }
    if (fault == NULL)
        fault = check_order("min", limit.min, "max", limit.max);
    if (fault == NULL)
        fault = check_order("min", limit.min, "typ", limit.typ);
    if (fault == NULL)
        fault = check_order("typ", limit.typ, "max", limit.max);
    if (fault == NULL)
        return limit;
    pc_ini_refuse(ini, group, key, "%s: %s", key, fault);
    return PC_LIMIT_NONE;
}
