/* The conversation with a GRBL 1.1 controller: one line in flight, among lines that come unasked.
 *
 * An alarm or a greeting in place of an answer is PC_ERROR_CONDITION; only a reset helps after it.
 * "error:N" is PC_ERROR_REFUSED. */
#pragma once

#include "stage.h"

#define PC_GRBL_REPLY_TIMEOUT_MS 2000

typedef struct {
    PcStream *stream;
    GCancellable *cancellable;
} PcGrblLink;

typedef struct {
    char state[16];
    PcStagePosition position; /* in machine coordinates */
} PcGrblStatus;

/* Gets each line that comes before a command's "ok". */
typedef void (*PcGrblListener)(gpointer data, const char *line);

/* Waits out the restart that opening a serial port may cause, and resets the controller if none comes. */
gboolean pc_grbl_wake(const PcGrblLink *link, GError **error);
gboolean pc_grbl_reset(const PcGrblLink *link, GError **error);
/* Stops all motion, homing too, at the cost of the position. Waits for nothing. */
void pc_grbl_abort(PcStream *stream);

gboolean pc_grbl_run(const PcGrblLink *link, const char *command, guint timeout_ms, GError **error);
gboolean pc_grbl_query(const PcGrblLink *link, const char *command, PcGrblListener listener, gpointer data,
                       GError **error);
gboolean pc_grbl_status(const PcGrblLink *link, PcGrblStatus *status, GError **error);
