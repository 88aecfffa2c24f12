#include "lot-take.h"

#include "results.h"
#include "store-central.h"
#include "store-lots.h"

PcStore *
pc_lot_take(const PcArgs *args, const char *id, GError **error)
{
    const PcCentralQuery query = {.scope = PC_CENTRAL_PLAN, .runs = {.lot = id}};
    const gboolean wants_simulated = pc_args_has(args, "sim");
    const char *address = pc_args_require(args, "from", "give the central server's address", error);
    g_autofree char *path =
        address != NULL ? pc_results_path(pc_args_value(args, "db"), wants_simulated, error) : NULL;
    g_autoptr(PcStore) central =
        path != NULL ? pc_store_query_central(address, NULL, NULL, &query, NULL, error) : NULL;
    /* First, so that a mistyped id makes no new file. */
    g_autoptr(PcLotStatus) status = central != NULL ? pc_store_lot_status(central, id, error) : NULL;

    if (status == NULL)
        return NULL;
    const gboolean simulated = pc_store_is_simulated(central);

    if (simulated != wants_simulated && (wants_simulated || !pc_args_has(args, "db"))) {
        pc_fail(error, PC_ERROR_INVALID, "%s is for %s runs; %s --sim", pc_store_path(central),
                simulated ? "simulated" : "real", simulated ? "add" : "leave out");
        return NULL;
    }
    g_autoptr(PcStore) store = pc_store_open(path, simulated, error);

    return store != NULL && pc_store_take_lot(store, central, id, error) ? g_steal_pointer(&store) : NULL;
}
