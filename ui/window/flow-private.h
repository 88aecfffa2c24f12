#pragma once

#include "flow.h"

struct _PcFlow {
    GObject parent;
    PcPort *port;
    PcWorker *worker;
    PcScanReader *repeats;
    PcScene scene;
    char *operator_monitor;
    char *engineer; /* who allows skipping the warm-up, until the plan or the shift changes */
    gboolean asking_engineer;
    gboolean auto_start;
    gboolean button_failed; /* for this panel, only the screen can start it */
    gboolean closing;
};

gboolean pc_flow_has_waiting_panel(const PcFlow *self);
void pc_flow_forget_panel(PcFlow *self);
void pc_flow_set_notice(PcFlow *self, PcNotice notice, const GError *error);
void pc_flow_submit(PcFlow *self, PcTaskKind kind);
/* Ends every change. */
void pc_flow_settle(PcFlow *self);
