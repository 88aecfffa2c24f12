/* PWM through sysfs, against a scratch folder laid out like a chip. */
#include "pwm.h"
#include "support.h"

#include <sys/inotify.h>
#include <unistd.h>

typedef struct {
    const char *path;
    const char *old_period;
    const char *polarity; /* NULL: the chip has none */
    guint period_ns;
    guint high_ns;
    const char *writes; /* in order */
} Change;

/* The kernel refuses any write that leaves duty_cycle above period. */
static const Change changes[] = {
    {"/pwm/fresh", "0\n", "normal\n", 1000000, 250000, "period=1000000 duty_cycle=250000 enable=1 "},
    {"/pwm/longer", "1000\n", NULL, 5000, 5000, "period=5000 duty_cycle=5000 enable=1 "},
    {"/pwm/shorter", "5000\n", "normal\n", 1000, 500, "duty_cycle=500 period=1000 enable=1 "},
    {"/pwm/off-stays-enabled", "1000\n", "normal\n", 1000, 0, "duty_cycle=0 enable=1 "},
    {"/pwm/inversed", "1000\n", "inversed\n", 1000, 100, "duty_cycle=900 enable=1 "},
};

static void
put(const char *name, const char *text)
{
    g_free(pc_test_write(name, text, -1));
}

static void
make_channel(const char *period)
{
    put("pwmchip0/pwm1/period", period);
    put("pwmchip0/pwm1/duty_cycle", period);
    put("pwmchip0/pwm1/enable", "0\n");
}

static char *
content_of(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return g_strchomp(text);
}

/* Returns (transfer full): "NAME=VALUE " for each file that @watch saw written. */
static char *
list_writes(int watch, const char *folder)
{
    _Alignas(struct inotify_event) char events[4096];
    const gssize length = read(watch, events, sizeof events);
    GString *writes = g_string_new(NULL);

    for (gssize at = 0; at < length;) {
        const struct inotify_event *event = (const struct inotify_event *)(events + at);
        g_autofree char *value = content_of(folder, event->name);

        g_string_append_printf(writes, "%s=%s ", event->name, value);
        at += (gssize)(sizeof *event + event->len);
    }
    return g_string_free(writes, FALSE);
}

static void
test_change(gconstpointer data)
{
    const Change *change = data;
    g_autoptr(PcClock) clock = pc_clock_new_virtual();
    g_autofree char *folder = pc_test_path("pwmchip0/pwm1");
    g_autoptr(GError) error = NULL;
    const int watch = inotify_init1(IN_NONBLOCK);

    put("pwmchip0/npwm", "2\n");
    make_channel(change->old_period);
    if (change->polarity != NULL)
        put("pwmchip0/pwm1/polarity", change->polarity);
    g_assert_no_errno(inotify_add_watch(watch, folder, IN_CLOSE_WRITE));

    g_autoptr(PcPwm) pwm = pc_pwm_open(&(PcHost){clock}, folder, NULL, &error);

    g_assert_no_error(error);
    g_assert_true(pc_pwm_set(pwm, change->period_ns, change->high_ns, NULL));

    g_autofree char *writes = list_writes(watch, folder);

    g_assert_cmpstr(writes, ==, change->writes);
    close(watch);
}

static void
act_as_kernel(gpointer chip)
{
    g_autofree char *exported = content_of(chip, "export");

    g_assert_cmpstr(exported, ==, "1");
    make_channel("0\n");
}

static void
test_export(void)
{
    g_autoptr(PcClock) clock = pc_clock_new_virtual();
    g_autofree char *chip = pc_test_path("pwmchip0");
    g_autofree char *folder = pc_test_path("pwmchip0/pwm1");
    g_autoptr(GError) error = NULL;

    put("pwmchip0/npwm", "2\n");
    put("pwmchip0/export", "");
    pc_clock_set_watch(clock, act_as_kernel, chip);

    g_autoptr(PcPwm) pwm = pc_pwm_open(&(PcHost){clock}, folder, NULL, &error);

    g_assert_no_error(error);
    g_assert_true(pc_pwm_set(pwm, 1000, 0, NULL));
}

static void
test_refusals(void)
{
    static const struct {
        const char *channel;
        PcError code;
        const char *text;
    } rows[] = {
        {"pwmchip0/pwm2", PC_ERROR_NOT_FOUND, "has 2 channels"},
        {"pwmchip0/pwm1", PC_ERROR_NOT_FOUND, "pwm1/period is not there"},
        {"pwmchip7/pwm0", PC_ERROR_NOT_FOUND, "pwmchip7/npwm is not there"},
        {"pwmchip0", PC_ERROR_INVALID, "not a PWM channel"},
        {"other/pwm0", PC_ERROR_GARBLED, "holds no number"},
    };
    g_autoptr(PcClock) clock = pc_clock_new_virtual();

    put("pwmchip0/npwm", "2\n");
    put("pwmchip0/export", "");
    put("other/npwm", "many\n");
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *folder = pc_test_path(rows[i].channel);
        g_autoptr(GError) error = NULL;

        g_assert_null(pc_pwm_open(&(PcHost){clock}, folder, NULL, &error));
        g_assert_error(error, PC_ERROR, (int)rows[i].code);
        pc_assert_contains(error->message, rows[i].text);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(changes); i++)
        g_test_add_data_func(changes[i].path, &changes[i], test_change);
    g_test_add_func("/pwm/export", test_export);
    g_test_add_func("/pwm/refusals", test_refusals);
    return g_test_run();
}
