#include "sim-scpi.h"

#include "number.h"

#include <string.h>

#define MAX_LINE_BYTES 1024
#define MAX_SUFFIX 1000
#define BLANKS " \t"

static const PcSimScpiDialect *
dialect_of(const PcSimScpi *self)
{
    return self->base.make->variant;
}

static gboolean
is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static gboolean
same_letter(char pattern, char upper)
{
    return (is_lower(pattern) ? pattern - 'a' + 'A' : pattern) == upper;
}

/* Steps both over the keyword at @pattern if @text, in capitals, begins with its short or long form. */
static gboolean
match_keyword(const char **pattern, const char **text)
{
    const char *p = *pattern;
    const char *t = *text;

    for (; g_ascii_isupper(*p) || *p == '*'; p++, t++) {
        if (*p != *t)
            return FALSE;
    }
    for (const gboolean is_long = g_ascii_isupper(*t); is_lower(*p); p++) {
        if (is_long && !same_letter(*p, *t++))
            return FALSE;
    }
    *pattern = p;
    *text = t;
    return !g_ascii_isupper(*t);
}

static gboolean
match_node(const char **pattern, const char **text, int *suffix)
{
    if (**text != ':')
        return FALSE;
    *pattern += **pattern == ':';
    *text += 1;
    if (!match_keyword(pattern, text))
        return FALSE;
    if (**pattern != '#')
        return TRUE;
    *pattern += 1;
    if (g_ascii_isdigit(**text)) {
        char *end = NULL;
        const guint64 number = g_ascii_strtoull(*text, &end, 10);

        *suffix = number >= 1 && number < MAX_SUFFIX ? (int)number : MAX_SUFFIX;
        *text = end;
    }
    return TRUE;
}

/* @text begins with a colon. An optional node that is there is taken: no guide repeats it as the next. */
static gboolean
match_header(const char *pattern, const char *text, int *suffix)
{
    *suffix = 0;
    while (*pattern != '\0') {
        if (*pattern == '[') {
            const char *node = pattern + 1;
            const char *rest = text;

            if (match_node(&node, &rest, suffix))
                text = rest;
            pattern = strchr(pattern, ']') + 1;
        } else if (!match_node(&pattern, &text, suffix)) {
            return FALSE;
        }
    }
    return *text == '\0';
}

static gboolean
match_word(const char *word, const char *text)
{
    if (!match_keyword(&word, &text))
        return FALSE;

    const gsize length = strcspn(word, "|");

    return strncmp(word, text, length) == 0 && text[length] == '\0';
}

static const char *
next_word(const char *words)
{
    const char *bar = strchr(words, '|');

    return bar != NULL ? bar + 1 : NULL;
}

gboolean
pc_sim_scpi_fail(PcSimScpiCall *call, PcSimScpiError error)
{
    if (call->error == PC_SIM_SCPI_OK)
        call->error = error;
    return FALSE;
}

