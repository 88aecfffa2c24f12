/* The window's port, on an inspection. */
#pragma once

#include "inspection.h"
#include "port.h"

/* Call it before any other thread starts. @inspection must outlive the port; g_free() frees it. */
PcPort *pc_inspection_port_new(PcInspection *inspection);
