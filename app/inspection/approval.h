/* Adds an EDID to those that a model approves. */
#pragma once

#include "store.h"

typedef struct {
    const char *model;
    GBytes *edid;
    const char *origin;   /* for the audit trail, such as "run ID" */
    const char *encoding; /* of the site's files; nullable */
} PcApproval;

/* Whether pc_approval_make() would take it: to know before anybody types a PIN. */
gboolean pc_approval_check(const PcApproval *self, PcStore *store, GError **error);

/* Writes it into the site's file of the model, which for a built-in model it first makes, and audits that in
 * @store. @engineer (nullable) has passed pc_store_authorise(). Returns (transfer full): the file's path. */
char *pc_approval_make(const PcApproval *self, PcStore *store, const char *engineer, GError **error);
