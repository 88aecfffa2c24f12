#include "dimming.h"

#include "number.h"

#define PREFIX "dimming"

char *
pc_dimming_id(PcDimmingPoint point)
{
    return g_strjoin(".", PREFIX, pc_number_fixed(point.frequency_hz, 0).text,
                     pc_number_text(point.duty_percent).text, NULL);
}

gboolean
pc_dimming_parse_id(const char *id, PcDimmingPoint *point)
{
    g_auto(GStrv) parts = g_strsplit(id, ".", 3);

    return g_strv_length(parts) == 3 && g_str_equal(parts[0], PREFIX) &&
           pc_number_parse(parts[1], &point->frequency_hz) && pc_number_parse(parts[2], &point->duty_percent);
}
