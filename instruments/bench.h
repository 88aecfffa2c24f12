/* The instruments of one station. Only one thread uses a bench at a time. */
#pragma once

#include "climate.h"
#include "colorimeter.h"
#include "edid-source.h"
#include "fixture.h"
#include "operator.h"
#include "pattern-source.h"
#include "scope.h"
#include "stage.h"
#include "supply.h"

typedef struct {
    PcHost *host;
    PcClock *clock;
    PcInstrument *instruments[PC_N_ROLES]; /* NULL: the station lacks that role */

    /* The same instruments, by type. */
    PcFixture *fixture;
    PcSupply *supply;
    PcScope *scope;
    PcEdidSource *edid;
    PcPatternSource *pattern;
    PcColorimeter *colorimeter;
    PcStage *stage;
    PcClimate *climate;

    /* What one run leaves for the next. */
    gboolean known_off;      /* this program has switched everything off, and had it confirmed */
    gint64 vdd_off_us;       /* since when */
    char *confirmed_adapter; /* on the operator's word, where the fixture cannot tell */
} PcBench;

/* Reads the roles' groups and opens nothing. Faults go to @ini. @host must outlive the bench. */
PcBench *pc_bench_new(PcHost *host, PcIni *ini);
void pc_bench_free(PcBench *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcBench, pc_bench_free)

const char *pc_role_name(PcRole role);

/* Waits for @person (nullable) or, for a task, a fresh press of the fixture's start button. @yes is
 * nullable. PC_ERROR_NO_OPERATOR if neither can answer. */
gboolean pc_bench_ask(PcBench *self, PcOperator *person, const PcPrompt *prompt, gboolean *yes,
                      GCancellable *cancellable, GError **error);
/* The same for an entry. Returns (transfer full): its text, unchecked; NULL with @error. */
char *pc_bench_ask_text(PcBench *self, PcOperator *person, const PcPrompt *prompt, GCancellable *cancellable,
                        GError **error);
