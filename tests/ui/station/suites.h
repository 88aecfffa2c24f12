/* The parts of the "station" test program. */
#pragma once

void pc_add_hand_probing_tests(void);
void pc_add_instrument_tests(void);
void pc_add_window_pattern_tests(void);
