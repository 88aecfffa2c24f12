/* The person at the bench, as one more role. The terminal, the window and the simulated bench each
 * supply one. */
#pragma once

#include "errors.h"

typedef enum {
    /* Tasks: the only answer is yes, "done", and the fixture's start button gives it too. */
    PC_PROMPT_LOAD,          /* load the panel whose serial is the subject */
    PC_PROMPT_FIT_ADAPTER,   /* fit the adapter that the subject names */
    PC_PROMPT_CLOSE_LID,     /* shut the lid */
    PC_PROMPT_BACKLIGHT_OFF, /* with no fixture: switch the backlight off by hand */
    PC_PROMPT_BACKLIGHT_ON,
    PC_PROMPT_PLACE_PROBE, /* put the probe at x_mm, y_mm: point number of count, where count is not 0 */
    PC_PROMPT_PUT_BACK,    /* after gauging: load the panel whose serial is the subject again */
    PC_PROMPT_SET_ANGLE,   /* tilt to number degrees for the subject, a viewing.* id; any detail: once more */
    PC_PROMPT_CAP_PROBE,   /* shut all light out of the probe, for its zero */
    PC_PROMPT_UNCAP_PROBE,
    /* Entries: the answer is yes, with a line of text. The step that asked checks it, and may ask again. */
    PC_PROMPT_ENTER_FIGURE, /* the subject's figure with its unit; a detail says why it is asked again */
    /* What is wrong with the subject picture, number of count, as pc_sighting_parse() reads it. The detail
     * has two lines, either of which may be empty: the defects so far, and why the last answer was refused.
     */
    PC_PROMPT_LIST_DEFECTS,
    /* Questions: yes or no. */
    PC_PROMPT_IS_CABLE_SEATED,  /* the panel gives no EDID */
    PC_PROMPT_IS_PICTURE_WRONG, /* with its cable seated, does the panel fail to show the subject colour? */
    PC_PROMPT_IS_LINK_SEATED,   /* HPD stays low, or a lane does not lock: is the cable seated? */
    PC_PROMPT_IS_DIMMING_WIRED, /* enable or PWM does not work: do both reach the panel? */
    PC_N_PROMPTS,
} PcPromptKind;

typedef struct {
    PcPromptKind kind;
    const char *subject; /* nullable */
    const char *detail;  /* more, as the kind defines it; nullable */
    guint number;
    guint count;
    double x_mm;
    double y_mm;
} PcPrompt;

typedef enum {
    PC_ANSWER_PENDING,
    PC_ANSWER_YES,
    PC_ANSWER_NO,
    PC_ANSWER_NOBODY, /* no person can be reached */
} PcAnswer;

typedef struct PcOperator PcOperator;

/* An implementation's struct begins with this. All run in the sequencer's thread and return
 * promptly, since the bench is supervised between calls. */
struct PcOperator {
    void (*show)(PcOperator *self, const PcPrompt *prompt);
    PcAnswer (*poll)(PcOperator *self);
    void (*hide)(PcOperator *self);
    /* Returns (transfer full): an entry's text, once poll() has said yes. Nullable, as is its result. */
    char *(*text)(PcOperator *self);
};

gboolean pc_prompt_is_question(PcPromptKind kind);
gboolean pc_prompt_is_entry(PcPromptKind kind);
gboolean pc_prompt_is_task(PcPromptKind kind);
/* A stable word, such as "place-probe". */
const char *pc_prompt_name(PcPromptKind kind);
/* Returns (transfer full): the request in English. */
char *pc_prompt_describe(const PcPrompt *prompt);
