/* What every driver in the colorimeter's table must do, against its own simulator. */
#include "rig.h"
#include "suites.h"

#include <math.h>

#define MODEL "B140XTN02.E"
#define WHITE_CD_M2 213.7
#define WHITE_X 0.3071
#define WHITE_Y 0.3342
#define CONTRAST 500.0
/* Four significant digits, and four decimals of x and y, with room for the rounding. */
#define LUMINANCE_SHARE 0.002
#define COLOUR_STEP 0.0003
/* Their time-outs add up to more than the longest delay. */
#define LATE_TRIES 7

/* The simulated bench, with a cable to the meter that can be made to fail. */
typedef struct {
    Rig *rig;
    PcColorimeter *meter;
    PcHost host;
    const char *plugged; /* the make at its far end */
    gsize carried;       /* bytes from the meter so far */
    gsize dead_after;    /* of those bytes */
    gboolean garbles;
    gint64 held_until_us; /* what the meter sends arrives no sooner */
    gboolean is_serial;   /* the far end outlasts a connection, with what it has yet to send */
    PcStream *far_end;    /* of such a cable, between two connections */
    guint times_opened;
} Bench;

typedef struct {
    PcStream base;
    Bench *bench;
    PcStream *inner;
} Cable;

static gboolean
cable_write(PcStream *base, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    PcStream *inner = ((Cable *)base)->inner;

    return inner->kind->write(inner, data, length, deadline_us, cancellable, error);
}

static gssize
cable_read(PcStream *base, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    Cable *self = (Cable *)base;
    Bench *bench = self->bench;
    gssize count = 0;

    if (bench->held_until_us > pc_clock_now_us(base->clock)) {
        if (!pc_clock_sleep_until(base->clock, MIN(deadline_us, bench->held_until_us), cancellable, error))
            return -1;
        if (deadline_us < bench->held_until_us) {
            pc_fail(error, PC_ERROR_TIMEOUT, "no reply in time");
            return -1;
        }
    }
    while (count == 0) {
        count = self->inner->kind->read(self->inner, data, capacity, deadline_us, cancellable, error);
        if (count < 0)
            return count;
        count = (gssize)MIN((gsize)count, bench->dead_after - bench->carried);
    }
    bench->carried += (gsize)count;
    for (gssize i = 0; bench->garbles && i < count; i++)
        data[i] = data[i] == '\r' || data[i] == '\n' ? data[i] : data[i] ^ 0x95;
    return count;
}

static void
cable_close(PcStream *base)
{
    Cable *self = (Cable *)base;

    if (self->bench->is_serial)
        self->bench->far_end = self->inner;
    else
        pc_stream_free(self->inner);
}

static PcStream *
open_cable(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {.write = cable_write, .read = cable_read, .close = cable_close};
    Bench *bench = data;
    PcHost *host = pc_sim_bench_host(bench->rig->sim);
    Cable *self = pc_stream_alloc(&kind, sizeof *self, host->clock);

    self->bench = bench;
    self->base.is_serial = bench->is_serial;
    self->inner = bench->far_end != NULL ? g_steal_pointer(&bench->far_end)
                                         : host->open_simulated(host->simulated_data, bench->plugged, error);
    bench->times_opened++;
    g_assert_nonnull(self->inner);
    return &self->base;
}

/* Fails for a driver that has no simulator. */
static void
set_up(Bench *self, gconstpointer driver)
{
    self->rig = rig_new_with(MODEL, NULL, driver);
    self->meter = self->rig->bench->colorimeter;
    self->plugged = driver;
    self->dead_after = G_MAXSIZE;
    self->host = *self->meter->base.host;
    self->host.open_simulated = open_cable;
    self->host.simulated_data = self;
    self->meter->base.host = &self->host;
    g_assert_cmpstr(self->meter->base.driver->name, ==, driver);
}

static void
tear_down(Bench *self, gconstpointer driver)
{
    self->is_serial = FALSE;
    g_clear_pointer(&self->far_end, pc_stream_free);
    rig_free(self->rig);
}

static void
show(Bench *self, double white_cd_m2, guint32 rgb)
{
    PcSimWorld *world = self->rig->world;
    const PcPicture picture = pc_picture_solid(rgb);

    rig_load(self->rig, NULL);

    PcSimPanel panel = *pc_sim_world_panel(world);
    panel.noise = 0;
    panel.contrast = CONTRAST;
    panel.white = (PcSimPair){WHITE_X, WHITE_Y};
    for (guint i = 0; i < panel.design.n_points; i++)
        panel.luminance_cd_m2[i] = white_cd_m2;
    pc_sim_world_load(world, &panel);
    pc_sim_world_set_line(world, PC_LINE_LID_SHUT, TRUE);
    pc_sim_world_power_by_hand(world, TRUE);
    pc_sim_world_start_video(world, panel.design.width_px, panel.design.height_px, &picture);
    g_assert_true(pc_clock_sleep_us(self->host.clock, PC_MS(1000), NULL, NULL));
}

