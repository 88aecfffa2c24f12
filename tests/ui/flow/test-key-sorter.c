#include "test-key-sorter.h"

#include "key-sorter.h"

#define SERIAL "AY12Z3W4M567-Q8B9C0"
#define ESCAPE "\033" /* stands for any key without a character */

typedef struct {
    const char *keys;
    guint before_ms;
    guint gap_ms;
    PcKeyKind kind;
} Burst;

/* In what is expected, a scan is in brackets, and ~ marks an Enter or a space that did not stand alone. */
static const struct Case {
    const char *path;
    const char *expected;
    Burst bursts[3];
} cases[] = {
    {"/keys/scan", "[" SERIAL "]", {{SERIAL "\r", 0, 3}}},
    {"/keys/crlf", "[" SERIAL "]", {{SERIAL "\r\n", 0, 3}}},
    {"/keys/tab", "[" SERIAL "]", {{SERIAL "\t", 0, 50}}},
    {"/keys/no-suffix", "[" SERIAL "]", {{SERIAL, 0, 3}}},
    {"/keys/late-enter", "[" SERIAL "]", {{SERIAL, 0, 3}, {"\r", 900}}},
    {"/keys/other-keys", "[A B Y N 1]", {{ESCAPE "A B Y" ESCAPE " N 1\r" ESCAPE, 0, 3}}},
    {"/keys/short-code", "[Y]", {{"Y\r", 0, 3}}},
    {"/keys/stall", "[" SERIAL "]", {{"AY12Z3W4M", 0, 3}, {"567-Q8B9C0\r", 350, 3}}},
    {"/keys/two-scans", "[" SERIAL "][" SERIAL "]", {{SERIAL "\r" SERIAL "\r", 0, 3}}},
    {"/keys/typing", SERIAL "~\r", {{SERIAL "\r", 0, 90}}},
    {"/keys/rolled-keys", "tion", {{"tion", 0, 35}}},
    {"/keys/held-key", "0000000000", {{"0000000000", 0, 15, PC_KEY_REPEAT}}},
    {"/keys/typing-then-scan", "Li[" SERIAL "]", {{"Li", 0, 100}, {SERIAL "\r", 200, 3}}},
    {"/keys/slow-scanner", "A~ B~\r", {{"A B\r", 0, 990}}},
    {"/keys/lone-enter", "[" SERIAL "]\r", {{SERIAL "\r", 0, 3}, {"\r", 2000}}},
};

static void
note_scan(GBytes *scan, gpointer seen)
{
    g_string_append_printf(seen, "[%.*s]", (int)g_bytes_get_size(scan),
                           (const char *)g_bytes_get_data(scan, NULL));
}

static void
note_typed(const PcKey *key, gboolean alone, gpointer seen)
{
    if (!alone && (key->character == '\r' || key->character == ' '))
        g_string_append_c(seen, '~');
    g_string_append_unichar(seen, key->character != 0 ? key->character : '?');
}

static void
test_sorting(gconstpointer data)
{
    const struct Case *row = data;
    g_autoptr(GString) seen = g_string_new(NULL);
    g_autoptr(PcKeySorter) sorter = pc_key_sorter_new((PcKeyListener){note_scan, note_typed, NULL, seen});
    guint32 now_ms = G_MAXUINT32 - 20; /* the events' clock wraps */

    for (const Burst *burst = row->bursts; burst->keys != NULL; burst++) {
        for (const char *key = burst->keys; *key != '\0'; key++) {
            now_ms += key == burst->keys ? burst->before_ms : burst->gap_ms;
            pc_key_sorter_feed(sorter, (PcKey){burst->kind, now_ms, *key == ESCAPE[0] ? 0 : (gunichar)*key});
        }
    }
    pc_key_sorter_settle(sorter);
    g_assert_cmpstr(seen->str, ==, row->expected);
}

void
pc_add_key_sorter_tests(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_sorting);
}
