#include "terminal-run.h"

#include "drift-view.h"
#include "lot-news.h"
#include "signals.h"
#include "terminal-operator.h"

struct PcTerminalRun {
    PcInspection *inspection;
    PcView view;
    PcSignals *signals;
    PcProgress progress;
    PcOperator *person;
    PcLotNews *lot_news;
    PcExit code;
    guint count;
    guint panels; /* the same, without reference panels */
    guint verdicts[PC_OUTCOME_FAIL + 1];
    guint with_deviations;
    GPtrArray *models; /* char: of the panels */
    char *station;
};

/* One that has expired refuses the runs that need it, in the same words. */
static void
warn_of_calibration(const PcBench *bench)
{
    for (int role = 0; role < PC_N_ROLES; role++) {
        const PcInstrument *instrument = bench->instruments[role];

        if (instrument != NULL &&
            pc_certificate_state(&instrument->certificate, NULL) == PC_CERTIFICATE_DUE_SOON) {
            g_autofree char *text = pc_certificate_describe(&instrument->certificate, instrument->role->name);
            pc_say("warning: %s: %s", instrument->role->name, text);
        }
    }
}

static void
tell_of_recovery(PcInspection *inspection)
{
    for (char *note; (note = pc_inspection_take_note(inspection)) != NULL; g_free(note))
        pc_say("%s", note);
}

/* A bench that cannot be confirmed off is no refusal yet: the run tries again, and records why. */
static gboolean
take_bench(PcInspection *inspection, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (!pc_station_claim(pc_inspection_station(inspection), error))
        return FALSE;
    if (!pc_inspection_take_bench(inspection, &fault))
        pc_say("warning: %s", fault->message);
    return TRUE;
}

PcTerminalRun *
pc_terminal_run_new(PcInspection *inspection, PcView view, GError **error)
{
    PcStation *station = pc_inspection_station(inspection);
    const PcFixture *fixture = pc_station_bench(station)->fixture;
    g_autoptr(PcSignals) signals = pc_signals_new();
    PcTerminalRun *self;

    if (!take_bench(inspection, error) || pc_inspection_store(inspection, error) == NULL)
        return NULL;
    tell_of_recovery(inspection);
    warn_of_calibration(pc_station_bench(station));
    self = g_new0(PcTerminalRun, 1);
    self->inspection = inspection;
    self->view = view;
    self->models = g_ptr_array_new_with_free_func(g_free);
    self->lot_news = pc_lot_news_new(pc_inspection_store(inspection, NULL));
    self->signals = g_steal_pointer(&signals);
    if (pc_station_sim_bench(station) == NULL)
        pc_signals_watch_output(self->signals);
    /* On the embedded bench a run is over at once, and a line a step would only bury the verdicts. */
    self->progress.silent_in_log = pc_station_sim_bench(station) != NULL;
    self->person =
        pc_terminal_operator_new(&self->progress, fixture != NULL && pc_fixture_has(fixture, PC_LINE_START));
    return self;
}

void
pc_terminal_run_free(PcTerminalRun *self)
{
    pc_terminal_operator_free(self->person);
    pc_lot_news_free(self->lot_news);
    pc_signals_free(self->signals);
    g_ptr_array_unref(self->models);
    g_free(self->station);
    g_free(self);
}

GCancellable *
pc_terminal_run_cancellable(const PcTerminalRun *self)
{
    return pc_signals_cancellable(self->signals);
}

void
pc_terminal_run_raise(PcTerminalRun *self, PcExit code)
{
    self->code = MAX(self->code, code);
}

PcExit
pc_terminal_run_exit_code(const PcTerminalRun *self)
{
    return self->code;
}

guint
pc_terminal_run_count(const PcTerminalRun *self)
{
    return self->count;
}

static gboolean
give_up(PcTerminalRun *self, PcExit code, const GError *error)
{
    pc_say("%s", error->message);
    pc_terminal_run_raise(self, pc_error_is(error, PC_ERROR_CANCELLED) ? PC_EXIT_ERROR : code);
    return FALSE;
}

gboolean
pc_terminal_run_await_load(PcTerminalRun *self, const PcSpecimen *specimen)
{
    g_autoptr(GError) error = NULL;

    if (pc_inspection_await_load(self->inspection, specimen, self->person, pc_terminal_run_cancellable(self),
                                 &error))
        return TRUE;
    g_prefix_error(&error, "%s was not tested: ", specimen->label->serial);
    return give_up(self, PC_EXIT_REFUSED, error);
}

