#include "clock.h"
#include "support.h"

#include <poll.h>
#include <unistd.h>

typedef struct {
    GCancellable *cancellable;
    guint ticks;
} Watcher;

static void
cancel_at_fifth_tick(gpointer data)
{
    Watcher *watcher = data;

    if (++watcher->ticks == 5)
        g_cancellable_cancel(watcher->cancellable);
}

static void
test_watch_ends_a_wait(void)
{
    g_autoptr(PcClock) clock = pc_clock_new_virtual();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    Watcher watcher = {cancellable};

    pc_clock_set_watch(clock, cancel_at_fifth_tick, &watcher);
    g_assert_false(pc_clock_sleep_us(clock, PC_MS(1800000), cancellable, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CANCELLED);
    g_assert_cmpint(pc_clock_now_us(clock), <=, PC_MS(600));
}

static void
test_real_wait_is_never_short(void)
{
    g_autoptr(PcClock) clock = pc_clock_new_real();
    const gint64 start_us = g_get_monotonic_time();

    g_assert_true(pc_clock_sleep_us(clock, PC_MS(20), NULL, NULL));
    g_assert_cmpint(g_get_monotonic_time() - start_us, >=, PC_MS(20));
}

static void
test_descriptor(void)
{
    g_autoptr(PcClock) clock = pc_clock_new_real();
    g_autoptr(GError) error = NULL;
    int ends[2];

    g_assert_no_errno(pipe(ends));
    g_assert_false(pc_clock_wait_fd(clock, ends[0], POLLIN, pc_clock_now_us(clock) + PC_MS(5), NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_TIMEOUT);
    g_assert_cmpint(write(ends[1], "x", 1), ==, 1);
    /* A reply that is there counts, even if the deadline passed while other work was done. */
    g_assert_true(pc_clock_wait_fd(clock, ends[0], POLLIN, 0, NULL, NULL));
    close(ends[0]);
    close(ends[1]);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/clock/watch", test_watch_ends_a_wait);
    g_test_add_func("/clock/real", test_real_wait_is_never_short);
    g_test_add_func("/clock/descriptor", test_descriptor);
    return g_test_run();
}
