/* How a scan becomes the panel to test, or the model. */
#include "flow-private.h"

#include <string.h>

/* A refused scan also drops the panel before it: otherwise the new one could be tested under the old one's
 * serial, or be taken for the one that has just passed. */
static void
take_panel(PcFlow *self, GBytes *scan, const char *sample_fault)
{
    PcScene *scene = &self->scene;
    const PcModel *model = scene->choices.model;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcLabel) label = model != NULL ? pc_scan_parse(g_bytes_get_data(scan, NULL),
                                                             g_bytes_get_size(scan), &model->serial, &error)
                                             : NULL;

    if (label == NULL) {
        pc_flow_forget_panel(self);
        pc_flow_set_notice(self, model != NULL ? PC_NOTICE_BAD_SCAN : PC_NOTICE_NO_MODEL, error);
        return;
    }
    /* The arguments may belong to the order that this one replaces. */
    const PcOrder order = {.model = model,
                           .plan = scene->choices.plan,
                           .scan = g_bytes_ref(scan),
                           .serial = g_strdup(label->serial),
                           .engineer = g_strdup(self->engineer),
                           .sample_fault = g_strdup(sample_fault)};
    pc_flow_forget_panel(self);
    scene->order = order;
    scene->state = PC_FLOW_PREPARING;
    pc_flow_set_notice(self, label->folded ? PC_NOTICE_FOLDED : PC_NOTICE_NONE, NULL);
    pc_flow_submit(self, PC_TASK_PREPARE);
}

static const PcModel *
model_named(const PcFlow *self, const char *name)
{
    return name != NULL ? pc_catalog_model(self->port->catalog, name, NULL) : NULL;
}

/* A model's label may carry the data identifier of a part number. */
static const PcModel *
model_on_label(const PcFlow *self, const char *text)
{
    const PcModel *model = model_named(self, text);

    return model == NULL && g_str_has_prefix(text, "1P") ? model_named(self, text + strlen("1P")) : model;
}

/* A scanner that still sees the label sends it again. */
static gboolean
is_repeat(PcFlow *self, const char *serial)
{
    const gboolean just_seen = !pc_scan_reader_accept(self->repeats, serial, g_get_monotonic_time(), NULL);

    return g_strcmp0(serial, self->scene.order.serial) == 0 &&
           (just_seen || pc_flow_has_waiting_panel(self) || pc_flow_is_running(self));
}

void
pc_flow_scan(PcFlow *self, GBytes *scan)
{
    g_autoptr(PcLabel) label =
        pc_scan_parse(g_bytes_get_data(scan, NULL), g_bytes_get_size(scan), NULL, NULL);
    const PcModel *model = label != NULL ? model_on_label(self, label->serial) : NULL;
    const PcModel *part = label != NULL ? model_named(self, label->part) : NULL;
    const PcOrder *last = &self->scene.order;

    if (self->closing || (label != NULL && is_repeat(self, label->serial)))
        return;
    if (pc_flow_is_running(self)) {
        pc_flow_set_notice(self, PC_NOTICE_BUSY, NULL);
    } else if (model != NULL) {
        if (pc_flow_has_waiting_panel(self) && model != last->model)
            pc_flow_forget_panel(self);
        self->scene.choices.model = model;
        pc_flow_set_notice(self, PC_NOTICE_MODEL_SCANNED, NULL);
    } else {
        const gboolean same_panel = label != NULL && g_strcmp0(label->serial, last->serial) == 0;

        if (part != NULL)
            self->scene.choices.model = part;
        take_panel(self, scan, same_panel ? last->sample_fault : NULL);
    }
    pc_flow_settle(self);
}

void
pc_flow_try_sample(PcFlow *self, const char *fault)
{
    if (self->closing || pc_flow_is_running(self) || self->port->sample_faults == NULL)
        return;

    g_autofree char *serial = g_strdup_printf("DEMO%08d-SIM002", g_random_int_range(0, 100000000));
    g_autoptr(GBytes) scan = g_bytes_new(serial, strlen(serial));
    take_panel(self, scan, fault);
    pc_flow_settle(self);
}

/* A waiting panel must be checked again, since its model or plan has changed. */
static void
choose(PcFlow *self, const PcModel *model, const PcPlan *plan)
{
    PcScene *scene = &self->scene;

    if (pc_flow_is_running(self) || (model == scene->choices.model && plan == scene->choices.plan))
        return;
    if (plan != scene->choices.plan)
        g_clear_pointer(&self->engineer, g_free);
    scene->choices.model = model;
    scene->choices.plan = plan;
    pc_flow_set_notice(self, PC_NOTICE_NONE, NULL);
    if (pc_flow_has_waiting_panel(self))
        take_panel(self, scene->order.scan, scene->order.sample_fault);
    pc_flow_settle(self);
}

void
pc_flow_choose_model(PcFlow *self, const PcModel *model)
{
    choose(self, model, self->scene.choices.plan);
}

void
pc_flow_choose_plan(PcFlow *self, const PcPlan *plan)
{
    choose(self, self->scene.choices.model, plan);
}
