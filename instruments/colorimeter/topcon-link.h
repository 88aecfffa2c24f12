/* The dialogue of Topcon's meters: a command gets OK or NO, and some then send lines up to END. */
#pragma once

#include "text-meter.h"

typedef struct {
    PcTextMeter meter;
    const PcMeterCode *codes; /* what the model means by Ennn */
    int last_code;            /* of the last command; 0 if it gave none */
} PcTopcon;

/* Also demands a serial port's line settings, since the factory's are not known. */
void pc_topcon_configure(PcTopcon *self, PcIni *ini, const char *group, const PcMeterCode *codes,
                         int default_timeout_ms);

/* NO is PC_ERROR_REFUSED. */
gboolean pc_topcon_tell(PcTopcon *self, const char *command, GCancellable *cancellable, GError **error);
/* Returns (transfer full): the @count trimmed lines between OK and END. */
GStrv pc_topcon_ask(PcTopcon *self, const char *command, guint count, guint timeout_ms,
                    GCancellable *cancellable, GError **error);
/* For a command that sends one further line, of any wording, when it is done. */
gboolean pc_topcon_run(PcTopcon *self, const char *command, guint timeout_ms, GCancellable *cancellable,
                       GError **error);

/* Sets the identity from @model and whatever the meter tells of its serial number and firmware. */
gboolean pc_topcon_identify(PcTopcon *self, const char *model, GCancellable *cancellable, GError **error);

/* @lines are luminance, X, Y, Z, x and y. There is no checksum, so they must agree with each other. */
gboolean pc_topcon_reading(char *const *lines, PcReading *reading, GError **error);
/* The same lines under range, where they may be noise or no numbers at all. */
PcReading pc_topcon_dark_reading(char *const *lines);
