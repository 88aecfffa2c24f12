#pragma once

#include "record.h"

/* Appends the public form of a run, as one line without its line end. */
void pc_record_write_json(const PcRecord *self, GString *json);
