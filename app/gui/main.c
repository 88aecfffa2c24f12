#include "console.h"
#include "display-loss.h"
#include "guard.h"
#include "gui-options.h"
#include "inspection-port.h"
#include "options.h"
#include "process.h"
#include "signals.h"
#include "theme.h"
#include "window.h"
#include "words.h"

#define COMMAND_POLL_MS 250

typedef struct {
    gboolean finished;
    gboolean restart;
} Ending;

static void
note_ending(PcWindow *window, gboolean restart, Ending *ending)
{
    *ending = (Ending){.finished = TRUE, .restart = restart};
}

static gboolean
quit_on_signal(GCancellable *cancellable, gpointer window)
{
    pc_window_quit(window);
    return G_SOURCE_REMOVE;
}

/* The options first, then what is remembered. A real station is never given a model by chance. */
static PcFlow *
start_flow(PcInspection *inspection, PcPort *port, const PcArgs *args, const PcPreferences *preferences)
{
    const char *model = pc_args_value(args, "model");
    PcChoices choices = {
        .model = model != NULL ? pc_catalog_model(port->catalog, model, NULL) : NULL,
        .plan = pc_args_has(args, "plan") ? pc_inspection_plan(inspection) : NULL,
        .operator_name = pc_name_trim(pc_args_value(args, "operator")),
        .lot = pc_name_trim(pc_args_value(args, "lot")),
    };

    pc_preferences_recall(preferences, port, &choices);
    if (choices.plan == NULL)
        choices.plan = pc_inspection_plan(inspection);
    if (choices.model == NULL && port->sample_faults != NULL)
        choices.model = pc_catalog_models(port->catalog)->pdata[0];

    PcFlow *flow = pc_flow_new(port, &choices, pc_args_has(args, "auto-start"));
    g_free(choices.operator_name);
    g_free(choices.lot);
    return flow;
}

/* Returns whether to start anew. */
static gboolean
show_window(PcFlow *flow, PcPreferences *preferences, GCancellable *signalled)
{
    GtkWidget *window = pc_window_new(flow, preferences);
    g_autoptr(GSource) signal = g_cancellable_source_new(signalled);
    Ending ending = {0};

    g_signal_connect(window, "finished", G_CALLBACK(note_ending), &ending);
    g_source_set_callback(signal, G_SOURCE_FUNC(quit_on_signal), window, NULL);
    g_source_attach(signal, NULL);
    /* The worker has usually finished by now; with its news taken first, the window is laid out once. */
    g_main_context_iteration(NULL, FALSE);
    gtk_window_present(GTK_WINDOW(window));
    while (!ending.finished)
        g_main_context_iteration(NULL, TRUE);
    g_source_destroy(signal);
    gtk_window_destroy(GTK_WINDOW(window));
    return ending.restart;
}

typedef struct {
    PcAfterVerdict *command; /* nullable */
    PcFlow *flow;
} CommandWatch;

/* A failure waits its turn behind any other warning. */
static gboolean
show_command_failure(gpointer data)
{
    const CommandWatch *watch = data;
    const PcNotice shown = pc_flow_scene(watch->flow)->notice;
    const gboolean has_room =
        shown == PC_NOTICE_NONE || shown == PC_NOTICE_MODEL_SCANNED || shown == PC_NOTICE_AFTER_VERDICT;
    g_autoptr(GError) failure = has_room ? pc_after_verdict_take_failure(watch->command) : NULL;

    if (failure != NULL)
        pc_flow_notify(watch->flow, PC_NOTICE_AFTER_VERDICT, failure);
    return G_SOURCE_CONTINUE;
}

static PcExit
exit_code_of(const PcScene *scene)
{
    const gboolean may_be_powered = scene->power == PC_POWER_ON || scene->power == PC_POWER_UNKNOWN;

    if (scene->state == PC_FLOW_NOT_STORED)
        pc_say("%s", scene->fault->message);
    if (may_be_powered)
        pc_say("DO NOT UNPLUG THE PANEL: it may still be powered. Switch the supply off by hand first.");
    return may_be_powered || scene->state == PC_FLOW_NOT_STORED ? PC_EXIT_ERROR : PC_EXIT_OK;
}

static PcExit
run(const PcArgs *args, gboolean *restart, GError **error)
{
    g_autofree char *path = g_build_filename(g_get_user_config_dir(), "panelcheck", "window.ini", NULL);
    g_autoptr(PcPreferences) preferences = pc_preferences_load(path);
    g_autofree char *language = pc_preferences_look(preferences, "language");
    g_autoptr(PcInspection) inspection = pc_gui_open_inspection(args, error);

    if (inspection == NULL)
        return PC_EXIT_REFUSED;
    if (language != NULL)
        g_setenv("LANGUAGE", language, TRUE);
    const gboolean own_theme = pc_theme_prepare();
    pc_words_init();

    g_autofree PcPort *port = pc_inspection_port_new(inspection);
    g_autoptr(PcSignals) signals = pc_signals_new();
    if (pc_args_has(args, "central"))
        port->central = pc_args_value(args, "central");
    if (!gtk_init_check()) {
        pc_fail(error, PC_ERROR_NOT_FOUND,
                "there is no display to open the window on; start it from a desktop, or set DISPLAY or "
                "WAYLAND_DISPLAY. `panelcheck run` and `panelcheck batch` need none");
        return PC_EXIT_REFUSED;
    }
    adw_init();
    if (own_theme)
        pc_theme_load();

    g_autoptr(PcFlow) flow = start_flow(inspection, port, args, preferences);
    CommandWatch watch = {pc_inspection_after_verdict(inspection), flow};
    guint watching = watch.command != NULL ? g_timeout_add(COMMAND_POLL_MS, show_command_failure, &watch) : 0;

    pc_display_loss_guard(flow);
    *restart = show_window(flow, preferences, pc_signals_cancellable(signals));
    g_clear_handle_id(&watching, g_source_remove);
    return exit_code_of(pc_flow_scene(flow));
}

/* GTK reads its language once. The window has remembered the choices, which may be newer than the options. */
static void
start_anew(const PcArgs *args, GError **error)
{
    static const char *const remembered[] = {"model", "plan", "lot", "operator", NULL};
    g_autofree char *program = g_file_read_link("/proc/self/exe", error);

    if (program != NULL)
        pc_gui_exec(program, args, remembered, error);
}

int
main(int argc, char **argv)
{
    const PcSyntax syntax = PC_GUI_SYNTAX;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcArgs) args = NULL;
    char command[] = "gui";
    gboolean restart = FALSE;
    PcExit code = PC_EXIT_REFUSED;

    pc_process_prepare();
    if (pc_guard_is_called(argc, argv))
        return pc_guard_main();
    g_set_prgname("panelcheck-gui");
    if (argc == 0)
        return code;
    argv[0] = command;
    args = pc_args_parse(&syntax, PC_GUI_SUMMARY, argv, &error);
    if (args != NULL && pc_args_help(args) != NULL) {
        pc_print(pc_args_help(args));
        return PC_EXIT_OK;
    }
    if (args != NULL && pc_options_check_encoding(args, &error))
        code = run(args, &restart, &error);
    if (restart)
        start_anew(args, &error);
    if (error != NULL)
        pc_say("%s", error->message);
    return (int)code;
}
