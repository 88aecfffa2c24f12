#include "cures.h"

#include "bench.h"

#include <grp.h>
#include <sys/stat.h>

#define QUIET_MS 100

char *
pc_cure_permission(const char *path)
{
    const mode_t group_access = S_IRGRP | S_IWGRP;
    struct stat status;
    struct group entry;
    struct group *group = NULL;
    char buffer[16384];

    if (stat(path, &status) != 0)
        return NULL;
    if (status.st_gid == 0 || (status.st_mode & group_access) != group_access)
        return g_strdup_printf("no group but root's may use %s; add a udev rule that gives it a GROUP and "
                               "MODE=\"0660\", and join that group",
                               path);
    if (getgrgid_r(status.st_gid, &entry, buffer, sizeof buffer, &group) != 0 || group == NULL)
        return g_strdup_printf("join the group with number %u, and log in again", (guint)status.st_gid);
    if (g_strv_contains((const char *const *)group->gr_mem, g_get_user_name()))
        return g_strdup_printf("%s has joined group %s, but not in this login; log in again",
                               g_get_user_name(), group->gr_name);
    return g_strdup_printf("run `sudo usermod -aG %s %s`, and log in again", group->gr_name,
                           g_get_user_name());
}

static gboolean
same_line(const PcLineSettings *a, const PcLineSettings *b)
{
    return a->baud == b->baud && a->data_bits == b->data_bits && a->parity == b->parity &&
           a->stop_bits == b->stop_bits && !a->rts_cts == !b->rts_cts;
}

static void
add_guess(GArray *guesses, PcLineSettings line)
{
    for (guint i = 0; i < guesses->len; i++) {
        if (same_line(&g_array_index(guesses, PcLineSettings, i), &line))
            return;
    }
    g_array_append_val(guesses, line);
}

/* Returns (transfer full): the file's own settings, then the others, likeliest first. */
static GArray *
guess_lines(const PcInstrument *instrument)
{
    static const int bauds[] = {9600, 19200, 38400, 57600, 115200, 4800, 2400};
    GArray *guesses = g_array_new(FALSE, FALSE, sizeof(PcLineSettings));
    PcLineSettings line = instrument->line;

    add_guess(guesses, line);
    add_guess(guesses, instrument->driver->line);
    line.rts_cts = FALSE; /* a cable of three wires */
    add_guess(guesses, line);
    for (gsize i = 0; i < G_N_ELEMENTS(bauds); i++) {
        line = instrument->driver->line;
        line.baud = bauds[i];
        add_guess(guesses, line);
    }
    add_guess(guesses, (PcLineSettings){instrument->line.baud, 8, PC_PARITY_NONE, 1, FALSE});
    add_guess(guesses, (PcLineSettings){instrument->line.baud, 7, PC_PARITY_EVEN, 1, FALSE});
    add_guess(guesses, (PcLineSettings){instrument->line.baud, 7, PC_PARITY_ODD, 1, FALSE});
    return guesses;
}

static char *
describe_change(const PcInstrument *instrument, const PcLineSettings *line)
{
    static const char *const parities[] = {
        [PC_PARITY_NONE] = "none", [PC_PARITY_EVEN] = "even", [PC_PARITY_ODD] = "odd"};
    const PcLineSettings *named = &instrument->line;
    GString *text = g_string_new("it answers at other line settings; set");

    if (line->baud != named->baud)
        g_string_append_printf(text, " baud=%d", line->baud);
    if (line->data_bits != named->data_bits)
        g_string_append_printf(text, " data_bits=%d", line->data_bits);
    if (line->parity != named->parity)
        g_string_append_printf(text, " parity=%s", parities[line->parity]);
    if (line->stop_bits != named->stop_bits)
        g_string_append_printf(text, " stop_bits=%d", line->stop_bits);
    if (!line->rts_cts != !named->rts_cts)
        g_string_append_printf(text, " rts_cts=%s", line->rts_cts ? "true" : "false");
    g_string_append_printf(text, " under [%s]", instrument->role->name);
    return g_string_free(text, FALSE);
}

/* The guess before may have left half a command in the instrument, which would spoil the next. */
static void
end_stray_command(const PcInstrument *instrument, GCancellable *cancellable)
{
    g_autoptr(PcStream) stream =
        pc_host_open_stream(instrument->host, instrument->port, &instrument->line, cancellable, NULL);

    if (stream != NULL && pc_stream_write_line(stream, "", "\r\n", cancellable, NULL))
        pc_stream_drain(stream, QUIET_MS, cancellable, NULL);
}

/* That ending is itself stray to some makes, so a reply of any kind earns a second try. */
static gboolean
answers(PcInstrument *instrument, GCancellable *cancellable)
{
    end_stray_command(instrument, cancellable);

    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_instrument_connect(instrument, cancellable, &fault) ||
        (!pc_error_is(fault, PC_ERROR_TIMEOUT) && pc_instrument_connect(instrument, cancellable, NULL));

    pc_instrument_disconnect(instrument);
    return ok;
}

char *
pc_cure_line_settings(PcInstrument *instrument, GCancellable *cancellable)
{
    const PcLineSettings named = instrument->line;

    if (pc_address_is_remote(instrument->port))
        return NULL;

    g_autoptr(GArray) guesses = guess_lines(instrument);
    for (guint i = 1; i < guesses->len; i++) {
        const PcLineSettings *guess = &g_array_index(guesses, PcLineSettings, i);

        instrument->line = *guess;
        const gboolean fits = answers(instrument, cancellable);
        instrument->line = named;
        if (fits)
            return describe_change(instrument, guess);
    }
    return NULL;
}

static char *
try_driver(const PcInstrument *named, const PcRoleClass *role, const PcDriver *driver,
           GCancellable *cancellable)
{
    g_autofree char *text =
        g_strdup_printf("[%s]\ndriver=%s\nport=%s\n", role->name, driver->name, named->port);
    g_autoptr(PcIni) ini = pc_ini_parse("a guess", text, NULL);
    g_autoptr(PcInstrument) guess = ini != NULL ? pc_instrument_new(role, named->host, ini) : NULL;

    if (guess == NULL)
        return NULL;
    /* Settings that somebody chose describe the instrument, whichever make it is. */
    if (role == named->role && !same_line(&named->line, &named->driver->line))
        guess->line = named->line;
    if (!answers(guess, cancellable))
        return NULL;
    if (role == named->role)
        return g_strdup_printf("%s answers there; set driver=%s under [%s]", guess->identity, driver->name,
                               role->name);
    return g_strdup_printf("%s answers there; that port belongs under [%s], with driver=%s", guess->identity,
                           role->name, driver->name);
}

static char *
try_role(const PcInstrument *named, const PcRoleClass *role, GCancellable *cancellable)
{
    char *cure = NULL;

    for (const PcDriver *const *driver = role->drivers; cure == NULL && *driver != NULL; driver++) {
        if (*driver != named->driver && (*driver)->has_port)
            cure = try_driver(named, role, *driver, cancellable);
    }
    return cure;
}

char *
pc_cure_driver(const PcInstrument *instrument, GCancellable *cancellable)
{
    static const PcRoleClass *const roles[] = {&pc_supply_role, &pc_scope_role, &pc_stage_role,
                                               &pc_colorimeter_role};
    char *cure = try_role(instrument, instrument->role, cancellable);

    for (gsize i = 0; cure == NULL && i < G_N_ELEMENTS(roles); i++) {
        if (roles[i] != instrument->role)
            cure = try_role(instrument, roles[i], cancellable);
    }
    return cure;
}
