/* Answers a reader's request from one snapshot of the central database, a few rows at a time. */
#pragma once

#include "central-wire.h"

#include <stdio.h>

/* Writes the frames of central-wire.h, ending with a fault's if anything goes wrong. FALSE then. */
gboolean pc_central_fetch(GBytes *request, FILE *out);
