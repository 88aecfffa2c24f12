#pragma once

/* The standard streams, the signals and the locale, as each of our programs needs them. Call it first. */
void pc_process_prepare(void);
