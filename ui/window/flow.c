#include "flow.h"

#include <string.h>

struct _PcFlow {
    GObject parent;
    PcPort *port;
    PcWorker *worker;
    PcScanReader *repeats;
    PcScene scene;
    char *operator_monitor;
    gboolean auto_start;
    gboolean button_failed; /* for this panel, only the screen can start it */
    gboolean closing;
};

G_DEFINE_FINAL_TYPE(PcFlow, pc_flow, G_TYPE_OBJECT)

const PcPort *
pc_flow_port(const PcFlow *self)
{
    return self->port;
}

const PcScene *
pc_flow_scene(const PcFlow *self)
{
    return &self->scene;
}

gboolean
pc_flow_is_running(const PcFlow *self)
{
    return self->scene.state == PC_FLOW_RUNNING || self->scene.state == PC_FLOW_PROMPT;
}

static gboolean
has_waiting_panel(const PcFlow *self)
{
    const PcFlowState state = self->scene.state;

    return state == PC_FLOW_PREPARING || state == PC_FLOW_RETEST || state == PC_FLOW_SCANNED;
}

static void
set_text(char **slot, const char *text)
{
    char *copy = g_strdup(text);

    g_free(*slot);
    *slot = copy;
}

static void
set_error(GError **slot, const GError *error)
{
    g_clear_error(slot);
    *slot = error != NULL ? g_error_copy(error) : NULL;
}

static void
set_notice(PcFlow *self, PcNotice notice, const GError *error)
{
    self->scene.notice = notice;
    set_error(&self->scene.notice_error, error);
}

/* Takes @record (nullable). */
static void
set_record(PcFlow *self, PcRecord *record)
{
    g_clear_pointer(&self->scene.run.record, pc_record_free);
    self->scene.run.record = record;
    self->scene.revision++;
}

/* Waiting for the start button fills the worker's spare time, and yields to any other task. */
static void
submit(PcFlow *self, PcTaskKind kind, const PcOrder *order)
{
    PcTask *task = pc_task_new(kind, order);

    task->shift_begun_ms = self->scene.choices.shift_begun_ms;
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    pc_worker_submit(self->worker, task);
}

/* Ends every change. */
static void
settle(PcFlow *self)
{
    PcScene *scene = &self->scene;

    if (scene->state == PC_FLOW_SCANNED && self->port->has_start_button && !self->button_failed &&
        pc_worker_is_idle(self->worker))
        submit(self, PC_TASK_AWAIT_START, &scene->order);
    scene->making_safe = pc_worker_has(self->worker, PC_TASK_MAKE_SAFE);
    scene->surveying = pc_worker_has(self->worker, PC_TASK_SURVEY);
    g_signal_emit_by_name(self, "changed");
    if (self->closing && pc_worker_is_idle(self->worker)) {
        self->closing = FALSE;
        g_signal_emit_by_name(self, "closed");
    }
}

static void
forget_panel(PcFlow *self)
{
    pc_worker_cancel(self->worker, PC_TASK_PREPARE);
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    pc_order_clear(&self->scene.order);
    g_clear_pointer(&self->scene.history, g_ptr_array_unref);
    g_clear_error(&self->scene.fault);
    set_record(self, NULL);
    self->button_failed = FALSE;
    self->scene.state = PC_FLOW_IDLE;
}

static void
begin_run(PcFlow *self)
{
    PcScene *scene = &self->scene;

    g_signal_emit_by_name(self, "starting");
    set_text(&scene->order.operator_name, scene->choices.operator_name);
    set_text(&scene->order.lot, scene->choices.lot);
    set_text(&scene->order.operator_monitor, self->operator_monitor);
    set_record(self, NULL);
    scene->run = (PcRunNews){0};
    scene->state = PC_FLOW_RUNNING;
    submit(self, PC_TASK_RUN, &scene->order);
}

static void
admit_panel(PcFlow *self)
{
    self->scene.state = PC_FLOW_SCANNED;
    if (self->auto_start)
        begin_run(self);
}

static void
refuse_panel(PcFlow *self, PcNotice notice, const GError *error)
{
    forget_panel(self);
    set_notice(self, notice, error);
}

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
        refuse_panel(self, model != NULL ? PC_NOTICE_BAD_SCAN : PC_NOTICE_NO_MODEL, error);
        return;
    }
    /* The arguments may belong to the order that this one replaces. */
    const PcOrder order = {.model = model,
                           .plan = scene->choices.plan,
                           .scan = g_bytes_ref(scan),
                           .serial = g_strdup(label->serial),
                           .sample_fault = g_strdup(sample_fault)};
    forget_panel(self);
    scene->order = order;
    scene->state = PC_FLOW_PREPARING;
    set_notice(self, label->folded ? PC_NOTICE_FOLDED : PC_NOTICE_NONE, NULL);
    submit(self, PC_TASK_PREPARE, &scene->order);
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
           (just_seen || has_waiting_panel(self) || pc_flow_is_running(self));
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
        set_notice(self, PC_NOTICE_BUSY, NULL);
    } else if (model != NULL) {
        if (has_waiting_panel(self) && model != last->model)
            forget_panel(self);
        self->scene.choices.model = model;
        set_notice(self, PC_NOTICE_MODEL_SCANNED, NULL);
    } else {
        const gboolean same_panel = label != NULL && g_strcmp0(label->serial, last->serial) == 0;

        if (part != NULL)
            self->scene.choices.model = part;
        take_panel(self, scan, same_panel ? last->sample_fault : NULL);
    }
    settle(self);
}

