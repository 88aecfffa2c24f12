#include "engineer-dialog.h"

#include "errors.h"
#include "store-access.h"
#include "words.h"

#include <string.h>

/* Counted: the dialog and each task hold it. Only the main thread uses it. */
typedef struct {
    GWeakRef parent;
    char *db_path;
    gboolean simulated;
    char *purpose;
    PcEngineerFunc allowed;
    gpointer data;
    GDestroyNotify destroy;

    GtkWidget *window; /* NULL before it opens and once it has closed */
    GtkWidget *form;
    GtkWidget *names;
    GtkWidget *pin;
    GtkWidget *message;
} Request;

/* What another thread is given, and what it finds. */
typedef struct {
    char *db_path;
    gboolean simulated;
    char *name; /* NULL: only list the engineers */
    char *pin;
    GPtrArray *engineers;
} Query;

static void
request_clear(gpointer data)
{
    Request *self = data;

    if (self->destroy != NULL)
        self->destroy(self->data);
    g_weak_ref_clear(&self->parent);
    g_free(self->db_path);
    g_free(self->purpose);
}

static void
request_unref(Request *self)
{
    g_rc_box_release_full(self, request_clear);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Request, request_unref)

static void
query_free(gpointer data)
{
    Query *self = data;

    g_free(self->db_path);
    g_free(self->name);
    pc_pin_free(self->pin);
    g_clear_pointer(&self->engineers, g_ptr_array_unref);
    g_free(self);
}

static void
run_query(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Query *query = data;
    GError *error = NULL;
    PcStore *store = pc_store_open(query->db_path, query->simulated, &error);

    if (store != NULL && query->name != NULL)
        pc_store_authorise(store, query->name, query->pin, &error);
    if (store != NULL)
        query->engineers = pc_store_engineers(store, error == NULL ? &error : NULL);
    pc_store_free(store);
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void
submit(Request *self, const char *name, const char *pin, GAsyncReadyCallback done)
{
    const Query query = {g_strdup(self->db_path), self->simulated, g_strdup(name), g_strdup(pin)};
    g_autoptr(GTask) task = g_task_new(NULL, NULL, done, g_rc_box_acquire(self));

    g_task_set_task_data(task, g_memdup2(&query, sizeof query), query_free);
    g_task_run_in_thread(task, run_query);
}

static void
allow(Request *self, const char *engineer)
{
    g_autoptr(GtkWidget) parent = g_weak_ref_get(&self->parent);

    if (parent != NULL && gtk_widget_get_root(parent) != NULL)
        self->allowed(engineer, self->data);
}

static gint64
wait_s(const Query *query)
{
    for (guint i = 0; query->engineers != NULL && i < query->engineers->len; i++) {
        const PcEngineer *engineer = query->engineers->pdata[i];

        if (g_str_equal(engineer->name, query->name))
            return engineer->wait_s;
    }
    return 0;
}

static char *
refusal_text(const Query *query, const GError *error)
{
    if (wait_s(query) > 0)
        return g_strdup_printf(_("Too many wrong PINs. Try again in %d s."), (int)wait_s(query));
    return g_strdup(pc_error_is(error, PC_ERROR_PERMISSION) ? _("Wrong PIN.") : error->message);
}

static void
end_check(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Request) self = data;
    g_autoptr(GError) error = NULL;
    const Query *query = g_task_get_task_data(G_TASK(result));
    const gboolean right = g_task_propagate_boolean(G_TASK(result), &error);

    if (self->window == NULL)
        return;
    if (right) {
        gtk_window_destroy(GTK_WINDOW(self->window));
        allow(self, query->engineers->len > 0 ? query->name : NULL);
        return;
    }
    g_autofree char *text = refusal_text(query, error);

    gtk_label_set_text(GTK_LABEL(self->message), text);
    gtk_widget_set_sensitive(self->form, TRUE);
    gtk_widget_grab_focus(self->pin);
}

static void
press_allow(GtkButton *button, Request *self)
{
    GtkStringObject *name = gtk_drop_down_get_selected_item(GTK_DROP_DOWN(self->names));
    const char *pin = gtk_editable_get_text(GTK_EDITABLE(self->pin));

    if (name == NULL || *pin == '\0')
        return;
    submit(self, gtk_string_object_get_string(name), pin, end_check);
    gtk_editable_set_text(GTK_EDITABLE(self->pin), "");
    gtk_label_set_text(GTK_LABEL(self->message), "");
    gtk_window_set_focus(GTK_WINDOW(self->window), NULL);
    gtk_widget_set_sensitive(self->form, FALSE);
}

static void
press_digit(GtkButton *button, Request *self)
{
    int end = (int)g_utf8_strlen(gtk_editable_get_text(GTK_EDITABLE(self->pin)), -1);

    gtk_editable_insert_text(GTK_EDITABLE(self->pin), gtk_button_get_label(button), -1, &end);
    gtk_editable_set_position(GTK_EDITABLE(self->pin), end);
}

static void
press_clear(GtkButton *button, Request *self)
{
    gtk_editable_set_text(GTK_EDITABLE(self->pin), "");
}

/* A label that is scanned into the field ends with Enter too, and must not use up the engineer's tries. */
static void
press_enter(GtkEditable *field, Request *self)
{
    const char *text = gtk_editable_get_text(field);

    if (text[strspn(text, "0123456789")] == '\0') {
        press_allow(NULL, self);
        return;
    }
    press_clear(NULL, self);
    gtk_label_set_text(GTK_LABEL(self->message), _("Wrong PIN."));
}

