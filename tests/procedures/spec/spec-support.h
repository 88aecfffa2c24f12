/* What the tests of model, plan and station files share. */
#pragma once

#include "catalog.h"
#include "support.h"

const char *const *pc_test_steps(void);

/* The built-in catalog. */
PcCatalog *pc_test_catalog(void);
const PcModel *pc_test_model(const PcCatalog *catalog, const char *name);

/* Returns (transfer full): the text of sixth-model.ini. */
char *pc_test_sixth_model_text(void);
PcModel *pc_test_parse_model(const char *text, GError **error);

/* Returns (transfer full): @text with its first @old, which must be there, replaced by @replacement. */
char *pc_test_edit(const char *text, const char *old, const char *replacement);

/* Asserts a refusal that starts "...@file:LINE: " and holds @words, where LINE is that of @marker in @text.
 */
void pc_test_assert_refusal(const GError *error, const char *file, const char *text, const char *marker,
                            const char *words);
