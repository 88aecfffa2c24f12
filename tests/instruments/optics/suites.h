#pragma once

void pc_add_conformance_tests(void);
void pc_add_zero_tests(void);
void pc_add_k10_tests(void);
