/* What an eDP panel says of its link, read through the EDID source's AUX channel. */
#pragma once

#include "edid-source.h"

typedef struct {
    guint lanes; /* the most that the panel takes */
    double rate_gbit_s;
    guint lanes_used; /* the source's choice; 0 until it has trained the link */
    double rate_used_gbit_s;
    guint lanes_locked; /* among those used: clock recovered, equalised and symbols locked */
    gboolean aligned;
} PcDpcdLink;

/* Only with self->has_aux. PC_ERROR_NO_ANSWER if no sink acknowledges; PC_ERROR_GARBLED for capabilities that
 * no sink has; PC_ERROR_CONDITION if a converter answers in the panel's place. */
gboolean pc_dpcd_read_link(PcEdidSource *self, PcDpcdLink *link, GCancellable *cancellable, GError **error);

/* Whether any sink acknowledges. FALSE only for a fault other than silence. */
gboolean pc_dpcd_probe(PcEdidSource *self, gboolean *answers, GCancellable *cancellable, GError **error);
