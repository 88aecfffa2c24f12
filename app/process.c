#include "process.h"

#include <fcntl.h>
#include <glib.h>
#include <locale.h>
#include <signal.h>
#include <unistd.h>

void
pc_process_prepare(void)
{
    /* Otherwise a database or an instrument could be opened as a closed standard stream, and be sent our
     * messages. Each stand-in faces the wrong way, so that using it still fails. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);

    /* A write that fails must come back as an error: dying of it could leave a panel powered. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    /* All our text is UTF-8, also under cron and systemd, whose locale is C. */
    setlocale(LC_ALL, "");
    setlocale(LC_NUMERIC, "C");
    if (!g_get_charset(NULL))
        setlocale(LC_CTYPE, "C.UTF-8");
}
