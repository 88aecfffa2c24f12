/* The window's baseline: libadwaita with nothing in it, as large as panelcheck's. */
#include <adwaita.h>

int
main(void)
{
    adw_init();

    GtkWindow *window = GTK_WINDOW(adw_window_new());
    gtk_window_set_default_size(window, 1366, 768);
    gtk_window_maximize(window);
    gtk_window_present(window);
    while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
        g_main_context_iteration(NULL, TRUE);
    return 0;
}
