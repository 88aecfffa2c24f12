#pragma once

void add_hung_power_off_tests(void);
