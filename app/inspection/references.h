/* What the database knows of reference panels and their checks. A panel is enrolled by a passed run of that
 * purpose, until a later retirement: nothing stored is ever changed. */
#pragma once

#include "store.h"

/* Sets @enrolment (transfer full) to the run that holds @serial's values, or NULL. @station's own is
 * preferred to another station's. */
gboolean pc_references_find(PcStore *store, const char *serial, const char *station, PcRecord **enrolment,
                            GError **error);

gboolean pc_references_retire(PcStore *store, const PcRecord *enrolment, const char *station,
                              const char *operator_name, GError **error);

/* Returns (transfer full): the serials that are enrolled now, between commas; "" if there is none. */
char *pc_references_serials(PcStore *store, GError **error);

/* Sets @check (transfer full) to @station's last check of this local day that either passed or found the
 * station wrong, or NULL. */
gboolean pc_references_todays_check(PcStore *store, const char *station, PcRecord **check, GError **error);
