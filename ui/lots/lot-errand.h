/* Work on lots, off the main thread. The flow's worker is busy for the length of a run, so each errand opens
 * the database for itself. */
#pragma once

#include "plant.h"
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
    gboolean from_server;
} PcLotErrand;

typedef void (*PcLotErrandDone)(gpointer owner, PcLotErrand *errand);

/* Takes what @errand holds. @done is not called once the GObject @owner is gone, or has started another
 * errand of the same kind; a write is finished all the same. */
void pc_lot_errand_start(PcLotErrand errand, const PcPort *port, gpointer owner, PcLotErrandDone done);
/* The same for a read, from the central server; from the file, if that fails. It counts the lot of id whole,
 * and a list has the lots of the newest runs. It goes on beside a plain errand of its kind. */
void pc_lot_errand_start_central(PcLotErrand errand, PcPlant *plant, const PcPort *port, gpointer owner,
                                 PcLotErrandDone done);
/* Drops the answers to @owner's errands of that kind. */
void pc_lot_errand_forget(gpointer owner, PcLotErrandKind kind);
