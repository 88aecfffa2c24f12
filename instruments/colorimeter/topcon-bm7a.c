/* Topcon BM-7A and BM-7AC. Built from single pages of the manuals and one public driver. */
#include "colorimeter-drivers.h"
#include "topcon-link.h"

#define DEFAULT_MEASURE_TIMEOUT_MS 30000
#define ZERO_TIMEOUT_MS 60000
#define CODE_NOT_ZEROED 4

enum {
    LINE_STATE = 0,
    LINE_UNIT = 6,
    LINE_FACTOR = 8,
    LINE_AREA = 10,
    LINE_LUMINANCE = 11,
    N_LINES = 21
};

typedef struct {
    PcTopcon link;
    int channel;
} Bm7a;

static const PcMeterCode codes[] = {
    {3, PC_ERROR_CONDITION, "the field selector is between two positions; turn it until it clicks"},
    {CODE_NOT_ZEROED, PC_ERROR_CONDITION, "it has no zero; switch it off and on"},
    {5, PC_ERROR_CONDITION, "its factory calibration is due; send it to the maker"},
    {6, PC_ERROR_CONDITION, "the correction factor is not valid; enter it again, or set channel=0"},
    {7, PC_ERROR_CONDITION, "the area correction is not valid; switch it off on the meter"},
    {12, PC_ERROR_CONDITION, "the kind of correction disagrees with the DIP switch; see the manual"},
    {13, PC_ERROR_CONDITION, "the zero adjustment failed; let it warm up, and try again"},
    {14, PC_ERROR_CONDITION, "its shutter failed; have it serviced"},
    {15, PC_ERROR_CONDITION, "averaging failed; check that the light is steady"},
    {0},
};

/* It cannot sync, but its slow response smooths the frames out. */
static gboolean
set_up(Bm7a *self, GCancellable *cancellable, GError **error)
{
    g_autofree char *factor = g_strdup_printf("F%d", self->channel);

    self->link.meter.is_set_up = pc_topcon_tell(&self->link, "MA", cancellable, error) &&
                                 pc_topcon_tell(&self->link, "TS", cancellable, error) &&
                                 pc_topcon_tell(&self->link, factor, cancellable, error);
    return self->link.meter.is_set_up;
}

static gboolean
bm7a_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    return set_up((Bm7a *)colorimeter, cancellable, error);
}

static gboolean
bm7a_zero(PcColorimeter *colorimeter, GCancellable *cancellable, GError **error)
{
    return pc_topcon_run((PcTopcon *)colorimeter, "CA", ZERO_TIMEOUT_MS, cancellable, error);
}

/* Each reading says how it was taken, so a setting that changed on the meter cannot slip through. */
static gboolean
check_settings(const Bm7a *self, char *const *lines, GError **error)
{
    int factor = 0;

    if (lines[LINE_UNIT][0] != 'U' || lines[LINE_FACTOR][0] != 'K' ||
        !pc_meter_parse_code(lines[LINE_FACTOR] + 1, &factor) || !g_str_has_prefix(lines[LINE_AREA], "GK"))
        return pc_fail(error, PC_ERROR_GARBLED, "the reading's settings are unreadable");
    if (!g_str_equal(lines[LINE_UNIT], "UC"))
        return pc_fail(error, PC_ERROR_CONDITION, "its unit is %.8s, not cd/m2; set that on the meter",
                       lines[LINE_UNIT]);
    if (factor != self->channel)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "it applied correction factor %d, not %d; correct the meter or channel", factor,
                       self->channel);
    return g_str_equal(lines[LINE_AREA], "GK0") ||
           pc_fail(error, PC_ERROR_CONDITION, "it applied an area correction; switch that off on the meter");
}

static gboolean
take_reading(const Bm7a *self, char *const *lines, PcReading *reading, GError **error)
{
    const char *state = lines[LINE_STATE];

    if (!check_settings(self, lines, error))
        return FALSE;
    if (g_str_equal(state, "D2"))
        return pc_fail(error, PC_ERROR_RANGE, "too much light; choose a smaller field on the meter");
    if (g_str_equal(state, "D0"))
        return pc_topcon_reading(lines + LINE_LUMINANCE, reading, error);
    if (!g_str_equal(state, "D1"))
        return pc_meter_fail_garbled(state, error);
    *reading = pc_topcon_dark_reading(lines + LINE_LUMINANCE);
    return TRUE;
}

static gboolean
bm7a_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Bm7a *self = (Bm7a *)colorimeter;
    const guint timeout_ms = self->link.meter.measure_timeout_ms;

    if (!self->link.meter.is_set_up && !set_up(self, cancellable, error))
        return FALSE;

    g_auto(GStrv) lines = pc_topcon_ask(&self->link, "ST", N_LINES, timeout_ms, cancellable, error);

    /* It was switched off meanwhile. It has its own shutter, so the panel may stay lit. */
    if (lines == NULL && self->link.last_code == CODE_NOT_ZEROED) {
        g_clear_error(error);
        if (set_up(self, cancellable, error) && bm7a_zero(colorimeter, cancellable, error))
            lines = pc_topcon_ask(&self->link, "ST", N_LINES, timeout_ms, cancellable, error);
    }
    return lines != NULL && take_reading(self, lines, reading, error);
}

static void
bm7a_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    Bm7a *self = (Bm7a *)base;

    pc_topcon_configure(&self->link, ini, group, codes, DEFAULT_MEASURE_TIMEOUT_MS);
    self->channel = pc_ini_integer(ini, group, "channel", 0, 0, 99);
}

static gboolean
bm7a_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcTopcon *link = (PcTopcon *)base;
    g_autoptr(GError) fault = NULL;
    g_auto(GStrv) model = pc_topcon_ask(link, "WHO", 1, PC_METER_QUERY_TIMEOUT_MS, cancellable, &fault);

    link->meter.is_set_up = FALSE;
    if (model == NULL || !g_str_has_prefix(model[0], "BM-7A"))
        return pc_text_meter_fail_identity(&link->meter, "BM-7A", model != NULL ? model[0] : "", fault,
                                           error);
    return pc_topcon_identify(link, model[0], cancellable, error);
}

static const PcColorimeterOps bm7a_ops = {
    .prepare = bm7a_prepare, .measure = bm7a_measure, .zero = bm7a_zero};

const PcDriver pc_bm7a_driver = {
    .name = "bm7a",
    .size = sizeof(Bm7a),
    .has_port = TRUE,
    .configure = bm7a_configure,
    .connect = bm7a_connect,
    .ops = &bm7a_ops,
};
