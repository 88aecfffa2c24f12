#pragma once

void add_language_tests(void);
void add_reason_tests(void);

/* What this program does when started with --speak: prints a few strings in the environment's language. */
int speak(void);