gboolean
pc_sim_scpi_try_word(PcSimScpiCall *call, const char *words, int *index)
{
    for (int i = 0; words != NULL && call->n_taken < call->n_arguments; i++, words = next_word(words)) {
        if (match_word(words, call->arguments[call->n_taken])) {
            call->n_taken++;
            *index = i;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean
has_argument(PcSimScpiCall *call)
{
    return call->n_taken < call->n_arguments || pc_sim_scpi_fail(call, PC_SIM_SCPI_MISSING_PARAMETER);
}

gboolean
pc_sim_scpi_take_word(PcSimScpiCall *call, const char *words, int *index)
{
    return has_argument(call) &&
           (pc_sim_scpi_try_word(call, words, index) || pc_sim_scpi_fail(call, PC_SIM_SCPI_ILLEGAL_VALUE));
}

gboolean
pc_sim_scpi_take_switch(PcSimScpiCall *call, gboolean *on)
{
    int index = 0;

    if (!pc_sim_scpi_take_word(call, "OFF|ON|0|1", &index))
        return FALSE;
    *on = index % 2;
    return TRUE;
}

gboolean
pc_sim_scpi_take_number(PcSimScpiCall *call, double min, double max, double *value)
{
    const double rounding = 1e-9 * (max - min);
    double number = 0;
    int end = 0;

    if (pc_sim_scpi_try_word(call, "MINimum|MAXimum", &end))
        number = end == 0 ? min : max;
    else if (!has_argument(call) || !pc_number_parse(call->arguments[call->n_taken++], &number))
        return pc_sim_scpi_fail(call, PC_SIM_SCPI_DATA_TYPE);
    if (number < min - rounding || number > max + rounding)
        return pc_sim_scpi_fail(call, PC_SIM_SCPI_RANGE);
    *value = CLAMP(number, min, max);
    return TRUE;
}

void
pc_sim_scpi_give_word(PcSimScpiCall *call, const char *words, int index)
{
    for (int i = 0; i < index && words != NULL; i++)
        words = next_word(words);
    for (; words != NULL && *words != '\0' && *words != '|'; words++) {
        if (!is_lower(*words))
            g_string_append_c(call->reply, *words);
    }
}

void
pc_sim_scpi_give_number(PcSimScpiCall *call, const char *format, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    /* Supplies are polled all through a run, and printf() would be most of the cost of a reply. */
    if (format[1] == '.' && g_ascii_isdigit(format[2]) && strcmp(format + 3, "f") == 0 && value >= 0)
        g_string_append(call->reply, pc_number_fixed(value, (guint)(format[2] - '0')).text);
    else
        g_string_append(call->reply, g_ascii_formatd(text, sizeof text, format, value + 0.0));
}

int *
pc_sim_scpi_int_field(const PcSimScpiCall *call)
{
    return (int *)G_STRUCT_MEMBER_P(call->device, call->command->field) + MAX(call->suffix - 1, 0);
}

double *
pc_sim_scpi_double_field(const PcSimScpiCall *call)
{
    return (double *)G_STRUCT_MEMBER_P(call->device, call->command->field) + MAX(call->suffix - 1, 0);
}

void
pc_sim_scpi_set_word(PcSimScpiCall *call)
{
    pc_sim_scpi_take_word(call, call->command->words, pc_sim_scpi_int_field(call));
}

void
pc_sim_scpi_set_switch(PcSimScpiCall *call)
{
    pc_sim_scpi_take_switch(call, pc_sim_scpi_int_field(call));
}

void
pc_sim_scpi_query_word(PcSimScpiCall *call)
{
    pc_sim_scpi_give_word(call, call->command->words, *pc_sim_scpi_int_field(call));
}

void
pc_sim_scpi_accept(PcSimScpiCall *call)
{
}

void
pc_sim_scpi_query_constant(PcSimScpiCall *call)
{
    g_string_append(call->reply, call->command->words);
}

static void
queue_error(PcSimScpi *self, PcSimScpiError error)
{
    if (self->n_errors < PC_SIM_SCPI_QUEUE_LENGTH)
        self->errors[self->n_errors++] = error;
    else
        self->errors[PC_SIM_SCPI_QUEUE_LENGTH - 1] = PC_SIM_SCPI_QUEUE_OVERFLOW;
}

static const char *
error_text(const PcSimScpi *self, PcSimScpiError error)
{
    static const struct {
        PcSimScpiError error;
        const char *text;
    } texts[] = {
        {PC_SIM_SCPI_OK, "No error"},
        {PC_SIM_SCPI_DATA_TYPE, "Data type error"},
        {PC_SIM_SCPI_EXTRA_PARAMETER, "Parameter not allowed"},
        {PC_SIM_SCPI_MISSING_PARAMETER, "Missing parameter"},
        {PC_SIM_SCPI_SUFFIX_RANGE, "Header suffix out of range"},
        {PC_SIM_SCPI_CONFLICT, "Settings conflict"},
        {PC_SIM_SCPI_RANGE, "Data out of range"},
        {PC_SIM_SCPI_ILLEGAL_VALUE, "Illegal parameter value"},
        {PC_SIM_SCPI_QUEUE_OVERFLOW, "Queue overflow"},
        {PC_SIM_SCPI_INPUT_OVERRUN, "Input buffer overrun"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (texts[i].error == error)
            return texts[i].text;
    }
    return dialect_of(self)->undefined_header;
}

static void
query_error(PcSimScpiCall *call)
{
    PcSimScpi *self = call->device;
    const PcSimScpiError error = self->n_errors > 0 ? self->errors[0] : PC_SIM_SCPI_OK;

    if (self->n_errors > 0)
        memmove(self->errors, self->errors + 1, --self->n_errors * sizeof *self->errors);
    g_string_append_printf(call->reply, "%d,\"%s\"", error, error_text(self, error));
}

static void
query_identity(PcSimScpiCall *call)
{
    g_string_append(call->reply, dialect_of(call->device)->identity);
}

static void
clear_status(PcSimScpiCall *call)
{
    call->device->n_errors = 0;
}

static void
reset(PcSimScpiCall *call)
{
    clear_status(call);
    call->device->base.make->init(&call->device->base);
}

static const PcSimScpiCommand common_commands[] = {
    {"*OPC", pc_sim_scpi_accept, pc_sim_scpi_query_constant, 0, "1"},
    {"*IDN", NULL, query_identity},
    {"*CLS", clear_status},
    {"*RST", reset},
    {"*WAI", pc_sim_scpi_accept},
    {":SYSTem:ERRor[:NEXT]", NULL, query_error},
    {NULL},
};

static const PcSimScpiCommand *
find_command(const PcSimScpiCommand *command, const char *header, int *suffix)
{
    for (; command->header != NULL; command++) {
        /* Most rows differ in their first letter. */
        if (command->header[0] == ':' && command->header[1] != header[1])
            continue;
        if (match_header(command->header, header, suffix))
            return command;
    }
    return NULL;
}

static gboolean
split_arguments(PcSimScpiCall *call, char *text)
{
    if (text == NULL || text[strspn(text, BLANKS)] == '\0')
        return TRUE;
    while (text != NULL && call->n_arguments < PC_SIM_SCPI_MAX_ARGUMENTS)
        call->arguments[call->n_arguments++] = g_strstrip(strsep(&text, ","));
    return text == NULL || pc_sim_scpi_fail(call, PC_SIM_SCPI_EXTRA_PARAMETER);
}

static void
dispatch(PcSimScpiCall *call, const char *header, gboolean is_query)
{
    const PcSimScpiDialect *dialect = dialect_of(call->device);

    call->command = find_command(dialect->commands, header, &call->suffix);
    if (call->command == NULL)
        call->command = find_command(common_commands, header, &call->suffix);

    const PcSimScpiHandler handler =
        call->command == NULL ? NULL : (is_query ? call->command->query : call->command->set);

    if (handler == NULL) {
        pc_sim_scpi_fail(call, PC_SIM_SCPI_UNDEFINED_HEADER);
    } else if (call->suffix > dialect->n_channels) {
        pc_sim_scpi_fail(call, PC_SIM_SCPI_SUFFIX_RANGE);
    } else {
        handler(call);
        if (!is_query && call->error == PC_SIM_SCPI_OK)
            dialect->changed(call);
        if (call->n_taken < call->n_arguments)
            pc_sim_scpi_fail(call, PC_SIM_SCPI_EXTRA_PARAMETER);
    }
}

/* In a chain, a header without a colon goes on from the branch of the one before, which @path holds. */
static void
run_command(PcSimScpiCall *call, char *text, char *path)
{
    char common[MAX_LINE_BYTES + 1];
    const char *given = strsep(&text, BLANKS);
    char *header = *given == '*' ? common : path;
    char *end = header == path && *given != ':' ? strrchr(path, ':') : header;

    *end = ':';
    end = g_stpcpy(end + 1, given + (*given == ':'));

    const gboolean is_query = end[-1] == '?';

    if (is_query)
        end[-1] = '\0';
    if (split_arguments(call, text))
        dispatch(call, header, is_query);
}

/* The replies to one line go out as one, between semicolons. An error ends the line. */
static void
run_line(PcSimScpi *self, PcSimWire *wire, char *line)
{
    g_autoptr(GString) reply = g_string_new(NULL);
    gint64 delay_us = dialect_of(self)->reply_us;
    char path[MAX_LINE_BYTES + 1];

    g_stpcpy(path, ":");
    while (line != NULL) {
        char *text = g_strchug(strsep(&line, ";"));
        const gsize replied = reply->len;
        PcSimScpiCall call = {.device = self, .reply = reply};

        if (*text != '\0')
            run_command(&call, text, path);
        if (reply->len > replied)
            g_string_append_c(reply, ';');
        delay_us += call.delay_us;
        if (call.error != PC_SIM_SCPI_OK) {
            queue_error(self, call.error);
            break;
        }
    }
    if (reply->len > 0) {
        reply->str[reply->len - 1] = '\n';
        pc_sim_reply(wire, delay_us, reply->str, reply->len);
    }
}

gsize
pc_sim_scpi_receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    PcSimScpi *self = (PcSimScpi *)device;
    char line[MAX_LINE_BYTES];
    const gsize used = pc_sim_take_line(data, length, '\n', line, sizeof line);

    if (used > sizeof line) {
        queue_error(self, PC_SIM_SCPI_INPUT_OVERRUN);
    } else if (used > 0) {
        for (char *c = line; *c != '\0'; c++)
            *c = is_lower(*c) ? (char)(*c - 'a' + 'A') : *c;
        dialect_of(self)->catch_up(self);
        run_line(self, wire, line);
    }
    return used;
}
