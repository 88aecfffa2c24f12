#include "sim-operator.h"

#include "number.h"
#include "remote.h"
#include "sim-bench.h"

#define MAX_REQUEST_BYTES 1024

static const char *const answer_words[] = {
    [PC_ANSWER_YES] = "yes",
    [PC_ANSWER_NO] = "no",
    [PC_ANSWER_NOBODY] = "nobody",
};

static void
tilt(PcSimWorld *world, const PcPrompt *prompt)
{
    static const char *const ids[PC_SIM_N_SIDES] = {"viewing.right", "viewing.left", "viewing.up",
                                                    "viewing.down"};
    PcSimSide side = PC_SIM_RIGHT;

    while (side < PC_SIM_DOWN && !g_str_equal(ids[side], prompt->subject))
        side++;
    pc_sim_world_tilt(world, side, prompt->number);
}

static void
gauge(const PcSimOutline *outline, const char *id, GString *text)
{
    const double size_mm = g_str_equal(id, "size.length")  ? outline->length_mm
                           : g_str_equal(id, "size.width") ? outline->width_mm
                                                           : outline->thickness_mm;

    if (g_str_equal(id, "weight"))
        g_string_printf(text, "%s g", pc_number_fixed(outline->weight_g, 1).text);
    else
        g_string_printf(text, "%s mm", pc_number_fixed(size_mm, 2).text);
}

static void
do_task(PcSimWorld *world, const PcPrompt *prompt)
{
    switch (prompt->kind) {
    case PC_PROMPT_LOAD:
    case PC_PROMPT_PUT_BACK:
        pc_sim_world_replug(world);
        pc_sim_world_set_line(world, PC_LINE_LID_SHUT, TRUE);
        break;
    case PC_PROMPT_FIT_ADAPTER:
        pc_sim_world_fit_adapter(world, prompt->subject);
        break;
    case PC_PROMPT_CLOSE_LID:
        pc_sim_world_set_line(world, PC_LINE_LID_SHUT, TRUE);
        break;
    case PC_PROMPT_BACKLIGHT_OFF:
    case PC_PROMPT_BACKLIGHT_ON:
        pc_sim_world_power_by_hand(world, prompt->kind == PC_PROMPT_BACKLIGHT_ON);
        break;
    case PC_PROMPT_PLACE_PROBE:
        pc_sim_world_move_probe(world, prompt->x_mm, prompt->y_mm, pc_sim_world_now_us(world));
        break;
    case PC_PROMPT_SET_ANGLE:
        tilt(world, prompt);
        break;
    case PC_PROMPT_CAP_PROBE:
    case PC_PROMPT_UNCAP_PROBE:
        pc_sim_world_cap_probe(world, prompt->kind == PC_PROMPT_CAP_PROBE);
        break;
    default:
        break;
    }
}

/* An entry's answer goes into @text. */
static PcAnswer
attend(PcSimWorld *world, const PcPrompt *prompt, GString *text)
{
    const PcSimFaults *faults = &pc_sim_world_panel(world)->faults;

    /* Somebody set even an unattended bench up, and then left. */
    if (faults->unattended && prompt->kind != PC_PROMPT_LOAD && prompt->kind != PC_PROMPT_FIT_ADAPTER)
        return PC_ANSWER_NOBODY;
    if (prompt->kind == PC_PROMPT_LIST_DEFECTS) {
        pc_sim_world_set_line(world, PC_LINE_LID_SHUT, FALSE);
        pc_sim_world_look(world, prompt->subject, text);
    }
    if (prompt->kind == PC_PROMPT_ENTER_FIGURE)
        gauge(&pc_sim_world_panel(world)->outline, prompt->subject, text);
    if (prompt->kind == PC_PROMPT_IS_CABLE_SEATED || prompt->kind == PC_PROMPT_IS_LINK_SEATED ||
        prompt->kind == PC_PROMPT_IS_DIMMING_WIRED)
        return faults->cable_loose ? PC_ANSWER_NO : PC_ANSWER_YES;
    if (prompt->kind == PC_PROMPT_IS_PICTURE_WRONG)
        return !faults->cable_loose && pc_sim_world_panel_looks_dead(world) ? PC_ANSWER_YES : PC_ANSWER_NO;
    do_task(world, prompt);
    return PC_ANSWER_YES;
}

