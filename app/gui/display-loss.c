#include "display-loss.h"

#include <string.h>

/* GDK has no signal for it, and calls _exit(). All that it does first is log one of these, untranslated. */
static const char *const last_words[] = {
    "Fatal IO error",         "received an X Window System error", "Lost connection to Wayland compositor",
    "Error flushing display", "Error reading events from display", "dispatching to Wayland display",
};

static const char *
field_text(const GLogField *fields, gsize count, const char *key)
{
    for (gsize i = 0; i < count; i++)
        if (g_str_equal(fields[i].key, key) && fields[i].length < 0)
            return fields[i].value;
    return "";
}

static gboolean
tells_of_loss(const GLogField *fields, gsize count)
{
    if (!g_str_equal(field_text(fields, count, "GLIB_DOMAIN"), "Gdk"))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(last_words); i++)
        if (strstr(field_text(fields, count, "MESSAGE"), last_words[i]) != NULL)
            return TRUE;
    return FALSE;
}

static GLogWriterOutput
write_log(GLogLevelFlags level, const GLogField *fields, gsize count, gpointer weak_flow)
{
    g_autoptr(GObject) flow = tells_of_loss(fields, count) ? g_weak_ref_get(weak_flow) : NULL;

    if (flow != NULL)
        g_object_run_dispose(flow);
    return g_log_writer_default(level, fields, count, NULL);
}

void
pc_display_loss_guard(PcFlow *flow)
{
    GWeakRef *weak_flow = g_new0(GWeakRef, 1);

    g_weak_ref_init(weak_flow, flow);
    g_log_set_writer_func(write_log, weak_flow, g_free);
}
