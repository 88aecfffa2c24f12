/* The SCPI layer against written replies. */
#include "scpi.h"
#include "scripted-stream.h"
#include "support.h"

typedef struct {
    PcScript *script;
    PcScpi scpi;
} Talk;

static Talk
talk_open(const PcExchange *exchanges, gsize count)
{
    PcScript *script = pc_script_new(exchanges, count);

    return (Talk){script, {script->host.open_simulated(script, "it", NULL), "\n", NULL}};
}

static void
talk_close(Talk *self)
{
    g_assert_cmpuint(self->script->next, ==, self->script->count);
    pc_stream_free(self->scpi.stream);
    pc_script_free(self->script);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Talk, talk_close)

typedef struct {
    const char *reply;
    PcError code;
} Fault;

static void
test_numbers(void)
{
    static const PcExchange exchanges[] = {{"Q?\n", "2.0000,2.000000E-6, -1.456000e-02\r\n"}};
    g_auto(Talk) talk = talk_open(exchanges, 1);
    double values[3];

    g_assert_true(pc_scpi_query_numbers(&talk.scpi, "Q?", values, 3, NULL));
    g_assert_cmpfloat(values[0], ==, 2);
    g_assert_cmpfloat(values[1], ==, 2e-6);
    g_assert_cmpfloat(values[2], ==, -0.01456);
}

