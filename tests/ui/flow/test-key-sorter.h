#pragma once

void pc_add_key_sorter_tests(void);
