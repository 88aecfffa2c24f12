/* Runs the built program as a user would, in the test's scratch folder. Its XDG folders are "config" and
 * "data" in there. */
#pragma once

#include "support.h"

#include <json-glib/json-glib.h>

#define PC_CLI_MODEL "B140XTN02.4"
#define PC_CLI_SERIAL "AY12Z3W4M567-Q8B9C0"
#define PC_CLI_OTHER_SERIAL "AY12Z3W4M568-Q8B9C0"
/* The model's EDID with another gamma, and the checksum mended. */
#define PC_CLI_OTHER_EDID                                                                                    \
    "00ffffffffffff0006af3c240000000000160104951f117902bbf59455549027235054000000010101010101010101010101"   \
    "01010101ce1d56e250001e302616360035ad100000180000000f0000000000000000000000000020000000fe0041554f0a20"   \
    "2020202020202020000000fe004231343058544e30322e34200a00e5"
/* The words of a run, short of the bench. */
#define PC_CLI_RUN "run --model " PC_CLI_MODEL " --serial " PC_CLI_SERIAL

typedef struct {
    /* Set once it has ended. */
    int code;
    char *out;
    char *err;

    char *arguments;
    GSubprocess *process;
    char *out_path;
    char *err_path;
    int input_fd;    /* of its standard input, or -1 */
    int terminal_fd; /* the other side of its terminal, or -1 */
} PcCli;

typedef enum {
    PC_CLI_PIPED,
    PC_CLI_TERMINAL,  /* all three streams on a terminal of its own; what it shows counts as standard error */
    PC_CLI_DISK_FULL, /* standard output takes nothing */
    PC_CLI_READER,    /* standard output is the process's pipe */
} PcCliMode;

/* @arguments are split as a shell would, without expansion. */
PcCli *pc_cli_start(const char *arguments, PcCliMode mode);
/* Ends the program, if it still runs. */
void pc_cli_free(PcCli *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCli, pc_cli_free)

/* @length is -1 for text. */
void pc_cli_type(PcCli *self, const char *data, gssize length);
/* Waits until standard error holds @text. */
void pc_cli_await(PcCli *self, const char *text);
/* Ends piped input, waits, and checks the exit code. */
void pc_cli_finish(PcCli *self, int code);

/* Starts and finishes. */
PcCli *pc_cli_run(const char *arguments, int code);
void pc_cli_expect(const char *arguments, int code);
/* The same, giving (transfer full) the JsonObject on each line of standard output. */
GPtrArray *pc_cli_json(const char *arguments, int code);

/* Returns (transfer full): a JsonObject for each line. */
GPtrArray *pc_json_lines(const char *text);
/* Returns (transfer none): the item of @run's array @list whose id is @id; NULL if there is none. */
JsonObject *pc_json_item(JsonObject *run, const char *list, const char *id);

#define pc_assert_member(object, key, text)                                                                  \
    g_assert_cmpstr(json_object_get_string_member(object, key), ==, text)

/* Files of the scratch folder, which is the program's working folder. */
void pc_cli_write(const char *name, const char *text);
char *pc_cli_read(const char *name);
gboolean pc_cli_exists(const char *name);

/* Compiles a locale with a decimal comma into the scratch folder, and points LOCPATH there. An 8-bit @charset
 * is four times as quick as UTF-8. FALSE, having marked the test skipped, without the locale's source. */
gboolean pc_cli_make_locale(const char *name, const char *charset);

/* Starts `sim serve` with further @options, and waits for "station.ini". Its log is "bench.log". */
PcCli *pc_served_start(const char *options);
/* Waits until the log shows that @event went on. */
void pc_served_await(const char *event);
/* Ends the server, checks that its log has no violation and leaves everything off, and returns how often VDD
 * went on. */
guint pc_served_stop(PcCli *server);
