/* Preloaded into a program with a window, it ends that once a frame has been painted; or, with
 * PANELCHECK_READY_TEXT, once one has with a label of those words.
 *
 * It takes GTK from the program, so that `panelcheck`, which starts the window, does not load it too. */
#include <gtk/gtk.h>
#include <unistd.h>

static gboolean
shows(GtkWidget *widget, const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return FALSE;
    if (GTK_IS_LABEL(widget))
        return g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        if (shows(child, text))
            return TRUE;
    return FALSE;
}

static void
end_if_ready(GdkFrameClock *clock, GtkWidget *window)
{
    const char *text = g_getenv("PANELCHECK_READY_TEXT");

    if (!gtk_widget_get_mapped(window) || gtk_widget_get_width(window) == 0 ||
        (text != NULL && !shows(window, text)))
        return;
    gdk_display_sync(gtk_widget_get_display(window));
    _exit(0);
}

static gboolean
watch_window(gpointer unused)
{
    g_autoptr(GtkWidget) window = g_list_model_get_item(gtk_window_get_toplevels(), 0);
    GdkFrameClock *clock = window != NULL ? gtk_widget_get_frame_clock(window) : NULL;

    if (clock == NULL)
        return G_SOURCE_CONTINUE;
    g_signal_connect_after(clock, "after-paint", G_CALLBACK(end_if_ready), window);
    return G_SOURCE_REMOVE;
}

__attribute__((constructor)) static void
attach(void)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, watch_window, NULL, NULL);
}
