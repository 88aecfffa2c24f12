#include "command.h"
#include "console.h"
#include "engineer-input.h"
#include "lot-open.h"
#include "lot-plan.h"
#include "lot-take.h"
#include "lot-view.h"
#include "options.h"

#include <string.h>

#define DEFAULT_LIMIT 50

static const PcOption options[] = {
    {"panels", NULL, "To show: list the panels that simply passed, too"},
    {"all", NULL, "To list: every lot, not only the newest " G_STRINGIFY(DEFAULT_LIMIT)},
    {"from", "CONNINFO", "To take: the central server"},
    {"reason", "TEXT", "To dispose: why"},
    {NULL},
};

static char *
read_id(const PcArgs *args, GError **error)
{
    char *id = pc_name_trim(pc_args_operand(args, 1));

    if (id == NULL)
        pc_fail(error, PC_ERROR_INVALID, "name the lot; `panelcheck lot list` gives the ids");
    return id;
}

static void
repeat_clear(gpointer repeat)
{
    g_free(((PcLotRepeat *)repeat)->other_lot);
}

/* Among the tested panels, and the listed ones that nobody has tested. */
static GArray *
find_repeats(PcStore *store, const PcLotStatus *status, GError **error)
{
    g_autoptr(GArray) repeats = g_array_new(FALSE, FALSE, sizeof(PcLotRepeat));
    g_autoptr(GHashTable) tested = g_hash_table_new(g_str_hash, g_str_equal);

    g_array_set_clear_func(repeats, repeat_clear);
    for (guint i = 0; i < status->panels->len; i++) {
        const PcLotPanel *panel = status->panels->pdata[i];

        g_hash_table_add(tested, panel->serial);
        if (panel->other_lot != NULL)
            g_array_append_vals(repeats, &(PcLotRepeat){panel->serial, g_strdup(panel->other_lot)}, 1);
    }
    for (char **serial = status->lot->serials; serial != NULL && *serial != NULL; serial++) {
        PcLotRepeat repeat = {.serial = *serial};

        if (!g_hash_table_contains(tested, *serial) &&
            !pc_store_other_lot(store, status->lot->id, *serial, &repeat.other_lot, error))
            return NULL;
        if (repeat.other_lot != NULL)
            g_array_append_val(repeats, repeat);
    }
    return g_steal_pointer(&repeats);
}

static gboolean
print_lot(PcStore *store, const char *id, const PcArgs *args, GError **error)
{
    g_autoptr(PcLotStatus) status = pc_store_lot_status(store, id, error);
    g_autoptr(GArray) repeats = status != NULL ? find_repeats(store, status, error) : NULL;

    if (repeats == NULL)
        return FALSE;
    if (pc_store_lot_is_contested(store, id))
        pc_say("warning: several stations opened lot %s; the plan and sample of the first hold", id);
    if (pc_args_has(args, "json"))
        pc_lot_view_print_json(status, repeats);
    else
        pc_lot_view_print(status, repeats, pc_args_has(args, "panels"));
    if (pc_store_is_simulated(store) && !pc_args_has(args, "json"))
        pc_print("SIMULATED\n");
    return TRUE;
}

/* Else an operator could make any run count. */
static gboolean
allow_deviations(PcStore *store, PcLot *lot, const PcArgs *args, GError **error)
{
    char *engineer = NULL;

    if (lot->allowed_deviations == NULL || lot->allowed_deviations[0] == NULL)
        return TRUE;
    if (!pc_engineer_ask(args, store, "allowing a deviation", &engineer, error))
        return FALSE;
    if (engineer != NULL) {
        g_free(lot->opened_by);
        lot->opened_by = engineer;
    }
    return TRUE;
}

static gboolean
open_lot(const PcArgs *args, GError **error)
{
    g_autoptr(PcLot) lot = pc_lot_from_args(args, error);
    g_autoptr(PcStore) store = lot != NULL ? pc_engineer_open_store(args, error) : NULL;

    return store != NULL && allow_deviations(store, lot, args, error) &&
           pc_lot_open_by_history(store, lot, args, error) && print_lot(store, lot->id, args, error);
}

static gboolean
take_lot(const PcArgs *args, GError **error)
{
    g_autofree char *id = read_id(args, error);
    g_autoptr(PcStore) store = id != NULL ? pc_lot_take(args, id, error) : NULL;

    if (store == NULL || !print_lot(store, id, args, error))
        return FALSE;
    pc_say("this counts the station's own runs; `panelcheck lot show` with the server as --db counts all");
    return TRUE;
}

static gboolean
show_lot(const PcArgs *args, GError **error)
{
    g_autofree char *id = read_id(args, error);
    const PcCentralQuery query = {.scope = PC_CENTRAL_PANELS, .runs = {.lot = id}};
    g_autoptr(PcStore) store = id != NULL ? pc_options_open_results(args, &query, error) : NULL;

    return store != NULL && print_lot(store, id, args, error);
}

