/* What a packing list or a carton label has said, before any of it goes into a lot. */
#pragma once

#include "lot.h"

typedef enum {
    PC_PAPER_MODEL,
    PC_PAPER_LOT,
    PC_PAPER_ORDER,
    PC_PAPER_SUPPLIER,
    PC_N_PAPER_FIELDS,
} PcPaperField;

typedef struct {
    char *fields[PC_N_PAPER_FIELDS];
    GPtrArray *serials; /* in the paper's order */
    GHashTable *places; /* of each serial */
} PcPapers;

PcPapers *pc_papers_new(void);
void pc_papers_free(PcPapers *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcPapers, pc_papers_free)

/* Refuses a @value (nullable) that differs from an earlier one by more than letter case. */
gboolean pc_papers_note(PcPapers *self, PcPaperField field, const char *value, GError **error);
/* Refuses what is no serial, and a repeat. @line is 0 where there are no lines. */
gboolean pc_papers_add_serial(PcPapers *self, const char *scan, guint line, GError **error);
/* Fills the fields that @lot lacks; or none, if one that it has differs. Serials are left to the caller. */
gboolean pc_papers_fill(const PcPapers *self, PcLot *lot, GError **error);
/* Returns (transfer full). */
GStrv pc_papers_copy_serials(const PcPapers *self);