static gboolean
find_prompt(const char *name, PcPromptKind *kind)
{
    for (*kind = 0; *kind < PC_N_PROMPTS; ++*kind) {
        if (g_str_equal(name, pc_prompt_name(*kind)))
            return TRUE;
    }
    return FALSE;
}

static gsize
receive(PcSimDevice *self, PcSimWire *wire, const guint8 *data, gsize length)
{
    char request[MAX_REQUEST_BYTES];
    const gsize used = pc_sim_take_line(data, length, '\n', request, sizeof request);

    if (used == 0)
        return 0;

    g_auto(GStrv) words = g_strsplit(request, " ", 5);
    PcPrompt prompt = {0};
    if (g_strv_length(words) < 3 || !find_prompt(words[0], &prompt.kind) ||
        !pc_number_parse(words[1], &prompt.x_mm) || !pc_number_parse(words[2], &prompt.y_mm)) {
        pc_sim_reply_text(wire, 0, "error no such request\n");
        return used;
    }
    g_autofree char *subject = g_uri_unescape_string(words[3], NULL);
    prompt.subject = subject != NULL ? subject : "";
    prompt.number = g_strv_length(words) > 4 ? (guint)g_ascii_strtoull(words[4], NULL, 10) : 0;

    g_autoptr(GString) text = g_string_new(NULL);
    const PcAnswer answer = attend(self->world, &prompt, text);
    g_autofree char *escaped = g_uri_escape_string(text->str, NULL, FALSE);
    pc_sim_reply_text(wire, 0, "ok %s%s%s\n", answer_words[answer], text->len > 0 ? " " : "", escaped);
    return used;
}

const PcSimMake pc_sim_operator = {
    .role = "station",
    .driver = "operator",
    .station_keys = "format=1\nname=Simulated bench\nsimulated=true\n",
    .size = sizeof(PcSimDevice),
    .receive = receive,
};

typedef struct {
    PcOperator base;
    PcHost *host;
    char *address;
    PcAnswer answer;
    char *text;
} Operator;

/* An operator who cannot be reached is nobody. */
static PcAnswer
ask(Operator *self, const PcPrompt *prompt)
{
    const PcLineSettings unused = {0};
    g_autoptr(PcStream) stream = pc_host_open_stream(self->host, self->address, &unused, NULL, NULL);

    if (stream == NULL)
        return PC_ANSWER_NOBODY;

    g_autofree char *subject =
        g_uri_escape_string(prompt->subject != NULL ? prompt->subject : "", NULL, FALSE);
    g_autofree char *request =
        g_strjoin(" ", pc_prompt_name(prompt->kind), pc_number_text(prompt->x_mm).text,
                  pc_number_text(prompt->y_mm).text, subject, pc_number_text(prompt->number).text, NULL);
    g_autofree char *word = pc_remote_ask(stream, request, NULL, NULL);
    char *space = word != NULL ? strchr(word, ' ') : NULL;

    g_free(self->text);
    self->text = g_uri_unescape_string(space != NULL ? space + 1 : "", NULL);
    if (space != NULL)
        *space = '\0';
    if (g_strcmp0(word, answer_words[PC_ANSWER_YES]) == 0)
        return PC_ANSWER_YES;
    return g_strcmp0(word, answer_words[PC_ANSWER_NO]) == 0 ? PC_ANSWER_NO : PC_ANSWER_NOBODY;
}

static void
operator_show(PcOperator *base, const PcPrompt *prompt)
{
    Operator *self = (Operator *)base;

    self->answer = ask(self, prompt);
}

static PcAnswer
operator_poll(PcOperator *base)
{
    return ((Operator *)base)->answer;
}

static void
operator_hide(PcOperator *base)
{
    Operator *self = (Operator *)base;

    self->answer = PC_ANSWER_PENDING;
    g_clear_pointer(&self->text, g_free);
}

static char *
operator_text(PcOperator *base)
{
    return g_strdup(((Operator *)base)->text);
}

PcOperator *
pc_sim_operator_new(PcHost *host, const char *address)
{
    Operator *self = g_new0(Operator, 1);

    self->base = (PcOperator){
        .show = operator_show, .poll = operator_poll, .hide = operator_hide, .text = operator_text};
    self->host = host;
    self->address = g_strdup(address);
    return &self->base;
}

void
pc_sim_operator_free(PcOperator *self)
{
    if (self == NULL)
        return;
    operator_hide(self);
    g_free(((Operator *)self)->address);
    g_free(self);
}