static gboolean
list_lots(const PcArgs *args, GError **error)
{
    const guint limit = pc_args_has(args, "all") ? G_MAXUINT : DEFAULT_LIMIT;
    const PcCentralQuery query = {.scope = PC_CENTRAL_LOTS, .newest = limit};
    g_autoptr(PcStore) store = pc_options_open_results(args, &query, error);
    g_autoptr(GPtrArray) lots = store != NULL ? pc_store_lots(store, limit, error) : NULL;

    if (lots == NULL)
        return FALSE;
    pc_lot_view_print_list(lots, pc_args_has(args, "json"));
    if (lots->len == 0)
        pc_say("no lot has been opened in %s", pc_store_path(store));
    else if (lots->len == limit)
        pc_say("these are the newest %u; --all lists every lot", limit);
    return TRUE;
}

static gboolean
read_disposition(const PcArgs *args, PcDisposition *disposition, GError **error)
{
    const char *action = pc_args_operand(args, 2);

    if (action == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "say what becomes of the lot: return, sort or use-as-is");
    return pc_disposition_parse(action, disposition, error) &&
           pc_args_require(args, "reason", "say why, for the record", error) != NULL &&
           pc_name_check("reason", pc_args_value(args, "reason"), error) &&
           pc_name_check("operator's name", pc_args_value(args, "operator"), error);
}

static gboolean
dispose_lot(const PcArgs *args, GError **error)
{
    g_autofree char *id = read_id(args, error);
    g_autofree char *who = pc_name_trim(pc_args_value(args, "operator"));
    PcDisposition disposition = PC_DISPOSITION_NONE;

    if (id == NULL || !read_disposition(args, &disposition, error))
        return FALSE;
    /* To read first, so that a mistyped --db makes no new file. */
    g_autoptr(PcStore) existing = pc_options_open_results(args, NULL, error);
    g_autoptr(PcStore) store = existing != NULL ? pc_engineer_open_store(args, error) : NULL;
    g_autofree char *engineer = NULL;

    return store != NULL && pc_engineer_ask(args, store, "a disposition", &engineer, error) &&
           pc_store_dispose_lot(store, id, disposition, pc_args_value(args, "reason"),
                                engineer != NULL ? engineer : who, error) &&
           print_lot(store, id, args, error);
}

typedef struct {
    const char *name;
    gboolean (*act)(const PcArgs *args, GError **error);
    guint max_operands; /* after its name */
    const char *takes;  /* its options beyond the shared ones, each between spaces */
} Action;

static const Action actions[] = {
    {"plan", pc_lot_plan_print, 0, " size aql level scheme inspection "},
    {"open", open_lot, 1,
     " model size supplier order list carton aql-major aql-minor level scheme inspection allow operator "
     "engineer pin-file "},
    {"take", take_lot, 1, " from "},
    {"show", show_lot, 1, " panels "},
    {"list", list_lots, 0, " all "},
    {"dispose", dispose_lot, 2, " reason operator engineer pin-file "},
};

static gboolean
check_options(const Action *action, const PcOption *group, const PcArgs *args, GError **error)
{
    for (const PcOption *option = group; option->name != NULL; option++) {
        g_autofree char *word = g_strconcat(" ", option->name, " ", NULL);

        if (pc_args_has(args, option->name) && strstr(action->takes, word) == NULL)
            return pc_fail(error, PC_ERROR_INVALID, "`panelcheck lot %s` has no --%s; leave it out",
                           action->name, option->name);
    }
    return TRUE;
}

static gboolean
check_usage(const Action *action, const PcArgs *args, GError **error)
{
    if (pc_args_operand(args, action->max_operands + 1) != NULL)
        return pc_fail(error, PC_ERROR_INVALID,
                       "`panelcheck lot %s` has one argument too many; quote a value that has spaces",
                       action->name);
    return check_options(action, options, args, error) &&
           check_options(action, pc_options_engineer, args, error) &&
           check_options(action, pc_lot_plan_options, args, error) &&
           check_options(action, pc_lot_open_options, args, error);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *verb = pc_args_operand(args, 0);
    const char *names[G_N_ELEMENTS(actions) + 1] = {NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        names[i] = actions[i].name;
        if (g_strcmp0(verb, actions[i].name) != 0)
            continue;
        if (check_usage(&actions[i], args, error) && actions[i].act(args, error))
            return PC_EXIT_OK;
        return pc_error_is(*error, PC_ERROR_STORE) || pc_error_is(*error, PC_ERROR_SERVER_AWAY)
                   ? PC_EXIT_ERROR
                   : PC_EXIT_REFUSED;
    }
    if (verb != NULL)
        pc_fail_unknown(error, "action", verb, names);
    else
        pc_fail(error, PC_ERROR_INVALID, "name an action; `panelcheck lot --help` lists them");
    return PC_EXIT_REFUSED;
}

const PcCommand pc_command_lot = {
    .name = "lot",
    .summary = "Open a delivery, and see whether it is accepted",
    .syntax = {.operands = "plan | open ID | take ID | show ID | list | dispose ID return|sort|use-as-is",
               .max_operands = 3,
               .details =
                   "Opening needs --model and --size, unless --list or --carton gives them. Then test the\n"
                   "panels with --lot ID: each run says how the lot stands.",
               .groups = {pc_lot_open_options, pc_lot_plan_options, options, pc_options_engineer,
                          pc_options_any_results, pc_options_json, pc_options_encoding}},
    .run = run,
};
