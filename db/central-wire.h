/* What passes between a reader and `panelcheck-central fetch`: a request on that program's standard input,
 * and frames on its standard output. A frame is its kind in one byte, its length in four, and its data. */
#pragma once

#include "store-central.h"

/* Rises with any change here. */
#define PC_CENTRAL_WIRE_VERSION 1
#define PC_FRAME_HEAD_BYTES 5

/* All but a run are rows of texts, of the GVariant type "ams". */
typedef enum {
    PC_FRAME_SERVER,      /* first: its name, and "1" if its runs are simulated, "0" if real, NULL if open */
    PC_FRAME_RUN,         /* from pc_record_pack(); each station's come in its order of storing */
    PC_FRAME_LOT,         /* PC_STORE_LOT_COLUMNS */
    PC_FRAME_LISTED,      /* the lot's UUID, position, serial, drawn */
    PC_FRAME_DISPOSITION, /* UUID, the lot's id, time_ms, action, reason, who */
    PC_FRAME_AUDIT,       /* id, at_ms, who, act, subject, detail */
    PC_FRAME_FAULT,       /* last: pc_error_name(), and the message */
    PC_FRAME_END,         /* last */
} PcFrameKind;

typedef struct {
    const char *address;
    PcCentralQuery query;
    /* What the reader's own file has to do with the query, and the server may not know to be wanted. */
    const char **serials;
    const char **lots;
} PcCentralRequest;

/* Returns (transfer full). Its texts must be UTF-8. */
GBytes *pc_central_request_pack(const PcCentralRequest *request);
/* @request borrows its texts from (transfer full) the result; g_free() its two arrays. NULL for a request of
 * another version. */
GVariant *pc_central_request_unpack(GBytes *bytes, PcCentralRequest *request);
