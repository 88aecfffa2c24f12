/* SCPI over a stream: one command a line, one query in flight, and a deadline on every reply.
 *
 * A reply that does not parse whole is PC_ERROR_GARBLED. A failure leaves the results untouched. */
#pragma once

#include "stream.h"

/* One operation's conversation. It owns nothing, and lives on the stack. */
typedef struct {
    PcStream *stream;
    const char *ending; /* of commands */
    GCancellable *cancellable;
} PcScpi;

gboolean pc_scpi_send(const PcScpi *self, const char *command, GError **error);
/* Sends @command, and waits until *OPC? says that it has run. */
gboolean pc_scpi_run(const PcScpi *self, const char *command, GError **error);

/* Returns (transfer full): the reply, trimmed. */
char *pc_scpi_query(const PcScpi *self, const char *query, GError **error);
/* Exactly @count numbers between commas. SCPI's "no result", 9.9E37, is PC_ERROR_RANGE. */
gboolean pc_scpi_query_numbers(const PcScpi *self, const char *query, double *values, guint count,
                               GError **error);
/* The reply's index in the NULL-terminated @choices. */
gboolean pc_scpi_query_choice(const PcScpi *self, const char *query, const char *const *choices, int *index,
                              GError **error);
/* ON, OFF, 1 or 0. */
gboolean pc_scpi_query_boolean(const PcScpi *self, const char *query, gboolean *value, GError **error);
/* An IEEE 488.2 definite-length block of exactly @length bytes; any other length is refused unread. A
 * failure may leave part of it in @data. */
gboolean pc_scpi_query_block(const PcScpi *self, const char *query, guint8 *data, gsize length,
                             GError **error);

/* A setting gets no reply, even a refused one. These send @command, and fail with PC_ERROR_REFUSED unless
 * @query then gives what is expected. */
gboolean pc_scpi_set_number(const PcScpi *self, const char *command, const char *query, double expected,
                            double tolerance, GError **error);
gboolean pc_scpi_set_word(const PcScpi *self, const char *command, const char *query, const char *expected,
                          GError **error);

/* Empties the error queue of what others left in it. */
gboolean pc_scpi_forget_errors(const PcScpi *self, GError **error);
/* PC_ERROR_REFUSED, in the instrument's words, if its queue holds an error. */
gboolean pc_scpi_check_errors(const PcScpi *self, GError **error);

/* Returns (transfer full): the reply to *IDN?. PC_ERROR_WRONG_INSTRUMENT unless its maker and its model
 * match @pattern, a glob such as "RIGOL*,DP832*". @expected names the right instrument to a person. */
char *pc_scpi_identify(const PcScpi *self, const char *pattern, const char *expected, GError **error);