/* As the start of a run does. */
static void
prepare(Bench *self)
{
    g_autoptr(GError) error = NULL;

    pc_colorimeter_prepare(self->meter, 60, NULL, &error);
    g_assert_no_error(error);
    if (pc_colorimeter_zero_is_due(self->meter)) {
        g_assert_true(pc_colorimeter_zero_needs_cap(self->meter));
        pc_sim_world_cap_probe(self->rig->world, TRUE);
        pc_colorimeter_zero(self->meter, NULL, &error);
        g_assert_no_error(error);
        pc_sim_world_cap_probe(self->rig->world, FALSE);
    }
    g_assert_false(pc_colorimeter_zero_is_due(self->meter));
}

static PcReading
measure(Bench *self)
{
    g_autoptr(GError) error = NULL;
    PcReading reading = {0};

    pc_colorimeter_measure(self->meter, &reading, NULL, &error);
    g_assert_no_error(error);
    return reading;
}

static void
assert_reading(PcReading reading, double luminance_cd_m2, PcSimPair colour)
{
    g_assert_cmpfloat_with_epsilon(reading.luminance_cd_m2, luminance_cd_m2,
                                   luminance_cd_m2 * LUMINANCE_SHARE);
    g_assert_cmpfloat_with_epsilon(reading.x, colour.x, COLOUR_STEP);
    g_assert_cmpfloat_with_epsilon(reading.y, colour.y, COLOUR_STEP);
    g_assert_false(reading.under_range);
}

static void
assert_white(PcReading reading)
{
    assert_reading(reading, WHITE_CD_M2, (PcSimPair){WHITE_X, WHITE_Y});
}

static void
assert_works(Bench *self)
{
    self->plugged = self->meter->base.driver->name;
    self->dead_after = G_MAXSIZE;
    self->garbles = FALSE;
    show(self, WHITE_CD_M2, PC_RGB_WHITE);
    prepare(self);
    assert_white(measure(self));
    g_assert_false(self->meter->base.failed);
}

static void
assert_no_reading(Bench *self, PcError code, PcError other_code)
{
    g_autoptr(GError) error = NULL;
    PcReading reading = {.luminance_cd_m2 = 7};

    g_assert_false(pc_colorimeter_measure(self->meter, &reading, NULL, &error));
    if (!pc_error_is(error, other_code))
        g_assert_error(error, PC_ERROR, (int)code);
    pc_assert_contains(error->message, self->meter->base.driver->name);
    g_assert_cmpfloat(reading.luminance_cd_m2, ==, 7);
}

static void
test_identity(Bench *self, gconstpointer driver)
{
    g_assert_true(pc_instrument_connect(&self->meter->base, NULL, NULL));

    g_auto(GStrv) fields = g_strsplit(self->meter->base.identity, ",", -1);
    g_assert_cmpuint(g_strv_length(fields), >=, 2);
    g_assert_cmpstr(fields[0], !=, "");
    g_assert_cmpstr(fields[1], !=, "");
}

static void
test_values(Bench *self, gconstpointer driver)
{
    const PcSimPair white = {WHITE_X, WHITE_Y};

    assert_works(self);
    show(self, WHITE_CD_M2, PC_RGB_BLACK);
    assert_reading(measure(self), WHITE_CD_M2 / CONTRAST, white);
    show(self, 1234, PC_RGB_WHITE);
    assert_reading(measure(self), 1234, white);
    show(self, WHITE_CD_M2, PC_RGB_RED);
    assert_reading(measure(self), pc_sim_world_light(self->rig->world).Y,
                   pc_sim_world_panel(self->rig->world)->red);
}

/* Darkness is a reading, since the stray light is one. Too much light is not. */
static void
test_range(Bench *self, gconstpointer driver)
{
    assert_works(self);
    pc_sim_world_cap_probe(self->rig->world, TRUE);

    const PcReading dark = measure(self);
    g_assert_true(dark.under_range);
    g_assert_cmpfloat(fabs(dark.luminance_cd_m2), <, 0.01);
    pc_sim_world_cap_probe(self->rig->world, FALSE);
    show(self, 1e7, PC_RGB_WHITE);
    assert_no_reading(self, PC_ERROR_RANGE, PC_ERROR_RANGE);
    assert_works(self);
}

static void
test_silence(Bench *self, gconstpointer driver)
{
    assert_works(self);
    self->dead_after = self->carried;
    assert_no_reading(self, PC_ERROR_TIMEOUT, PC_ERROR_TIMEOUT);
    /* This one has to connect first. */
    assert_no_reading(self, PC_ERROR_TIMEOUT, PC_ERROR_TIMEOUT);
    assert_works(self);
}

/* The line dies after each byte of a reading in turn. Only a last LF may go unmissed. */
static void
test_half_a_reply(Bench *self, gconstpointer driver)
{
    assert_works(self);

    const gsize before = self->carried;
    measure(self);
    const gsize length = self->carried - before;
    g_assert_cmpuint(length, >, 10);
    for (gsize cut = 1; cut < length - 1; cut++) {
        self->dead_after = self->carried + cut;
        assert_no_reading(self, PC_ERROR_TIMEOUT, PC_ERROR_GARBLED);
        self->dead_after = G_MAXSIZE;
        prepare(self);
        assert_white(measure(self));
    }
}

