/* Control charts, gauge studies, yields and drift, mostly through the built program. */
#include "cli.h"
#include "samples.h"
#include "spc.h"
#include "statistics.h"
#include "store-lots.h"
#include "store-trends.h"

#define RINGS "spc --input pistonrings.csv --value diameter --subgroup sample --phase phase"
#define STORED " --db runs.db --model M1 --measurement power.idd"

static double
number(const GPtrArray *lines, guint line, const char *key)
{
    g_assert_cmpuint(line, <, lines->len);
    g_assert_false(json_object_get_null_member(lines->pdata[line], key));
    return json_object_get_double_member(lines->pdata[line], key);
}

static void
assert_figure(const char *arguments, const char *key, double expected, double tolerance)
{
    g_autofree char *command = g_strconcat(arguments, " --json", NULL);
    g_autoptr(GPtrArray) lines = pc_cli_json(command, 0);

    g_assert_cmpfloat_with_epsilon(number(lines, 0, key), expected, tolerance);
}

static void
assert_says(const char *arguments, int code, const char *part)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, code);

    pc_assert_contains(code == 0 ? cli->out : cli->err, part);
    if (code != 0)
        g_assert_cmpstr(cli->out, ==, "");
}

/* Returns (transfer full), or NULL without the data. */
static char *
read_reference(const char *name)
{
    g_autofree char *relative = g_build_filename("spc", name, NULL);
    g_autofree char *path = pc_test_reference(relative);
    char *text = NULL;

    if (path != NULL)
        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void
copy_examples(void)
{
    static const char *const names[] = {"pistonrings.csv", "viscosity.csv", "nist-flowrate.csv",
                                        "aiag-grr.csv"};
    g_autofree char *viscosity = read_reference("viscosity.csv");
    g_autoptr(GString) without = g_string_new(viscosity);
    const char *row = strstr(viscosity, "\n4,");

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *text = read_reference(names[i]);

        pc_cli_write(names[i], text);
    }
    g_assert_nonnull(row);
    g_string_erase(without, row - viscosity, (gssize)strcspn(row + 1, "\n") + 1);
    pc_cli_write("without-4.csv", without->str);
}

static char *
key_of(const char *quantity)
{
    const char *rest = strchr(quantity, '_');

    if (g_str_has_prefix(quantity, "r_") || g_str_has_prefix(quantity, "s_") ||
        g_str_has_prefix(quantity, "mr_"))
        return g_strconcat("spread", rest, NULL);
    return g_strdup(g_str_equal(quantity, "pct_contribution_part") ? "pct_contribution_pv" : quantity);
}

static void
test_published(void)
{
    static const char *const examples[][2] = {
        {"pistonrings,xbar-r,", RINGS},
        {"pistonrings,xbar-s,", RINGS " --spread s"},
        {"pistonrings,capability,", RINGS " --lsl 73.95 --usl 74.05 --target 74"},
        {"viscosity,individuals,", "spc --input viscosity.csv --value viscosity --baseline 20"},
        {"viscosity,individuals-without-batch-4,",
         "spc --input without-4.csv --value viscosity --phase phase"},
        {"nist-flowrate,individuals,", "spc --input nist-flowrate.csv --value flowrate"},
        {"aiag-grr,average-range,", "grr --input aiag-grr.csv --method average-range"},
        {"aiag-grr,anova,", "grr --input aiag-grr.csv"},
    };
    g_autofree char *table = read_reference("expected.csv");
    guint checked = 0;

    if (table == NULL)
        return;
    copy_examples();
    g_auto(GStrv) rows = g_strsplit(table, "\n", -1);

    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *command = g_strconcat(examples[i][1], " --json", NULL);
        g_autoptr(GPtrArray) lines = pc_cli_json(command, 0);

        for (guint row = 0; rows[row] != NULL; row++) {
            if (!g_str_has_prefix(rows[row], examples[i][0]))
                continue;
            g_auto(GStrv) cells = g_strsplit(rows[row], ",", -1);
            g_autofree char *key = key_of(cells[2]);

            g_test_message("%s", rows[row]);
            g_assert_cmpfloat(fabs(number(lines, 0, key) - g_ascii_strtod(cells[3], NULL)), <=,
                              g_ascii_strtod(cells[5], NULL));
            checked++;
        }
    }
    g_assert_cmpuint(checked, ==, 61);
    assert_says(RINGS, 0, "beyond a control limit: 37, 38, 39\n");
    assert_says(examples[3][1], 0, "beyond a control limit: line 5\n");
}

