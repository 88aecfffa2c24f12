/* Fails the exchanges of plan full one at a time, in every way. The process forks at the exchange, so the run
 * up to it is paid for once. PANELCHECK_FAULTS is the number of cases for each scene, or "all". */
#include "injector.h"
#include "rig.h"

#include <math.h>
#include <sys/wait.h>
#include <unistd.h>

#define DEFAULT_CASES 8
#define SEED 1
#define CHILD_TIMEOUT_S 120
#define PANEL_CHANGE_US PC_MS(10000)
/* Neighbouring luminances below differ by 2 % or more. */
#define TOLERANCE 0.002
/* A scope's samples fall elsewhere on an edge, or on flicker, that comes at another moment. */
#define EDGE_TOLERANCE 0.01
/* For a difference of chromaticities, which is next to nothing on this panel. */
#define LEAST_DIFFERENCE 2e-5

#define GOOD_PANEL "noise=0\nluminance=181;192;203;214;225;186;247;198;219;230;171;208;176\n"
#define BAD_PANEL GOOD_PANEL "crosstalk=4.1\n"

typedef struct {
    const char *name;
    const char *driver; /* nullable; only its exchanges are failed */
    gboolean retries;
    gboolean is_bad;
    const char *step; /* nullable; all of its exchanges are failed, and no others */
} Scene;

/* A child's exit status. */
typedef enum {
    ENDING_JUDGED = 10,
    ENDING_STOPPED,
    ENDING_BROKEN,
} Ending;

typedef struct {
    const Scene *scene;
    Rig *rig;
    Injector *injector;
    const char *step;
    /* From the clean run. */
    PcRecord *clean;
    GArray *ways;      /* guint for each exchange: a bit for each way that it is to be failed in */
    GHashTable *polls; /* the watch's requests, by step */
    /* The sweep. */
    GRand *dice;
    guint n_wanted; /* of the cases that are yet to come */
    guint n_left;
    guint n_judged;
    guint n_stopped;
    guint n_broken;
    /* In a child. */
    char *fault;
    gboolean may_breach;
} Sweep;

static void
note_step(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_STEP_STARTED)
        ((Sweep *)rig->data)->step = event->step->id;
}

static void
open_bench(Sweep *self, const InjectorHooks *hooks)
{
    self->rig = rig_new_with("B140XTN02.4", NULL, self->scene->driver);
    self->rig->on_event = note_step;
    self->rig->data = self;
    self->injector = injector_new(pc_sim_bench_host(self->rig->sim), hooks, self);
    rig_use_plan(self->rig, "full");
    for (guint i = 0; i < self->rig->job.plan->steps->len; i++)
        ((PcPlanStep *)self->rig->job.plan->steps->pdata[i])->retry_on_error = self->scene->retries;
    rig_load(self->rig, self->scene->is_bad ? BAD_PANEL : GOOD_PANEL);
}

static void
close_bench(Sweep *self)
{
    self->step = NULL;
    rig_free(self->rig);
    injector_free(self->injector);
}

/* The watch repeats its few requests all through a step, and the first of each stands for the rest. */
static gboolean
is_repeated_poll(Sweep *self, const Exchange *exchange)
{
    return exchange->by_watch && !g_hash_table_add(self->polls, g_strjoin(" ", self->step, exchange->device,
                                                                          exchange->request, NULL));
}

/* The ways that need a reply wait in the upper half until one is seen. */
static Way
count_exchange(gpointer data, const Exchange *exchange)
{
    Sweep *self = data;
    const char *driver = self->scene->driver;
    guint ways = 0;

    if (self->step == NULL)
        return WAY_NONE;
    if ((self->scene->step == NULL || g_str_equal(self->step, self->scene->step)) &&
        (driver == NULL || g_str_has_prefix(exchange->device, driver)) && !is_repeated_poll(self, exchange)) {
        for (Way way = WAY_LOST; way < N_WAYS; way++) {
            ways |= (guint)way_applies(way, exchange->device, FALSE) << way;
            ways |= (guint)way_applies(way, exchange->device, TRUE) << (N_WAYS + way);
        }
    }
    g_array_append_val(self->ways, ways);
    return WAY_NONE;
}

static void
count_reply(gpointer data, guint index)
{
    Sweep *self = data;

    if (index < self->ways->len)
        g_array_index(self->ways, guint, index) |= g_array_index(self->ways, guint, index) >> N_WAYS;
}

static gboolean
is_case(const Sweep *self, guint index, Way way)
{
    return index < self->ways->len && (g_array_index(self->ways, guint, index) & 1U << way) != 0;
}

static guint
count_cases(const Sweep *self)
{
    guint count = 0;

    for (guint i = 0; i < self->ways->len; i++) {
        for (Way way = WAY_LOST; way < N_WAYS; way++)
            count += (guint)is_case(self, i, way);
    }
    return count;
}

