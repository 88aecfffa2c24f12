#include "errors.h"

#include <errno.h>

G_DEFINE_QUARK(panelcheck_error, pc_error)

static const char *const names[PC_N_ERRORS] = {
    [PC_ERROR_INVALID] = "invalid",
    [PC_ERROR_NOT_FOUND] = "not-found",
    [PC_ERROR_PERMISSION] = "permission",
    [PC_ERROR_BUSY] = "busy",
    [PC_ERROR_TIMEOUT] = "timeout",
    [PC_ERROR_GARBLED] = "garbled",
    [PC_ERROR_DISCONNECTED] = "disconnected",
    [PC_ERROR_WRONG_INSTRUMENT] = "wrong-instrument",
    [PC_ERROR_REFUSED] = "refused",
    [PC_ERROR_RANGE] = "range",
    [PC_ERROR_NO_ANSWER] = "no-answer",
    [PC_ERROR_CONDITION] = "condition",
    [PC_ERROR_NO_CURRENT] = "no-current",
    [PC_ERROR_NO_EDID] = "no-edid",
    [PC_ERROR_NO_LIGHT] = "no-light",
    [PC_ERROR_STRAY_LIGHT] = "stray-light",
    [PC_ERROR_WRONG_ADAPTER] = "wrong-adapter",
    [PC_ERROR_NO_OPERATOR] = "no-operator",
    [PC_ERROR_STILL_POWERED] = "still-powered",
    [PC_ERROR_CALIBRATION] = "calibration",
    [PC_ERROR_CHECK_DUE] = "check-due",
    [PC_ERROR_CHECK_FAILED] = "check-failed",
    [PC_ERROR_CANCELLED] = "cancelled",
    [PC_ERROR_LID_OPEN] = "lid-open",
    [PC_ERROR_BAD_PANEL] = "bad-panel",
    [PC_ERROR_STORE] = "store",
};

gboolean
pc_fail(GError **error, PcError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(PC_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return FALSE;
}

static PcError
code_of_errno(int errno_value)
{
    switch (errno_value) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
    case ECONNREFUSED:
    case EHOSTUNREACH:
    case ENETUNREACH:
        return PC_ERROR_NOT_FOUND;
    case EACCES:
    case EPERM:
    case EROFS:
        return PC_ERROR_PERMISSION;
    case EBUSY:
    case EWOULDBLOCK:
        return PC_ERROR_BUSY;
    case ETIMEDOUT:
        return PC_ERROR_TIMEOUT;
    case EIO:
    case EPIPE:
    case ECONNRESET:
        return PC_ERROR_DISCONNECTED;
    default:
        return PC_ERROR_REFUSED;
    }
}

gboolean
pc_fail_errno(GError **error, int errno_value, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pc_fail(error, code_of_errno(errno_value), "%s: %s", text, g_strerror(errno_value));
}

gboolean
pc_check_cancelled(GCancellable *cancellable, GError **error)
{
    return !g_cancellable_is_cancelled(cancellable) || pc_fail(error, PC_ERROR_CANCELLED, "stopped");
}

gboolean
pc_error_is(const GError *error, PcError code)
{
    return g_error_matches(error, PC_ERROR, (int)code);
}

const char *
pc_error_name(PcError code)
{
    g_return_val_if_fail(code < PC_N_ERRORS, "invalid");
    return names[code];
}

gboolean
pc_error_from_name(const char *name, PcError *code)
{
    for (int i = 0; i < PC_N_ERRORS; i++) {
        if (g_strcmp0(name, names[i]) == 0) {
            *code = (PcError)i;
            return TRUE;
        }
    }
    return FALSE;
}
