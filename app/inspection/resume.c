#include "resume.h"

#include <string.h>

/* A file's name has no slash, so one list's prefix never begins another's. */
static char *
name_prefix(const char *list_path)
{
    g_autofree char *name = g_filename_display_basename(list_path);

    return g_strconcat(name, " / ", NULL);
}

char *
pc_batch_name_new(const char *list_path)
{
    g_autofree char *prefix = name_prefix(list_path);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S.%fZ");

    return g_strconcat(prefix, time, NULL);
}

typedef struct {
    const char *prefix;
    const PcPlan *plan;
    const PcSpecimen *specimen;
    guint index;      /* of that specimen */
    char *name;       /* the latest batch so far */
    GArray *verdicts; /* in that batch */
} Search;

static gboolean
is_same_test(const Search *search, const PcRecord *record)
{
    return g_strcmp0(record->model.name, search->specimen->model->source.name) == 0 &&
           g_strcmp0(record->plan.name, search->plan->source.name) == 0 &&
           g_strcmp0(record->lot, search->specimen->lot) == 0;
}

static gboolean
note_run(const PcRecord *record, gpointer data, GError **error)
{
    Search *search = data;
    const char *name = pc_record_fact(record, PC_FACT_BATCH);

    if (name == NULL || !g_str_has_prefix(name, search->prefix) || g_strcmp0(name, search->name) < 0)
        return TRUE;
    if (g_strcmp0(name, search->name) > 0) {
        g_free(search->name);
        search->name = g_strdup(name);
        memset(search->verdicts->data, 0, search->verdicts->len * sizeof(PcOutcome));
    }
    if (is_same_test(search, record) &&
        (record->verdict == PC_OUTCOME_PASS || record->verdict == PC_OUTCOME_FAIL))
        g_array_index(search->verdicts, PcOutcome, search->index) = record->verdict;
    return TRUE;
}

GArray *
pc_batch_find_progress(PcInspection *inspection, const char *list_path, const GPtrArray *specimens,
                       char **name, GError **error)
{
    g_autofree char *prefix = name_prefix(list_path);
    g_autoptr(GArray) verdicts = g_array_new(FALSE, TRUE, sizeof(PcOutcome));
    Search search = {.prefix = prefix, .plan = pc_inspection_plan(inspection), .verdicts = verdicts};
    PcStore *store = pc_inspection_store(inspection, error);
    /* A run that is still waiting may be this batch's, and its panel would be tested twice. */
    gboolean ok = store != NULL && pc_inspection_check_recovered(inspection, error);

    g_array_set_size(verdicts, specimens->len);
    for (; ok && search.index < specimens->len; search.index++) {
        search.specimen = specimens->pdata[search.index];
        ok = pc_store_foreach_parts(
            store, &(PcFilter){.serial = search.specimen->label->serial, .fact = PC_FACT_BATCH},
            PC_PARTS_EVIDENCE, note_run, &search, error);
    }
    *name = search.name;
    return ok ? g_steal_pointer(&verdicts) : NULL;
}
