/* The probe's socket, as the program under test inherits it. */
#pragma once

#define PC_PROBE_FD 9
