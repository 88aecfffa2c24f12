#include "drift-view.h"

#include "chart-view.h"
#include "console.h"

char *
pc_drift_notice_text(const PcDriftNotice *notice)
{
    const PcMeanShift *shift = &notice->shift;
    const gboolean rose = shift->recent > shift->before;
    const double bound = rose ? notice->limit.max : notice->limit.min;
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%s of %s has %s", notice->measurement, notice->model, rose ? "risen" : "fallen");
    if (notice->station != NULL)
        g_string_append_printf(text, " at %s", notice->station);
    g_string_append_printf(text, ": the last %d panels average %s%s%s, the %u before them %s; ",
                           PC_MEAN_SHIFT_RECENT, pc_figure_text(shift->recent, shift->sigma).text,
                           *notice->unit != '\0' ? " " : "", notice->unit, shift->before_count,
                           pc_figure_text(shift->before, shift->sigma).text);
    if (isnan(bound))
        g_string_append(text, "that is away from its limit");
    else
        g_string_append_printf(text, "the limit is %s", pc_number_text(bound).text);
    return g_string_free(text, FALSE);
}

void
pc_drift_notices_say(PcStore *store, const char *model, const char *station)
{
    const PcTrendFilter filter = {.runs = {.model = model, .station = station}};
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notices = pc_store_drifts(store, &filter, NULL, &error);

    if (notices == NULL) {
        pc_say("warning: no check for drift: %s", error->message);
        return;
    }
    for (guint i = 0; i < notices->len; i++) {
        g_autofree char *text = pc_drift_notice_text(notices->pdata[i]);

        pc_say("drift: %s", text);
    }
}