static void
press_cancel(GtkButton *button, Request *self)
{
    gtk_window_destroy(GTK_WINDOW(self->window));
}

static GtkWidget *
new_button(Request *self, const char *name, const char *text, void (*press)(GtkButton *, Request *))
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "name", name, "label", text, "focusable", FALSE,
                                     "focus-on-click", FALSE, NULL);

    g_signal_connect(button, "clicked", G_CALLBACK(press), self);
    return button;
}

static GtkWidget *
new_keypad(Request *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL);
    GtkWidget *confirm = new_button(self, "engineer-allow", _("Allow"), press_allow);

    for (int digit = 0; digit <= 9; digit++) {
        g_autofree char *name = g_strdup_printf("engineer-%d", digit);
        const char text[] = {(char)('0' + digit), '\0'};
        const int place = digit == 0 ? 10 : digit - 1;

        gtk_grid_attach(grid, new_button(self, name, text, press_digit), place % 3, place / 3, 1, 1);
    }
    gtk_grid_attach(grid, new_button(self, "engineer-clear", _("Clear"), press_clear), 0, 3, 1, 1);
    gtk_widget_add_css_class(confirm, "suggested-action");
    gtk_grid_attach(grid, confirm, 2, 3, 1, 1);
    return GTK_WIDGET(grid);
}

static GtkWidget *
add(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

static GtkWidget *
add_label(GtkWidget *box, const char *text, const char *style)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                     "max-width-chars", 30, "justify", GTK_JUSTIFY_CENTER, NULL);

    gtk_widget_add_css_class(label, style);
    return add(box, label);
}

static GtkWidget *
new_content(Request *self, const GPtrArray *engineers)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkStringList *names = gtk_string_list_new(NULL);

    for (guint i = 0; engineers != NULL && i < engineers->len; i++)
        gtk_string_list_append(names, ((const PcEngineer *)engineers->pdata[i])->name);
    gtk_widget_add_css_class(box, "pc-content");
    add_label(box, _("An engineer must allow this"), "heading");
    add_label(box, self->purpose, "body");
    self->form = add(box, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    self->names = add(self->form, gtk_drop_down_new(G_LIST_MODEL(names), NULL));
    gtk_widget_set_focusable(gtk_widget_get_first_child(self->names), FALSE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->names), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Engineer"),
                                   -1);
    self->pin = add(self->form, g_object_new(GTK_TYPE_PASSWORD_ENTRY, "name", "engineer-pin",
                                             "placeholder-text", _("PIN"), NULL));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->pin), GTK_ACCESSIBLE_PROPERTY_LABEL, _("PIN"), -1);
    g_signal_connect(self->pin, "activate", G_CALLBACK(press_enter), self);
    add(self->form, new_keypad(self));
    self->message = add_label(box, "", "error");
    gtk_widget_set_name(self->message, "engineer-message");
    add(box, new_button(self, "engineer-cancel", _("Cancel"), press_cancel));
    return box;
}

static void
forget_window(GtkWidget *window, Request *self)
{
    self->window = NULL;
}

static void
open_window(Request *self, GtkRoot *root, const GPtrArray *engineers)
{
    self->window = g_object_new(ADW_TYPE_WINDOW, "name", "engineer-dialog", "title", _("Engineer"), "modal",
                                TRUE, "transient-for", root, "destroy-with-parent", TRUE, "resizable", FALSE,
                                "content", new_content(self, engineers), NULL);
    gtk_widget_add_css_class(self->window, "pc-engineer");
    g_object_set_data_full(G_OBJECT(self->window), "request", g_rc_box_acquire(self),
                           (GDestroyNotify)request_unref);
    g_signal_connect(self->window, "unrealize", G_CALLBACK(forget_window), self);
    gtk_window_set_focus(GTK_WINDOW(self->window), self->pin);
    gtk_window_present(GTK_WINDOW(self->window));
}

/* A database that cannot be read allows nothing, and the dialog says why. */
static void
end_listing(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Request) self = data;
    g_autoptr(GtkWidget) parent = g_weak_ref_get(&self->parent);
    g_autoptr(GError) error = NULL;
    const Query *query = g_task_get_task_data(G_TASK(result));

    if (g_task_propagate_boolean(G_TASK(result), &error) && query->engineers->len == 0) {
        allow(self, NULL);
    } else if (parent != NULL && gtk_widget_get_root(parent) != NULL) {
        open_window(self, gtk_widget_get_root(parent), query->engineers);
        gtk_widget_set_visible(self->form, error == NULL);
        gtk_label_set_text(GTK_LABEL(self->message), error != NULL ? error->message : "");
    }
}

void
pc_engineer_dialog_ask(GtkWidget *parent, const char *db_path, gboolean simulated, const char *purpose,
                       PcEngineerFunc allowed, gpointer data, GDestroyNotify destroy)
{
    g_autoptr(Request) self = g_rc_box_new0(Request);

    g_weak_ref_init(&self->parent, parent);
    self->db_path = g_strdup(db_path);
    self->simulated = simulated;
    self->purpose = g_strdup(purpose);
    self->allowed = allowed;
    self->data = data;
    self->destroy = destroy;
    submit(self, NULL, NULL, end_listing);
}
