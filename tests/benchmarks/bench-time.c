/* Time on the simulated bench's own clock. Rows go to standard output behind "row", details to standard
 * error. It runs under GLib's test harness, which the rig needs. */
#include "bench-floor.h"
#include "rig.h"

#define MOST_RATIO 1.05
#define LEAST_PER_HOUR 50
#define HANDLING_S 20
#define WARM_PANELS 20
#define FIXTURE_PANELS 2
#define RACK_PANELS 200

typedef struct {
    double mean_s;
    double longest_s;
    guint failed;
    guint full_time; /* how many waited out the specified warm-up in the fixture */
} Shift;

/* Each serial seeds a panel of its own. */
static PcRecord *
inspect(Rig *rig, guint number, PcWarmup warmup)
{
    g_autofree char *serial = g_strdup_printf("AY12Z3%06u-Q8B9C0", number);
    const PcLabel label = {.serial = serial, .raw = serial};
    const PcLabel *own = rig->job.label;
    const double warmup_s = rig->job.model->warmup_s;
    g_autoptr(GError) error = NULL;

    rig->job.label = &label;
    rig->job.warmup = warmup;
    rig->job.rack = (PcRackStay){warmup == PC_WARMUP_RACK, warmup_s, HANDLING_S};
    pc_clock_sleep_us(rig->bench->clock, PC_MS(HANDLING_S * 1000), NULL, NULL);
    rig_load(rig, "");
    if (warmup != PC_WARMUP_FULL)
        pc_sim_world_warm(rig->world, warmup_s, warmup == PC_WARMUP_RACK ? HANDLING_S : 0);

    PcRecord *record = rig_try(rig, &error);
    rig->job.label = own;
    g_assert_no_error(error);
    g_assert_null(strchr(rig->log->str, '!'));
    if (record->verdict != PC_OUTCOME_FAIL)
        assert_verdict(record, PC_OUTCOME_PASS);
    return record;
}

static Shift
work_shift(Rig *rig, guint panels, PcWarmup warmup)
{
    Shift shift = {0};

    for (guint i = 1; i <= panels; i++) {
        g_autoptr(PcRecord) record = inspect(rig, i, warmup);
        const char *doubt = pc_record_fact(record, "warmup_doubt");

        if (doubt != NULL)
            g_printerr("  panel %u got the full time for %s\n", i, doubt);
        shift.mean_s += record->duration_s / panels;
        shift.longest_s = fmax(shift.longest_s, record->duration_s);
        shift.failed += record->verdict == PC_OUTCOME_FAIL;
        shift.full_time += record->duration_s >= rig->job.model->warmup_s;
    }
    return shift;
}

static void
compare_with_floor(Rig *rig)
{
    const Floor least = floor_of(rig->job.model);
    const Shift shift = work_shift(rig, WARM_PANELS, PC_WARMUP_NONE);
    const double ratio = shift.longest_s * 1000 / least.total_ms;

    g_printerr("  floor in ms:");
    for (int i = 0; i < FLOOR_N_TERMS; i++)
        g_printerr("%s %s %.0f", i > 0 ? " +" : "", floor_term_names[i], least.term_ms[i]);
    g_printerr(" = %.0f\n", least.total_ms);
    /* A run that beats the floor shows that the floor's times are out of date. */
    g_assert_cmpfloat(shift.mean_s * 1000, >=, least.total_ms);
    g_assert_cmpuint(shift.failed, ==, 0);
    g_print("row\tBench time, warm %s\t%.2f s\t%.2f s\t%.3f\tat most %.2f times\t%s\n",
            rig->job.model->source.name, shift.longest_s, least.total_ms / 1000, ratio, MOST_RATIO,
            ratio <= MOST_RATIO ? "met" : "missed");
}

static double
per_hour(Shift shift)
{
    return 3600 / (shift.mean_s + HANDLING_S);
}

static void
compare_with_fixture(Rig *rig)
{
    const char *wanted = g_getenv("PANELCHECK_RACK_PANELS");
    const guint panels =
        wanted != NULL ? (guint)CLAMP(g_ascii_strtoull(wanted, NULL, 10), 1, 999999) : RACK_PANELS;
    const Shift fixture = work_shift(rig, FIXTURE_PANELS, PC_WARMUP_FULL);
    const Shift rack = work_shift(rig, panels, PC_WARMUP_RACK);

    g_printerr("  rack: %.1f s a panel; of %u, %u got the full time and %u failed\n", rack.mean_s, panels,
               rack.full_time, rack.failed);
    g_print("row\tPanels an hour, rack, %s\t%.1f\t%.2f\t%.1f\t%d or more\t%s\n", rig->job.model->source.name,
            per_hour(rack), per_hour(fixture), per_hour(rack) / per_hour(fixture), LEAST_PER_HOUR,
            per_hour(rack) >= LEAST_PER_HOUR ? "met" : "missed");
}

static void
measure_model(gconstpointer name)
{
    g_autoptr(Rig) rig = rig_new(name, NULL);
    g_autoptr(PcRecord) first = inspect(rig, 0, PC_WARMUP_NONE);

    g_printerr("%s\n  first run, which connects, homes and zeroes, not counted: %.2f s\n", (const char *)name,
               first->duration_s);
    compare_with_floor(rig);
    compare_with_fixture(rig);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autofree char *path = g_strconcat("/", rig_models[i], NULL);

        g_test_add_data_func(path, rig_models[i], measure_model);
    }
    return g_test_run();
}
