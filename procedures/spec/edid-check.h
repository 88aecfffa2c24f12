/* Judges an EDID against a model. */
#pragma once

#include "catalog.h"

typedef enum {
    PC_EDID_CHECKSUM, /* the header too */
    PC_EDID_VENDOR,
    PC_EDID_PRODUCT,
    PC_EDID_RESOLUTION,
    PC_EDID_CONTENT,
    PC_N_EDID_CHECKS,
} PcEdidCheckId;

typedef struct {
    const char *id; /* the measurement's, such as "edid.vendor" */
    char *found;
    char *expected;
    gboolean passed;
} PcEdidFinding;

typedef struct {
    PcEdidFinding findings[PC_N_EDID_CHECKS];
    gboolean identified; /* all but the content passed, so the panel may be lit */
    gboolean passed;
    /* NULL if passed. Names the fields that differ and, where it can, the model that the panel really is. */
    char *message;
} PcEdidCheck;

/* @model has at least one approved EDID. @catalog is nullable. */
void pc_edid_check(PcEdidCheck *self, GBytes *edid, const PcModel *model, const PcCatalog *catalog);
void pc_edid_check_clear(PcEdidCheck *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcEdidCheck, pc_edid_check_clear)

/* Returns (transfer none): the approved image with the fewest differences from @edid, among those with its
 * product code if there are any; NULL if none is approved. */
GBytes *pc_edid_nearest_approved(GBytes *edid, const PcModel *model);
