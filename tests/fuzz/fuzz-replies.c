/* What an instrument sends, to every colorimeter, supply, scope and stage driver. The input's first line
 * names the driver. The rest is the result of each read in turn, each ended by READ_END; an empty one is
 * silence until the deadline. The seeds are recorded from the simulators. */
#include "bench.h"
#include "fuzz.h"
#include "sim-bench.h"

#include <math.h>

#define READ_END "<|>"

typedef struct {
    PcSimBench *sim;
    PcHost host;
    const char *data; /* what is still to be played */
    gsize size;
    GString *recording; /* not NULL: the simulators answer instead */
} Session;

typedef struct {
    PcStream base;
    Session *session;
    PcStream *simulator; /* while recording */
} Cable;

static gboolean
cable_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    const Cable *self = (const Cable *)stream;

    return self->simulator == NULL || pc_stream_write(self->simulator, data, length, cancellable, error);
}

static gssize
play(Session *self, guint8 *data, gsize capacity, gint64 deadline_us, GError **error)
{
    const char *end =
        memmem(self->data, MIN(self->size, capacity + strlen(READ_END)), READ_END, strlen(READ_END));
    const gsize count = end != NULL ? (gsize)(end - self->data) : MIN(self->size, capacity);
    const gsize used = count + (end != NULL ? strlen(READ_END) : 0);

    memcpy(data, self->data, count);
    self->data += used;
    self->size -= used;
    if (count > 0)
        return (gssize)count;
    if (pc_clock_sleep_until(self->host.clock, deadline_us, NULL, error))
        pc_fail(error, PC_ERROR_TIMEOUT, "no reply");
    return -1;
}

static gssize
cable_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    const Cable *self = (const Cable *)stream;

    if (self->simulator == NULL)
        return play(self->session, data, capacity, deadline_us, error);

    const gssize count =
        self->simulator->kind->read(self->simulator, data, capacity, deadline_us, cancellable, error);
    g_string_append_len(self->session->recording, (const char *)data, MAX(count, 0));
    g_string_append(self->session->recording, READ_END);
    return count;
}

static void
cable_close(PcStream *stream)
{
    pc_stream_free(((Cable *)stream)->simulator);
}

static PcStream *
open_cable(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = cable_write, .read = cable_read, .close = cable_close};
    Session *session = data;
    const PcHost *sim = pc_sim_bench_host(session->sim);
    Cable *self = pc_stream_alloc(&kind, sizeof *self, sim->clock);

    self->session = session;
    if (session->recording != NULL)
        self->simulator = sim->open_simulated(sim->simulated_data, name, NULL);
    return &self->base;
}

static gboolean
use_colorimeter(PcInstrument *instrument, PcSimWorld *world, GError **error)
{
    PcColorimeter *meter = (PcColorimeter *)instrument;
    PcReading reading = {NAN, NAN, NAN, FALSE};

    if (!pc_colorimeter_prepare(meter, 60, NULL, error) || !pc_colorimeter_zero(meter, NULL, error))
        return FALSE;
    pc_sim_world_power_by_hand(world, TRUE);
    pc_sim_world_start_video(world, 1366, 768, &(PcPicture){.kind = PC_PICTURE_CHESSBOARD});
    if (!pc_colorimeter_measure(meter, &reading, NULL, error)) {
        g_assert_true(isnan(reading.luminance_cd_m2));
        return FALSE;
    }
    g_assert_true(isfinite(reading.luminance_cd_m2) && isfinite(reading.x) && isfinite(reading.y));
    g_assert_true(reading.luminance_cd_m2 > 0 || reading.under_range);
    g_assert_cmpfloat(reading.luminance_cd_m2, <, 1e6);
    return TRUE;
}

static gboolean
use_supply(PcInstrument *instrument, PcSimWorld *world, GError **error)
{
    PcSupply *supply = (PcSupply *)instrument;
    PcRailReading reading = {NAN, NAN, FALSE};

    pc_sim_world_set_supply(world, PC_RAIL_VDD, isnan(pc_supply_highest_v(supply, PC_RAIL_VDD)), 3.3, 3);
    if (!pc_supply_set(supply, PC_RAIL_VDD, 3.3, 3.6, NULL, error) ||
        !pc_supply_output(supply, PC_RAIL_VDD, TRUE, NULL, error) ||
        !pc_supply_read(supply, PC_RAIL_VDD, &reading, NULL, error))
        return FALSE;
    g_assert_true(fabs(reading.voltage_v) < 100 && fabs(reading.current_a) < 100);
    return pc_supply_output(supply, PC_RAIL_VDD, FALSE, NULL, error);
}

