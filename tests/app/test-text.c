/* Input of any size, and text that looks like something else. */
#include "cli.h"

#include <sys/resource.h>
#include <unistd.h>

#define KIB ((gsize)1024)
#define MIB (1024 * KIB)
#define MEMORY_CAP_BYTES (256 * MIB)

#if defined(__SANITIZE_ADDRESS__)
#define HAS_SHADOW_MEMORY TRUE
#elif defined(__has_feature)
#define HAS_SHADOW_MEMORY __has_feature(address_sanitizer)
#else
#define HAS_SHADOW_MEMORY FALSE
#endif

/* This model takes any six letters as a serial. */
#define SCANS "batch - --sim --plan tiny --json --model G156HAN01.0"

static void
write_plan(void)
{
    pc_cli_write("config/panelcheck/plans/tiny.ini",
                 "[plan] # a short one\nname=tiny # as the file\nsteps=power #alone\nwarmup=none\n");
}

/* The program inherits the cap. AddressSanitizer reserves terabytes, and cannot start under one. */
static PcCli *
start_capped(const char *command, const char *path)
{
    g_autofree char *arguments = g_strconcat(command, " ", path, NULL);
    struct rlimit usual;

    g_assert_cmpint(getrlimit(RLIMIT_AS, &usual), ==, 0);
    const struct rlimit cap = {HAS_SHADOW_MEMORY ? usual.rlim_cur : MEMORY_CAP_BYTES, usual.rlim_max};
    g_assert_cmpint(setrlimit(RLIMIT_AS, &cap), ==, 0);
    PcCli *cli = pc_cli_start(arguments, PC_CLI_PIPED);
    g_assert_cmpint(setrlimit(RLIMIT_AS, &usual), ==, 0);
    return cli;
}

static void
expect_refusal(const char *command, const char *path, const char *words)
{
    g_autoptr(PcCli) cli = start_capped(command, path);

    pc_cli_finish(cli, 2);
    pc_assert_contains(cli->err, words);
}

static void
write_sparse(const char *name)
{
    g_autofree char *path = pc_test_write(name, "", 0);

    g_assert_cmpint(truncate(path, (off_t)(1024 * MIB + 1)), ==, 0);
}

static void
type_filler(PcCli *cli, gsize size)
{
    g_autofree char *filler = g_strnfill(size, 'A');

    pc_cli_type(cli, filler, -1);
}

/* The figures are those of docs/input.md. */
static const struct Limit {
    const char *path;
    const char *command;
    gsize bytes;
} limits[] = {
    {"/text/limit/list", "batch --sim", 32 * MIB},
    {"/text/limit/edid", "edid", 4 * MIB},
    {"/text/limit/model", "models check", MIB},
    {"/text/limit/station", "doctor --station", MIB},
    {"/text/limit/virtual-panel", PC_CLI_RUN " --sim --sim-panel", MIB},
    {"/text/limit/ccmx", "correction show", 64 * KIB},
};

static void
test_limit(gconstpointer data)
{
    const struct Limit *limit = data;
    g_autofree char *words = g_strdup_printf("limit of %" G_GSIZE_FORMAT " bytes", limit->bytes);

    write_sparse("huge");
    expect_refusal(limit->command, "huge", words);
    expect_refusal(limit->command, "/dev/zero", words);

    /* The refusal must come while the pipe is still open. */
    g_autoptr(PcCli) piped = start_capped(limit->command, "/dev/stdin");
    type_filler(piped, limit->bytes + 1);
    pc_cli_await(piped, words);
    pc_cli_finish(piped, 2);
}

static void
test_other_limits(void)
{
    write_sparse("huge");
    expect_refusal("replay", "huge", "limit of 1073741824 bytes");
    expect_refusal("replay", "/dev/zero", "not an ordinary file");
    write_sparse("config/panelcheck/plans/huge.ini");
    expect_refusal(PC_CLI_RUN " --sim --plan", "huge", "limit of 1048576 bytes");
}

