/* The station file's [decision]: the instruments' expanded uncertainties, and the rule that turns them into
 * guard bands. */
#pragma once

#include "ini.h"
#include "record.h"

#define PC_FACT_DECISION_RULE "decision_rule"
#define PC_FACT_UNCERTAINTIES "uncertainties"
#define PC_FACT_UNGUARDED "unguarded"

typedef struct PcDecisionRule PcDecisionRule;

/* NULL if @ini has no such group. Faults go to @ini. */
PcDecisionRule *pc_decision_rule_new(PcIni *ini);
void pc_decision_rule_free(PcDecisionRule *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcDecisionRule, pc_decision_rule_free)

/* Names the rule and its uncertainties among @record's facts. */
void pc_decision_rule_note(const PcDecisionRule *self, PcRecord *record);

/* Adds to the guard band of @measurement, which is @record's and follows those that it is derived from. If
 * the station gives no uncertainty for it, the record says so. */
void pc_decision_rule_guard(const PcDecisionRule *self, PcRecord *record, PcMeasurement *measurement);