static gboolean
use_scope(PcInstrument *instrument, PcSimWorld *world, GError **error)
{
    static const PcCaptureSetup setup = {
        .ranges = {[PC_SIGNAL_VDD] = {TRUE, FALSE, -0.3, 3.7}},
        .level = 1.65,
        .before_s = 0.002,
        .after_s = 0.004,
        .max_interval_s = 100e-6,
    };
    g_auto(PcCapture) capture = {0};
    const PcWave *wave = &capture.waves[PC_SIGNAL_VDD];

    pc_sim_world_set_supply(world, PC_RAIL_VDD, TRUE, 3.3, 3);
    if (!pc_scope_arm((PcScope *)instrument, &setup, NULL, error))
        return FALSE;
    pc_sim_world_set_line(world, PC_LINE_VDD, TRUE);
    if (!pc_scope_fetch((PcScope *)instrument, &capture, NULL, error))
        return FALSE;
    g_assert_true(wave->count > 0 && isfinite(wave->start_s));
    g_assert_true(wave->interval_s > 0 && wave->interval_s <= 1.01 * setup.max_interval_s);
    g_assert_true(wave->resolution > 0 && isfinite(wave->resolution));
    for (gsize i = 0; i < wave->count; i++)
        g_assert_true(isfinite(wave->values[i]));
    return TRUE;
}

static gboolean
use_stage(PcInstrument *instrument, PcSimWorld *world, GError **error)
{
    PcStage *stage = (PcStage *)instrument;

    if (!pc_stage_prepare(stage, "ANY", NULL, error) || !pc_stage_start_move(stage, 10, 10, NULL, error) ||
        !pc_stage_finish_move(stage, NULL, error))
        return FALSE;

    const PcStageTravel travel = pc_stage_travel(stage);
    g_assert_true(isfinite(travel.min.x_mm) && isfinite(travel.min.y_mm));
    g_assert_true(travel.at.x_mm >= travel.min.x_mm && travel.at.x_mm <= travel.max.x_mm);
    g_assert_true(travel.at.y_mm >= travel.min.y_mm && travel.at.y_mm <= travel.max.y_mm);
    return TRUE;
}

typedef struct {
    const PcRoleClass *class;
    gboolean (*use)(PcInstrument *instrument, PcSimWorld *world, GError **error);
} Role;

static const Role roles[] = {
    {&pc_colorimeter_role, use_colorimeter},
    {&pc_supply_role, use_supply},
    {&pc_scope_role, use_scope},
    {&pc_stage_role, use_stage},
};

static gboolean
converse(const Role *role, const char *driver, Session session)
{
    g_autoptr(PcSimBench) sim = pc_sim_bench_new();
    g_autoptr(GError) error = NULL;

    session.sim = sim;
    session.host = (PcHost){
        .clock = pc_sim_bench_host(sim)->clock, .open_simulated = open_cable, .simulated_data = &session};
    g_assert_true(pc_sim_bench_choose(sim, driver, NULL));

    g_autofree char *text = pc_sim_bench_station_text(sim);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, NULL);
    g_autoptr(PcInstrument) instrument = pc_instrument_new(role->class, &session.host, ini);
    const gboolean ok = role->use(instrument, pc_sim_bench_world(sim), &error);

    if (session.recording != NULL)
        g_assert_no_error(error);
    fuzz_check_text(instrument->identity);
    return fuzz_check_outcome(ok, &error);
}

static gboolean
run(const char *data, gsize size)
{
    for (const Role *role = roles; role < roles + G_N_ELEMENTS(roles); role++) {
        for (const PcDriver *const *driver = role->class->drivers; *driver != NULL; driver++) {
            if (fuzz_take_heading(&data, &size, (*driver)->name))
                return converse(role, (*driver)->name, (Session){.data = data, .size = size});
        }
    }
    return FALSE;
}

static void
add_seeds(GPtrArray *seeds)
{
    for (const Role *role = roles; role < roles + G_N_ELEMENTS(roles); role++) {
        for (const PcDriver *const *driver = role->class->drivers; *driver != NULL; driver++) {
            GString *recording = g_string_append_c(g_string_new((*driver)->name), '\n');

            converse(role, (*driver)->name, (Session){.recording = recording});
            g_ptr_array_add(seeds, g_string_free_to_bytes(recording));
        }
    }
}

const FuzzTarget fuzz_replies = {"replies", run, add_seeds};
