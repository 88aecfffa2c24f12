/* The station's tables that are sent, and how their rows become the server's. Nothing else leaves it. */
#pragma once

#include "store-private.h"

typedef struct {
    PcStore *store;
    GString *data;  /* rows for COPY */
    GTree *sources; /* the text of each model and plan file that they need, to its SHA-256 as GBytes */
} PcSendRows;

typedef struct PcSendTable PcSendTable;

struct PcSendTable {
    /* For SQLite. A mark is a row's key. */
    const char *last_key;
    const char *list;    /* key, id and digest of up to ?3 rows after the mark ?1, up to the mark ?2 */
    const char *witness; /* a text that stands for all the rows up to the mark ? */
    const char *row;     /* the columns to copy of the row whose key is ? */
    const char *types;   /* of those: text, bigint or real */
    /* For PostgreSQL. */
    const char *find; /* id and digest of the rows whose ids are the array $1 */
    const char *copy;
    gboolean (*append)(const PcSendTable *table, PcSendRows *rows, const gint64 *keys, guint count,
                       GError **error);
};

/* In the order of PcSendPart. */
extern const PcSendTable pc_send_tables[];

PcSendRows pc_send_rows_begin(PcStore *store);
void pc_send_rows_clear(PcSendRows *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcSendRows, pc_send_rows_clear)
