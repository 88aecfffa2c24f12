/* The simulated back end of GPIO, PWM, I2C and the screen: each kernel call becomes one line on a stream.
 *
 * A trace has the same requests, whichever back end served them.
 *
 * A request is words between single spaces, ended by LF. Its reply is "ok", "ok VALUE", "nack" or
 * "error TEXT".
 *
 *   gpio find LINE            ok
 *   gpio set LINE 0|1         ok              electrical levels
 *   gpio get LINE             ok 0|1
 *   pwm PERIOD_NS DUTY_NS     ok
 *   i2c BLOCK                 ok HEX | nack   one 128-byte block of the EDID
 *   aux ADDRESS COUNT         ok HEX | nack   DPCD registers; both numbers in decimal
 *   sensor PURPOSE ATTRIBUTE  ok TEXT | nack  one attribute of a hwmon or IIO chip
 *   screen on W H PICTURE     ok              PICTURE as pc_picture_to_text() writes it
 *   screen show PICTURE       ok
 *   screen off                ok
 */
#pragma once

#include "host.h"

/* What a remote device gives as its name. */
#define PC_REMOTE_LABEL "simulated"

/* Returns (transfer full): the reply's VALUE, "" if it has none. "nack" is PC_ERROR_NO_ANSWER, and "error"
 * is PC_ERROR_REFUSED. */
char *pc_remote_ask(PcStream *stream, const char *request, GCancellable *cancellable, GError **error);

/* As pc_remote_ask(), for a request whose reply is a bare "ok". */
gboolean pc_remote_tell(PcStream *stream, const char *request, GCancellable *cancellable, GError **error);
/* For a reply of 0 or 1. */
gboolean pc_remote_ask_level(PcStream *stream, const char *request, gboolean *high, GCancellable *cancellable,
                             GError **error);
/* For a reply of exactly @length bytes in hexadecimal. */
gboolean pc_remote_ask_bytes(PcStream *stream, const char *request, guint8 *bytes, gsize length,
                             GCancellable *cancellable, GError **error);
