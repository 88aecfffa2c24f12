/* A real PostgreSQL of the test's own, on a free loopback port. It dies with the test. Its superuser is
 * "postgres", who needs no password; every other role needs one. */
#pragma once

#include "connection.h"

typedef struct TestServer TestServer;

/* NULL if PostgreSQL 15 is not installed: skip then. It takes about a second, so share one. */
TestServer *test_server_new(void);
void test_server_free(TestServer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestServer, test_server_free)

/* As a crash: no checkpoint, and no goodbye to its clients. */
void test_server_stop(TestServer *self);
/* Again, on the same port. It returns once the server answers. */
void test_server_start(TestServer *self);
guint test_server_port(const TestServer *self);

/* Returns (transfer full): the URI of @database for @login, which is "ROLE" or "ROLE:PASSWORD". */
char *test_server_uri(const TestServer *self, const char *login, const char *database);
/* Returns (transfer full): the superuser's URI of a new, empty database. */
char *test_server_add_database(TestServer *self, const char *name);

/* Returns (transfer full): what one statement gives, with | between columns and a newline between rows. */
char *test_server_ask(const char *uri, const char *sql);
void test_server_run(const char *uri, const char *script);
