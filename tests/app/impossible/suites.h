#pragma once

void add_doubt_tests(void);
void add_reading_tests(void);
void add_setting_tests(void);
