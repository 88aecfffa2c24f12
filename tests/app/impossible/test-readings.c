/* Spoils what a driver returns, at one call after another of a good panel's run. */
#include "rig.h"
#include "suites.h"

#define PANEL "noise=0\ncrosstalk=3\n"
/* Only the steps that use the instrument, since CI has no time for more. */
#define METER_STEPS                                                                                          \
    "stray-light; backlight; warmup; contrast; colour; luminance; crosstalk; grey-scale; viewing"

typedef enum {
    VALUE,
    CHROMA,
    CURRENT,
    LIMITING,
    TURNED_DOWN,
    CLIPPED,
    OFF_THE_PANEL
} Kind;

static const struct Fault {
    const char *name;
    const char *steps;
    PcRole role;
    Kind kind;
    double value;
} faults[] = {
    {"meter/nan", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, NAN},
    {"meter/infinity", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, INFINITY},
    {"meter/overflow", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, 9.9e37},
    {"meter/negative", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, -5},
    {"meter/zero", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, 0},
    {"meter/capped", METER_STEPS, PC_ROLE_COLORIMETER, VALUE, 0.002},
    {"meter/no-colour", METER_STEPS, PC_ROLE_COLORIMETER, CHROMA, NAN},
    {"supply/nan", "power", PC_ROLE_SUPPLY, CURRENT, NAN},
    {"supply/overflow", "power", PC_ROLE_SUPPLY, CURRENT, 9.9e37},
    {"supply/current-limit", "power", PC_ROLE_SUPPLY, LIMITING},
    {"supply/turned-down", "stray-light; power; warmup; contrast", PC_ROLE_SUPPLY, TURNED_DOWN},
    {"scope/clipped", "inrush; ripple", PC_ROLE_SCOPE, CLIPPED},
    {"stage/off-the-panel", METER_STEPS, PC_ROLE_STAGE, OFF_THE_PANEL},
};

/* Stands in for the instrument's driver, and calls it. */
typedef struct {
    PcDriver driver;
    union {
        PcColorimeterOps meter;
        PcSupplyOps supply;
        PcScopeOps scope;
        PcStageOps stage;
    } ops;
    const PcDriver *real;
    const struct Fault *fault;
    PcSimWorld *world;
    guint calls;
    guint first; /* the calls to spoil, counted from 1 */
    guint last;
} Spoiler;

static Spoiler *
spoiler_of(gpointer instrument)
{
    return (Spoiler *)((PcInstrument *)instrument)->driver;
}

static gboolean
strikes(Spoiler *self)
{
    return ++self->calls >= self->first && self->calls <= self->last;
}

static gboolean
measure(PcColorimeter *meter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Spoiler *self = spoiler_of(meter);
    const gboolean ok =
        ((const PcColorimeterOps *)self->real->ops)->measure(meter, reading, cancellable, error);

    if (ok && strikes(self)) {
        *(self->fault->kind == VALUE ? &reading->luminance_cd_m2 : &reading->x) = self->fault->value;
        reading->under_range = FALSE;
    }
    return ok;
}

static gboolean
read_rail(PcSupply *supply, PcRail rail, PcRailReading *reading, GCancellable *cancellable, GError **error)
{
    Spoiler *self = spoiler_of(supply);
    const gboolean ok =
        ((const PcSupplyOps *)self->real->ops)->read(supply, rail, reading, cancellable, error);

    if (!ok || !strikes(self))
        return ok;
    if (self->fault->kind == CURRENT)
        reading->current_a = self->fault->value;
    else
        *reading =
            (PcRailReading){reading->voltage_v * 0.4, reading->current_a / 2, self->fault->kind != LIMITING};
    return TRUE;
}

static gboolean
fetch(PcScope *scope, PcCapture *capture, GCancellable *cancellable, GError **error)
{
    Spoiler *self = spoiler_of(scope);
    const gboolean ok = ((const PcScopeOps *)self->real->ops)->fetch(scope, capture, cancellable, error);

    if (!ok || !strikes(self))
        return ok;
    for (int signal = 0; signal < PC_N_SIGNALS; signal++) {
        PcWave *wave = &capture->waves[signal];

        wave->clipped = wave->count > 0;
        for (gsize i = 0; i < wave->count; i++)
            wave->values[i] /= 2;
    }
    return TRUE;
}

