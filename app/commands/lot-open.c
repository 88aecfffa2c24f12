#include "lot-open.h"

#include "console.h"
#include "folders.h"
#include "options.h"
#include "packing-list.h"
#include "store-access.h"
#include "text-file.h"

#include <string.h>

const PcOption pc_lot_open_options[] = {
    {"model", "MODEL", "To open: the panels' model"},
    {"size", "N", "The number of panels in the lot"},
    {"supplier", "NAME", "To open: who delivered it"},
    {"order", "TEXT", "To open: the purchase order"},
    {"list", "FILE", "To open: a packing list, from whose serials the sample is drawn"},
    {"carton", "SCAN", "To open: a carton label"},
    {"aql-major", "A", "To open: the AQL of major defects, in % (default: 0.65)"},
    {"aql-minor", "A", "To open: the AQL of minor defects, in % (default: 1.5)"},
    {"level", "LEVEL", "I, II, III, or S-1 to S-4 (default: II)", "I|II|III|S-1|S-2|S-3|S-4"},
    {"scheme", "NAME", "standard, zero-acceptance or every-panel (default: standard)",
     "standard|zero-acceptance|every-panel"},
    {"inspection", "NAME", "normal, tightened or reduced (default: by the history; to plan, normal)",
     "normal|tightened|reduced"},
    {"allow", "NAME,...", "To open: deviations with which a run still counts, such as warmup"},
    {"operator", "NAME", "Who opens or disposes of it"},
    {NULL},
};

static gboolean
read_name(const char *what, const char *text, char **name, GError **error)
{
    *name = pc_name_trim(text);
    return pc_name_check(what, text, error);
}

gboolean
pc_lot_read_size(const char *text, guint *size, GError **error)
{
    g_autofree char *quoted = pc_text_excerpt(text, strlen(text));
    guint64 number = 0;

    if (!g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT32, &number, NULL))
        return pc_fail(error, PC_ERROR_INVALID, "--size \"%s\" is not a count of panels; give one from 1 up",
                       quoted);
    *size = (guint)number;
    return TRUE;
}

static gboolean
read_allowed(const char *text, PcLot *lot, GError **error)
{
    static const char *const known[] = {"warmup", "warmup-stable", "points", "retry", "check-failed", NULL};

    lot->allowed_deviations = g_strsplit_set(text, ",;", -1);
    for (char **name = lot->allowed_deviations; *name != NULL; name++) {
        if (!g_strv_contains(known, g_strstrip(*name)))
            return pc_fail_unknown(error, "deviation", *name, known);
    }
    return TRUE;
}

static gboolean
read_options(const PcArgs *args, PcLot *lot, GError **error)
{
    const char *size = pc_args_value(args, "size");
    const char *major = pc_args_value(args, "aql-major");
    const char *minor = pc_args_value(args, "aql-minor");
    const char *level = pc_args_value(args, "level");
    const char *scheme = pc_args_value(args, "scheme");
    const char *inspection = pc_args_value(args, "inspection");
    const char *allowed = pc_args_value(args, "allow");

    return read_name("lot", pc_args_operand(args, 1), &lot->id, error) &&
           read_name("model", pc_args_value(args, "model"), &lot->model, error) &&
           read_name("supplier", pc_args_value(args, "supplier"), &lot->supplier, error) &&
           read_name("order", pc_args_value(args, "order"), &lot->order, error) &&
           read_name("operator's name", pc_args_value(args, "operator"), &lot->opened_by, error) &&
           (size == NULL || pc_lot_read_size(size, &lot->size, error)) &&
           (major == NULL || pc_aql_parse(major, &lot->aql_major_percent, error)) &&
           (minor == NULL || pc_aql_parse(minor, &lot->aql_minor_percent, error)) &&
           (level == NULL || pc_sampling_level_parse(level, &lot->sampling.level, error)) &&
           (scheme == NULL || pc_scheme_parse(scheme, &lot->sampling.scheme, error)) &&
           (inspection == NULL || pc_stringency_parse(inspection, &lot->sampling.stringency, error)) &&
           (allowed == NULL || read_allowed(allowed, lot, error));
}

