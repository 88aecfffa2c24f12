/* Pictures in a full-screen window, on the desktop's monitor that `monitor` names.
 *
 * The program panelcheck-pattern draws them, so that no other need link GTK. It begins with "ok IDENTITY" or
 * "error TEXT", and then answers the `screen` lines of remote.h. VALUE and TEXT are percent-encoded. */
#pragma once

#include "pattern-source.h"

extern const PcDriver pc_window_pattern_driver;
