#include "lot.h"

#include "scan.h"
#include "text-file.h"

#include <string.h>

PcLot *
pc_lot_new(void)
{
    const PcLot lot = {
        .sampling = {PC_SCHEME_STANDARD, PC_SAMPLING_II, PC_STRINGENCY_NORMAL},
        .aql_major_percent = 0.65,
        .aql_minor_percent = 1.5,
    };

    return g_memdup2(&lot, sizeof lot);
}

void
pc_lot_free(PcLot *self)
{
    if (self == NULL)
        return;
    g_free(self->id);
    g_free(self->model);
    g_free(self->supplier);
    g_free(self->order);
    g_strfreev(self->allowed_deviations);
    g_strfreev(self->serials);
    g_strfreev(self->sample);
    g_free(self->opened_by);
    g_free(self);
}

gboolean
pc_lot_fit_model(PcLot *self, const PcModel *model, GError **error)
{
    g_free(self->model);
    self->model = g_strdup(model->source.name);
    for (char **serial = self->serials; serial != NULL && *serial != NULL; serial++) {
        g_autoptr(PcLabel) label = pc_scan_parse(*serial, strlen(*serial), &model->serial, error);

        if (label == NULL) {
            g_prefix_error(error, "serial %u of the packing list: ", (guint)(serial - self->serials) + 1);
            return FALSE;
        }
        g_free(*serial);
        *serial = g_strdup(label->serial);
    }
    return TRUE;
}

/* A sample from a part of the lot would say nothing of the rest. */
static gboolean
check_serials(const PcLot *self, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (char **serial = self->serials; *serial != NULL; serial++) {
        if (!g_hash_table_add(seen, *serial))
            return pc_fail(error, PC_ERROR_INVALID, "the packing list has %s twice; list each panel once",
                           *serial);
    }
    return g_hash_table_size(seen) == self->size ||
           pc_fail(error, PC_ERROR_INVALID,
                   "the lot has %u panels, but %u serials are listed; list them all, or none", self->size,
                   g_hash_table_size(seen));
}

/* The first steps of a Fisher-Yates shuffle, so that every beginning of the sample is a random sample too. */
static GStrv
draw(GStrv serials, guint size, guint count, GRand *dice)
{
    g_autofree char **urn = g_memdup2(serials, size * sizeof *serials);
    GStrv sample = g_new0(char *, count + 1);

    for (guint i = 0; i < count; i++) {
        const gint32 pick = g_rand_int_range(dice, (gint32)i, (gint32)size);

        sample[i] = g_strdup(urn[pick]);
        urn[pick] = urn[i];
    }
    return sample;
}

gboolean
pc_lot_draw(PcLot *self, GRand *dice, GError **error)
{
    PcSamplePlan major;
    PcSamplePlan minor;

    if (self->size == 0 && self->serials != NULL)
        self->size = g_strv_length(self->serials);
    if (self->id == NULL || *self->id == '\0' || self->model == NULL || self->size == 0)
        return pc_fail(error, PC_ERROR_INVALID, "a lot needs an id, a model and a size; give all three");
    if (!pc_sample_plan(self->sampling, self->size, self->aql_major_percent, &major, error) ||
        !pc_sample_plan(self->sampling, self->size, self->aql_minor_percent, &minor, error) ||
        (self->serials != NULL && !check_serials(self, error)))
        return FALSE;
    g_clear_pointer(&self->sample, g_strfreev);
    if (self->serials != NULL)
        self->sample = draw(self->serials, self->size, MAX(major.sample_size, minor.sample_size), dice);
    return TRUE;
}

const char *
pc_lot_state_name(PcLotState state)
{
    static const char *const names[] = {"open", "accepted", "rejected"};

    return names[state];
}

const char *
pc_disposition_name(PcDisposition disposition)
{
    static const char *const names[] = {"none", "return", "sort", "use-as-is"};

    return names[disposition];
}

gboolean
pc_disposition_parse(const char *text, PcDisposition *disposition, GError **error)
{
    for (PcDisposition each = PC_DISPOSITION_RETURN; each <= PC_DISPOSITION_USE_AS_IS; each++) {
        if (g_ascii_strcasecmp(text, pc_disposition_name(each)) == 0) {
            *disposition = each;
            return TRUE;
        }
    }

    g_autofree char *quoted = pc_text_excerpt(text, strlen(text));
    return pc_fail(error, PC_ERROR_INVALID, "unknown disposition \"%s\"; use return, sort or use-as-is",
                   quoted);
}

void
pc_lot_status_free(PcLotStatus *self)
{
    if (self == NULL)
        return;
    pc_lot_free(self->lot);
    g_clear_pointer(&self->panels, g_ptr_array_unref);
    g_free(self->disposition_reason);
    g_free(self->disposition_by);
    g_free(self);
}