static void
show_event(const PcEvent *event, gpointer data)
{
    PcTerminalRun *self = data;

    if (!pc_terminal_operator_is_asking(self->person))
        pc_progress_update(&self->progress, event);
}

static void
show_stored(PcTerminalRun *self, const PcRecord *record)
{
    pc_run_view_print(record, self->view);
    self->count++;
    if (record->purpose == PC_PURPOSE_PRODUCTION) {
        pc_lot_news_tell(self->lot_news, record);
        self->panels++;
        self->verdicts[record->verdict]++;
        self->with_deviations += record->deviations->len > 0;
        if (!g_ptr_array_find_with_equal_func(self->models, record->model.name, g_str_equal, NULL))
            g_ptr_array_add(self->models, g_strdup(record->model.name));
        if (self->station == NULL)
            self->station = g_strdup(record->station);
    }
    if (record->verdict != PC_OUTCOME_PASS)
        pc_terminal_run_raise(self, record->verdict == PC_OUTCOME_FAIL ? PC_EXIT_FAILED : PC_EXIT_ERROR);
}

static void
warn_of_power(PcTerminalRun *self)
{
    g_autoptr(GString) text = g_string_new(NULL);

    pc_append_styled(text, stderr, PC_STYLE_ALARM, "DO NOT UNPLUG THE PANEL: it may still be powered.");
    fprintf(stderr, "%s Switch the supply off by hand first.\n", text->str);
    pc_terminal_run_raise(self, PC_EXIT_ERROR);
}

gboolean
pc_terminal_run_test(PcTerminalRun *self, const PcSpecimen *specimen)
{
    const PcFrontEnd front_end = {.person = self->person, .on_event = show_event, .data = self};
    GCancellable *cancellable = pc_terminal_run_cancellable(self);
    g_autoptr(PcRecord) record = NULL;
    g_autoptr(GError) error = NULL;
    PcRunStatus status;

    if (specimen->label->folded)
        pc_say("the scan was taken as %s; check Caps Lock and the input method", specimen->label->serial);
    status = pc_inspection_run(self->inspection, specimen, &front_end, cancellable, &record, &error);
    pc_progress_clear(&self->progress);
    tell_of_recovery(self->inspection);
    if (status == PC_RUN_STORED)
        show_stored(self, record);
    else
        give_up(self, status == PC_RUN_REFUSED ? PC_EXIT_REFUSED : PC_EXIT_ERROR, error);
    if (pc_inspection_may_be_powered(self->inspection)) {
        warn_of_power(self);
        return FALSE;
    }
    return status == PC_RUN_STORED && !pc_output_failed();
}

void
pc_terminal_run_print_tally(const PcTerminalRun *self)
{
    static const struct {
        PcOutcome verdict;
        const char *words;
    } parts[] = {
        {PC_OUTCOME_PASS, "passed"},
        {PC_OUTCOME_FAIL, "failed"},
        {PC_OUTCOME_ERROR, "ended in error"},
        {PC_OUTCOME_ABORTED, "aborted"},
    };
    g_autoptr(GString) out = g_string_new("\n");
    const char *separator = ": ";

    if (self->view == PC_VIEW_JSON || self->panels == 0)
        return;
    pc_append(out, PC_STYLE_STRONG, "%u %s", self->panels, self->panels == 1 ? "panel" : "panels");
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (self->verdicts[parts[i].verdict] == 0)
            continue;
        g_string_append(out, separator);
        pc_append(out, pc_outcome_style(parts[i].verdict), "%u %s", self->verdicts[parts[i].verdict],
                  parts[i].words);
        separator = ", ";
    }
    if (pc_station_is_simulated(pc_inspection_station(self->inspection)))
        pc_append(out, PC_STYLE_CAUTION, "  SIMULATED");
    if (self->with_deviations > 0)
        pc_append(out, PC_STYLE_CAUTION, "  %u with deviations", self->with_deviations);
    g_string_append_c(out, '\n');
    pc_print(out->str);
}

void
pc_terminal_run_say_drifts(const PcTerminalRun *self)
{
    PcStore *store = pc_inspection_store(self->inspection, NULL);

    for (guint i = 0; store != NULL && i < self->models->len; i++)
        pc_drift_notices_say(store, self->models->pdata[i], self->station);
}