static gboolean
read_papers(const PcArgs *args, PcLot *lot, GError **error)
{
    const char *list = pc_args_value(args, "list");
    const char *carton = pc_args_value(args, "carton");

    return (list == NULL || pc_packing_list_load(lot, list, pc_args_value(args, "encoding"), error)) &&
           (carton == NULL || pc_carton_label_parse(lot, carton, strlen(carton), error));
}

static gboolean
check_complete(const PcLot *lot, GError **error)
{
    if (lot->id == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "the lot has no id; use `panelcheck lot open ID`");
    if (lot->model == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "--model is missing; `panelcheck models` lists the models");
    if (lot->size == 0 && lot->serials == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "--size is missing; give the number of panels, or --list");
    return pc_name_check("lot", lot->id, error);
}

PcLot *
pc_lot_from_args(const PcArgs *args, GError **error)
{
    g_autoptr(PcLot) lot = pc_lot_new();
    g_autoptr(GRand) dice = g_rand_new();

    if (!pc_options_check_encoding(args, error) || !read_options(args, lot, error) ||
        !read_papers(args, lot, error) || !check_complete(lot, error))
        return NULL;
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(pc_args_value(args, "encoding"), error);
    const PcModel *model = catalog != NULL ? pc_catalog_model(catalog, lot->model, error) : NULL;

    /* A trial draw, so that a lot that cannot be opened leaves no new database behind. */
    return model != NULL && pc_lot_fit_model(lot, model, error) && pc_lot_draw(lot, dice, error)
               ? g_steal_pointer(&lot)
               : NULL;
}

/* NULL where nothing has changed. */
static const char *
switch_text(const char *reason)
{
    static const char *const texts[][2] = {
        {"two-of-five-rejected", "inspection is tightened: two of at most five lots in a row were rejected"},
        {"stays-tightened", "inspection stays tightened until five lots in a row are accepted"},
        {"five-accepted", "inspection is normal again: five lots in a row were accepted"},
        {"rejected-on-reduced", "inspection is normal again: a lot was rejected under reduced inspection"},
        {"accepted-in-gap", "inspection is normal again: a lot was accepted without a count of Ac or fewer"},
        {"ten-accepted", "the history allows --inspection reduced for the next lot, if production is steady"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (g_strcmp0(reason, texts[i][0]) == 0)
            return texts[i][1];
    }
    return NULL;
}

static gboolean
is_laxer(PcStringency chosen, PcSwitch next)
{
    if (next.discontinue)
        return TRUE;
    if (chosen == PC_STRINGENCY_REDUCED)
        return !next.may_reduce;
    return chosen == PC_STRINGENCY_NORMAL && next.stringency == PC_STRINGENCY_TIGHTENED;
}

static gboolean
note_override(PcStore *store, const PcLot *lot, PcSwitch next, GError **error)
{
    g_autofree char *detail = g_strdup_printf(
        "%s inspection, where the history calls for %s", pc_stringency_name(lot->sampling.stringency),
        next.discontinue ? "a stop" : pc_stringency_name(next.stringency));

    pc_say("warning: %s", detail);
    return pc_store_audit(store, lot->opened_by, "inspection", lot->id, detail, error);
}

gboolean
pc_lot_open_by_history(PcStore *store, PcLot *lot, const PcArgs *args, GError **error)
{
    PcSwitch next;

    if (lot->sampling.scheme == PC_SCHEME_EVERY_PANEL)
        return pc_store_open_lot(store, lot, error);
    if (!pc_store_lot_switch(store, lot->supplier, lot->model, &next, error))
        return FALSE;
    if (pc_args_has(args, "inspection"))
        return pc_store_open_lot(store, lot, error) &&
               (!is_laxer(lot->sampling.stringency, next) || note_override(store, lot, next, error));
    if (next.discontinue)
        return pc_fail(
            error, PC_ERROR_INVALID,
            "sampling has stopped: five of this supplier's lots of %s were rejected under tightened "
            "inspection; use --scheme every-panel, or --inspection tightened once the supplier has acted",
            lot->model);
    lot->sampling.stringency = next.stringency;
    if (!pc_store_open_lot(store, lot, error))
        return FALSE;
    if (switch_text(next.reason) != NULL)
        pc_say("%s", switch_text(next.reason));
    return TRUE;
}
