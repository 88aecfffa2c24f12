#pragma once

void add_doctor_tests(void);
void add_station_command_tests(void);
