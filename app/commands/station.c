#include "command.h"
#include "console.h"
#include "jog.h"
#include "number.h"
#include "options.h"
#include "signals.h"
#include "station-file.h"

#include <unistd.h>

static gboolean
refuse_option(const PcArgs *args, const char *name, GError **error)
{
    return !pc_args_has(args, name) ||
           pc_fail(error, PC_ERROR_INVALID, "`station %s` takes no --%s; leave it out",
                   pc_args_operand(args, 0), name);
}

static gboolean
write_new(const PcArgs *args, GError **error)
{
    const char *level = pc_args_has(args, "level") ? pc_args_value(args, "level") : pc_station_levels[0];
    g_auto(GStrv) folders = pc_config_folders();
    /* A new file in the user's folder would hide the one in /etc, so that one counts as being in the way. */
    g_autofree char *path =
        pc_args_has(args, "station") ? g_strdup(pc_args_value(args, "station")) : pc_default_station_path();

    if (!g_strv_contains(pc_station_levels, level))
        return pc_fail_unknown(error, "level", level, pc_station_levels);
    if (path == NULL)
        path = g_build_filename(folders[0], "station.ini", NULL);

    g_autoptr(GBytes) example = pc_station_example(level);
    g_autofree char *quoted = g_shell_quote(path);
    if (!pc_station_file_create(path, example, error))
        return FALSE;
    pc_say("wrote %s\nFill in each CHANGE-ME, then run: panelcheck doctor --station %s", path, quoted);
    return TRUE;
}

/* The points lie inside the area, so a run may still fit: it is a warning only. */
static void
warn_of_reach(PcStage *stage, const PcModel *model, PcStagePosition origin)
{
    const PcStageTravel travel = pc_stage_travel(stage);
    const double x_mm = origin.x_mm + stage->x_sign * model->width_mm;
    const double y_mm = origin.y_mm + stage->y_sign * model->height_mm;

    if (x_mm < travel.min.x_mm || x_mm > travel.max.x_mm || y_mm < travel.min.y_mm || y_mm > travel.max.y_mm)
        pc_say(
            "warning: the far corner of %s, at X %s Y %s, is beyond the travel; check x_axis and y_axis, or "
            "move the holder",
            model->source.name, pc_number_fixed(x_mm, 1).text, pc_number_fixed(y_mm, 1).text);
}

/* @model is nullable. */
static PcExit
teach_stage(PcStage *stage, const PcModel *model, const char *path, const char *encoding, GError **error)
{
    g_autoptr(PcSignals) signals = pc_signals_new();
    GCancellable *cancellable = pc_signals_cancellable(signals);
    PcStagePosition origin;

    if (!pc_instrument_connect(&stage->base, cancellable, error))
        return PC_EXIT_REFUSED;
    pc_say("homing the stage; keep clear of it");
    if (!pc_stage_prepare(stage, model != NULL ? model->source.name : "", cancellable, error) ||
        !pc_jog(stage, &origin, cancellable, error))
        return pc_error_is(*error, PC_ERROR_INVALID) ? PC_EXIT_REFUSED : PC_EXIT_ERROR;

    g_autofree char *key =
        model != NULL ? g_strconcat("origin.", model->source.name, NULL) : g_strdup("origin");
    g_autofree char *value =
        g_strconcat(pc_number_fixed(origin.x_mm, 2).text, ";", pc_number_fixed(origin.y_mm, 2).text, NULL);
    if (!pc_station_file_set(path, encoding, "stage", key, value, error))
        return PC_EXIT_ERROR;
    pc_say("saved %s=%s in %s", key, value, path);
    if (model != NULL)
        warn_of_reach(stage, model, origin);
    return PC_EXIT_OK;
}

static gboolean
check_teachable(PcStation *station, GError **error)
{
    const char *path = pc_station_path(station);

    if (pc_station_bench(station)->stage == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "%s has no [stage]; a probe placed by hand needs no teaching",
                       path);
    if (access(path, W_OK) != 0)
        return pc_fail(error, PC_ERROR_PERMISSION, "%s cannot be written; teach a copy, or change its mode",
                       path);
    return pc_station_claim(station, error);
}

static PcExit
teach(const PcArgs *args, GError **error)
{
    const char *encoding = pc_args_value(args, "encoding");
    const char *model_name = pc_args_value(args, "model");
    g_autoptr(PcCatalog) catalog = pc_site_catalog_load(encoding, error);
    g_autoptr(PcStation) station =
        catalog != NULL ? pc_station_open(pc_args_value(args, "station"), encoding, error) : NULL;

    if (station == NULL || !pc_station_check_models(station, catalog, error))
        return PC_EXIT_REFUSED;

    const PcModel *model = model_name != NULL ? pc_catalog_model(catalog, model_name, error) : NULL;
    if ((model_name != NULL && model == NULL) || !check_teachable(station, error))
        return PC_EXIT_REFUSED;
    return teach_stage(pc_station_bench(station)->stage, model, pc_station_path(station), encoding, error);
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *action = pc_args_operand(args, 0);

    if (g_strcmp0(action, "new") == 0)
        return refuse_option(args, "model", error) && write_new(args, error) ? PC_EXIT_OK : PC_EXIT_REFUSED;
    if (g_strcmp0(action, "teach") == 0)
        return refuse_option(args, "level", error) ? teach(args, error) : PC_EXIT_REFUSED;
    pc_fail(error, PC_ERROR_INVALID, "use `panelcheck station new` or `panelcheck station teach`");
    return PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"station", "FILE", "The station file (default: station.ini in the configuration folder)"},
    {"level", "meter|fixture|automatic", "new: how much the station has (default: meter)"},
    {"model", "MODEL", "teach: this model's own origin (default: the one that all others share)"},
    {NULL},
};

const PcCommand pc_command_station = {
    .name = "station",
    .summary = "Write a station file to start from, or teach the probe's origin",
    .syntax = {.operands = "new | teach",
               .max_operands = 1,
               .details =
                   "`new` never replaces a file. `teach` homes the stage, and takes arrow keys on a\n"
                   "terminal. On a pipe it takes lines: left|right|up|down MM, to X Y, origin, save, quit.",
               .groups = {options, pc_options_encoding}},
    .run = run,
};
