/* Each registers the tests of one file. */
#pragma once

void pc_add_inspect_tests(void);
void pc_add_scan_tests(void);
void pc_add_lookup_tests(void);
void pc_add_lot_tests(void);
void pc_add_plant_tests(void);
void pc_add_tour(void);
void pc_add_trends_tests(void);
void pc_add_visual_tests(void);
