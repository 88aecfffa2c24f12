#include "engineer-input.h"

#include "results.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#define LINE_MAX_BYTES 1024
#define CTRL_C '\003'

const PcOption pc_options_engineer[] = {
    {"engineer", "NAME", "Who allows it, once engineers are enrolled (default: ask)"},
    {"pin-file", "FILE", "Read that engineer's PIN from a file, or from /dev/fd/N (default: ask)"},
    {NULL},
};

/* A file that --db names may be of either kind. */
PcStore *
pc_engineer_open_store(const PcArgs *args, GError **error)
{
    const gboolean simulated = pc_args_has(args, "sim");
    g_autofree char *path = pc_results_path(pc_args_value(args, "db"), simulated, error);

    if (path == NULL)
        return NULL;
    return pc_args_has(args, "db") && !simulated ? pc_store_open_either(path, error)
                                                 : pc_store_open(path, simulated, error);
}

/* A byte at a time, so that no buffer keeps a copy and a pipe keeps what follows. NULL if there is nothing,
 * or after Ctrl-C. */
static PcPin *
read_line(int fd)
{
    g_autoptr(PcPin) line = g_malloc0(LINE_MAX_BYTES + 1);
    char byte = '\0';

    for (gsize i = 0; i < LINE_MAX_BYTES && read(fd, &byte, 1) == 1 && byte != '\n' && byte != CTRL_C; i++)
        line[i] = byte;
    g_strstrip(line);
    return byte != CTRL_C && *line != '\0' ? g_steal_pointer(&line) : NULL;
}

static PcPin *
read_file(const char *path, const char *option, GError **error)
{
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    /* The path is not quoted: it may be the PIN itself. */
    if (fd < 0) {
        pc_fail(error, PC_ERROR_INVALID, "cannot open the file of --%s: %s; name a file that holds the PIN",
                option, g_strerror(errno));
        return NULL;
    }
    PcPin *pin = read_line(fd);

    close(fd);
    if (pin == NULL)
        pc_fail(error, PC_ERROR_INVALID, "the file of --%s has no PIN; put it on the first line", option);
    return pin;
}

/* Ctrl-C ends the line in place of the program, so that the echo comes back. */
static PcPin *
read_terminal(int fd, const struct termios *usual, const char *prompt, gboolean echo)
{
    struct termios asking = *usual;

    asking.c_lflag = (asking.c_lflag & ~(tcflag_t)(ISIG | (echo ? 0 : ECHO))) | ICANON | ECHONL;
    asking.c_cc[VEOL] = CTRL_C;
    if (tcsetattr(fd, TCSAFLUSH, &asking) != 0)
        return NULL;
    fputs(prompt, stderr);
    PcPin *line = read_line(fd);

    tcsetattr(fd, TCSANOW, usual);
    return line;
}

/* At the terminal that shows our messages, since standard input may carry scans. */
static PcPin *
ask(const char *prompt, gboolean echo, const char *options, GError **error)
{
    char path[256];
    const int fd =
        ttyname_r(STDERR_FILENO, path, sizeof path) == 0 ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY) : -1;
    struct termios usual;
    PcPin *line = NULL;

    if (fd < 0 || tcgetattr(fd, &usual) != 0)
        pc_fail(error, PC_ERROR_PERMISSION, "there is no terminal to ask at; give %s", options);
    else if ((line = read_terminal(fd, &usual, prompt, echo)) == NULL)
        pc_fail(error, PC_ERROR_PERMISSION, "nothing was entered");
    if (fd >= 0)
        close(fd);
    return line;
}

static gboolean
identify(const PcArgs *args, PcStore *store, const char *act, char **engineer, GError **error)
{
    static const char options[] = "--engineer NAME and --pin-file FILE";
    const char *path = pc_args_value(args, "pin-file");
    g_autofree char *prompt = g_strdup_printf("Engineer who allows %s: ", act);
    g_autoptr(PcPin) name = pc_args_has(args, "engineer") ? g_strdup(pc_args_value(args, "engineer"))
                                                          : ask(prompt, TRUE, options, error);
    g_autoptr(PcPin) pin = NULL;

    if (name == NULL)
        return FALSE;
    pin = path != NULL ? read_file(path, "pin-file", error) : ask("PIN: ", FALSE, options, error);
    if (pin == NULL || !pc_store_authorise(store, name, pin, error))
        return FALSE;
    *engineer = g_strdup(name);
    return TRUE;
}

gboolean
pc_engineer_ask(const PcArgs *args, PcStore *store, const char *act, char **engineer, GError **error)
{
    gboolean needed = TRUE;

    *engineer = NULL;
    if (!pc_store_has_engineers(store, &needed, error))
        return FALSE;
    if (!needed || identify(args, store, act, engineer, error))
        return TRUE;
    g_prefix_error(error, "%s needs an engineer: ", act);
    return FALSE;
}

gboolean
pc_engineer_ask_to_skip(const PcArgs *args, PcInspection *inspection, const PcModel *model, GError **error)
{
    g_autofree char *engineer = NULL;

    /* Where there is no database yet nobody is enrolled, and a run that is refused should not make one. */
    if (!pc_inspection_skips_warmup(inspection, model) ||
        !g_file_test(pc_inspection_db_path(inspection), G_FILE_TEST_EXISTS))
        return TRUE;
    PcStore *store = pc_inspection_store(inspection, error);

    return store != NULL && pc_engineer_ask(args, store, "skipping the warm-up", &engineer, error) &&
           pc_inspection_allow_skip(inspection, engineer, error);
}

PcPin *
pc_engineer_new_pin(const PcArgs *args, const char *name, GError **error)
{
    static const char option[] = "--new-pin-file FILE";
    const char *path = pc_args_value(args, "new-pin-file");
    g_autofree char *prompt = g_strdup_printf("New PIN of %s: ", name);
    g_autoptr(PcPin) pin =
        path != NULL ? read_file(path, "new-pin-file", error) : ask(prompt, FALSE, option, error);
    g_autoptr(PcPin) again = NULL;

    if (pin == NULL || !pc_pin_check(pin, error))
        return NULL;
    if (path != NULL)
        return g_steal_pointer(&pin);
    again = ask("Once more: ", FALSE, option, error);
    if (again != NULL && g_str_equal(pin, again))
        return g_steal_pointer(&pin);
    if (again != NULL)
        pc_fail(error, PC_ERROR_INVALID, "the two PINs differ; try again");
    return NULL;
}
