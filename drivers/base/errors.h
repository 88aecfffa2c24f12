/* The one error domain. A code says what the caller, or the operator, can do next. */
#pragma once

#include <gio/gio.h>

#define PC_ERROR (pc_error_quark())

typedef enum {
    /* Somebody must mend a file, a scan or a setting. */
    PC_ERROR_INVALID,
    /* A device cannot be opened. */
    PC_ERROR_NOT_FOUND,
    PC_ERROR_PERMISSION,
    PC_ERROR_BUSY,
    /* The conversation is out of step, and the link must be opened again. */
    PC_ERROR_TIMEOUT,
    PC_ERROR_GARBLED,
    PC_ERROR_DISCONNECTED,
    PC_ERROR_WRONG_INSTRUMENT,
    /* The instrument answered properly, but gave no usable value. */
    PC_ERROR_REFUSED,
    PC_ERROR_RANGE,
    /* A bus works, but nothing on it acknowledged. */
    PC_ERROR_NO_ANSWER,
    /* The bench was not as a valid measurement needs it. */
    PC_ERROR_CONDITION,
    PC_ERROR_NO_CURRENT,
    PC_ERROR_NO_EDID,
    PC_ERROR_NO_LIGHT,
    PC_ERROR_STRAY_LIGHT,
    PC_ERROR_WRONG_ADAPTER,
    PC_ERROR_NO_OPERATOR,
    PC_ERROR_STILL_POWERED,
    /* The station may not test production panels until this is seen to. */
    PC_ERROR_CALIBRATION,
    PC_ERROR_CHECK_DUE,
    PC_ERROR_CHECK_FAILED,
    /* The run was cut short. */
    PC_ERROR_CANCELLED,
    PC_ERROR_LID_OPEN,
    PC_ERROR_BAD_PANEL, /* the one code that fails a panel: it is not safe, or no use, to go on with it */
    /* A database or an output file cannot be read or written. */
    PC_ERROR_STORE,
    PC_N_ERRORS,
} PcError;

GQuark pc_error_quark(void);

/* Sets @error and returns FALSE, so that a failure is one statement. */
gboolean pc_fail(GError **error, PcError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* As pc_fail(), with the code that fits @errno_value, and ": <strerror>" after the text. */
gboolean pc_fail_errno(GError **error, int errno_value, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* FALSE with PC_ERROR_CANCELLED once @cancellable (nullable) is cancelled. */
gboolean pc_check_cancelled(GCancellable *cancellable, GError **error);

gboolean pc_error_is(const GError *error, PcError code);

/* The stable name that records store as a step's cause, such as "timeout". */
const char *pc_error_name(PcError code);
gboolean pc_error_from_name(const char *name, PcError *code);
