#include "output.h"

#include "schema.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define BUFFER_BYTES 65536
#define MAX_LINKS 40

struct PcOutput {
    char *name;
    char *target; /* with links followed */
    char *draft;
    gboolean must_be_new;
    int fd;
    GString *buffer;
};

static const char *const database_suffixes[] = {"", "-wal", "-shm", "-journal"};

static gboolean
fail_errno(const PcOutput *self, PcError code, GError **error)
{
    return pc_fail(error, code, "cannot write %s: %s", self->name, g_strerror(errno));
}

static gboolean
same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static char *
with_real_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *base = g_path_get_basename(path);
    g_autofree char *real = realpath(folder, NULL);

    return real != NULL ? g_build_filename(real, base, NULL) : g_strdup(path);
}

/* Links here stand for open descriptors, as /dev/stdout and /dev/fd/3 do, and not for names. */
static gboolean
names_descriptor(const char *path)
{
    return g_str_has_prefix(path, "/proc/");
}

/* As realpath(), but the file need not exist. */
static char *
follow_links(const char *path)
{
    char *current = with_real_folder(path);

    for (int i = 0; i < MAX_LINKS && !names_descriptor(current); i++) {
        g_autofree char *link = g_file_read_link(current, NULL);

        if (link == NULL)
            break;
        g_autofree char *folder = g_path_get_dirname(current);
        g_autofree char *next =
            g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);

        g_free(current);
        current = with_real_folder(next);
    }
    return current;
}

/* @target and @status are each NULL where there is none. */
static gboolean
belongs_to_database(const char *target, const struct stat *status, const char *database)
{
    g_autofree char *real = follow_links(database);

    for (gsize i = 0; i < G_N_ELEMENTS(database_suffixes); i++) {
        g_autofree char *file = g_strconcat(real, database_suffixes[i], NULL);
        struct stat other;

        if (g_strcmp0(target, file) == 0 ||
            (status != NULL && stat(file, &other) == 0 && same_file(status, &other)))
            return TRUE;
    }
    return FALSE;
}

static gboolean
is_station_database(const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    g_autoptr(PcSql) sql = pc_sql_open(path, path, SQLITE_OPEN_READONLY, NULL);
    const PcSchemaHeader header = pc_schema_read_header(sql);

    return header.ours && header.wal;
}

static gboolean
check_other_databases(const PcOutput *self, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(database_suffixes); i++) {
        const char *suffix = database_suffixes[i];
        g_autofree char *side = g_strconcat(self->target, suffix, NULL);

        if (g_str_has_suffix(self->target, suffix)) {
            g_autofree char *owner = g_strndup(self->target, strlen(self->target) - strlen(suffix));

            if (is_station_database(owner))
                return pc_fail(error, PC_ERROR_INVALID,
                               "%s belongs to a station's database; give another name to --output",
                               self->name);
        }
        /* SQLite would play such a file back into whatever took the name. */
        if (*suffix != '\0' && g_file_test(side, G_FILE_TEST_EXISTS))
            return pc_fail(
                error, PC_ERROR_INVALID,
                "%s is a database in use (there is a %s file); close it, or give another name to --output",
                self->name, suffix);
    }
    return TRUE;
}

/* @replaced is NULL for a new file. */
static gboolean
open_draft(PcOutput *self, const struct stat *replaced, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(self->target);
    g_autofree char *draft = g_build_filename(folder, ".panelcheck-XXXXXX", NULL);

    if (!check_other_databases(self, error))
        return FALSE;
    if (replaced != NULL && faccessat(AT_FDCWD, self->target, W_OK, AT_EACCESS) != 0)
        return fail_errno(self, PC_ERROR_INVALID, error);
    self->fd = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
    if (self->fd < 0)
        return fail_errno(self, errno == ENOSPC || errno == EDQUOT ? PC_ERROR_STORE : PC_ERROR_INVALID,
                          error);
    self->draft = g_steal_pointer(&draft);
    /* Some file systems keep no modes, and that is no reason to stop. */
    if (replaced != NULL)
        (void)fchmod(self->fd, replaced->st_mode & 0777);
    return TRUE;
}

static gboolean
is_standard_output(const struct stat *status)
{
    struct stat standard;

    return fstat(STDOUT_FILENO, &standard) == 0 && same_file(status, &standard);
}