void
pc_flow_try_sample(PcFlow *self, const char *fault)
{
    if (self->closing || pc_flow_is_running(self) || self->port->sample_faults == NULL)
        return;

    g_autofree char *serial = g_strdup_printf("DEMO%08d-SIM002", g_random_int_range(0, 100000000));
    g_autoptr(GBytes) scan = g_bytes_new(serial, strlen(serial));
    take_panel(self, scan, fault);
    settle(self);
}

/* A waiting panel must be checked again, since its model or plan has changed. */
static void
choose(PcFlow *self, const PcModel *model, const PcPlan *plan)
{
    PcScene *scene = &self->scene;

    if (pc_flow_is_running(self) || (model == scene->choices.model && plan == scene->choices.plan))
        return;
    scene->choices.model = model;
    scene->choices.plan = plan;
    set_notice(self, PC_NOTICE_NONE, NULL);
    if (has_waiting_panel(self))
        take_panel(self, scene->order.scan, scene->order.sample_fault);
    settle(self);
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

void
pc_flow_choose_operator(PcFlow *self, const char *name)
{
    set_text(&self->scene.choices.operator_name, name);
    settle(self);
}

void
pc_flow_choose_lot(PcFlow *self, const char *lot)
{
    set_text(&self->scene.choices.lot, lot);
    settle(self);
}

void
pc_flow_begin_shift(PcFlow *self)
{
    if (pc_flow_is_running(self))
        return;
    self->scene.choices.shift_begun_ms = g_get_real_time() / 1000;
    submit(self, PC_TASK_READ_SHIFT, NULL);
    settle(self);
}

void
pc_flow_set_operator_monitor(PcFlow *self, const char *name)
{
    set_text(&self->operator_monitor, name);
}

void
pc_flow_give_reason(PcFlow *self, const char *reason)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(reason));

    if (self->scene.state != PC_FLOW_RETEST || *trimmed == '\0')
        return;
    set_text(&self->scene.order.retest_reason, trimmed);
    admit_panel(self);
    settle(self);
}

void
pc_flow_dismiss(PcFlow *self)
{
    if (!has_waiting_panel(self))
        return;
    refuse_panel(self, PC_NOTICE_NONE, NULL);
    settle(self);
}

void
pc_flow_start(PcFlow *self)
{
    if (self->scene.state != PC_FLOW_SCANNED)
        return;
    begin_run(self);
    settle(self);
}

void
pc_flow_answer(PcFlow *self, gboolean yes)
{
    if (self->scene.state == PC_FLOW_PROMPT)
        pc_worker_answer(self->worker, self->scene.run.prompt_id, yes);
}

void
pc_flow_stop(PcFlow *self)
{
    if (!pc_flow_is_running(self))
        return;
    self->scene.stopping = TRUE;
    pc_worker_cancel(self->worker, PC_TASK_RUN);
    settle(self);
}

static void
request(PcFlow *self, PcTaskKind kind)
{
    if (self->closing || pc_flow_is_running(self) || pc_worker_has(self->worker, kind))
        return;
    submit(self, kind, NULL);
    settle(self);
}

void
pc_flow_make_safe(PcFlow *self)
{
    request(self, PC_TASK_MAKE_SAFE);
}

void
pc_flow_survey(PcFlow *self)
{
    request(self, PC_TASK_SURVEY);
}

void
pc_flow_notify(PcFlow *self, PcNotice notice, const GError *error)
{
    set_notice(self, notice, error);
    settle(self);
}

void
pc_flow_close(PcFlow *self)
{
    self->closing = TRUE;
    self->scene.stopping = pc_flow_is_running(self);
    if (has_waiting_panel(self))
        forget_panel(self);
    pc_worker_cancel_all(self->worker);
    settle(self);
}

static void
take_news(PcRunNews *news, gpointer data)
{
    PcFlow *self = data;
    PcScene *scene = &self->scene;

    if (news->record != NULL)
        set_record(self, g_steal_pointer(&news->record));

    PcRecord *record = scene->run.record;
    scene->run = *news;
    scene->run.record = record;
    scene->power = news->power;
    scene->state = news->prompt_id != 0 ? PC_FLOW_PROMPT : PC_FLOW_RUNNING;
    settle(self);
}

static void
end_preparing(PcFlow *self, PcTask *task)
{
    PcScene *scene = &self->scene;

    if (task->power == PC_POWER_ON || task->power == PC_POWER_UNKNOWN) {
        refuse_panel(self, PC_NOTICE_MAY_BE_POWERED, NULL);
    } else if (task->error != NULL) {
        set_error(&scene->fault, task->error);
        scene->state = PC_FLOW_REFUSED;
    } else if (task->history->len > 0) {
        scene->history = g_steal_pointer(&task->history);
        scene->state = PC_FLOW_RETEST;
    } else {
        admit_panel(self);
    }
}