/* A slipped belt: the controller believes that it has arrived. */
static gboolean
finish_move(PcStage *stage, GCancellable *cancellable, GError **error)
{
    Spoiler *self = spoiler_of(stage);
    const gboolean ok = ((const PcStageOps *)self->real->ops)->finish_move(stage, cancellable, error);

    if (ok && strikes(self))
        pc_sim_world_move_probe(self->world, -50, -50, pc_sim_world_now_us(self->world));
    return ok;
}

static void
install(Spoiler *self, PcInstrument *instrument)
{
    self->real = instrument->driver;
    self->driver = *self->real;
    self->driver.ops = &self->ops;
    instrument->driver = &self->driver;
    if (self->fault->role == PC_ROLE_COLORIMETER) {
        self->ops.meter = *(const PcColorimeterOps *)self->real->ops;
        self->ops.meter.measure = measure;
    } else if (self->fault->role == PC_ROLE_SUPPLY) {
        self->ops.supply = *(const PcSupplyOps *)self->real->ops;
        self->ops.supply.read = read_rail;
    } else if (self->fault->role == PC_ROLE_SCOPE) {
        self->ops.scope = *(const PcScopeOps *)self->real->ops;
        self->ops.scope.fetch = fetch;
    } else {
        self->ops.stage = *(const PcStageOps *)self->real->ops;
        self->ops.stage.finish_move = finish_move;
    }
}

/* A spoilt call may be harmless, or be made again. Then the run has the figures of a clean one. Returns
 * (transfer none) the id of one that it has not. */
static const char *
find_wrong_figure(const PcRecord *record, const PcRecord *clean)
{
    for (guint i = 0; i < clean->measurements->len; i++) {
        const PcMeasurement *due = clean->measurements->pdata[i];
        const PcMeasurement *found = pc_record_measurement(record, due->id);

        if (found == NULL || fabs(found->value - due->value) > 0.03 * fabs(due->value) + 0.005)
            return due->id;
    }
    return NULL;
}

static void
check_spoilt_run(Rig *rig, Spoiler *spoiler, const PcRecord *clean)
{
    spoiler->calls = 0;

    g_autoptr(PcRecord) record = rig_inspect(rig, PANEL);
    const char *wrong = record->verdict == PC_OUTCOME_PASS ? find_wrong_figure(record, clean) : NULL;

    if (wrong != NULL || (record->verdict != PC_OUTCOME_PASS && record->verdict != PC_OUTCOME_ERROR))
        g_test_fail_printf("calls %u to %u give %s; wrong figure: %s", spoiler->first, spoiler->last,
                           pc_outcome_name(record->verdict), wrong != NULL ? wrong : "none");
}

/* With PANELCHECK_SWEEP set: plan full, and more of its calls. */
static void
test_fault(gconstpointer data)
{
    const struct Fault *fault = data;
    const gboolean whole = g_getenv("PANELCHECK_SWEEP") != NULL;
    g_autofree char *plan = g_strdup_printf("[plan]\nname=own\nsteps=%s\n", fault->steps);
    g_autofree char *path = pc_test_write("site/plans/own.ini", plan, -1);
    Spoiler spoiler = {.fault = fault};
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    guint runs = 0;

    rig_use_plan(rig, whole ? "full" : "own");
    spoiler.world = rig->world;
    install(&spoiler, rig->bench->instruments[fault->role]);

    g_autoptr(PcRecord) clean = rig_inspect(rig, PANEL);
    const guint calls = spoiler.calls;
    /* A dark reading is the only one that each step must see through for itself. */
    const gboolean is_dark = fault->kind == VALUE && fault->value > 0 && fault->value < 1;
    const guint stride = is_dark || calls < 8 ? 1 : calls / (whole ? 24 : 4) + 1;

    assert_verdict(clean, PC_OUTCOME_PASS);
    for (spoiler.first = 1; spoiler.first <= calls; spoiler.first += stride, runs++) {
        spoiler.last = spoiler.first;
        check_spoilt_run(rig, &spoiler, clean);
        if (is_dark && !whole)
            continue;
        spoiler.last = G_MAXUINT;
        check_spoilt_run(rig, &spoiler, clean);
        runs++;
    }
    g_assert_cmpuint(runs, >, 0);
    g_test_message("%u runs over %u calls", runs, calls);
}

void
add_reading_tests(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *path = g_strconcat("/readings/", faults[i].name, NULL);

        g_test_add_data_func(path, &faults[i], test_fault);
    }
}
