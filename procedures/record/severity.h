/* How badly a panel failed, for a lot that samples major and minor defects apart. */
#pragma once

#include "record.h"

typedef enum {
    PC_SEVERITY_NONE,
    PC_SEVERITY_MINOR,
    PC_SEVERITY_MAJOR,
} PcSeverity;

const char *pc_severity_name(PcSeverity severity);

/* The worst that the run found: minor only if all that failed are visual criteria classed as minor. A run
 * that was cut short may have missed worse. @self needs its steps and its measurements. */
PcSeverity pc_record_severity(const PcRecord *self);
