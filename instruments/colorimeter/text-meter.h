/* What the meters that talk in plain lines share: Topcon, Photo Research and Colorimetry Research. */
#pragma once

#include "colorimeter.h"

#define PC_METER_QUERY_TIMEOUT_MS 2000

/* Such a make's struct begins with this. */
typedef struct {
    PcColorimeter colorimeter;
    guint measure_timeout_ms;
    double refresh_hz;
    gboolean is_set_up; /* on this link: after a break, the meter may have been off */
} PcTextMeter;

/* One of a make's error codes. A table ends with a NULL @meaning. */
typedef struct {
    int code;
    PcError error;
    const char *meaning;
} PcMeterCode;

void pc_text_meter_configure(PcTextMeter *self, PcIni *ini, const char *group, int default_timeout_ms);

/* The panel's rate, or above @max_hz that of a whole number of frames. 0: unknown, or below @min_hz. */
double pc_text_meter_sync_hz(const PcTextMeter *self, double min_hz, double max_hz);

/* Parses the first @count of the NULL-terminated @fields. */
gboolean pc_meter_parse_numbers(char *const *fields, guint count, double *values);
/* A whole number with any sign and padding. */
gboolean pc_meter_parse_code(const char *text, int *code);

/* These all return FALSE. A code that is not in @codes is PC_ERROR_REFUSED. */
gboolean pc_meter_fail_code(const PcMeterCode *codes, int code, GError **error);
gboolean pc_meter_fail_garbled(const char *line, GError **error);
/* Puts @command before the message of @error, which is set. */
gboolean pc_meter_fail_command(const char *command, GCancellable *cancellable, GError **error);
/* For the question of who is there: @answer was not from a @model, or else @fault came instead. */
gboolean pc_text_meter_fail_identity(const PcTextMeter *self, const char *model, const char *answer,
                                     const GError *fault, GError **error);
