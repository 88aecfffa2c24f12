#include "command.h"
#include "dates.h"
#include "filter-options.h"
#include "grid.h"
#include "json-writer.h"
#include "store-access.h"

typedef struct {
    PcGrid *grid; /* NULL for JSON */
    guint count;
} Listing;

static void
print_json(const PcAuditEntry *entry)
{
    g_autoptr(GString) json = g_string_new(NULL);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "id", entry->id);
    pc_json_text(json, "at", pc_timestamp_text(entry->at_ms).text);
    pc_json_text(json, "who", entry->who);
    pc_json_text(json, "act", entry->act);
    pc_json_text(json, "subject", entry->subject);
    pc_json_text(json, "detail", entry->detail);
    pc_json_close(json, '}');
    g_string_append_c(json, '\n');
    pc_print(json->str);
}

static void
take_entry(const PcAuditEntry *entry, gpointer data)
{
    Listing *listing = data;

    listing->count++;
    if (listing->grid == NULL) {
        print_json(entry);
        return;
    }
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_local(entry->at_ms / 1000);
    g_autofree char *when = moment != NULL ? g_date_time_format(moment, "%F %T") : NULL;

    pc_grid_add_row(listing->grid, PC_STYLE_PLAIN,
                    (const char *[]){when, entry->who, entry->act, entry->subject, entry->detail});
}

static PcExit
run(const PcArgs *args, GError **error)
{
    PcAuditFilter filter = {pc_args_value(args, "who"), pc_args_value(args, "act"),
                            pc_args_value(args, "subject")};
    g_autoptr(PcStore) store =
        pc_options_read_period(args, &filter.since_ms, &filter.before_ms, error)
            ? pc_options_open_results(args, &(PcCentralQuery){.scope = PC_CENTRAL_AUDIT, .audit = filter},
                                      error)
            : NULL;
    g_autoptr(PcGrid) grid = pc_grid_new("lllll");
    g_autoptr(GString) out = g_string_new(NULL);
    Listing listing = {.grid = pc_args_has(args, "json") ? NULL : grid};

    pc_grid_add_row(grid, PC_STYLE_FAINT, (const char *[]){"When", "Who", "Act", "Subject", "Detail"});
    if (store == NULL || !pc_store_foreach_audit(store, &filter, take_entry, &listing, error))
        return PC_EXIT_REFUSED;
    if (listing.count == 0) {
        pc_say("the audit trail has no such entry");
        return PC_EXIT_FAILED;
    }
    if (listing.grid != NULL)
        pc_grid_write(grid, out);
    pc_print(out->str);
    return PC_EXIT_OK;
}

static const PcOption options[] = {
    {"who", "NAME", "Only this engineer's acts"},
    {"act", "WORD", "Only this act, such as skip-warmup, limit-changed or wrong-pin"},
    {"subject", "NAME", "Only those on this model, plan, lot or engineer"},
    {"since", "DATE", "From this local date on"},
    {"until", "DATE", "Up to and including this local date"},
    {NULL},
};

const PcCommand pc_command_audit = {
    .name = "audit",
    .summary = "Show the audit trail: engineers' acts, and changes of limits",
    .syntax = {.details = "Entries come oldest first. Exits with 1 if there is none.",
               .groups = {options, pc_options_any_results, pc_options_json}},
    .run = run,
};
