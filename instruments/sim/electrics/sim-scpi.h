/* The instrument's side of SCPI, for any make: long and short keywords, optional nodes, chains with `;`,
 * the error queue and the common commands. A make is a table of commands. */
#pragma once

#include "sim-device.h"

#define PC_SIM_SCPI_MAX_ARGUMENTS 6
#define PC_SIM_SCPI_QUEUE_LENGTH 20

/* The numbers are those of the SCPI standard. */
typedef enum {
    PC_SIM_SCPI_OK = 0,
    PC_SIM_SCPI_DATA_TYPE = -104,
    PC_SIM_SCPI_EXTRA_PARAMETER = -108,
    PC_SIM_SCPI_MISSING_PARAMETER = -109,
    PC_SIM_SCPI_UNDEFINED_HEADER = -113,
    PC_SIM_SCPI_SUFFIX_RANGE = -114,
    PC_SIM_SCPI_CONFLICT = -221,
    PC_SIM_SCPI_RANGE = -222,
    PC_SIM_SCPI_ILLEGAL_VALUE = -224,
    PC_SIM_SCPI_QUEUE_OVERFLOW = -350,
    PC_SIM_SCPI_INPUT_OVERRUN = -363,
} PcSimScpiError;

/* A make's struct begins with this. */
typedef struct {
    PcSimDevice base;
    PcSimScpiError errors[PC_SIM_SCPI_QUEUE_LENGTH];
    guint n_errors;
} PcSimScpi;

typedef struct PcSimScpiCommand PcSimScpiCommand;

/* One command, as its handler sees it. */
typedef struct {
    PcSimScpi *device;
    const PcSimScpiCommand *command;
    int suffix; /* the header's number, from 1; 0 if it has none */
    const char *arguments[PC_SIM_SCPI_MAX_ARGUMENTS];
    guint n_arguments;
    guint n_taken;
    GString *reply;  /* a query appends to it */
    gint64 delay_us; /* a slow command adds to it */
    PcSimScpiError error;
} PcSimScpiCall;

typedef void (*PcSimScpiHandler)(PcSimScpiCall *call);

struct PcSimScpiCommand {
    /* As the guides write it: capitals are the short form, [ ] is optional and # is a channel's number. */
    const char *header;
    PcSimScpiHandler set; /* both nullable */
    PcSimScpiHandler query;
    gsize field;       /* its offset in the make's struct; an array if the header has a # */
    const char *words; /* what it takes and gives, such as "POSitive|NEGative" */
};

/* The make's variant. */
typedef struct {
    const char *identity;
    const char *undefined_header; /* its wording of error -113 */
    int n_channels;
    gint64 reply_us;
    const PcSimScpiCommand *commands; /* ended by a NULL header */
    /* Before each line: works out what has happened since the last. */
    void (*catch_up)(PcSimScpi *self);
    /* After each setting that was accepted. */
    PcSimScpiHandler changed;
} PcSimScpiDialect;

/* The make's receive function. */
gsize pc_sim_scpi_receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length);

/* Notes the call's first error, and returns FALSE. */
gboolean pc_sim_scpi_fail(PcSimScpiCall *call, PcSimScpiError error);

/* Each takes the next argument, or fails the call and leaves the result untouched. */
gboolean pc_sim_scpi_take_word(PcSimScpiCall *call, const char *words, int *index);
gboolean pc_sim_scpi_take_switch(PcSimScpiCall *call, gboolean *on);
/* Also takes MINimum and MAXimum. */
gboolean pc_sim_scpi_take_number(PcSimScpiCall *call, double min, double max, double *value);
/* Takes the next argument only if it is one of @words. */
gboolean pc_sim_scpi_try_word(PcSimScpiCall *call, const char *words, int *index);

/* Appends the short form of one of @words. */
void pc_sim_scpi_give_word(PcSimScpiCall *call, const char *words, int index);
/* @format is as for g_ascii_formatd(). */
void pc_sim_scpi_give_number(PcSimScpiCall *call, const char *format, double value);

/* The command's field, for the header's channel. */
int *pc_sim_scpi_int_field(const PcSimScpiCall *call);
double *pc_sim_scpi_double_field(const PcSimScpiCall *call);

/* Handlers for a command that only keeps an int field: an index into its words, or a switch. */
void pc_sim_scpi_set_word(PcSimScpiCall *call);
void pc_sim_scpi_set_switch(PcSimScpiCall *call);
void pc_sim_scpi_query_word(PcSimScpiCall *call);
/* For a command that changes nothing that a wire can see, and for a query that always gives its words. */
void pc_sim_scpi_accept(PcSimScpiCall *call);
void pc_sim_scpi_query_constant(PcSimScpiCall *call);