/* d2 and d3 against their defining integrals; F against a printed table's 5 % points. */
static void
test_constants(void)
{
    const double step = 0.04;
    double below[401];

    for (int i = 0; i <= 400; i++)
        below[i] = erfc((200 - i) * step / G_SQRT2) / 2;
    for (guint n = 2; n <= PC_RANGE_MAX_SIZE; n++) {
        double mean = 0;
        double square = 0;

        for (int high = 0; high <= 400; high++) {
            mean += (1 - pow(below[high], n) - pow(1 - below[high], n)) * step;
            for (int low = 0; low <= high; low++)
                square +=
                    (low == high ? 1 : 2) * step * step *
                    (1 - pow(below[high], n) - pow(1 - below[low], n) + pow(below[high] - below[low], n));
        }
        g_assert_cmpfloat_with_epsilon(pc_constant_d2(n), mean, 1e-5);
        /* The last term is the trapezoidal rule's error at the diagonal. */
        g_assert_cmpfloat_with_epsilon(pc_constant_d3(n), sqrt(square - mean * mean - step * step / 6), 1e-4);
    }
    g_assert_cmpfloat_with_epsilon(pc_f_tail(4.965, 1, 10), 0.05, 1e-4);
    g_assert_cmpfloat_with_epsilon(pc_f_tail(2.711, 5, 20), 0.05, 1e-4);
}

/* Each case follows a baseline whose centre is 0 and whose sigma is 1, and only its last point breaks a rule.
 */
static void
test_rules(void)
{
    static const struct {
        guint rule;
        guint count;
        double values[8];
    } cases[] = {
        {PC_RULE_BEYOND_LIMITS, 3, {-2.9, 0, 3.1}},
        {PC_RULE_TWO_OF_THREE, 3, {-2.1, 2.1, -2.1}},
        {PC_RULE_FOUR_OF_FIVE, 5, {1.1, 1.1, 0.9, 1.1, 1.1}},
        {PC_RULE_RUN, 8, {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}},
        {PC_RULE_TREND, 6, {0.3, 0.2, 0.1, -0.1, -0.2, -0.3}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        double values[18];

        for (guint k = 0; k < 10; k++)
            values[k] = k % 2 == 0 ? 0.564 : -0.564;
        memcpy(values + 10, cases[i].values, sizeof cases[i].values);
        g_autoptr(PcChart) chart =
            pc_chart_new_full(values, 10 + cases[i].count, (PcChartOptions){1, 10}, PC_LIMIT_NONE, NULL);

        for (guint k = 0; k < chart->count; k++)
            g_assert_cmpuint(g_array_index(chart->points, PcChartPoint, k).broken, ==,
                             k + 1 == chart->count ? cases[i].rule : 0);
    }
}

/* The share of @trials in which any of @figures raises a notice. */
static double
notice_rate(guint trials, guint figures, guint count, double shift_sigmas, gboolean skewed)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    guint noticed = 0;

    for (guint trial = 0; trial < trials; trial++) {
        gboolean any = FALSE;

        for (guint figure = 0; figure < figures; figure++) {
            double values[PC_MEAN_SHIFT_MAX_VALUES];
            PcMeanShift shift;

            for (guint i = 0; i < count; i++) {
                const double exponential = -log(1 - g_rand_double(dice));

                values[i] =
                    (skewed ? exponential : sqrt(2 * exponential) * cos(2 * G_PI * g_rand_double(dice))) +
                    (i + PC_MEAN_SHIFT_RECENT >= count ? shift_sigmas : 0);
            }
            any |= pc_mean_shift_find(values, count, &shift);
        }
        noticed += any;
    }
    g_test_message("%u figures, %u panels, shift %.1f, skewed %d: %.2f %%", figures, count, shift_sigmas,
                   skewed, 100.0 * noticed / trials);
    return (double)noticed / trials;
}

static void
test_notice_rate(void)
{
    const char *size = g_getenv("PANELCHECK_DRIFT_TRIALS");
    const guint trials = size != NULL ? (guint)g_ascii_strtoull(size, NULL, 10) : 300;

    for (guint count = PC_MEAN_SHIFT_MIN_VALUES; count <= PC_MEAN_SHIFT_MAX_VALUES;
         count += PC_MEAN_SHIFT_MAX_VALUES - PC_MEAN_SHIFT_MIN_VALUES) {
        g_assert_cmpfloat(notice_rate(trials, 20, count, 0, FALSE), <, 0.01);
        g_assert_cmpfloat(notice_rate(trials, 20, count, 0, TRUE), <, 0.03);
        g_assert_cmpfloat(notice_rate(trials, 1, count, 2, FALSE), >, 0.5);
        g_assert_cmpfloat(notice_rate(trials, 1, count, 3, FALSE), >, 0.95);
    }
}

