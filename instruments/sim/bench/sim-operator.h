/* The simulated operator's place at the bench. pc_sim_operator_new() reaches it over a stream, as it may
 * be in another process:
 *
 *   PROMPT X_MM Y_MM SUBJECT      ok yes | ok no | ok nobody
 *
 * PROMPT is a pc_prompt_name(). SUBJECT is percent-encoded, and may be empty.
 */
#pragma once

#include "sim-device.h"

extern const PcSimMake pc_sim_operator;
