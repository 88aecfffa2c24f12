/* Readings for a chart or a gauge study, from a file as people save it. Errors are PC_ERROR_INVALID. */
#pragma once

#include "gauge.h"

typedef struct {
    const char *path;
    const char *encoding; /* nullable */
    char decimal_mark;    /* '.' or ','; 0 to tell it from the file */
    /* Column names. */
    const char *value;
    const char *subgroup; /* nullable */
    const char *phase;    /* nullable: the rows that agree in it with the first are the baseline */
} PcReadingsFile;

typedef struct {
    GArray *values;    /* double; a subgroup's follow each other */
    GPtrArray *labels; /* char, for each point: its subgroup, or "line N" */
    guint subgroup_size;
    guint baseline; /* in values; 0 without a phase */
    guint blanks;   /* rows without a value, which are left out */
} PcReadings;

PcReadings *pc_readings_load(const PcReadingsFile *file, GError **error);
void pc_readings_free(PcReadings *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcReadings, pc_readings_free)

/* From the columns part, operator, trial and @file's value, by default "value". */
PcStudy *pc_study_load(const PcReadingsFile *file, GError **error);
