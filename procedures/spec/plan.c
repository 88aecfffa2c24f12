#include "plan.h"

#include "model.h"
#include "name.h"

#define PLAN_FORMAT 1
/* Any panel near a limit passes if it is measured often enough. */
#define MOST_RETRIES 3

/* In the order of PcWarmup, from PC_WARMUP_FULL. */
static const char *const warmup_names[] = {"full", "none", "rack", "learn", "stable", NULL};

/* They make the conditions for other steps, and cannot fail a panel. */
static const char *const preparing_steps[] = {"stray-light", "warmup", NULL};

const char *
pc_warmup_name(PcWarmup warmup)
{
    return warmup != PC_WARMUP_OF_PLAN ? warmup_names[warmup - PC_WARMUP_FULL] : NULL;
}

gboolean
pc_warmup_from_name(const char *name, PcWarmup *warmup, GError **error)
{
    for (int i = 0; warmup_names[i] != NULL; i++) {
        if (g_ascii_strcasecmp(name, warmup_names[i]) == 0) {
            *warmup = (PcWarmup)(PC_WARMUP_FULL + i);
            return TRUE;
        }
    }

    g_autofree char *fault = pc_name_describe_unknown("warm-up", name, warmup_names);
    return pc_fail(error, PC_ERROR_INVALID, "%s", fault);
}

static void
step_free(gpointer data)
{
    PcPlanStep *step = data;

    g_free(step->id);
    g_free(step);
}

void
pc_plan_free(PcPlan *self)
{
    if (self == NULL)
        return;
    pc_source_clear(&self->source);
    g_free(self->path);
    g_free(self->description);
    g_ptr_array_unref(self->steps);
    g_free(self);
}

static PcPlanStep *
find_step(const PcPlan *self, const char *id)
{
    for (guint i = 0; i < self->steps->len; i++) {
        PcPlanStep *step = self->steps->pdata[i];
        if (g_str_equal(step->id, id))
            return step;
    }
    return NULL;
}

static void
read_steps(PcPlan *self, PcIni *ini, const char *const *known_steps)
{
    g_auto(GStrv) items = pc_ini_list(ini, "plan", "steps");
    gboolean judges = FALSE;

    pc_ini_require(ini, "plan", "steps");
    for (guint i = 0; items[i] != NULL; i++) {
        const int index = pc_name_choose(ini, "plan", "steps", "step", items[i], known_steps);
        if (index < 0)
            return;
        if (find_step(self, known_steps[index]) != NULL) {
            pc_ini_refuse(ini, "plan", "steps", "the step %s is listed twice; remove one",
                          known_steps[index]);
            return;
        }

        PcPlanStep *step = g_new0(PcPlanStep, 1);
        step->id = g_strdup(known_steps[index]);
        g_ptr_array_add(self->steps, step);
        judges |= !g_strv_contains(preparing_steps, step->id);
    }
    if (!judges)
        pc_ini_refuse(ini, "plan", "steps",
                      "the plan has nothing to judge, so any panel would pass; add a step such as luminance");
}

/* Sets the flag at @offset in each step that @key lists. */
static void
read_flags(PcPlan *self, PcIni *ini, const char *key, glong offset)
{
    g_auto(GStrv) items = pc_ini_list(ini, "plan", key);
    const guint count = self->steps->len;
    g_autofree const char **choices = g_new0(const char *, count + 2);

    for (guint i = 0; i < count; i++)
        choices[i] = ((const PcPlanStep *)self->steps->pdata[i])->id;
    choices[count] = "all";

    for (guint i = 0; items[i] != NULL; i++) {
        const int chosen = pc_name_choose(ini, "plan", key, "step of this plan", items[i], choices);
        if (chosen < 0)
            return;
        for (guint k = 0; k < count; k++) {
            if ((guint)chosen == k || (guint)chosen == count)
                G_STRUCT_MEMBER(gboolean, self->steps->pdata[k], offset) = TRUE;
        }
    }
}

static void
read_retries(PcPlan *self, PcIni *ini)
{
    gboolean any = FALSE;

    self->retries = (guint)pc_ini_integer(ini, "plan", "retries", 1, 1, MOST_RETRIES);
    read_flags(self, ini, "retry_on_error", offsetof(PcPlanStep, retry_on_error));
    read_flags(self, ini, "retry_on_failure", offsetof(PcPlanStep, retry_on_failure));
    read_flags(self, ini, "retry_power_cycle", offsetof(PcPlanStep, retry_power_cycle));
    for (guint i = 0; i < self->steps->len; i++) {
        const PcPlanStep *step = self->steps->pdata[i];
        const gboolean retried = step->retry_on_error || step->retry_on_failure;

        if (step->retry_power_cycle && !retried)
            pc_ini_refuse(ini, "plan", "retry_power_cycle",
                          "step %s is never retried; list it under retry_on_error or retry_on_failure too",
                          step->id);
        any |= retried;
    }
    if (!any && pc_ini_has(ini, "plan", "retries"))
        pc_ini_refuse(ini, "plan", "retries",
                      "no step is retried; list some under retry_on_error or retry_on_failure");
}

static int
read_points(PcIni *ini)
{
    const char *text = pc_ini_text(ini, "plan", "points", "specified");
    guint64 count = 0;

    if (g_ascii_strcasecmp(text, "smallest") == 0)
        return PC_POINTS_SMALLEST;
    if (g_ascii_string_to_unsigned(text, 10, 1, PC_MODEL_MAX_POINTS, &count, NULL))
        return (int)count;
    if (g_ascii_strcasecmp(text, "specified") != 0)
        pc_ini_refuse(ini, "plan", "points",
                      "cannot read points; write specified, smallest or a count up to %d",
                      PC_MODEL_MAX_POINTS);
    return PC_POINTS_SPECIFIED;
}

PcPlan *
pc_plan_read(PcIni *ini, const char *const *known_steps, GError **error)
{
    g_autoptr(PcPlan) self = g_new0(PcPlan, 1);

    self->steps = g_ptr_array_new_with_free_func(step_free);
    pc_ini_check_format(ini, "plan", PLAN_FORMAT);
    pc_name_read_source(ini, "plan", &self->source);
    self->description = g_strdup(pc_ini_text(ini, "plan", "description", ""));
    self->points = read_points(ini);
    self->warmup = (PcWarmup)(PC_WARMUP_FULL + pc_ini_choice(ini, "plan", "warmup", 0, warmup_names));
    read_steps(self, ini, known_steps);
    read_flags(self, ini, "stop_on_failure", offsetof(PcPlanStep, stop_on_failure));
    read_retries(self, ini);
    return pc_ini_finish(ini, error) ? g_steal_pointer(&self) : NULL;
}
