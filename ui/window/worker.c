#include "worker.h"

#include <locale.h>

#define NEWS_DELAY_MS 40

struct PcWorker {
    PcOperator person;
    PcPort *port;
    PcWorkerListener listener;
    GThreadPool *thread;
    locale_t english;  /* records quote the system's messages, and hold no other language or decimal sign */
    GQueue unreported; /* PcTask; the main thread's alone */

    GMutex lock;    /* for all below */
    guint finished; /* how many of the unreported, from the head */
    PcRunNews news;
    gboolean has_news;
    guint prompts;
    PcAnswer answer;
    char *answer_text;
    guint report_source;
};

void
pc_order_clear(PcOrder *self)
{
    g_clear_pointer(&self->scan, g_bytes_unref);
    g_free(self->serial);
    g_free(self->operator_name);
    g_free(self->lot);
    g_free(self->retest_reason);
    g_free(self->engineer);
    g_free(self->sample_fault);
    *self = (PcOrder){0};
}

PcTask *
pc_task_new(PcTaskKind kind, const PcOrder *order)
{
    PcTask *self = g_new0(PcTask, 1);

    self->kind = kind;
    self->cancellable = g_cancellable_new();
    if (order->scan != NULL)
        self->order = (PcOrder){
            .model = order->model,
            .plan = order->plan,
            .scan = g_bytes_ref(order->scan),
            .serial = g_strdup(order->serial),
            .operator_name = g_strdup(order->operator_name),
            .lot = g_strdup(order->lot),
            .retest_reason = g_strdup(order->retest_reason),
            .engineer = g_strdup(order->engineer),
            .sample_fault = g_strdup(order->sample_fault),
        };
    return self;
}

static void
free_task(gpointer data)
{
    PcTask *task = data;

    g_object_unref(task->cancellable);
    pc_order_clear(&task->order);
    g_free(task->operator_monitor);
    g_clear_error(&task->error);
    g_clear_pointer(&task->record, pc_record_free);
    g_clear_pointer(&task->history, g_ptr_array_unref);
    g_clear_pointer(&task->instruments, g_ptr_array_unref);
    g_clear_pointer(&task->shift, pc_shift_free);
    g_free(task);
}

static gboolean
report(gpointer data)
{
    PcWorker *self = data;

    g_mutex_lock(&self->lock);
    PcRunNews news = self->news;
    const gboolean has_news = self->has_news;
    const guint finished = self->finished;
    self->news.record = NULL;
    self->has_news = FALSE;
    self->finished = 0;
    self->report_source = 0;
    g_mutex_unlock(&self->lock);

    if (has_news)
        self->listener.on_news(&news, self->listener.data);
    g_clear_pointer(&news.record, pc_record_free);
    for (guint i = 0; i < finished; i++) {
        PcTask *task = g_queue_pop_head(&self->unreported);

        self->listener.on_done(task, self->listener.data);
        free_task(task);
    }
    return G_SOURCE_REMOVE;
}

/* With the lock held. */
static void
schedule_report(PcWorker *self, guint delay_ms)
{
    if (self->report_source == 0)
        self->report_source = g_timeout_add(delay_ms, report, self);
}

static void
publish_news(PcWorker *self)
{
    self->has_news = TRUE;
    schedule_report(self, NEWS_DELAY_MS);
}

static void
take_event(const PcEvent *event, gpointer data)
{
    PcWorker *self = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (event->kind != PC_EVENT_PROGRESS && event->kind != PC_EVENT_POWER) {
        g_clear_pointer(&self->news.record, pc_record_free);
        self->news.record = pc_record_copy(event->record);
        self->news.step = event->step != NULL && event->kind != PC_EVENT_STEP_ENDED
                              ? g_intern_string(event->step->id)
                              : NULL;
    }
    self->news.power = event->power;
    self->news.elapsed_s = event->elapsed_s;
    self->news.remaining_s = event->remaining_s;
    publish_news(self);
}

static void
show_prompt(PcOperator *person, const PcPrompt *prompt)
{
    PcWorker *self = (PcWorker *)person;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->answer = PC_ANSWER_PENDING;
    self->news.prompt_id = ++self->prompts;
    self->news.prompt = *prompt;
    self->news.prompt.subject = g_intern_string(prompt->subject);
    self->news.prompt.detail = g_intern_string(prompt->detail);
    publish_news(self);
}

static PcAnswer
poll_answer(PcOperator *person)
{
    PcWorker *self = (PcWorker *)person;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return self->answer;
}

static void
hide_prompt(PcOperator *person)
{
    PcWorker *self = (PcWorker *)person;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->news.prompt_id = 0;
    publish_news(self);
}

static char *
answer_text(PcOperator *person)
{
    PcWorker *self = (PcWorker *)person;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return g_steal_pointer(&self->answer_text);
}

