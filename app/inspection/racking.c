#include "racking.h"

#include "number.h"
#include "store-rack.h"

#define UNKNOWN "unknown"

gboolean
pc_racking_leave(PcStore *store, const char *serial, GError **error)
{
    const PcMoment now = pc_moment_now();

    return pc_store_rack_leave(store, serial, &now, NULL, error);
}

gboolean
pc_racking_claim(PcStore *store, PcJob *job, GError **error)
{
    g_autoptr(PcRackEntry) entry = NULL;

    if (!pc_racking_leave(store, job->label->serial, error) ||
        !pc_store_rack_claim(store, job->label->serial, &entry, error))
        return FALSE;

    const PcMoment now = pc_moment_now();
    /* As another model it may have been driven otherwise. A reference panel is always warmed in the fixture.
     */
    if (entry != NULL && job->purpose == PC_PURPOSE_PRODUCTION &&
        g_ascii_strcasecmp(entry->model, job->model->source.name) == 0)
        job->rack = pc_rack_entry_stay(entry, &now);
    return TRUE;
}

void
pc_racking_put(PcTape *tape, PcRackStay stay)
{
    if (!stay.racked)
        return;

    g_autofree char *text =
        g_strjoin(" ", pc_number_fixed(stay.rack_s, 3).text,
                  isinf(stay.gap_s) ? UNKNOWN : pc_number_fixed(stay.gap_s, 3).text, NULL);
    pc_tape_put(tape, "rack", text);
}

gboolean
pc_racking_parse(const char *text, PcRackStay *stay, GError **error)
{
    if (text == NULL)
        return TRUE;

    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    *stay = (PcRackStay){.racked = TRUE, .gap_s = INFINITY};
    if (g_strv_length(words) == 2 && pc_number_parse(words[0], &stay->rack_s) && stay->rack_s >= 0 &&
        (g_str_equal(words[1], UNKNOWN) || (pc_number_parse(words[1], &stay->gap_s) && stay->gap_s >= 0)))
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID, "the run's rack time and gap cannot be read");
}
