#include "references.h"

#include "reference.h"

#include <string.h>

gboolean
pc_references_find(PcStore *store, const char *serial, const char *station, PcRecord **enrolment,
                   GError **error)
{
    PcFilter filter = {.serial = serial, .purpose = PC_PURPOSE_RETIREMENT};
    g_autoptr(GPtrArray) runs = pc_store_newest(store, &filter, PC_PARTS_NONE, 1, error);

    *enrolment = NULL;
    if (runs == NULL)
        return FALSE;
    filter.since_ms = runs->len > 0 ? ((const PcRecord *)runs->pdata[0])->started_ms + 1 : 0;
    filter.purpose = PC_PURPOSE_ENROLMENT;
    filter.verdict = PC_OUTCOME_PASS;

    const char *const stations[] = {station, NULL};
    for (gsize i = 0; i < G_N_ELEMENTS(stations) && *enrolment == NULL; i++) {
        filter.station = stations[i];
        g_ptr_array_unref(runs);
        runs = pc_store_newest(store, &filter, PC_PARTS_ALL, 1, error);
        if (runs == NULL)
            return FALSE;
        if (runs->len > 0)
            *enrolment = g_ptr_array_steal_index(runs, 0);
    }
    return TRUE;
}

gboolean
pc_references_retire(PcStore *store, const PcRecord *enrolment, const char *station,
                     const char *operator_name, GError **error)
{
    g_autoptr(PcRecord) record = pc_record_new();

    record->id = g_uuid_string_random();
    record->purpose = PC_PURPOSE_RETIREMENT;
    record->verdict = PC_OUTCOME_INFO;
    record->serial = g_strdup(enrolment->serial);
    pc_source_copy(&record->model, &enrolment->model);
    record->station = g_strdup(station);
    record->operator_name = g_strdup(operator_name);
    record->software = g_strdup(PC_VERSION);
    record->simulated = enrolment->simulated;
    record->started_ms = MAX(g_get_real_time() / 1000, enrolment->started_ms);
    return pc_store_add(store, record, error);
}

char *
pc_references_serials(PcStore *store, GError **error)
{
    const PcFilter filter = {.purpose = PC_PURPOSE_ENROLMENT, .verdict = PC_OUTCOME_PASS};
    g_autoptr(GPtrArray) runs = pc_store_newest(store, &filter, PC_PARTS_NONE, G_MAXUINT, error);
    g_autoptr(GString) text = g_string_new(NULL);

    if (runs == NULL)
        return NULL;
    for (guint i = 0; i < runs->len; i++) {
        const PcRecord *run = runs->pdata[i];
        g_autoptr(PcRecord) current = NULL;

        if (!pc_references_find(store, run->serial, NULL, &current, error))
            return NULL;
        if (current != NULL && g_str_equal(current->id, run->id))
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", run->serial);
    }
    return g_strdup(text->str);
}

static gboolean
is_today(gint64 unix_ms)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) then = g_date_time_new_from_unix_local(unix_ms / 1000);

    return then != NULL && g_date_time_get_year(then) == g_date_time_get_year(now) &&
           g_date_time_get_day_of_year(then) == g_date_time_get_day_of_year(now);
}

gboolean
pc_references_todays_check(PcStore *store, const char *station, PcRecord **check, GError **error)
{
    const PcFilter filter = {.purpose = PC_PURPOSE_CHECK,
                             .station = station,
                             .since_ms = (g_get_real_time() - 2 * G_TIME_SPAN_DAY) / 1000};
    g_autoptr(GPtrArray) runs = pc_store_newest(store, &filter, PC_PARTS_STEPS, G_MAXUINT, error);

    *check = NULL;
    for (guint i = 0; runs != NULL && i < runs->len && *check == NULL; i++) {
        const PcRecord *run = runs->pdata[i];

        if (is_today(run->started_ms) && (run->verdict == PC_OUTCOME_PASS || pc_reference_check_failed(run)))
            *check = g_ptr_array_steal_index(runs, i);
    }
    return runs != NULL;
}
