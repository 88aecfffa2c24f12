/* Topcon SR-3 spectroradiometers. Built from single pages of the SR-3AR's manual and one public driver. */
#include "colorimeter-drivers.h"
#include "topcon-link.h"

#include <math.h>

#define DEFAULT_MEASURE_TIMEOUT_MS 60000
#define GOODBYE_MS 200
/* A guess: the limits of its frequency mode are not known. */
#define MIN_SYNC_HZ 10.0
#define MAX_SYNC_HZ 250.0

enum {
    LINE_LUMINANCE = 3,
    N_LINES = 13
};

typedef struct {
    PcTopcon link;
    double lowest_cd_m2; /* its replies have no flag for under range */
} Sr3;

static const PcMeterCode no_known_codes[] = {{0}};

static gboolean
set_up(PcTopcon *link, GCancellable *cancellable, GError **error)
{
    const long sync_hz = lround(pc_text_meter_sync_hz(&link->meter, MIN_SYNC_HZ, MAX_SYNC_HZ));
    g_autofree char *sync = sync_hz > 0 ? g_strdup_printf("A1 %ld", sync_hz) : g_strdup("A0");

    /* Remote again, in case it was off since the last run; and no spectrum. */
    link->meter.is_set_up = pc_topcon_tell(link, "RM", cancellable, error) &&
                            pc_topcon_tell(link, "D1", cancellable, error) &&
                            pc_topcon_tell(link, sync, cancellable, error);
    return link->meter.is_set_up;
}

static gboolean
sr3_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    PcTopcon *link = (PcTopcon *)colorimeter;

    link->meter.refresh_hz = refresh_hz;
    return set_up(link, cancellable, error);
}

static gboolean
sr3_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Sr3 *self = (Sr3 *)colorimeter;
    PcTopcon *link = &self->link;
    double luminance_cd_m2 = 0;

    if (!link->meter.is_set_up && !set_up(link, cancellable, error))
        return FALSE;

    g_auto(GStrv) lines =
        pc_topcon_ask(link, "ST", N_LINES, link->meter.measure_timeout_ms, cancellable, error);

    if (lines == NULL)
        return FALSE;
    if (pc_meter_parse_numbers(lines + LINE_LUMINANCE, 1, &luminance_cd_m2) &&
        luminance_cd_m2 < self->lowest_cd_m2) {
        *reading = pc_topcon_dark_reading(lines + LINE_LUMINANCE);
        return TRUE;
    }
    return pc_topcon_reading(lines + LINE_LUMINANCE, reading, error);
}

static void
sr3_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    Sr3 *self = (Sr3 *)base;

    pc_topcon_configure(&self->link, ini, group, no_known_codes, DEFAULT_MEASURE_TIMEOUT_MS);
    self->lowest_cd_m2 = pc_ini_number(ini, group, "lowest_cd_m2", 0.1, 0, 100);
}

/* WHO is known from the BM-7A only, so a meter that takes RM may refuse it. */
static gboolean
sr3_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcTopcon *link = (PcTopcon *)base;
    g_autoptr(GError) fault = NULL;

    link->meter.is_set_up = FALSE;
    if (!pc_topcon_tell(link, "RM", cancellable, &fault))
        return pc_text_meter_fail_identity(&link->meter, "SR-3", "", fault, error);

    g_auto(GStrv) model = pc_topcon_ask(link, "WHO", 1, PC_METER_QUERY_TIMEOUT_MS, cancellable, &fault);

    if (pc_error_is(fault, PC_ERROR_REFUSED))
        return pc_topcon_identify(link, "SR series (model not told)", cancellable, error);
    if (model == NULL || !g_str_has_prefix(model[0], "SR-"))
        return pc_text_meter_fail_identity(&link->meter, "SR-3", model != NULL ? model[0] : "", fault, error);
    return pc_topcon_identify(link, model[0], cancellable, error);
}

static void
sr3_disconnect(PcInstrument *base, gboolean in_step)
{
    if (in_step && pc_stream_write_line(base->stream, "LM", "\r\n", NULL, NULL))
        g_free(pc_stream_read_line(base->stream, '\r', pc_stream_deadline(base->stream, GOODBYE_MS), NULL,
                                   NULL));
}

static const PcColorimeterOps sr3_ops = {.prepare = sr3_prepare, .measure = sr3_measure};

const PcDriver pc_sr3_driver = {
    .name = "sr3",
    .size = sizeof(Sr3),
    .has_port = TRUE,
    .configure = sr3_configure,
    .connect = sr3_connect,
    .disconnect = sr3_disconnect,
    .ops = &sr3_ops,
};