static void
write_pairs(const char *header, const char *one, const char *other, guint pairs)
{
    g_autoptr(GString) text = g_string_new(header);

    for (guint i = 0; i < pairs; i++)
        g_string_append_printf(text, "\n%s\n%s", one, other);
    pc_cli_write("v.csv", text->str);
}

static void
test_files(void)
{
#define OF_FILE "spc --input v.csv --value v"
    write_pairs("n;v", "1;1,100", "2;1,300", 5);
    assert_figure(OF_FILE, "centre", 1.2, 1e-9);
    /* Ten values 0.1 from their mean have s = 0.1 * sqrt(10 / 9). */
    assert_figure(OF_FILE " --lsl 0 --usl 1,5", "pp", 1.5 / (0.6 * sqrt(10.0 / 9)), 1e-6);
    assert_figure(OF_FILE " --usl 1.5", "ppk", 1 / sqrt(10.0 / 9), 1e-6);
    assert_says(OF_FILE " --usl 1.25", 0, "5  xxxxx\n");
    assert_says(OF_FILE " --lsl 2 --usl 1", 2, "not below");
    assert_says(OF_FILE " --baseline 11", 2, "too little data");
    assert_says(OF_FILE " --lot L1", 2, "is for stored runs");
    write_pairs("n,v", "1,\"1,100\"", "2,\"1,300\"", 5);
    assert_says(OF_FILE, 2, "v.csv:2: \"1,100\" could be 1100 or 1.1");
    assert_figure(OF_FILE " --decimal point", "centre", 1200, 1e-9);
    write_pairs("n;v", "1;1.100,5", "2;\u2212100,5", 5);
    assert_figure(OF_FILE, "centre", 500, 1e-9);
    write_pairs("n,v", "1,0.1", "2,0.1", 5);
    assert_says(OF_FILE " --lsl 0 --usl 1", 0, "Cp -  Cpk -");
    write_pairs("n,v", "1,1", "2,2", 4);
    assert_says(OF_FILE, 2, "too little data");
    write_pairs("n,v", "1,1", "2,n/a", 5);
    assert_says(OF_FILE, 2, "v.csv:3:");
    pc_cli_write("v.csv", "n,v\n1,1\n1,2\n2,1\n");
    assert_says(OF_FILE " --subgroup n", 2, "v.csv:4: subgroup 2");
    pc_cli_write("v.csv", "part,operator,trial,value\n1,A,1,1\n1,A,2,1\n2,A,1,1\n");
    assert_says("grr --input v.csv", 2, "equally often");
    pc_cli_write("v.csv", "part,operator,trial,value\n1,A,1,1\n1,A,1,1\n");
    assert_says("grr --input v.csv", 2, "v.csv:3: trial 1");
}

typedef struct {
    guint panel;
    double idd_ma; /* fails over 250 */
    const char *lot;
    const char *operator_name;
    const char *deviation;
    gboolean aborted;
} Run;

static void
add_run(PcStore *store, Run run)
{
    g_autoptr(PcRecord) record = pc_record_new();
    PcMeasurement *idd = pc_record_add_measurement(record, "power.idd", "power", "mA");
    PcRunCounts counts;

    g_assert_true(pc_store_count(store, NULL, &counts, NULL));
    idd->value = run.idd_ma;
    idd->limit = (PcLimit){NAN, NAN, 250};
    idd->outcome = pc_limit_judge(idd->limit, idd->value);
    g_free(record->id);
    record->id = g_uuid_string_random();
    record->serial = g_strdup_printf("P%u", run.panel);
    pc_source_set(&record->model, "M1", "0", "");
    record->lot = g_strdup(run.lot);
    record->operator_name = g_strdup(run.operator_name);
    record->simulated = TRUE;
    record->started_ms = PC_SAMPLE_START_MS + (gint64)counts.total * 1000;
    record->verdict = run.aborted ? PC_OUTCOME_ABORTED : idd->outcome;
    if (run.deviation != NULL)
        pc_record_add_deviation(record, run.deviation);
    pc_sample_add(store, record);
}