void
pc_worker_answer(PcWorker *self, guint prompt_id, gboolean yes, const char *text)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (prompt_id == 0 || prompt_id != self->news.prompt_id || self->answer != PC_ANSWER_PENDING)
        return;
    self->answer = yes ? PC_ANSWER_YES : PC_ANSWER_NO;
    g_free(self->answer_text);
    self->answer_text = g_strdup(text);
}

static gboolean
remember_run(const PcRecord *record, gpointer history, GError **error)
{
    g_ptr_array_insert(history, 0, pc_record_copy(record));
    return TRUE;
}

static void
prepare(PcPort *port, PcTask *task)
{
    const PcFilter filter = {.serial = task->order.serial};
    PcStore *store = port->check(port, &task->order, &task->is_daily_check, &task->error)
                         ? port->store(port, &task->error)
                         : NULL;

    task->history = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);
    /* A reference panel needs no reason to be measured again. */
    if (store != NULL && !task->is_daily_check)
        pc_store_foreach(store, &filter, remember_run, task->history, &task->error);
}

static void
read_shift(PcPort *port, PcTask *task)
{
    PcStore *store = port->store(port, &task->error);

    if (store != NULL)
        task->shift = pc_shift_read(store, task->shift_begun_ms, g_get_real_time() / 1000, &task->error);
}

static void
perform(gpointer item, gpointer data)
{
    PcTask *task = item;
    PcWorker *self = data;
    PcPort *port = self->port;
    const PcFrontEnd front_end = {.person = &self->person, .on_event = take_event, .data = self};

    uselocale(self->english);
    port->set_operator_monitor(port, task->operator_monitor);
    switch (task->kind) {
    case PC_TASK_MAKE_SAFE:
        port->make_safe(port, &task->error);
        break;
    case PC_TASK_APPROVE_EDID:
        port->approve_edid(port, task->record, task->order.engineer, &task->error);
        break;
    case PC_TASK_READ_SHIFT:
        read_shift(port, task);
        break;
    case PC_TASK_PREPARE:
        prepare(port, task);
        break;
    case PC_TASK_AWAIT_START:
        port->await_start(port, &task->order, task->cancellable, &task->error);
        break;
    case PC_TASK_RUN:
        task->record =
            port->run(port, &task->order, &front_end, task->cancellable, &task->tested, &task->error);
        break;
    case PC_TASK_RECALL:
    case PC_TASK_SURVEY:
        task->instruments = port->survey(port, task->kind == PC_TASK_SURVEY, task->cancellable);
        break;
    }
    task->power = port->power(port);
    uselocale(LC_GLOBAL_LOCALE);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->finished++;
    schedule_report(self, 0);
}

PcWorker *
pc_worker_new(PcPort *port, PcWorkerListener listener)
{
    PcWorker *self = g_new0(PcWorker, 1);

    self->person =
        (PcOperator){.show = show_prompt, .poll = poll_answer, .hide = hide_prompt, .text = answer_text};
    self->port = port;
    self->listener = listener;
    self->english = newlocale(LC_MESSAGES_MASK | LC_NUMERIC_MASK, "C", duplocale(LC_GLOBAL_LOCALE));
    g_mutex_init(&self->lock);
    self->thread = g_thread_pool_new(perform, self, 1, TRUE, NULL);
    return self;
}

void
pc_worker_free(PcWorker *self)
{
    pc_worker_cancel_all(self);
    g_thread_pool_free(self->thread, FALSE, TRUE);
    g_clear_handle_id(&self->report_source, g_source_remove);
    g_queue_clear_full(&self->unreported, free_task);
    g_clear_pointer(&self->news.record, pc_record_free);
    g_clear_pointer(&self->english, freelocale);
    g_free(self->answer_text);
    g_mutex_clear(&self->lock);
    g_free(self);
}

void
pc_worker_submit(PcWorker *self, PcTask *task)
{
    g_queue_push_tail(&self->unreported, task);
    g_thread_pool_push(self->thread, task, NULL);
}

void
pc_worker_cancel(PcWorker *self, PcTaskKind kind)
{
    for (const GList *link = self->unreported.head; link != NULL; link = link->next) {
        const PcTask *task = link->data;

        if (task->kind == kind)
            g_cancellable_cancel(task->cancellable);
    }
}

void
pc_worker_cancel_all(PcWorker *self)
{
    for (const GList *link = self->unreported.head; link != NULL; link = link->next)
        g_cancellable_cancel(((const PcTask *)link->data)->cancellable);
}

gboolean
pc_worker_has(const PcWorker *self, PcTaskKind kind)
{
    for (const GList *link = self->unreported.head; link != NULL; link = link->next)
        if (((const PcTask *)link->data)->kind == kind)
            return TRUE;
    return FALSE;
}

gboolean
pc_worker_is_idle(const PcWorker *self)
{
    return self->unreported.length == 0;
}
