/* Brings the central database up to date with a station's. */
#pragma once

#include "connection.h"
#include "store.h"

/* In the order of sending: a lot goes before its dispositions. */
typedef enum {
    PC_SEND_LOTS,
    PC_SEND_DISPOSITIONS,
    PC_SEND_AUDIT,
    PC_SEND_RUNS,
    PC_SEND_N_PARTS,
} PcSendPart;

typedef struct {
    guint rows[PC_SEND_N_PARTS]; /* added, and confirmed by the server */
    guint conflicts;             /* runs that the server holds with other content */
} PcSent;

typedef struct {
    gboolean recheck; /* asks about every row, whatever the receipts say */
    /* Hears of what does not stop the sending. */
    void (*warn)(const char *message, gpointer data);
    gpointer data;
} PcSendOptions;

/* Sends what @store holds now and the server lacks, after pc_central_migrate(). It adds to @sent even if it
 * fails later. After a failure @central is fit only to be freed. */
gboolean pc_central_send(PcCentral *central, PcStore *store, const PcSendOptions *options, PcSent *sent,
                         GError **error);
