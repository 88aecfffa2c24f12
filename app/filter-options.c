#include "filter-options.h"

#include "dates.h"

#include <string.h>

static gboolean
read_date(const PcArgs *args, const char *option, gint64 *start_ms, gint64 *end_ms, GError **error)
{
    const char *text = pc_args_value(args, option);

    if (text == NULL || pc_date_parse(text, start_ms, end_ms, error))
        return TRUE;
    g_prefix_error(error, "--%s: ", option);
    return FALSE;
}

gboolean
pc_options_read_period(const PcArgs *args, gint64 *since_ms, gint64 *before_ms, GError **error)
{
    gint64 unused_ms;

    if (!read_date(args, "since", since_ms, &unused_ms, error) ||
        !read_date(args, "until", &unused_ms, before_ms, error))
        return FALSE;
    return *before_ms == 0 || *since_ms < *before_ms ||
           pc_fail(error, PC_ERROR_INVALID, "--since is later than --until; swap them");
}

const char *
pc_filter_keep_name(GPtrArray *strings, const char *given)
{
    char *name = pc_name_trim(given);

    g_ptr_array_add(strings, name);
    return name != NULL ? name : given;
}

static gboolean
read_verdict(const char *word, const char *const *verdicts, PcFilter *filter, GError **error)
{
    g_autofree char *name = word != NULL ? g_ascii_strdown(word, -1) : NULL;

    if (name == NULL)
        return TRUE;
    if (!g_strv_contains(verdicts, name))
        return pc_fail_unknown(error, "verdict", word, verdicts);
    return pc_outcome_from_name(name, &filter->verdict);
}

static gboolean
read_serial(const char *scan, PcFilter *filter, GPtrArray *strings, GError **error)
{
    g_autoptr(PcLabel) label = scan != NULL ? pc_scan_parse(scan, strlen(scan), NULL, error) : NULL;

    if (label != NULL)
        filter->serial = pc_filter_keep_name(strings, label->serial);
    return scan == NULL || label != NULL;
}

static gboolean
take_first_model(const PcRecord *record, gpointer name, GError **error)
{
    *(char **)name = g_strdup(record->model.name);
    return pc_fail(error, PC_ERROR_CANCELLED, "one run is enough");
}

/* Spells the model as its runs do, by which it is known even if its file is gone. */
static gboolean
resolve_model(PcStore *store, const char *encoding, PcFilter *filter, GPtrArray *strings, GError **error)
{
    g_autoptr(GError) stopped = NULL;
    g_autofree char *stored = NULL;

    pc_store_foreach(store, &(PcFilter){.model = filter->model}, take_first_model, &stored, &stopped);
    if (stored != NULL) {
        filter->model = pc_filter_keep_name(strings, stored);
        return TRUE;
    }

    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(encoding, error);
    const PcModel *model = catalog != NULL ? pc_catalog_model(catalog, filter->model, error) : NULL;

    if (model != NULL)
        filter->model = pc_filter_keep_name(strings, model->source.name);
    return model != NULL;
}

PcStore *
pc_options_open_filtered(const PcArgs *args, const char *const *verdicts, PcCentralQuery *query,
                         GPtrArray *strings, GError **error)
{
    PcFilter *filter = &query->runs;

    filter->lot = pc_filter_keep_name(strings, pc_args_value(args, "lot"));
    filter->model = pc_args_value(args, "model");
    if (!pc_options_read_period(args, &filter->since_ms, &filter->before_ms, error) ||
        !read_verdict(pc_args_value(args, "verdict"), verdicts, filter, error) ||
        !read_serial(pc_args_value(args, "serial"), filter, strings, error))
        return NULL;

    g_autoptr(PcStore) store = pc_options_open_results(args, query, error);

    if (store == NULL || (filter->model != NULL &&
                          !resolve_model(store, pc_args_value(args, "encoding"), filter, strings, error)))
        return NULL;
    return g_steal_pointer(&store);
}