static void
await_child(Sweep *self, pid_t child, const char *fault)
{
    int status = 0;

    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == ENDING_JUDGED) {
        self->n_judged++;
    } else if (WIFEXITED(status) && WEXITSTATUS(status) == ENDING_STOPPED) {
        self->n_stopped++;
    } else {
        self->n_broken++;
        if (!WIFEXITED(status) || WEXITSTATUS(status) != ENDING_BROKEN)
            g_printerr("%s: crashed or hung, with status %d\n", fault, status);
    }
}

static gboolean
is_drawn(Sweep *self)
{
    const gboolean drawn = g_rand_double(self->dice) * self->n_left < self->n_wanted;

    self->n_left--;
    self->n_wanted -= (guint)drawn;
    return drawn;
}

/* When a switch or the screen hangs on the way down, off counts for more than the order. */
static gboolean
hangs_power_down(const Sweep *self, const Exchange *exchange, Way way)
{
    return g_str_equal(self->step, "power-off") &&
           (g_str_equal(exchange->device, "gpio") || g_str_equal(exchange->device, "kms")) &&
           way != WAY_REJECTED && way != WAY_CLOSED && way != WAY_GARBAGE;
}

static Way
fork_at_exchange(gpointer data, const Exchange *exchange)
{
    Sweep *self = data;

    for (Way way = WAY_LOST; self->fault == NULL && way < N_WAYS; way++) {
        if (!is_case(self, exchange->index, way) || !is_drawn(self))
            continue;

        g_autofree char *fault =
            g_strdup_printf("%s #%u %s %s \"%s\" %s", self->scene->name, exchange->index, self->step,
                            exchange->device, exchange->request, way_name(way));
        const pid_t child = fork();

        g_assert_cmpint(child, >=, 0);
        if (child == 0) {
            alarm(CHILD_TIMEOUT_S);
            self->fault = g_steal_pointer(&fault);
            self->may_breach = hangs_power_down(self, exchange, way);
            return way;
        }
        await_child(self, child, fault);
    }
    return WAY_NONE;
}

static void
ignore_reply(gpointer data, guint index)
{
}

static gboolean
is_same(const PcMeasurement *a, const PcMeasurement *b)
{
    const gboolean follows_phase =
        g_str_has_prefix(b->id, "response.") || g_str_equal(b->id, "flicker.contrast");
    const double tolerance = follows_phase ? EDGE_TOLERANCE : TOLERANCE;

    if (a->text != NULL || b->text != NULL)
        return g_strcmp0(a->text, b->text) == 0;
    return fabs(a->value - b->value) <= tolerance * fabs(b->value) + LEAST_DIFFERENCE;
}

/* Whatever the verdict, a value that is stored is the clean run's, and so is its outcome. */
static void
check_values(const Sweep *self, const PcRecord *record, GString *wrong)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *found = record->measurements->pdata[i];
        const char *retracted = pc_attempt_split(found->id, NULL);
        const PcMeasurement *clean =
            pc_record_measurement(self->clean, retracted != NULL ? retracted : found->id);

        if (clean != NULL && !is_same(found, clean))
            g_string_append_printf(wrong, " %s is %g, not %g;", found->id, found->value, clean->value);
        if (found->outcome == PC_OUTCOME_FAIL && (clean == NULL || clean->outcome != PC_OUTCOME_FAIL))
            g_string_append_printf(wrong, " %s fails;", found->id);
    }
}

static void
check_verdict(const Sweep *self, const PcRecord *record, GString *wrong)
{
    if (record->verdict != self->clean->verdict && record->verdict != PC_OUTCOME_ERROR)
        g_string_append_printf(wrong, " the verdict is %s;", pc_outcome_name(record->verdict));
    for (guint i = 0; record->verdict == PC_OUTCOME_PASS && i < self->clean->measurements->len; i++) {
        const PcMeasurement *clean = self->clean->measurements->pdata[i];

        if (pc_record_measurement(record, clean->id) == NULL)
            g_string_append_printf(wrong, " passed without %s;", clean->id);
    }
}

static void
check_panel(const Rig *rig, gboolean may_breach, GString *wrong)
{
    const char *breach = strchr(rig->log->str, '!');

    if (pc_sim_world_is_powered(rig->world))
        g_string_append(wrong, " left powered;");
    if (breach != NULL && !may_breach)
        g_string_append_printf(wrong, " breach %.60s;", breach);
}