static void
hold_replies(Bench *self, gint64 duration_ms)
{
    self->held_until_us = pc_clock_now_us(self->host.clock) + PC_MS(duration_ms);
}

/* White's reading comes after its time-out, when the panel has turned black. Opening a serial port again
 * does not shed it. It may cost further readings, but is never taken for one, nor for the identity. */
static void
test_late_reply(Bench *self, gconstpointer driver)
{
    static const gint64 delays_ms[] = {0, 5, 100, 400, 700, 1500, 2500, 4500, 11000};
    const PcSimPair white = {WHITE_X, WHITE_Y};

    self->is_serial = TRUE;
    assert_works(self);

    g_autofree char *identity = g_strdup(self->meter->base.identity);
    for (gsize i = 0; i < G_N_ELEMENTS(delays_ms); i++) {
        const guint times_opened = self->times_opened;
        PcReading reading;

        g_test_message("%d ms after the next request", (int)delays_ms[i]);
        self->held_until_us = G_MAXINT64;
        assert_no_reading(self, PC_ERROR_TIMEOUT, PC_ERROR_TIMEOUT);
        show(self, WHITE_CD_M2, PC_RGB_BLACK);
        hold_replies(self, delays_ms[i]);
        for (int try = 0; try < LATE_TRIES; try++) {
            if (pc_colorimeter_measure(self->meter, &reading, NULL, NULL))
                assert_reading(reading, WHITE_CD_M2 / CONTRAST, white);
            g_assert_cmpstr(self->meter->base.identity, ==, identity);
        }
        g_assert_cmpuint(self->times_opened, >, times_opened);
        assert_works(self);
    }
}

/* The longest that public drivers wait: for the CA-410 by its maker's formula, and for the CR-100 10 s, plus
 * 0.5 s for each of the 50 readings that it may be set to average. */
static void
test_slowest_reading(Bench *self, gconstpointer driver)
{
    assert_works(self);
    hold_replies(self, g_str_equal(driver, "ca410") ? 29600 : 35000);
    assert_white(measure(self));
}

static void
test_garbage(Bench *self, gconstpointer driver)
{
    assert_works(self);
    self->garbles = TRUE;
    assert_no_reading(self, PC_ERROR_GARBLED, PC_ERROR_GARBLED);
    g_assert_false(pc_instrument_connect(&self->meter->base, NULL, NULL));
    assert_works(self);
}

static void
assert_refuses(Bench *self, const char *other)
{
    g_autoptr(GError) error = NULL;

    g_test_message("with %s on the port", other);
    self->plugged = other;
    g_assert_false(pc_instrument_connect(&self->meter->base, NULL, &error));
    if (!pc_error_is(error, PC_ERROR_TIMEOUT) && !pc_error_is(error, PC_ERROR_GARBLED))
        g_assert_error(error, PC_ERROR, PC_ERROR_WRONG_INSTRUMENT);
    g_assert_null(self->meter->base.identity);
}

static void
test_other_make(Bench *self, gconstpointer driver)
{
    for (const PcDriver *const *other = pc_colorimeter_role.drivers; *other != NULL; other++) {
        if (*other != self->meter->base.driver)
            assert_refuses(self, (*other)->name);
    }
    assert_refuses(self, "grbl");
    assert_works(self);
}

static void
test_inspection(Bench *self, gconstpointer driver)
{
    g_autoptr(PcRecord) good = rig_inspect(self->rig, NULL);
    assert_verdict(good, PC_OUTCOME_PASS);
    g_assert_null(pc_record_fact(good, "colorimeter_warnings"));

    g_autoptr(PcRecord) washed_out = rig_inspect(self->rig, "contrast=150\n");
    assert_verdict(washed_out, PC_OUTCOME_FAIL);
    g_assert_cmpfloat_with_epsilon(measured(washed_out, "contrast")->value, 150, 2);

    self->dead_after = self->carried;
    g_autoptr(PcRecord) unjudged = rig_inspect(self->rig, NULL);
    assert_verdict(unjudged, PC_OUTCOME_ERROR);
}

void
pc_add_conformance_tests(void)
{
    static const struct {
        const char *name;
        void (*run)(Bench *self, gconstpointer driver);
    } cases[] = {
        {"identity", test_identity},
        {"values", test_values},
        {"range", test_range},
        {"silence", test_silence},
        {"half-a-reply", test_half_a_reply},
        {"late-reply", test_late_reply},
        {"garbage", test_garbage},
        {"other-make", test_other_make},
        {"inspection", test_inspection},
    };

    for (const PcDriver *const *driver = pc_colorimeter_role.drivers; *driver != NULL; driver++) {
        for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autofree char *path = g_strdup_printf("/conformance/%s/%s", (*driver)->name, cases[i].name);
            g_test_add(path, Bench, (*driver)->name, set_up, cases[i].run, tear_down);
        }
    }
    g_test_add("/conformance/ca410/slowest-reading", Bench, "ca410", set_up, test_slowest_reading, tear_down);
    g_test_add("/conformance/cr100/slowest-reading", Bench, "cr100", set_up, test_slowest_reading, tear_down);
}