static void
test_endless_scan(void)
{
    write_plan();
    g_autoptr(PcCli) cli = start_capped(SCANS, "");

    type_filler(cli, 513);
    pc_cli_await(cli, "limit of 512 bytes");
    type_filler(cli, MIB + 1);
    pc_cli_await(cli, "limit of 1 MiB");
    pc_cli_finish(cli, 2);
}

static void
test_list_as_scans(void)
{
    static const struct {
        const char *typed;
        guint tested;
        const char *words;
    } cases[] = {
        {"Barcode\r\n00123456\r\nBarcode\r\n00123457\r\n", 2, "heading"},
        {"S/N\tLot\n00123456\tLOT00001\n", 0, "batch FILE"},
        {"1.23457E+17\n", 0, "spreadsheet"},
    };

    write_plan();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcCli) cli = pc_cli_start(SCANS, PC_CLI_PIPED);

        pc_cli_type(cli, cases[i].typed, -1);
        pc_cli_finish(cli, 2);
        pc_assert_contains(cli->err, cases[i].words);

        g_autoptr(GPtrArray) runs = pc_json_lines(cli->out);
        g_assert_cmpuint(runs->len, ==, cases[i].tested);
        if (runs->len > 0)
            pc_assert_member(runs->pdata[0], "serial", "00123456");
    }
}

static void
expect_output(const char *arguments, const char *part)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, 0);

    pc_assert_contains(cli->out, part);
}

#define LOT "=1+1 ../%s%n"
#define OPERATOR "<b>'; DROP TABLE run; --"

static void
test_stays_text(void)
{
    write_plan();
    expect_output(PC_CLI_RUN " --sim --plan tiny --lot '" LOT "' --operator \"" OPERATOR "\"", OPERATOR);
    pc_cli_expect(PC_CLI_RUN " --sim --plan tiny --lot other --operator 'a\033[2Jb'", 0);
    expect_output("lookup --sim " PC_CLI_SERIAL, LOT);
    expect_output("lookup --sim " PC_CLI_SERIAL, "a [2Jb");
    expect_output("export --sim --format csv", ",'" LOT ",\"" OPERATOR "\",");
    expect_output("export --sim --format wide-csv", ",'" LOT ",\"" OPERATOR "\",");
    pc_cli_expect("export --sim --format sqlite --output copy.db", 0);

    g_autoptr(GPtrArray) found = pc_cli_json("export --db copy.db --json --lot '" LOT "'", 0);
    g_autoptr(GPtrArray) none = pc_cli_json("export --sim --json --lot \"x' OR '1'='1\"", 0);
    g_autoptr(GPtrArray) wild = pc_cli_json("export --sim --json --lot %", 0);
    g_assert_cmpuint(found->len, ==, 1);
    pc_assert_member(found->pdata[0], "lot", LOT);
    pc_assert_member(found->pdata[0], "operator", OPERATOR);
    g_assert_cmpuint(none->len + wild->len, ==, 0);
}

static void
test_every_command_checks_serials(void)
{
    static const char *const commands[] = {
        "lookup --sim",
        "compare --sim",
        "rack remove --sim",
        "rack add --sim --model G156HAN01.0",
        "reference enrol --sim --model G156HAN01.0 --serial",
        "export --sim --json --serial",
    };

    write_plan();
    pc_cli_expect(PC_CLI_RUN " --sim --plan tiny", 0);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        expect_refusal(commands[i], "\"../x'; DROP\"", "not a serial");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++)
        g_test_add_data_func(limits[i].path, &limits[i], test_limit);
    g_test_add_func("/text/limit/others", test_other_limits);
    g_test_add_func("/text/limit/scans", test_endless_scan);
    g_test_add_func("/text/list-as-scans", test_list_as_scans);
    g_test_add_func("/text/stays-text", test_stays_text);
    g_test_add_func("/text/every-command-checks-serials", test_every_command_checks_serials);
    return g_test_run();
}
