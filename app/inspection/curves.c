#include "curves.h"

/* Leaves room for retests, and for runs that ended in error. */
#define MOST_RUNS (5 * PC_ENVELOPE_MOST_PANELS)

gboolean
pc_curves_learn(PcStore *store, const PcModel *model, PcEnvelope *envelope, GError **error)
{
    const PcFilter filter = {.model = model->source.name, .fact = PC_CURVE_FACT};
    g_autoptr(GPtrArray) runs = pc_store_newest(store, &filter, PC_PARTS_EVIDENCE, MOST_RUNS, error);

    if (runs != NULL)
        pc_envelope_learn(envelope, model, runs);
    return runs != NULL;
}
