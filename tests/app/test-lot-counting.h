#pragma once

/* The cases that need neither a database nor the program. */
void pc_add_lot_counting_tests(void);
