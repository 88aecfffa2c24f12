/* The replies of Konica Minolta's CA colour analysers: "OKnn[,field...]" or "ERnn". */
#pragma once

#include "colorimeter.h"

#define PC_CA_MAX_FIELDS 12

/* The number after OK is a sum of these. */
typedef enum {
    PC_CA_OTHER_PROBE = 1,
    PC_CA_ZERO_STALE = 2,
    PC_CA_UNDER_RANGE = 4,
    PC_CA_NO_PERIOD = 8,
    PC_CA_BATTERY_LOW = 64,
} PcCaWarning;

/* The fields point into the struct, so it is not to be copied. */
typedef struct {
    guint warnings;
    guint n_fields; /* after the status */
    const char *fields[PC_CA_MAX_FIELDS];
    char words[192];
} PcCaReply;

/* ERnn is PC_ERROR_REFUSED, or PC_ERROR_RANGE for too much light. Any other shape is PC_ERROR_GARBLED. */
gboolean pc_ca_reply_parse(const char *line, PcCaReply *reply, GError **error);

/* Takes x, y and Lv from the reply to MES, MES,1 or MES,2. */
gboolean pc_ca_reply_reading(const PcCaReply *reply, PcReading *reading, GError **error);