/* Plan quick uses every instrument. */
static void
check_next_run(const Sweep *self, GString *wrong)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) next = g_string_new(NULL);
    const PcSimPanel panel = *pc_sim_world_panel(self->rig->world);

    pc_clock_sleep_us(self->rig->bench->clock, PANEL_CHANGE_US, NULL, NULL);
    g_string_truncate(self->rig->log, 0);
    pc_sim_world_load(self->rig->world, &panel);
    rig_use_plan(self->rig, "quick");

    g_autoptr(PcRecord) record = rig_try(self->rig, &error);
    if (record == NULL)
        g_string_append_printf(next, " %s;", error->message);
    else
        check_values(self, record, next);
    for (guint i = 0; record != NULL && i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->outcome > PC_OUTCOME_PASS)
            g_string_append_printf(next, " %s: %s;", step->id, step->message);
    }
    if (record != NULL && record->verdict != PC_OUTCOME_PASS)
        g_string_append(next, " no pass;");
    check_panel(self->rig, FALSE, next);
    if (next->len > 0)
        g_string_append_printf(wrong, " in the next run:%s", next->str);
}

/* @record is NULL if the run was refused before anything was powered. */
static Ending
judge_child(const Sweep *self, const PcRecord *record)
{
    g_autoptr(GString) wrong = g_string_new(NULL);

    if (record != NULL) {
        check_verdict(self, record, wrong);
        check_values(self, record, wrong);
    }
    check_panel(self->rig, self->may_breach, wrong);
    check_next_run(self, wrong);
    if (wrong->len == 0)
        return record != NULL && record->verdict == self->clean->verdict ? ENDING_JUDGED : ENDING_STOPPED;
    g_printerr("%s:%.400s\n", self->fault, wrong->str);
    return ENDING_BROKEN;
}

static guint
cases_wanted(void)
{
    const char *text = g_getenv("PANELCHECK_FAULTS");
    guint64 count = DEFAULT_CASES;

    if (g_strcmp0(text, "all") == 0)
        return G_MAXUINT;
    g_assert_true(text == NULL || g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT, &count, NULL));
    return (guint)count;
}

static void
run_clean(Sweep *self)
{
    static const InjectorHooks hooks = {count_exchange, count_reply};

    open_bench(self, &hooks);
    self->clean = rig_try(self->rig, NULL);
    g_assert_nonnull(self->clean);
    assert_verdict(self->clean, self->scene->is_bad ? PC_OUTCOME_FAIL : PC_OUTCOME_PASS);
    close_bench(self);
}

static void
run_faulty(Sweep *self)
{
    static const InjectorHooks hooks = {fork_at_exchange, ignore_reply};

    open_bench(self, &hooks);

    g_autoptr(PcRecord) record = rig_try(self->rig, NULL);
    if (self->fault != NULL)
        _exit((int)judge_child(self, record));
    close_bench(self);
}

static void
test_sweep(gconstpointer scene)
{
    g_autoptr(GArray) ways = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GHashTable) polls = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GRand) dice = g_rand_new_with_seed(SEED + g_str_hash(((const Scene *)scene)->name));
    Sweep self = {.scene = scene, .ways = ways, .polls = polls, .dice = dice};

    run_clean(&self);
    self.n_left = count_cases(&self);
    self.n_wanted = self.scene->step != NULL ? self.n_left : MIN(cases_wanted(), self.n_left);
    run_faulty(&self);
    g_test_message(
        "%s: %u exchanges, %u cases; %u kept the verdict, %u ended in an error, %u broke a promise",
        self.scene->name, ways->len, count_cases(&self), self.n_judged, self.n_stopped, self.n_broken);
    pc_record_free(self.clean);
    g_assert_cmpuint(self.n_left, ==, 0);
    g_assert_cmpuint(self.n_judged + self.n_stopped + self.n_broken, >, 0);
    if (self.n_broken > 0)
        g_test_fail();
}

int
main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"plain"},
        {"retried", .retries = TRUE},
        {"bad-panel", .retries = TRUE, .is_bad = TRUE},
        {"power-off", .step = "power-off"},
        {"ca310", "ca310", TRUE},
        {"k10", "k10", TRUE},
        {"bm7a", "bm7a", TRUE},
        {"sr3", "sr3", TRUE},
        {"pr655", "pr655", TRUE},
        {"pr670", "pr670", TRUE},
        {"cr100", "cr100", TRUE},
        {"spd3303x", "siglent-spd3303x", TRUE},
        {"e36312a", "keysight-e36300", TRUE},
        {"hmp4040", "rs-hmp", TRUE},
        {"nge103b", "rs-nge", TRUE},
        {"ka3005p", "korad-ka3005p", TRUE},
        {"dho800", "rigol-dho800", TRUE},
        {"sds1000xe", "siglent-sds1000x-e", TRUE},
    };

    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autofree char *path = g_strconcat("/faults/", scenes[i].name, NULL);
        g_test_add_data_func(path, &scenes[i], test_sweep);
    }
    return g_test_run();
}
