#include "flow-private.h"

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

gboolean
pc_flow_has_waiting_panel(const PcFlow *self)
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

void
pc_flow_set_notice(PcFlow *self, PcNotice notice, const GError *error)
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
void
pc_flow_submit(PcFlow *self, PcTaskKind kind)
{
    PcTask *task = pc_task_new(kind, &self->scene.order);

    /* Both may open the test patterns' window. */
    if (kind == PC_TASK_RUN || kind == PC_TASK_SURVEY)
        g_signal_emit_by_name(self, "starting");
    task->operator_monitor = g_strdup(self->operator_monitor);
    task->shift_begun_ms = self->scene.choices.shift_begun_ms;
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    pc_worker_submit(self->worker, task);
}

void
pc_flow_settle(PcFlow *self)
{
    PcScene *scene = &self->scene;

    if (scene->state == PC_FLOW_SCANNED && self->port->has_start_button && !self->button_failed &&
        pc_worker_is_idle(self->worker))
        pc_flow_submit(self, PC_TASK_AWAIT_START);
    scene->making_safe = pc_worker_has(self->worker, PC_TASK_MAKE_SAFE);
    scene->surveying = pc_worker_has(self->worker, PC_TASK_SURVEY);
    g_signal_emit_by_name(self, "changed");
    if (self->closing && pc_worker_is_idle(self->worker)) {
        self->closing = FALSE;
        g_signal_emit_by_name(self, "closed");
    }
}

void
pc_flow_forget_panel(PcFlow *self)
{
    pc_worker_cancel(self->worker, PC_TASK_PREPARE);
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    pc_order_clear(&self->scene.order);
    self->scene.is_daily_check = FALSE;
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

    set_text(&scene->order.operator_name, scene->choices.operator_name);
    set_text(&scene->order.lot, scene->choices.lot);
    set_record(self, NULL);
    scene->run = (PcRunNews){0};
    scene->state = PC_FLOW_RUNNING;
    pc_flow_submit(self, PC_TASK_RUN);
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
    pc_flow_forget_panel(self);
    pc_flow_set_notice(self, notice, error);
}

void
pc_flow_choose_operator(PcFlow *self, const char *name)
{
    set_text(&self->scene.choices.operator_name, name);
    pc_flow_settle(self);
}

void
pc_flow_choose_lot(PcFlow *self, const char *lot)
{
    set_text(&self->scene.choices.lot, lot);
    pc_flow_settle(self);
}

void
pc_flow_begin_shift(PcFlow *self)
{
    if (pc_flow_is_running(self))
        return;
    g_clear_pointer(&self->engineer, g_free);
    self->scene.choices.shift_begun_ms = g_get_real_time() / 1000;
    pc_flow_submit(self, PC_TASK_READ_SHIFT);
    pc_flow_settle(self);
}

void
pc_flow_set_operator_monitor(PcFlow *self, const char *name)
{
    set_text(&self->operator_monitor, name);
}

void
pc_flow_take_history(PcFlow *self, GPtrArray *history)
{
    PcScene *scene = &self->scene;

    if (scene->history == history && scene->state == PC_FLOW_RETEST)
        return;
    if (scene->state != PC_FLOW_RETEST && scene->state != PC_FLOW_SCANNED)
        return;
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    g_clear_pointer(&scene->history, g_ptr_array_unref);
    scene->history = g_ptr_array_ref(history);
    scene->state = PC_FLOW_RETEST;
    pc_flow_settle(self);
}

void
pc_flow_give_reason(PcFlow *self, const char *reason)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(reason));

    if (self->scene.state != PC_FLOW_RETEST || *trimmed == '\0')
        return;
    set_text(&self->scene.order.retest_reason, trimmed);
    admit_panel(self);
    pc_flow_settle(self);
}

void
pc_flow_allow_skip(PcFlow *self, const char *engineer)
{
    if (self->worker == NULL || self->scene.state != PC_FLOW_PREPARING)
        return;
    set_text(&self->engineer, engineer);
    set_text(&self->scene.order.engineer, engineer);
    pc_worker_cancel(self->worker, PC_TASK_PREPARE);
    pc_flow_submit(self, PC_TASK_PREPARE);
    self->asking_engineer = FALSE;
}

void
pc_flow_end_asking(PcFlow *self)
{
    const gboolean unanswered = self->asking_engineer;

    self->asking_engineer = FALSE;
    if (!unanswered || self->worker == NULL || self->scene.state != PC_FLOW_PREPARING)
        return;
    refuse_panel(self, PC_NOTICE_NEEDS_ENGINEER, NULL);
    pc_flow_settle(self);
}

void
pc_flow_approve_edid(PcFlow *self, const PcRecord *record, const char *engineer)
{
    if (self->worker == NULL || self->closing)
        return;
    PcTask *task = pc_task_new(PC_TASK_APPROVE_EDID, &(PcOrder){0});

    task->record = pc_record_copy(record);
    task->order.engineer = g_strdup(engineer);
    pc_worker_cancel(self->worker, PC_TASK_AWAIT_START);
    pc_worker_submit(self->worker, task);
}

void
pc_flow_dismiss(PcFlow *self)
{
    if (!pc_flow_has_waiting_panel(self))
        return;
    refuse_panel(self, PC_NOTICE_NONE, NULL);
    pc_flow_settle(self);
}

