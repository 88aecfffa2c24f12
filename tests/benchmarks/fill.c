/* Makes a large database quickly: copies of a few simulated runs, under new ids, serials and dates.
 *
 * The serials are SN0000000001-000000 and up. The runs are ten minutes apart and end now. Each 500 make an
 * opened lot, from LOT00001. */
#include "store-lots.h"
#include "store-private.h"

#include <stdlib.h>

#define LOT_SIZE 500
#define INTERVAL_MS ((gint64)10 * 60 * 1000)
#define MAX_RUNS 9999999

static void
replace(char **text, char *with)
{
    g_free(*text);
    *text = with;
}

static gboolean
open_lot(PcStore *store, const char *id, const char *model, GError **error)
{
    g_autoptr(PcLot) lot = pc_lot_new();

    lot->id = g_strdup(id);
    lot->model = g_strdup(model);
    lot->supplier = g_strdup("Benchmark");
    lot->size = LOT_SIZE;
    return pc_store_open_lot(store, lot, error);
}

typedef struct {
    PcStore *store;
    GPtrArray *seeds; /* PcRecord */
    GRand *dice;
    guint n_runs;
    gint64 end_ms;
} Fill;

static void
insert_copy(Fill *self, const char *lot, guint number)
{
    PcRecord *record = self->seeds->pdata[g_rand_int_range(self->dice, 0, (gint32)self->seeds->len)];

    replace(&record->id, g_uuid_string_random());
    replace(&record->serial, g_strdup_printf("SN%010u-000000", number));
    replace(&record->lot, g_strdup(lot));
    record->started_ms = self->end_ms - (self->n_runs - number + 1) * INTERVAL_MS;
    pc_store_insert(self->store->sql, record);
    if (number == self->n_runs)
        pc_store_note_model(self->store->sql, record);
}

/* In one transaction. @before runs are there already. */
static gboolean
fill_lot(Fill *self, guint before, GError **error)
{
    const PcRecord *seed = self->seeds->pdata[0];
    g_autofree char *lot = g_strdup_printf("LOT%05u", before / LOT_SIZE + 1);

    if (!open_lot(self->store, lot, seed->model.name, error))
        return FALSE;
    pc_sql_script(self->store->sql, "BEGIN IMMEDIATE");
    for (guint number = before + 1; number <= MIN(before + LOT_SIZE, self->n_runs); number++)
        insert_copy(self, lot, number);
    pc_sql_script(self->store->sql, "COMMIT");
    return pc_sql_finish(self->store->sql, "fill", error);
}

static GPtrArray *
read_seeds(const char *path, GError **error)
{
    g_autoptr(PcStore) store = pc_store_open_to_read(path, error);
    g_autoptr(GPtrArray) seeds =
        store != NULL ? pc_store_newest(store, NULL, PC_PARTS_ALL, G_MAXINT32, error) : NULL;

    if (seeds == NULL || (seeds->len == 0 && !pc_fail(error, PC_ERROR_INVALID, "%s has no runs", path)))
        return NULL;
    return g_steal_pointer(&seeds);
}

static gboolean
fill(const char *seeds_path, const char *path, guint n_runs, GError **error)
{
    g_autoptr(GPtrArray) seeds = read_seeds(seeds_path, error);
    g_autoptr(PcStore) store = seeds != NULL ? pc_store_open(path, TRUE, error) : NULL;
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    Fill self = {store, seeds, dice, n_runs, g_get_real_time() / 1000};

    if (store == NULL)
        return FALSE;
    /* A file that is not finished is thrown away. */
    pc_sql_script(store->sql,
                  "PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY; PRAGMA cache_size = -65536");
    for (guint before = 0; before < n_runs; before += LOT_SIZE) {
        if (!fill_lot(&self, before, error))
            return FALSE;
    }
    pc_sql_script(store->sql, "PRAGMA journal_mode = WAL");
    return pc_sql_finish(store->sql, "fill", error);
}

int
main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    guint64 n_runs = 0;

    if (argc != 4) {
        g_printerr("Usage: fill SEEDS.db NEW.db RUNS\n");
        return EXIT_FAILURE;
    }
    if (!g_ascii_string_to_unsigned(argv[3], 10, 1, MAX_RUNS, &n_runs, &error) ||
        !fill(argv[1], argv[2], (guint)n_runs, &error)) {
        g_printerr("fill: %s\n", error->message);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
