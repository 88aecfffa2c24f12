#pragma once

void pc_add_format_tests(void);
void pc_add_after_verdict_tests(void);
