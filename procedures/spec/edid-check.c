#include "edid-check.h"

#include <string.h>

/* The base block: maker and product code, then serial and date. */
#define IDENTITY_START 8
#define SERIAL_START 12
#define DATE_END 18
#define MAX_FIELDS_WITH_VALUES 4

static const char *const check_ids[PC_N_EDID_CHECKS] = {
    [PC_EDID_CHECKSUM] = "edid.checksum", [PC_EDID_VENDOR] = "edid.vendor",
    [PC_EDID_PRODUCT] = "edid.product",   [PC_EDID_RESOLUTION] = "edid.resolution",
    [PC_EDID_CONTENT] = "edid.content",
};

static gboolean
same_product(GBytes *a, GBytes *b)
{
    const gsize length = SERIAL_START - IDENTITY_START;
    const guint8 *code_a = g_bytes_get_region(a, 1, IDENTITY_START, length);
    const guint8 *code_b = g_bytes_get_region(b, 1, IDENTITY_START, length);

    return code_a != NULL && code_b != NULL && memcmp(code_a, code_b, length) == 0;
}

static gsize
count_differences(GBytes *a, GBytes *b)
{
    gsize length_a = 0;
    gsize length_b = 0;
    const guint8 *data_a = g_bytes_get_data(a, &length_a);
    const guint8 *data_b = g_bytes_get_data(b, &length_b);
    const gsize shared = MIN(length_a, length_b);
    gsize count = MAX(length_a, length_b) - shared;

    for (gsize i = 0; i < shared; i++) {
        const gboolean ignored = (i >= SERIAL_START && i < DATE_END) || i == PC_EDID_BLOCK_BYTES - 1;
        count += !ignored && data_a[i] != data_b[i];
    }
    return count;
}

GBytes *
pc_edid_nearest_approved(GBytes *edid, const PcModel *model)
{
    GBytes *nearest = NULL;
    gsize fewest = G_MAXSIZE;

    for (guint i = 0; i < model->edids->len; i++) {
        GBytes *approved = model->edids->pdata[i];
        /* Where a model has two product codes, the panel is held against an image with its own. */
        const gsize count = count_differences(edid, approved) + (same_product(edid, approved) ? 0 : G_MAXINT);

        if (count < fewest) {
            fewest = count;
            nearest = approved;
        }
    }
    return nearest;
}

/* Takes both texts. */
static void
set_finding(PcEdidCheck *self, PcEdidCheckId check, char *found, char *expected)
{
    self->findings[check] = (PcEdidFinding){check_ids[check], found, expected, g_str_equal(found, expected)};
}

static char *
identity_text(GBytes *bytes, PcEdidCheckId check)
{
    PcEdid edid;

    if (!pc_edid_decode(bytes, &edid, NULL))
        return g_strdup("unreadable");
    if (check == PC_EDID_VENDOR)
        return g_strdup(edid.manufacturer);
    if (check == PC_EDID_PRODUCT)
        return g_strdup_printf("0x%04X", edid.product_code);
    return g_strdup_printf("%dx%d", edid.timing.width_px, edid.timing.height_px);
}

static void
append_differing_fields(GString *message, GBytes *edid, GBytes *approved)
{
    g_autoptr(GPtrArray) fields = pc_edid_fields(edid, approved);
    guint count = 0;

    for (guint i = 0; i < fields->len; i++) {
        const PcEdidField *field = fields->pdata[i];
        if (!field->differs)
            continue;
        g_string_append_printf(message, "%s%s", count == 0 ? " in: " : "; ", field->title);
        if (++count <= MAX_FIELDS_WITH_VALUES)
            g_string_append_printf(message, " (%s, expected %s)", field->found, field->expected);
    }
}

static gboolean
any_approved(const PcModel *model, GBytes *edid, gboolean (*same)(GBytes *a, GBytes *b))
{
    for (guint i = 0; i < model->edids->len; i++) {
        if (same(edid, model->edids->pdata[i]))
            return TRUE;
    }
    return FALSE;
}

/* Returns (transfer full): the names of the models with such an image, joined by "or"; NULL if none has. */
static char *
models_with(const PcCatalog *catalog, GBytes *edid, gboolean (*same)(GBytes *a, GBytes *b))
{
    const GPtrArray *models = pc_catalog_models(catalog);
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < models->len; i++) {
        const PcModel *model = models->pdata[i];
        if (any_approved(model, edid, same))
            g_string_append_printf(names, "%s%s", names->len > 0 ? " or " : "", model->source.name);
    }
    return g_string_free(names, names->len == 0);
}

static char *
describe_mismatch(GBytes *edid, GBytes *approved, const PcModel *model, const PcCatalog *catalog)
{
    GString *message = g_string_new(NULL);
    g_autofree char *really = catalog != NULL ? models_with(catalog, edid, pc_edid_same_content) : NULL;

    if (really != NULL)
        g_string_append_printf(message, "the panel is a %s: ", really);
    g_string_append_printf(message, "the EDID differs from %s's", model->source.name);
    append_differing_fields(message, edid, approved);

    /* Only a hint: several models share one product code. */
    if (really == NULL && catalog != NULL && !same_product(edid, approved)) {
        g_autofree char *perhaps = models_with(catalog, edid, same_product);
        if (perhaps != NULL)
            g_string_append_printf(message, "; its product code is also that of %s", perhaps);
    }
    return g_string_free(message, FALSE);
}

void
pc_edid_check(PcEdidCheck *self, GBytes *edid, const PcModel *model, const PcCatalog *catalog)
{
    GBytes *approved = pc_edid_nearest_approved(edid, model);
    g_autofree char *damage = pc_edid_describe_damage(edid);

    *self = (PcEdidCheck){0};
    g_return_if_fail(approved != NULL);

    set_finding(self, PC_EDID_CHECKSUM, g_strdup(damage == NULL ? "ok" : "bad"), g_strdup("ok"));
    self->identified = damage == NULL;
    for (PcEdidCheckId check = PC_EDID_VENDOR; check <= PC_EDID_RESOLUTION; check++) {
        set_finding(self, check, identity_text(edid, check), identity_text(approved, check));
        self->identified &= self->findings[check].passed;
    }

    const gboolean same = any_approved(model, edid, pc_edid_same_content);
    set_finding(self, PC_EDID_CONTENT, g_strdup(same ? "approved" : "not approved"), g_strdup("approved"));
    self->passed = self->identified && same;

    if (damage != NULL)
        self->message = g_strdup_printf("the EDID is damaged: %s", damage);
    else if (!self->passed)
        self->message = describe_mismatch(edid, approved, model, catalog);
}

void
pc_edid_check_clear(PcEdidCheck *self)
{
    for (int i = 0; i < PC_N_EDID_CHECKS; i++) {
        g_free(self->findings[i].found);
        g_free(self->findings[i].expected);
    }
    g_free(self->message);
    *self = (PcEdidCheck){0};
}
