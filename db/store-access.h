/* Who may do what, and the audit trail. */
#pragma once

#include "store.h"

/* Whether any engineer is enrolled. Until then, everybody may do everything. */
gboolean pc_store_has_engineers(PcStore *self, gboolean *has, GError **error);
/* TRUE if no engineer is enrolled, or if @pin is @name's; both are nullable. Takes a moment, on purpose. */
gboolean pc_store_authorise(PcStore *self, const char *name, const char *pin, GError **error);

/* Adds to the trail, within the caller's transaction if there is one. @act is a stable word, such as
 * "disposition"; @who and @detail are nullable. */
gboolean pc_store_audit(PcStore *self, const char *who, const char *act, const char *subject,
                        const char *detail, GError **error);
