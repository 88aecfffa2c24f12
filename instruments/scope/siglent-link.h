/* The dialect of Siglent's SDS1000X-E: numbers may carry units, commands need a pause, and there is no error
 * queue, so only reading back shows a refusal. */
#pragma once

#include "scpi.h"

/* Sends @command, and gives the scope time to act. */
gboolean pc_siglent_send(const PcScpi *scpi, const char *command, GError **error);
/* Asks "@header?", or @header itself if it holds a question mark. Takes "5.00E-01", "1.00GSa/s" and "70K". */
gboolean pc_siglent_query_number(const PcScpi *scpi, const char *header, double *value, GError **error);

/* Both send "@header @argument" only if the setting is not yet what is expected, which saves the pause, and
 * fail with PC_ERROR_REFUSED if it does not take. */
gboolean pc_siglent_set_word(const PcScpi *scpi, const char *header, const char *argument, GError **error);
gboolean pc_siglent_set_number(const PcScpi *scpi, const char *header, const char *argument, double expected,
                               double tolerance, GError **error);

/* A waveform of exactly @length bytes; any other length is refused unread. */
gboolean pc_siglent_query_block(const PcScpi *scpi, const char *query, guint8 *data, gsize length,
                                GError **error);
