/* The parts of the model reader, in the order in which they must run. Faults go to @ini. */
#pragma once

#include "model.h"

#define PC_UNIFORMITY_PREFIX "uniformity."

PcModel *pc_model_new(void);

void pc_model_read_optics(PcModel *self, PcIni *ini);
void pc_model_read_crosstalk(PcModel *self, PcIni *ini);
void pc_model_read_limits(PcModel *self, PcIni *ini);
void pc_model_read_power(PcModel *self, PcIni *ini);

/* Reads a required place inside the active area. */
void pc_model_read_point(const PcModel *self, PcIni *ini, const char *group, const char *key, PcPoint *point);

/* N, if @name is @prefix (in any letter case) and a count of points N; else 0. */
guint pc_model_count_after(const char *prefix, const char *name);