static void
test_bad_numbers(void)
{
    static const Fault faults[] = {
        {"Command error\n", PC_ERROR_GARBLED}, {"\n", PC_ERROR_GARBLED},       {"1\n", PC_ERROR_GARBLED},
        {"1,2,3\n", PC_ERROR_GARBLED},         {"1,\n", PC_ERROR_GARBLED},     {"1,2V\n", PC_ERROR_GARBLED},
        {"1,nan\n", PC_ERROR_GARBLED},         {"1,\xff\n", PC_ERROR_GARBLED}, {"1,9.9E37\n", PC_ERROR_RANGE},
        {"-9.900000e+37,1\n", PC_ERROR_RANGE}, {"1,2", PC_ERROR_TIMEOUT},      {NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        const PcExchange exchange = {"Q?\n", faults[i].reply};
        g_auto(Talk) talk = talk_open(&exchange, 1);
        g_autoptr(GError) error = NULL;
        double values[2] = {-7, -7};

        g_assert_false(pc_scpi_query_numbers(&talk.scpi, "Q?", values, 2, &error));
        g_assert_error(error, PC_ERROR, (int)faults[i].code);
        pc_assert_contains(error->message, "Q?");
        g_assert_cmpfloat(values[0], ==, -7);
    }
}

static void
test_blocks(void)
{
    static const PcExchange exchanges[] = {
        {"D?\n", "#9000000004\n\0\r\xff\n", 16},
        {"D?\n", "#800000004\n\0\r\xff\n", 15},
        {"D?\n", "#14\n\0\r\xff\r\n", 9},
    };
    g_auto(Talk) talk = talk_open(exchanges, G_N_ELEMENTS(exchanges));

    for (gsize i = 0; i < G_N_ELEMENTS(exchanges); i++) {
        guint8 data[4] = {0};

        g_assert_true(pc_scpi_query_block(&talk.scpi, "D?", data, sizeof data, NULL));
        g_assert_cmpmem(data, sizeof data, "\n\0\r\xff", 4);
    }
}

/* At 9600 baud and ten bits a byte, 9600 bytes take ten seconds. */
static void
test_block_on_serial(void)
{
    static const PcExchange exchange = {"D?\n", "#49600"};
    g_auto(Talk) talk = talk_open(&exchange, 1);
    PcClock *clock = talk.scpi.stream->clock;
    const gint64 start_us = pc_clock_now_us(clock);
    guint8 data[9600];

    talk.scpi.stream->is_serial = TRUE;
    g_assert_false(pc_scpi_query_block(&talk.scpi, "D?", data, sizeof data, NULL));
    g_assert_cmpint(pc_clock_now_us(clock) - start_us, >, PC_MS(10000));
}

static void
test_bad_blocks(void)
{
    static const Fault faults[] = {
        {"#9000000000\n", PC_ERROR_GARBLED},   {"#9000000003abc\n", PC_ERROR_GARBLED},
        {"#9999999999a\n", PC_ERROR_GARBLED},  {"#0abcd\n", PC_ERROR_GARBLED},
        {"#2+4abcd\n", PC_ERROR_GARBLED},      {"#14abcde\n", PC_ERROR_GARBLED},
        {"command error\n", PC_ERROR_GARBLED}, {"#14ab\n", PC_ERROR_TIMEOUT},
        {"#14abc\n", PC_ERROR_TIMEOUT},        {NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        const PcExchange exchange = {"D?\n", faults[i].reply};
        g_auto(Talk) talk = talk_open(&exchange, 1);
        g_autoptr(GError) error = NULL;
        guint8 data[4];

        g_assert_false(pc_scpi_query_block(&talk.scpi, "D?", data, sizeof data, &error));
        g_assert_error(error, PC_ERROR, (int)faults[i].code);
    }
}

static void
test_error_queue(void)
{
    static const PcExchange exchanges[] = {
        {"*CLS\n"},
        {":SYST:ERR?\n", "-113,\"Undefined header; keyword cannot be found\"\n"},
        {":SYST:ERR?\n", "0,\"No error\"\n"},
        {":SYST:ERR?\n", "0 No Error\n"},
        {":SYST:ERR?\n", "-113,\"Undefined header; keyword cannot be found\"\n"},
        {":SYST:ERR?\n", "0.0500\n"},
    };
    g_auto(Talk) talk = talk_open(exchanges, G_N_ELEMENTS(exchanges));
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GError) slip = NULL;

    g_assert_true(pc_scpi_forget_errors(&talk.scpi, NULL));
    g_assert_true(pc_scpi_check_errors(&talk.scpi, NULL));
    g_assert_false(pc_scpi_check_errors(&talk.scpi, &refusal));
    g_assert_error(refusal, PC_ERROR, PC_ERROR_REFUSED);
    pc_assert_contains(refusal->message, "Undefined header");
    g_assert_false(pc_scpi_check_errors(&talk.scpi, &slip));
    g_assert_error(slip, PC_ERROR, PC_ERROR_GARBLED);
}

static void
test_busy(void)
{
    static const PcExchange exchanges[] = {{":RUN\n"}, {"*OPC?\n", "0\n"}, {"*OPC?\n", "1\n"}};
    g_auto(Talk) talk = talk_open(exchanges, G_N_ELEMENTS(exchanges));

    g_assert_true(pc_scpi_run(&talk.scpi, ":RUN", NULL));
}

static void
test_wrong_identities(void)
{
    static const Fault faults[] = {
        {"command error\n", PC_ERROR_GARBLED},
        {"KORADKA3005PV2.0\n", PC_ERROR_GARBLED},
        {"Siglent Technologies, SPD3303X, SPD00001130025, 1.01.01.01.02,V3.0\n", PC_ERROR_WRONG_INSTRUMENT},
        {"RIGOL TECHNOLOGIES,DHO804,DHO8A254403951,00.01.02.00.00\n", PC_ERROR_WRONG_INSTRUMENT},
        {NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        const PcExchange exchange = {"*IDN?\n", faults[i].reply};
        g_auto(Talk) talk = talk_open(&exchange, 1);
        g_autoptr(GError) error = NULL;

        g_assert_null(pc_scpi_identify(&talk.scpi, "RIGOL*,DP832*", "Rigol DP832", &error));
        g_assert_error(error, PC_ERROR, (int)faults[i].code);
    }
}

static void
test_late_reply_on_serial(void)
{
    static const PcExchange exchanges[] = {
        {"", "0.0500\n"},
        {"*IDN?\n", "RIGOL TECHNOLOGIES,DP832,DP8C164754059,00.01.11\r\n"},
    };
    g_auto(Talk) talk = talk_open(exchanges, G_N_ELEMENTS(exchanges));

    talk.scpi.stream->is_serial = TRUE;

    g_autofree char *identity = pc_scpi_identify(&talk.scpi, "RIGOL*,DP832*", "Rigol DP832", NULL);

    g_assert_cmpstr(identity, ==, "RIGOL TECHNOLOGIES,DP832,DP8C164754059,00.01.11");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/scpi/numbers", test_numbers);
    g_test_add_func("/scpi/bad-numbers", test_bad_numbers);
    g_test_add_func("/scpi/blocks", test_blocks);
    g_test_add_func("/scpi/block-on-serial", test_block_on_serial);
    g_test_add_func("/scpi/bad-blocks", test_bad_blocks);
    g_test_add_func("/scpi/error-queue", test_error_queue);
    g_test_add_func("/scpi/busy", test_busy);
    g_test_add_func("/scpi/wrong-identities", test_wrong_identities);
    g_test_add_func("/scpi/late-reply-on-serial", test_late_reply_on_serial);
    return g_test_run();
}
