#include "ccmx.h"
#include "command.h"
#include "console.h"
#include "number.h"
#include "options.h"
#include "text-file.h"

#include <string.h>

#define N_NUMBERS 9
#define SHAPE "red x y, green x y, blue x y, white x y, then white's cd/m2"

/* Spaces or semicolons stand between the numbers, so that a comma may be a decimal one. */
static gboolean
read_typed(const PcArgs *args, const char *option, PcFourColours *colours, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(pc_args_value(args, option), " \t\r\n;", -1);
    double n[N_NUMBERS] = {0};
    guint count = 0;

    for (char **word = words; *word != NULL; word++) {
        const gboolean is_luminance = count == N_NUMBERS - 1;
        g_autofree char *quoted = pc_text_excerpt(*word, strlen(*word));

        if (**word == '\0' || count++ >= N_NUMBERS)
            continue;
        if (g_str_has_suffix(*word, ","))
            (*word)[strlen(*word) - 1] = '\0';
        if (!pc_number_parse_typed(*word, &n[count - 1]) || n[count - 1] <= 0 ||
            n[count - 1] >= (is_luminance ? 1e5 : 1))
            return pc_fail(error, PC_ERROR_INVALID, "--%s: \"%s\" is not %s; give " SHAPE, option, quoted,
                           is_luminance ? "a luminance" : "an x or y between 0 and 1");
    }
    *colours = (PcFourColours){{{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}}, {n[6], n[7]}, n[8]};
    return count == N_NUMBERS ||
           pc_fail(error, PC_ERROR_INVALID, "--%s has %u numbers, not 9; give " SHAPE, option, count);
}

static PcRecord *
read_run(const PcArgs *args, PcFourColours *colours, GError **error)
{
    const char *id = pc_args_value(args, "run");
    g_autoptr(PcStore) store = pc_options_open_results(args, NULL, error);
    g_autoptr(GPtrArray) runs =
        store != NULL ? pc_store_newest(store, &(PcFilter){.run_id = id}, PC_PARTS_ALL, 1, error) : NULL;
    const PcRecord *run = runs != NULL && runs->len > 0 ? runs->pdata[0] : NULL;

    if (runs == NULL)
        return NULL;
    if (run == NULL)
        pc_fail(error, PC_ERROR_INVALID,
                "no run in %s has that id; `panelcheck lookup --json SERIAL` gives it", pc_store_path(store));
    else if (pc_record_fact(run, PC_FACT_CORRECTION) != NULL)
        pc_fail(error, PC_ERROR_INVALID,
                "that run was corrected by %s already; take its line out of the station file, and test the "
                "panel again",
                pc_record_fact(run, PC_FACT_CORRECTION));
    else if (run->verdict != PC_OUTCOME_PASS && run->verdict != PC_OUTCOME_FAIL)
        pc_fail(error, PC_ERROR_INVALID,
                "that run has no verdict, so its readings are in doubt; use another");
    else if (!pc_four_colours_from_record(run, colours))
        pc_fail(error, PC_ERROR_INVALID, "that run lacks readings; use a plan with contrast and colour");
    else
        return g_ptr_array_steal_index(runs, 0);
    return NULL;
}

static const char *
meter_of(const PcRecord *run)
{
    for (guint i = 0; run != NULL && i < run->instruments->len; i++) {
        const PcInstrumentUse *use = run->instruments->pdata[i];

        if (g_str_equal(use->role, "colorimeter") && use->identity != NULL)
            return use->identity;
    }
    return "not named";
}

/* Records name a correction by its file, so one that exists is never replaced. */
static gboolean
write_new(const char *path, const char *text, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return pc_fail(error, PC_ERROR_INVALID, "%s exists already; choose another name", path);
    return g_file_set_contents(path, text, -1, &fault) ||
           pc_fail(error, PC_ERROR_INVALID, "cannot write %s: %s", path, fault->message);
}

static gboolean
make(const PcArgs *args, const char *path, GError **error)
{
    const char *reference_name = pc_args_value(args, "reference-name");
    const char *model = pc_args_value(args, "model");
    g_autoptr(PcRecord) run = NULL;
    PcFourColours reference;
    PcFourColours meter;
    PcMatrix matrix;

    if (pc_args_require(args, "reference", "give " SHAPE, error) == NULL ||
        !read_typed(args, "reference", &reference, error))
        return FALSE;
    if (pc_args_has(args, "run") == pc_args_has(args, "meter") ||
        pc_args_has(args, "meter") != pc_args_has(args, "model"))
        return pc_fail(error, PC_ERROR_INVALID, "give either --run, or both --meter and --model");
    if (pc_args_has(args, "run")) {
        run = read_run(args, &meter, error);
        if (run == NULL)
            return FALSE;
        model = run->model.name;
    } else if (!read_typed(args, "meter", &meter, error)) {
        return FALSE;
    }
    if (!pc_name_check("model", model, error) || !pc_name_check("reference's name", reference_name, error) ||
        !pc_matrix_from_four_colours(&reference, &meter, &matrix, error))
        return FALSE;

    const PcCcmxTitles titles = {model, meter_of(run), reference_name != NULL ? reference_name : "not named",
                                 "Four-colour correction"};
    g_autofree char *text = pc_ccmx_text(&matrix, &titles);
    g_autofree char *whole_path = g_canonicalize_filename(path, NULL);
    if (!write_new(path, text, error))
        return FALSE;
    pc_say("to use it, add under [colorimeter] in the station file:\ncorrection.%s=%s", model, whole_path);
    return TRUE;
}

static gboolean
show(const char *path, GError **error)
{
    g_autoptr(PcCorrection) correction = pc_ccmx_load(path, path, error);

    if (correction == NULL)
        return FALSE;

    g_autofree char *rows = pc_matrix_text(&correction->matrix, "\n");
    pc_print(rows);
    pc_print("\n");
    return TRUE;
}

static PcExit
run(const PcArgs *args, GError **error)
{
    static const char *const verbs[] = {"make", "show", NULL};
    const char *verb = pc_args_operand(args, 0);
    const char *path = pc_args_operand(args, 1);

    if (verb != NULL && !g_strv_contains(verbs, verb))
        pc_fail_unknown(error, "action", verb, verbs);
    else if (verb == NULL || path == NULL)
        pc_fail(error, PC_ERROR_INVALID, "say `make FILE` or `show FILE`");
    else if ((g_str_equal(verb, "show") || make(args, path, error)) && show(path, error))
        return PC_EXIT_OK;
    return PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"reference", "READINGS", "What the reference instrument read at the centre of one panel"},
    {"reference-name", "TEXT", "That instrument, for the file's heading"},
    {"run", "ID", "A stored, uncorrected run of the same panel, for the colorimeter's readings"},
    {"meter", "READINGS", "The colorimeter's readings, in place of --run"},
    {"model", "MODEL", "With --meter: the panel's model"},
    {NULL},
};

const PcCommand pc_command_correction = {
    .name = "correction",
    .summary = "Make a colour correction by the four-colour method, or show one",
    .syntax = {.operands = "make|show FILE.ccmx",
               .max_operands = 2,
               .details = "READINGS are " SHAPE ":\n"
                          "  \"0.640 0.330  0.300 0.600  0.150 0.060  0.3127 0.3290  250\"",
               .groups = {options, pc_options_results}},
    .run = run,
};
