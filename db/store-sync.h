/* What a station knows of its own sending. It is for showing: sync itself asks the server. */
#pragma once

#include "store.h"

/* @waiting counts the runs that the server has not confirmed. @last_sent_ms is when it last confirmed
 * something, or 0 if this file has never been synced. */
gboolean pc_store_unsent(PcStore *self, guint *waiting, gint64 *last_sent_ms, GError **error);

/* Notes that the server has every run up to the key @last_run, as of now. */
gboolean pc_store_mark_sent(PcStore *self, gint64 last_run, GError **error);
/* Whether that is noted already. */
gboolean pc_store_is_marked(PcStore *self, gint64 last_run);
