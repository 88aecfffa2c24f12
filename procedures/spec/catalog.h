/* The models and plans that a station knows: the built-in ones, and a site's own, which add to them or
 * override them. */
#pragma once

#include "model.h"
#include "plan.h"

typedef struct PcCatalog PcCatalog;

/* @folders each may hold models/ and plans/; an earlier one wins. Both lists are NULL-terminated. A faulty
 * site file is refused here, whichever model it is for: it may be the override that was meant to apply. */
PcCatalog *pc_catalog_load(const char *const *folders, const char *const *known_steps, const char *encoding,
                           GError **error);
void pc_catalog_free(PcCatalog *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCatalog, pc_catalog_free)

/* Adds @model (transfer full), in place of any of the same name. */
void pc_catalog_put_model(PcCatalog *self, PcModel *model);

/* Both return (transfer none), sorted by name. */
const GPtrArray *pc_catalog_models(const PcCatalog *self);
const GPtrArray *pc_catalog_plans(const PcCatalog *self);

/* In any letter case. An unknown name is PC_ERROR_INVALID, with the nearest names. */
const PcModel *pc_catalog_model(const PcCatalog *self, const char *name, GError **error);
const PcPlan *pc_catalog_plan(const PcCatalog *self, const char *name, GError **error);