static void
test_stored(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcLot) lot = pc_lot_new();

    lot->id = g_strdup("L1");
    lot->model = g_strdup("M1");
    lot->supplier = g_strdup("O'Neil");
    lot->size = 100;
    g_assert_true(pc_store_open_lot(store, lot, NULL));
    add_run(store, (Run){0, 10, "L1", .aborted = TRUE});
    for (guint i = 0; i < 10; i++)
        add_run(store, (Run){i, i < 2 ? 300 : 200, "L1"});
    add_run(store, (Run){0, 200, "L1"});
    add_run(store, (Run){10, 110, "L2", .deviation = "warmup"});

    assert_figure("spc" STORED, "centre", 210, 1e-9);
    assert_figure("spc --no-deviations" STORED, "centre", 220, 1e-9);
    assert_figure("spc --supplier \"o'neil\"" STORED, "centre", 220, 1e-9);
    assert_says("spc --by supplier" STORED, 0,
                "supplier (none)  SIMULATED  1 with deviations\ntoo little data");
    assert_says("spc --lot L2" STORED, 2, "too little data");
    assert_says("spc --db runs.db --model M1 --measurement power.id", 2, "power.idd");
    assert_says("trends --db runs.db --by lot", 0, "Too little data");
    assert_says("trends --db runs.db --by lot", 0, "80.0 %");

    /* The retest is in this period, and is still no first pass. */
    g_autoptr(GPtrArray) late = pc_store_yields(
        store, &(PcTrendFilter){.runs.since_ms = PC_SAMPLE_START_MS + 11000}, PC_GROUP_BY_MODEL, NULL);
    g_autoptr(GPtrArray) pareto = pc_store_pareto(store, &(PcTrendFilter){0}, NULL);

    g_assert_cmpuint(((PcTally *)late->pdata[0])->panels, ==, 1);
    g_assert_cmpuint(pareto->len, ==, 1);
    g_assert_cmpuint(((PcTally *)pareto->pdata[0])->failed, ==, 2);
}

/* Cell means are 100, 120 and 140, with an interaction of -10, 0 and 10 for A and the reverse for B; trials
 * lie 1 from them. So MS(error) = 2, MS(interaction) = 400 and MS(part) = 1600. */
static void
test_stored_study(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    add_run(store, (Run){9, 200, .operator_name = "C"});
    assert_says("grr" STORED, 2, "too little data");
    for (guint i = 0; i < 12; i++) {
        const double place = (double)(i % 3) - 1;

        add_run(store, (Run){i % 3, 120 + place * (i < 6 ? 30 : 10) + (i % 6 < 3 ? 1 : -1),
                             .operator_name = i < 6 ? "A" : "B"});
    }
    add_run(store, (Run){0, 240, .operator_name = "A"});
    assert_figure("grr" STORED, "ev", sqrt(2), 1e-6);
    assert_figure("grr" STORED, "av", sqrt((400.0 - 2) / 2), 1e-6);
    assert_figure("grr" STORED, "pv", sqrt((1600.0 - 400) / 4), 1e-6);
}

static void
test_drift(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    guint panel = 0;

    for (; panel < 30; panel++)
        add_run(store, (Run){panel, 200 + panel % 3});
    for (; panel < 40; panel++)
        add_run(store, (Run){panel, 230 + panel % 3, .deviation = "warmup"});
    assert_says("trends --db runs.db", 0, "Too little data");
    assert_says("trends --db runs.db --no-deviations", 0, "None, in the");
    add_run(store, (Run){panel++, 900});
    while (panel < 51)
        add_run(store, (Run){panel++, 210});
    assert_says("trends --db runs.db", 0, "power.idd of M1 has risen: the last 10 panels average 210.0");
}

static char *
run_batch(guint first, guint count, const char *panel)
{
    g_autoptr(GString) list = g_string_new("serial\n");

    for (guint i = first; i < first + count; i++)
        g_string_append_printf(list, "AY12Z3W4M%03u-Q8B9C0\n", i);
    pc_cli_write("list.csv", list->str);
    pc_cli_write("panel.ini", panel);
    g_autoptr(PcCli) cli =
        pc_cli_run("batch list.csv --sim --sim-panel panel.ini --plan quick --model " PC_CLI_MODEL, 0);

    return g_strdup(cli->err);
}

static void
test_batch(void)
{
    g_autofree char *steady = run_batch(0, 30, "[panel]\nidd=180\n");
    g_autofree char *moved = run_batch(30, 10, "[panel]\nidd=230\n");

    g_assert_null(strstr(steady, "drift"));
    pc_assert_contains(moved, "drift: power.idd of " PC_CLI_MODEL " has risen");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/trends/published", test_published);
    g_test_add_func("/trends/constants", test_constants);
    g_test_add_func("/trends/rules", test_rules);
    g_test_add_func("/trends/notice-rate", test_notice_rate);
    g_test_add_func("/trends/files", test_files);
    g_test_add_func("/trends/stored", test_stored);
    g_test_add_func("/trends/stored-study", test_stored_study);
    g_test_add_func("/trends/drift", test_drift);
    g_test_add_func("/trends/batch", test_batch);
    return g_test_run();
}
