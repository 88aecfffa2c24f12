/* The record's ids and codes in the operator's language. Records themselves hold only English.
 *
 * A `const char *` is (transfer none); an unknown id is given back as it is. Nothing here is markup. */
#pragma once

#include "record.h"
#include "sequencer.h"

#include <glib/gi18n.h>

/* Sets the locale, and finds the translations, installed or beside a program that runs in place. Call it
 * first in main(), before any thread starts: it may change the environment. */
void pc_words_init(void);

const char *pc_words_outcome(PcOutcome outcome);
/* The run's outcome, and whether it is marginal. */
const char *pc_words_verdict(const PcRecord *record);
const char *pc_words_step(const char *id);
const char *pc_words_role(const char *role);
const char *pc_words_deviation(const char *name);
/* "cd/m2" is "cd/m²". */
const char *pc_words_unit(const char *unit);
/* A word that a measurement holds as its text, such as "not approved" or "red". */
const char *pc_words_finding(const char *text);
const char *pc_words_defect_kind(PcDefectKind kind);

/* All that follow return (transfer full). */

/* "power.idd" is "Logic current". */
char *pc_words_quantity(const char *id);
/* The title of a run's fact. */
char *pc_words_fact(const char *key);
/* "Logic current (attempt 1)". */
char *pc_words_attempt(const char *name, guint attempt);
/* With its unit, and with enough digits that a value outside its limit never looks inside. */
char *pc_words_value(const PcMeasurement *measurement);
/* Such as "at most 250 mA"; "" if there is no bound. */
char *pc_words_limit(PcLimit limit, const char *unit);
/* What would pass: the limit of a number, or the expected text where another was found; else "". */
char *pc_words_requirement(const PcMeasurement *measurement);
/* Its kind, and its size if it has one. */
char *pc_words_defect(const PcDefect *defect);
/* Such as "29 min 40 s". */
char *pc_words_duration(double duration_s);
/* Local date and time. */
char *pc_words_time(gint64 time_ms);

/* Why a run did not pass, one plain sentence each, the weightiest first. Empty for a pass. */
GStrv pc_words_reasons(const PcRecord *record);
/* What went wrong, such as "Colorimeter: No answer in time". @instrument is a role, and nullable. */
char *pc_words_fault(const char *cause, const char *instrument);
/* What to check after a step's @cause. @instrument is a role, and nullable. */
char *pc_words_advice(const char *cause, const char *instrument);
/* The fault and the advice for a refusal of PC_ERROR or PC_SCAN_ERROR; the error's own English is the detail.
 */
char *pc_words_error(const GError *error);
char *pc_words_prompt(const PcPrompt *prompt);
char *pc_words_figure_prompt(const PcPrompt *prompt);
char *pc_words_angle_prompt(const PcPrompt *prompt);
/* Returns (transfer none): why a figure or an angle is asked for again; NULL the first time. */
const char *pc_words_asked_again(const PcPrompt *prompt);
