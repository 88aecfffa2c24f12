/* Work on lots, off the main thread. The flow's worker is busy for the length of a run, so each errand opens
 * the database for itself. */
#pragma once

#include "port.h"
#include "store-lots.h"

typedef enum {
    PC_LOT_ERRAND_LIST,        /* gives lots */
    PC_LOT_ERRAND_STATUS,      /* of id; gives status, and other_lot if there is a serial */
    PC_LOT_ERRAND_SWITCH,      /* for the supplier and model of lot; gives next */
    PC_LOT_ERRAND_READ_PAPERS, /* adds the packing list at path to lot */
    PC_LOT_ERRAND_OPEN,        /* lot */
    PC_LOT_ERRAND_DISPOSE,     /* id, with disposition, reason and who */
    PC_LOT_ERRAND_REPORT,      /* writes the PDF of id to path */
} PcLotErrandKind;

/* The newest are listed. */
#define PC_LOTS_LISTED 100

/* It owns all that it points to. */
typedef struct {
    PcLotErrandKind kind;
    char *id;
    char *serial;
    char *path;
    PcLot *lot;
    PcDisposition disposition;
    char *reason;
    char *who;

    /* What came of it. The listener may steal any of these. */
    GError *error;
    GPtrArray *lots;     /* PcLotStatus */
    PcLotStatus *status; /* NULL for a lot that nobody opened */
    char *other_lot;
    PcSwitch next;
} PcLotErrand;

typedef void (*PcLotErrandDone)(gpointer owner, PcLotErrand *errand);

/* Takes what @errand holds. @done is not called once the GObject @owner is gone, or has started another
 * errand of the same kind; a write is finished all the same. */
void pc_lot_errand_start(PcLotErrand errand, const PcPort *port, gpointer owner, PcLotErrandDone done);
/* Drops the answer to @owner's errand of that kind. */
void pc_lot_errand_forget(gpointer owner, PcLotErrandKind kind);
