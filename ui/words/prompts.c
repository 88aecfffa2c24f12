#include "number.h"
#include "words.h"

static char *
placing(const PcPrompt *prompt)
{
    const PcNumberText x = pc_number_fixed(prompt->x_mm, 0);
    const PcNumberText y = pc_number_fixed(prompt->y_mm, 0);

    if (prompt->count == 0)
        return g_strdup_printf(_("Put the probe on the target: %s mm from the left, %s mm from the top."),
                               x.text, y.text);
    return g_strdup_printf(_("Put the probe on target %u of %u: %s mm from the left, %s mm from the top."),
                           prompt->number, prompt->count, x.text, y.text);
}

char *
pc_words_prompt(const PcPrompt *prompt)
{
    const char *subject = prompt->subject != NULL ? prompt->subject : "";

    switch (prompt->kind) {
    case PC_PROMPT_LOAD:
        return g_strdup_printf(_("Load panel %s and shut the lid."), subject);
    case PC_PROMPT_FIT_ADAPTER:
        return g_strdup_printf(_("Check that adapter %s is fitted."), subject);
    case PC_PROMPT_CLOSE_LID:
        return g_strdup(_("Shut the lid."));
    case PC_PROMPT_BACKLIGHT_OFF:
        return g_strdup(_("Switch the panel's backlight off."));
    case PC_PROMPT_BACKLIGHT_ON:
        return g_strdup(_("Switch the panel's backlight on, at full brightness."));
    case PC_PROMPT_PLACE_PROBE:
        return placing(prompt);
    case PC_PROMPT_PUT_BACK:
        return g_strdup_printf(_("Put panel %s back, plug it in and shut the lid."), subject);
    case PC_PROMPT_SET_ANGLE:
        return pc_words_angle_prompt(prompt);
    case PC_PROMPT_CAP_PROBE:
        return g_strdup(_("Cover the probe, so that no light gets in while it is zeroed."));
    case PC_PROMPT_UNCAP_PROBE:
        return g_strdup(_("Uncover the probe."));
    case PC_PROMPT_ENTER_FIGURE:
        return pc_words_figure_prompt(prompt);
    case PC_PROMPT_LIST_DEFECTS:
        /* Translators: %s is a picture, such as "red" or "checkers". */
        return g_strdup_printf(_("Picture %u of %u: %s. Open the lid and look for defects."), prompt->number,
                               prompt->count, pc_words_finding(subject));
    case PC_PROMPT_IS_CABLE_SEATED:
        return g_strdup(_("The panel gives no EDID. Is its cable fully seated at both ends?"));
    case PC_PROMPT_IS_LINK_SEATED:
        return g_strdup(_("The panel's link does not come up. Is its cable fully seated at both ends?"));
    case PC_PROMPT_IS_DIMMING_WIRED:
        return g_strdup(_("The backlight does not switch or dim as it should. Is the cable fully seated, and "
                          "are its enable and PWM wires known to be good?"));
    case PC_PROMPT_IS_PICTURE_WRONG:
        /* Translators: a colour. "Yes" fails the panel, so do not ask this in the negative. */
        return g_strdup_printf(_("The whole panel should be %s. With its cable fully seated, is the picture "
                                 "wrong or missing?"),
                               pc_words_finding(subject));
    case PC_N_PROMPTS:
        break;
    }
    g_return_val_if_reached(g_strdup(""));
}