static void
end_waiting(PcFlow *self, const PcTask *task)
{
    self->button_failed = task->error != NULL;
    if (self->button_failed)
        set_notice(self, PC_NOTICE_STATION, task->error);
    else
        begin_run(self);
}

static void
end_run(PcFlow *self, PcTask *task)
{
    PcScene *scene = &self->scene;
    const gboolean stored = task->record != NULL;

    scene->power = task->power;
    scene->stopping = FALSE;
    set_record(self, g_steal_pointer(&task->record));
    set_error(&scene->fault, task->error);
    if (stored)
        scene->state = PC_FLOW_VERDICT;
    else
        scene->state = task->tested ? PC_FLOW_NOT_STORED : PC_FLOW_REFUSED;
    submit(self, PC_TASK_READ_SHIFT, NULL);
    submit(self, PC_TASK_RECALL, NULL);
    if (stored)
        g_signal_emit_by_name(self, "stored");
}

static void
end_making_safe(PcFlow *self, const PcTask *task)
{
    self->scene.power = task->power;
    set_error(&self->scene.power_fault, task->error);
    if (task->error == NULL && self->scene.notice == PC_NOTICE_MAY_BE_POWERED)
        set_notice(self, PC_NOTICE_NONE, NULL);
    submit(self, PC_TASK_RECALL, NULL);
}

static void
end_task(PcTask *task, gpointer data)
{
    PcFlow *self = data;
    PcScene *scene = &self->scene;
    const gboolean wanted = !g_cancellable_is_cancelled(task->cancellable);

    if (task->kind == PC_TASK_RUN) {
        end_run(self, task);
    } else if (task->kind == PC_TASK_MAKE_SAFE) {
        end_making_safe(self, task);
    } else if (task->kind == PC_TASK_PREPARE && wanted) {
        end_preparing(self, task);
    } else if (task->kind == PC_TASK_AWAIT_START && wanted) {
        end_waiting(self, task);
    } else if (task->kind == PC_TASK_READ_SHIFT && task->error != NULL) {
        set_notice(self, PC_NOTICE_STATION, task->error);
    } else if (task->shift != NULL) {
        g_clear_pointer(&scene->shift, pc_shift_free);
        scene->shift = g_steal_pointer(&task->shift);
        scene->shift_revision++;
    } else if (task->instruments != NULL) {
        g_clear_pointer(&scene->instruments, g_ptr_array_unref);
        scene->instruments = g_steal_pointer(&task->instruments);
        scene->instruments_revision++;
    }
    settle(self);
}

PcFlow *
pc_flow_new(PcPort *port, const PcChoices *choices, gboolean auto_start)
{
    PcFlow *self = g_object_new(PC_TYPE_FLOW, NULL);

    self->port = port;
    self->auto_start = auto_start;
    self->scene.choices = *choices;
    self->scene.choices.operator_name = g_strdup(choices->operator_name);
    self->scene.choices.lot = g_strdup(choices->lot);
    self->worker = pc_worker_new(port, (PcWorkerListener){take_news, end_task, self});
    submit(self, PC_TASK_READ_SHIFT, NULL);
    /* Whatever used the bench last may have been cut off. */
    pc_flow_make_safe(self);
    return self;
}

static void
pc_flow_dispose(GObject *object)
{
    g_clear_pointer(&PC_FLOW(object)->worker, pc_worker_free);
    G_OBJECT_CLASS(pc_flow_parent_class)->dispose(object);
}

static void
pc_flow_finalize(GObject *object)
{
    PcFlow *self = PC_FLOW(object);
    PcScene *scene = &self->scene;

    g_free(scene->choices.operator_name);
    g_free(scene->choices.lot);
    pc_order_clear(&scene->order);
    g_clear_pointer(&scene->history, g_ptr_array_unref);
    g_clear_pointer(&scene->run.record, pc_record_free);
    g_clear_error(&scene->fault);
    g_clear_error(&scene->power_fault);
    g_clear_error(&scene->notice_error);
    g_clear_pointer(&scene->shift, pc_shift_free);
    g_clear_pointer(&scene->instruments, g_ptr_array_unref);
    pc_scan_reader_free(self->repeats);
    g_free(self->operator_monitor);
    G_OBJECT_CLASS(pc_flow_parent_class)->finalize(object);
}

static void
pc_flow_class_init(PcFlowClass *klass)
{
    static const char *const signals[] = {"changed", "starting", "stored", "closed"};

    G_OBJECT_CLASS(klass)->dispose = pc_flow_dispose;
    G_OBJECT_CLASS(klass)->finalize = pc_flow_finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], PC_TYPE_FLOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_flow_init(PcFlow *self)
{
    self->repeats = pc_scan_reader_new();
    self->scene.power = PC_POWER_UNKNOWN;
}
