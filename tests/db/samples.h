/* Records and databases for the tests of this folder. */
#pragma once

#include "store.h"
#include "support.h"

/* 2026-12-21T08:15:02.120Z */
#define PC_SAMPLE_START_MS G_GINT64_CONSTANT(1797840902120)

/* A simulated, failed run with every field set, and three measurements: failed, text and unjudged. */
PcRecord *pc_sample_record(const char *serial);
/* The same, grown to the size of plan `standard` at 13 points. */
PcRecord *pc_sample_standard_record(const char *serial);

/* Opens the simulated database @name in the scratch folder. */
PcStore *pc_sample_store(const char *name);
void pc_sample_add(PcStore *store, const PcRecord *record);
/* Runs A, B, C and A again, a second apart, stored out of order:
 *   A  M1 L1 fail | B  M1 L2 pass | C  M2 L1 error, with nothing measured | A  M1 L2 pass */
void pc_sample_add_four(PcStore *store);

/* Returns (transfer full): copies of the records that pass @filter. */
GPtrArray *pc_sample_read(PcStore *store, const PcFilter *filter);
/* @expected: the serials that pass @filter, joined by spaces. */
void pc_assert_serials(PcStore *store, const PcFilter *filter, const char *expected);
void pc_assert_same_record(const PcRecord *found, const PcRecord *expected);

/* Runs @script through SQLite alone, with triggers off. @expected has "|" between columns and ends each row
 * with a line end. */
void pc_assert_sql(const char *path, const char *script, const char *expected);
/* Returns (transfer full): a file's bytes. */
GBytes *pc_sample_bytes(const char *path);
void pc_assert_unchanged(const char *path, GBytes *before);
/* @expected: the names in the folder of @path, sorted and joined by spaces. */
void pc_assert_folder(const char *path, const char *expected);
