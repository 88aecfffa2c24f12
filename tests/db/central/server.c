#include "server.h"

#include <glib/gstdio.h>
#include <grp.h>
#include <pwd.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#define BIN "/usr/lib/postgresql/15/bin/"
#define PATIENCE_S 120

struct TestServer {
    char *folder;
    char *data;
    guint port;
    uid_t uid;
    gid_t gid;
    GSubprocess *process;
};

/* PostgreSQL refuses to run as root. */
static void
prepare_child(gpointer data)
{
    const TestServer *self = data;

    if (getuid() != self->uid &&
        (setgroups(0, NULL) != 0 || setgid(self->gid) != 0 || setuid(self->uid) != 0))
        _exit(1);
    prctl(PR_SET_PDEATHSIG, SIGQUIT);
}

static GSubprocess *
spawn(TestServer *self, const char *const *argv)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autoptr(GError) error = NULL;

    g_subprocess_launcher_set_cwd(launcher, "/");
    g_subprocess_launcher_set_child_setup(launcher, prepare_child, self, NULL);
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, argv, &error);

    g_assert_no_error(error);
    return process;
}

static void
run(TestServer *self, const char *const *argv)
{
    g_autoptr(GSubprocess) process = spawn(self, argv);
    g_autoptr(GError) error = NULL;

    g_subprocess_wait_check(process, NULL, &error);
    g_assert_no_error(error);
}

static guint
free_port(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);

    return g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
}

TestServer *
test_server_new(void)
{
    if (!g_file_test(BIN "postgres", G_FILE_TEST_IS_EXECUTABLE))
        return NULL;
    TestServer *self = g_new0(TestServer, 1);
    const struct passwd *nobody = getuid() == 0 ? getpwnam("nobody") : NULL;

    self->uid = nobody != NULL ? nobody->pw_uid : getuid();
    self->gid = nobody != NULL ? nobody->pw_gid : getgid();
    /* Not under TMPDIR, which that user may be unable to enter. */
    self->folder = g_mkdtemp(g_strdup("/tmp/panelcheck-server-XXXXXX"));
    g_assert_nonnull(self->folder);
    g_assert_cmpint(chown(self->folder, self->uid, self->gid), ==, 0);
    self->data = g_build_filename(self->folder, "data", NULL);
    g_autofree char *rules = g_build_filename(self->data, "pg_hba.conf", NULL);
    const char *initdb = BIN "initdb";

    run(self, (const char *[]){initdb, "-D", self->data, "-U", "postgres", "-E", "UTF8", "--locale=C",
                               "--no-sync", NULL});
    g_assert_true(g_file_set_contents(
        rules, "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n", -1, NULL));
    g_assert_cmpint(chown(rules, self->uid, self->gid), ==, 0);
    self->port = free_port();
    test_server_start(self);
    return self;
}

void
test_server_start(TestServer *self)
{
    g_autofree char *port = g_strdup_printf("%u", self->port);
    g_autofree char *uri = test_server_uri(self, "postgres", "postgres");
    const gint64 deadline_us = g_get_monotonic_time() + (gint64)PATIENCE_S * G_USEC_PER_SEC;
    const char *postgres = BIN "postgres";

    g_assert_null(self->process);
    /* The machine stays up, so what the server wrote survives its crash without fsync. */
    self->process = spawn(self, (const char *[]){postgres, "-D", self->data, "-h", "127.0.0.1", "-p", port,
                                                 "-k", "", "-F", "-c", "timezone=UTC", NULL});
    while (PQping(uri) != PQPING_OK) {
        g_assert_nonnull(g_subprocess_get_identifier(self->process));
        g_assert_cmpint(g_get_monotonic_time(), <, deadline_us);
        g_usleep(20000);
    }
}

void
test_server_stop(TestServer *self)
{
    if (self->process == NULL)
        return;
    g_subprocess_send_signal(self->process, SIGQUIT);
    g_subprocess_wait(self->process, NULL, NULL);
    g_clear_object(&self->process);
}

void
test_server_free(TestServer *self)
{
    if (self == NULL)
        return;
    test_server_stop(self);
    run(self, (const char *[]){"rm", "-rf", self->folder, NULL});
    g_free(self->data);
    g_free(self->folder);
    g_free(self);
}

guint
test_server_port(const TestServer *self)
{
    return self->port;
}

char *
test_server_uri(const TestServer *self, const char *login, const char *database)
{
    return g_strdup_printf("postgresql://%s@127.0.0.1:%u/%s", login, self->port, database);
}

char *
test_server_add_database(TestServer *self, const char *name)
{
    g_autofree char *uri = test_server_uri(self, "postgres", "postgres");
    g_autofree char *create = g_strdup_printf("CREATE DATABASE %s STRATEGY file_copy", name);

    test_server_run(uri, create);
    return test_server_uri(self, "postgres", name);
}

static PcCentral *
connect_to(const char *uri)
{
    g_autoptr(GError) error = NULL;
    PcCentral *central = pc_central_connect(uri, PATIENCE_S, NULL, &error);

    g_assert_no_error(error);
    return central;
}

char *
test_server_ask(const char *uri, const char *sql)
{
    g_autoptr(PcCentral) central = connect_to(uri);
    g_autoptr(GError) error = NULL;
    g_autoptr(PGresult) rows = pc_central_query(central, sql, NULL, &error);
    GString *text = g_string_new(NULL);

    g_assert_no_error(error);
    for (int row = 0; row < PQntuples(rows); row++) {
        for (int column = 0; column < PQnfields(rows); column++) {
            if (row > 0 || column > 0)
                g_string_append_c(text, column > 0 ? '|' : '\n');
            g_string_append(text, PQgetvalue(rows, row, column));
        }
    }
    return g_string_free(text, FALSE);
}

void
test_server_run(const char *uri, const char *script)
{
    g_autoptr(PcCentral) central = connect_to(uri);
    g_autoptr(GError) error = NULL;

    pc_central_script(central, script, &error);
    g_assert_no_error(error);
}
