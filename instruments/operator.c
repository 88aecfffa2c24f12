#include "operator.h"

#include "manual-prompts.h"
#include "number.h"

static const struct {
    const char *name;
    const char *before; /* the subject, if any, stands between these */
    const char *after;
} prompts[PC_N_PROMPTS] = {
    [PC_PROMPT_LOAD] = {"load", "Load panel ", " and shut the lid."},
    [PC_PROMPT_FIT_ADAPTER] = {"fit-adapter", "Check that adapter ", " is fitted."},
    [PC_PROMPT_CLOSE_LID] = {"close-lid", "Shut the lid."},
    [PC_PROMPT_BACKLIGHT_OFF] = {"backlight-off", "Switch the panel's backlight off."},
    [PC_PROMPT_BACKLIGHT_ON] = {"backlight-on", "Switch the panel's backlight on, at full brightness."},
    [PC_PROMPT_PLACE_PROBE] = {"place-probe"},
    [PC_PROMPT_PUT_BACK] = {"put-back", "Put panel ", " back, plug it in and shut the lid."},
    [PC_PROMPT_SET_ANGLE] = {"set-angle"},
    [PC_PROMPT_CAP_PROBE] = {"cap-probe", "Cover the probe, so that no light gets in while it is zeroed."},
    [PC_PROMPT_UNCAP_PROBE] = {"uncap-probe", "Uncover the probe."},
    [PC_PROMPT_ENTER_FIGURE] = {"enter-figure"},
    [PC_PROMPT_LIST_DEFECTS] = {"list-defects", "Open the lid, look at the ",
                                " picture, and list its defects."},
    [PC_PROMPT_IS_CABLE_SEATED] = {"is-cable-seated",
                                   "The panel gives no EDID. Is its cable fully seated at both ends?"},
    [PC_PROMPT_IS_PICTURE_WRONG] = {"is-picture-wrong", "The panel should be lit and ",
                                    " all over. With its cable fully seated, does it fail to show that?"},
    [PC_PROMPT_IS_LINK_SEATED] =
        {"is-link-seated", "The panel's link does not come up. Is its cable fully seated at both ends?"},
    [PC_PROMPT_IS_DIMMING_WIRED] = {"is-dimming-wired",
                                    "The backlight does not switch or dim as it should. Is the cable fully "
                                    "seated, and are its enable and PWM wires known to be good?"},
};

gboolean
pc_prompt_is_question(PcPromptKind kind)
{
    return kind >= PC_PROMPT_IS_CABLE_SEATED;
}

gboolean
pc_prompt_is_task(PcPromptKind kind)
{
    return kind < PC_PROMPT_ENTER_FIGURE;
}

gboolean
pc_prompt_is_entry(PcPromptKind kind)
{
    return !pc_prompt_is_task(kind) && !pc_prompt_is_question(kind);
}

const char *
pc_prompt_name(PcPromptKind kind)
{
    return prompts[kind].name;
}

static char *
describe_placing(const PcPrompt *prompt)
{
    GString *text = g_string_new("Put the probe on the target");

    if (prompt->count > 0)
        g_string_append_printf(text, " (%u of %u)", prompt->number, prompt->count);
    g_string_append_printf(text, ": %s mm from the left, %s mm from the top.",
                           pc_number_fixed(prompt->x_mm, 0).text, pc_number_fixed(prompt->y_mm, 0).text);
    return g_string_free(text, FALSE);
}

char *
pc_prompt_describe(const PcPrompt *prompt)
{
    if (prompt->kind == PC_PROMPT_PLACE_PROBE)
        return describe_placing(prompt);
    if (prompt->kind == PC_PROMPT_SET_ANGLE)
        return pc_prompt_describe_angle(prompt);
    if (prompt->kind == PC_PROMPT_ENTER_FIGURE)
        return pc_prompt_describe_figure(prompt);
    if (prompts[prompt->kind].after == NULL)
        return g_strdup(prompts[prompt->kind].before);
    return g_strconcat(prompts[prompt->kind].before, prompt->subject != NULL ? prompt->subject : "",
                       prompts[prompt->kind].after, NULL);
}
