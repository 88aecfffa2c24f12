/* The state of each instrument, with the panel unpowered. */
#pragma once

#include "sequencer.h"

typedef enum {
    PC_INSTRUMENT_ABSENT, /* the station file does not name one */
    PC_INSTRUMENT_UNCHECKED,
    PC_INSTRUMENT_READY,
    PC_INSTRUMENT_FAULTY,
} PcInstrumentHealth;

/* Owns its strings, so that it can cross to another thread. All but the role are nullable. */
typedef struct {
    char *role;
    char *driver;
    char *address;
    char *identity;
    PcInstrumentHealth health;
    GError *fault;
} PcInstrumentState;

/* Both return (transfer full): a PcInstrumentState for each role. */

/* As the last use left them. Opens nothing. */
GPtrArray *pc_survey_recall(const PcBench *bench);
/* Speaks to each afresh, and switches nothing on. */
GPtrArray *pc_survey_bench(PcBench *bench, GCancellable *cancellable);

/* PC_ROLE_BIT of each instrument that @job would use on @bench. */
guint pc_survey_roles(const PcJob *job, const PcBench *bench);
