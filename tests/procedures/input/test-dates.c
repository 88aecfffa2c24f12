#include "dates.h"
#include "support.h"

#define HOUR_MS G_GINT64_CONSTANT(3600000)
/* Three hours behind UTC. Summer time skips the midnight that starts 6 September 2026. */
#define ZONE "AAA3BBB,M9.1.0/0,M10.1.0/0"
/* date -ud 2026-12-21 +%s */
#define DECEMBER_21_UTC_MS G_GINT64_CONSTANT(1797811200000)

static void
test_spellings(void)
{
    static const char *const spellings[] = {
        "2026-12-21",
        " 2026/12/21 ",
        "2026.12.21",
        "20261221",
        "21.12.2026",
        "21/12/2026",
        "12/21/2026",
        "21-Dec-2026",
        "21 DECEMBER 2026",
        "Dec. 21, 2026",
        "Monday, December 21st, 2026",
        "2026年12月21日",
        "２０２６－１２－２１",
        "2026-12-21 00:00:00",
        "2026-12-21T00:00",
        "21\u00a0Dec\u00a02026",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(GError) error = NULL;
        gint64 start_ms = 0, end_ms = 0;
        pc_date_parse(spellings[i], &start_ms, &end_ms, &error);
        g_assert_no_error(error);
        g_assert_cmpint(start_ms, ==, DECEMBER_21_UTC_MS + 3 * HOUR_MS);
        g_assert_cmpint(end_ms - start_ms, ==, 24 * HOUR_MS);
    }
}

static void
test_refusals(void)
{
    static const char *const cases[][2] = {
        {"01/02/2026", "day or the month first"},
        {"21/12/26", "four digits"},
        {"2026-02-29", "calendar"},
        {"2026-13-01", "calendar"},
        {"2026-12-21T08:15:02Z", "time of day"},
        {"0001-01-01", "years"},
        {"2026-12", "not a date"},
        {"", "not a date"},
        {"soon", "not a date"},
        {"\377", "not a date"},
        {"1 May June 2026", "not a date"},
        {"99999999999-1-1", "not a date"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        gint64 start_ms, end_ms;
        g_assert_false(pc_date_parse(cases[i][0], &start_ms, &end_ms, &error));
        pc_assert_contains(error->message, cases[i][1]);
    }
}

static void
test_day_without_midnight(void)
{
    gint64 start_ms, end_ms;
    g_assert_true(pc_date_parse("06.09.2026", &start_ms, &end_ms, NULL));
    g_assert_cmpstr(pc_timestamp_text(start_ms).text, ==, "2026-09-06T03:00:00.000Z");
    g_assert_cmpint(end_ms - start_ms, ==, 23 * HOUR_MS);
}

static void
test_today(void)
{
    gint64 before_ms = g_get_real_time() / 1000;
    gint64 start_ms, end_ms;
    g_assert_true(pc_date_parse("Today", &start_ms, &end_ms, NULL));
    g_assert_true(start_ms <= g_get_real_time() / 1000 && before_ms < end_ms);
    g_assert_true(pc_date_parse("yesterday", &start_ms, &end_ms, NULL));
    g_assert_cmpint(end_ms, <=, g_get_real_time() / 1000);
}

static void
test_timestamps(void)
{
    g_assert_cmpstr(pc_timestamp_text(DECEMBER_21_UTC_MS + 2120).text, ==, "2026-12-21T00:00:02.120Z");
    g_assert_cmpstr(pc_timestamp_text(-1).text, ==, "1969-12-31T23:59:59.999Z");
}

int
main(int argc, char **argv)
{
    g_setenv("TZ", ZONE, TRUE);
    pc_test_init(&argc, &argv);
    g_test_add_func("/dates/spellings", test_spellings);
    g_test_add_func("/dates/refusals", test_refusals);
    g_test_add_func("/dates/day-without-midnight", test_day_without_midnight);
    g_test_add_func("/dates/today", test_today);
    g_test_add_func("/dates/timestamps", test_timestamps);
    return g_test_run();
}