static gboolean
open_destination(PcOutput *self, const char *path, const char *database, GError **error)
{
    struct stat status;
    const gboolean exists = (path != NULL ? stat(path, &status) : fstat(STDOUT_FILENO, &status)) == 0;

    if (!exists && (path == NULL || errno != ENOENT))
        return fail_errno(self, path != NULL ? PC_ERROR_INVALID : PC_ERROR_STORE, error);
    if (belongs_to_database(self->target, exists ? &status : NULL, database))
        return pc_fail(error, PC_ERROR_INVALID, "%s is the database itself; give another name to --output",
                       self->name);
    if (!exists)
        return open_draft(self, NULL, error);
    if (is_standard_output(&status)) {
        fflush(stdout);
        self->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    } else if (S_ISREG(status.st_mode) && !names_descriptor(self->target)) {
        return open_draft(self, &status, error);
    } else {
        self->fd = open(self->name, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    }
    return self->fd >= 0 || fail_errno(self, PC_ERROR_INVALID, error);
}

PcOutput *
pc_output_open(const char *path, const char *database, GError **error)
{
    if (g_strcmp0(path, "-") == 0)
        path = NULL;
    if (path != NULL &&
        (*path == '\0' || g_str_has_suffix(path, "/") || g_file_test(path, G_FILE_TEST_IS_DIR))) {
        pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not the name of a file; give one to --output", path);
        return NULL;
    }
    g_autoptr(PcOutput) self = g_new0(PcOutput, 1);

    self->fd = -1;
    self->name = g_strdup(path != NULL ? path : "standard output");
    self->target = path != NULL ? follow_links(path) : NULL;
    self->buffer = g_string_sized_new(BUFFER_BYTES);
    return open_destination(self, path, database, error) ? g_steal_pointer(&self) : NULL;
}

static gboolean
fail_exists(const char *name, GError **error)
{
    return pc_fail(error, PC_ERROR_INVALID, "%s exists already; remove it, or give another name to --output",
                   name);
}

PcOutput *
pc_output_open_new(const char *path, const char *database, GError **error)
{
    struct stat status;

    if (g_str_equal(path, "-") || g_file_test(path, G_FILE_TEST_IS_DIR)) {
        pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not the name of a file; give one to --output", path);
        return NULL;
    }
    g_autoptr(PcOutput) self = NULL;

    if (lstat(path, &status) != 0) {
        self = pc_output_open(path, database, error);
        if (self == NULL)
            return NULL;
    }
    if (self == NULL || self->draft == NULL) {
        fail_exists(path, error);
        return NULL;
    }
    self->must_be_new = TRUE;
    return g_steal_pointer(&self);
}

void
pc_output_free(PcOutput *self)
{
    if (self == NULL)
        return;
    if (self->fd >= 0)
        close(self->fd);
    if (self->draft != NULL)
        unlink(self->draft);
    g_string_free(self->buffer, TRUE);
    g_free(self->draft);
    g_free(self->target);
    g_free(self->name);
    g_free(self);
}

const char *
pc_output_name(const PcOutput *self)
{
    return self->name;
}

gboolean
pc_output_is_terminal(const PcOutput *self)
{
    return isatty(self->fd);
}

const char *
pc_output_draft(const PcOutput *self)
{
    return self->draft;
}

GString *
pc_output_buffer(PcOutput *self)
{
    return self->buffer;
}

/* Returns 0, or an errno value. */
static int
write_all(int fd, const char *data, gsize length)
{
    while (length > 0) {
        const gssize written = write(fd, data, length);

        if (written >= 0) {
            data += written;
            length -= (gsize)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

/* SIGPIPE is held back: a reader that went away is an error to report, whatever the program does with it. */
static gboolean
flush(PcOutput *self, GError **error)
{
    sigset_t pipe_signal;
    sigset_t before;

    sigemptyset(&pipe_signal);
    sigaddset(&pipe_signal, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_signal, &before);
    const int cause = write_all(self->fd, self->buffer->str, self->buffer->len);

    if (cause == EPIPE)
        sigtimedwait(&pipe_signal, NULL, &(const struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    g_string_truncate(self->buffer, 0);
    errno = cause;
    return cause == 0 || fail_errno(self, PC_ERROR_STORE, error);
}

gboolean
pc_output_drain(PcOutput *self, GError **error)
{
    return self->buffer->len < BUFFER_BYTES || flush(self, error);
}

/* Some network file systems lack the flag, but they have links. */
static int
rename_to_new(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return 0;
    if ((errno != EINVAL && errno != ENOSYS) || link(from, to) != 0)
        return -1;
    unlink(from);
    return 0;
}

/* So that the name outlasts a power cut. Not every file system can, and the file itself is whole anyway. */
static void
sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd >= 0) {
        (void)fsync(fd);
        close(fd);
    }
}

gboolean
pc_output_commit(PcOutput *self, GError **error)
{
    if (!flush(self, error))
        return FALSE;
    if (self->draft == NULL)
        return TRUE;
    if (fsync(self->fd) != 0 || (self->must_be_new ? rename_to_new : rename)(self->draft, self->target) != 0)
        return errno == EEXIST ? fail_exists(self->name, error) : fail_errno(self, PC_ERROR_STORE, error);
    sync_folder(self->target);
    g_clear_pointer(&self->draft, g_free);
    return TRUE;
}
