#pragma once

void pc_add_chain_tests(void);
void pc_add_command_tests(void);
void pc_add_migration_tests(void);