void
pc_flow_start(PcFlow *self)
{
    if (self->scene.state != PC_FLOW_SCANNED)
        return;
    begin_run(self);
    pc_flow_settle(self);
}

void
pc_flow_answer(PcFlow *self, gboolean yes)
{
    if (self->scene.state == PC_FLOW_PROMPT)
        pc_worker_answer(self->worker, self->scene.run.prompt_id, yes, NULL);
}

void
pc_flow_answer_text(PcFlow *self, const char *text)
{
    if (self->scene.state == PC_FLOW_PROMPT)
        pc_worker_answer(self->worker, self->scene.run.prompt_id, TRUE, text);
}

void
pc_flow_stop(PcFlow *self)
{
    if (!pc_flow_is_running(self))
        return;
    self->scene.stopping = TRUE;
    pc_worker_cancel(self->worker, PC_TASK_RUN);
    pc_flow_settle(self);
}

static void
request(PcFlow *self, PcTaskKind kind)
{
    if (self->closing || pc_flow_is_running(self) || pc_worker_has(self->worker, kind))
        return;
    pc_flow_submit(self, kind);
    pc_flow_settle(self);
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
    pc_flow_set_notice(self, notice, error);
    pc_flow_settle(self);
}

void
pc_flow_close(PcFlow *self)
{
    self->closing = TRUE;
    self->scene.stopping = pc_flow_is_running(self);
    if (pc_flow_has_waiting_panel(self))
        pc_flow_forget_panel(self);
    pc_worker_cancel_all(self->worker);
    pc_flow_settle(self);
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
    pc_flow_settle(self);
}

static void
end_preparing(PcFlow *self, PcTask *task)
{
    PcScene *scene = &self->scene;

    if (task->power == PC_POWER_ON || task->power == PC_POWER_UNKNOWN) {
        refuse_panel(self, PC_NOTICE_MAY_BE_POWERED, NULL);
    } else if (pc_error_is(task->error, PC_ERROR_PERMISSION)) {
        const gboolean asked = self->asking_engineer;

        self->asking_engineer = TRUE;
        if (!asked)
            g_signal_emit_by_name(self, "needs-engineer");
    } else if (task->error != NULL) {
        set_error(&scene->fault, task->error);
        scene->state = PC_FLOW_REFUSED;
    } else if (task->history->len > 0) {
        scene->history = g_steal_pointer(&task->history);
        scene->state = PC_FLOW_RETEST;
    } else {
        scene->is_daily_check = task->is_daily_check;
        admit_panel(self);
    }
}

static void
end_waiting(PcFlow *self, const PcTask *task)
{
    self->button_failed = task->error != NULL;
    if (self->button_failed)
        pc_flow_set_notice(self, PC_NOTICE_STATION, task->error);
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
    pc_flow_submit(self, PC_TASK_READ_SHIFT);
    pc_flow_submit(self, PC_TASK_RECALL);
    if (stored)
        g_signal_emit_by_name(self, "stored");
}

static void
end_making_safe(PcFlow *self, const PcTask *task)
{
    self->scene.power = task->power;
    set_error(&self->scene.power_fault, task->error);
    if (task->error == NULL && self->scene.notice == PC_NOTICE_MAY_BE_POWERED)
        pc_flow_set_notice(self, PC_NOTICE_NONE, NULL);
    pc_flow_submit(self, PC_TASK_RECALL);
}

static void
end_task(PcTask *task, gpointer data)
{
    PcFlow *self = data;
    PcScene *scene = &self->scene;
    const gboolean wanted = !g_cancellable_is_cancelled(task->cancellable);

    if (task->kind == PC_TASK_RUN) {
        end_run(self, task);
    } else if (task->kind == PC_TASK_APPROVE_EDID) {
        pc_flow_set_notice(self, task->error == NULL ? PC_NOTICE_EDID_APPROVED : PC_NOTICE_EDID_REFUSED,
                           task->error);
    } else if (task->kind == PC_TASK_MAKE_SAFE) {
        end_making_safe(self, task);
    } else if (task->kind == PC_TASK_PREPARE && wanted) {
        end_preparing(self, task);
    } else if (task->kind == PC_TASK_AWAIT_START && wanted) {
        end_waiting(self, task);
    } else if (task->kind == PC_TASK_READ_SHIFT && task->error != NULL) {
        pc_flow_set_notice(self, PC_NOTICE_STATION, task->error);
    } else if (task->shift != NULL) {
        g_clear_pointer(&scene->shift, pc_shift_free);
        scene->shift = g_steal_pointer(&task->shift);
        scene->shift_revision++;
    } else if (task->instruments != NULL) {
        g_clear_pointer(&scene->instruments, g_ptr_array_unref);
        scene->instruments = g_steal_pointer(&task->instruments);
        scene->instruments_revision++;
    }
    pc_flow_settle(self);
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
    pc_flow_submit(self, PC_TASK_READ_SHIFT);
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
    g_free(self->engineer);
    G_OBJECT_CLASS(pc_flow_parent_class)->finalize(object);
}

static void
pc_flow_class_init(PcFlowClass *klass)
{
    static const char *const signals[] = {"changed", "starting", "stored", "closed", "needs-engineer"};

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
