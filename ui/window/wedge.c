#include "wedge.h"

#include "key-sorter.h"

#define REPLACEMENT_CHARACTER 0xFFFD
#define WATCHED_KEY "pc-wedge"

struct PcWedge {
    PcWedgeListener listener;
    PcKeySorter *sorter;
    GPtrArray *handed_back; /* GdkEvent, on its second way through the queue */
    GObject *lifetime;      /* the controllers' handlers end with it */
    gulong realize_hook;
    guint timer;
    guint held_keycode;
};

static gunichar
character_of(GdkEvent *event)
{
    const guint keyval = gdk_key_event_get_keyval(event);
    const gunichar character = gdk_keyval_to_unicode(keyval);

    if (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter || keyval == GDK_KEY_ISO_Enter)
        return '\r';
    if (keyval == GDK_KEY_Tab || keyval == GDK_KEY_KP_Tab || keyval == GDK_KEY_ISO_Left_Tab)
        return '\t';
    if (keyval == GDK_KEY_Linefeed)
        return '\n';
    /* Under the wrong layout. Dropping it could leave a serial that is well formed, and wrong. */
    if ((keyval >= GDK_KEY_dead_grave && keyval <= GDK_KEY_dead_greek) || keyval == GDK_KEY_VoidSymbol ||
        keyval == 0)
        return REPLACEMENT_CHARACTER;
    if (!g_unichar_isprint(character))
        return 0;
    /* A wedge types the separators of a 2D code as Ctrl+] and the like. */
    if ((gdk_event_get_modifier_state(event) & GDK_CONTROL_MASK) != 0)
        return character >= '@' && character <= 'z' ? character & 0x1f : 0;
    return character;
}

/* GDK 4.8 does not mark modifiers on every backend. */
static gboolean
is_modifier(guint keyval)
{
    return (keyval >= GDK_KEY_Shift_L && keyval <= GDK_KEY_Hyper_R) || keyval == GDK_KEY_ISO_Level3_Shift;
}

static PcKey
key_of(PcWedge *self, GdkEvent *event)
{
    const guint keycode = gdk_key_event_get_keycode(event);
    PcKey key = {.kind = PC_KEY_PASSIVE, .time_ms = gdk_event_get_time(event), .event = gdk_event_ref(event)};

    if (gdk_event_get_event_type(event) == GDK_KEY_RELEASE) {
        self->held_keycode = 0;
    } else if (!is_modifier(gdk_key_event_get_keyval(event))) {
        key.kind = keycode == self->held_keycode ? PC_KEY_REPEAT : PC_KEY_PRESS;
        key.character = character_of(event);
        self->held_keycode = keycode;
    }
    return key;
}

static void
hand_back(const PcKey *key, gboolean alone, gpointer data)
{
    PcWedge *self = data;
    GdkSurface *surface = gdk_event_get_surface(key->event);
    GtkNative *native = gdk_surface_is_destroyed(surface) ? NULL : gtk_native_get_for_surface(surface);

    if (native == NULL)
        return;

    GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(native));
    if (!GTK_IS_EDITABLE(gtk_root_get_focus(window))) {
        if (!alone && (key->character == '\r' || key->character == ' '))
            return;
        if (g_unichar_isgraph(key->character))
            self->listener.on_stray_text(window, self->listener.data);
    }
    g_ptr_array_add(self->handed_back, gdk_event_ref(key->event));
    gdk_display_put_event(gdk_event_get_display(key->event), key->event);
}

static void
relay_scan(GBytes *scan, gpointer data)
{
    const PcWedge *self = data;

    self->listener.on_scan(scan, self->listener.data);
}

static gboolean
settle(gpointer data)
{
    PcWedge *self = data;

    self->timer = 0;
    pc_key_sorter_settle(self->sorter);
    return G_SOURCE_REMOVE;
}

/* A quick PIN must not become a scan, which is shown. A scan that has begun stays whole. */
static gboolean
is_secret(const PcWedge *self, GtkEventController *controller)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(gtk_event_controller_get_widget(controller)));

    return focus != NULL && gtk_widget_get_ancestor(focus, GTK_TYPE_PASSWORD_ENTRY) != NULL &&
           pc_key_sorter_patience_ms(self->sorter) == 0;
}

static gboolean
catch_event(GtkEventControllerLegacy *controller, GdkEvent *event, GObject *lifetime)
{
    PcWedge *self = g_object_get_data(lifetime, WATCHED_KEY);
    const GdkEventType type = gdk_event_get_event_type(event);
    guint index;

    if (type != GDK_KEY_PRESS && type != GDK_KEY_RELEASE)
        return GDK_EVENT_PROPAGATE;
    /* It stays listed until the next one comes, as it may pass both a window and its popover. */
    if (g_ptr_array_find(self->handed_back, event, &index)) {
        g_ptr_array_remove_range(self->handed_back, 0, index);
        return GDK_EVENT_PROPAGATE;
    }
    if (is_secret(self, GTK_EVENT_CONTROLLER(controller))) {
        self->held_keycode = 0;
        return GDK_EVENT_PROPAGATE;
    }
    pc_key_sorter_feed(self->sorter, key_of(self, event));

    /* Below the events' priority: after a busy spell, the keys that are waiting come first. */
    const guint patience_ms = pc_key_sorter_patience_ms(self->sorter);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (patience_ms > 0)
        self->timer = g_timeout_add_full(G_PRIORITY_HIGH_IDLE, patience_ms, settle, self, NULL);
    return GDK_EVENT_STOP;
}

/* A dialog or an open popover gets its keys without their passing the main window. */
static gboolean
watch_native(GSignalInvocationHint *hint, guint count, const GValue *values, gpointer data)
{
    const PcWedge *self = data;
    GObject *widget = g_value_get_object(&values[0]);

    if (GTK_IS_NATIVE(widget) && g_object_get_data(widget, WATCHED_KEY) == NULL) {
        GtkEventController *controller = gtk_event_controller_legacy_new();

        gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
        gtk_event_controller_set_propagation_limit(controller, GTK_LIMIT_NONE);
        g_signal_connect_object(controller, "event", G_CALLBACK(catch_event), self->lifetime, 0);
        gtk_widget_add_controller(GTK_WIDGET(widget), controller);
        g_object_set_data(widget, WATCHED_KEY, controller);
    }
    return TRUE;
}

PcWedge *
pc_wedge_new(PcWedgeListener listener)
{
    PcWedge *self = g_new0(PcWedge, 1);
    g_autoptr(GTypeClass) widget_class = g_type_class_ref(GTK_TYPE_WIDGET); /* registers the signal */

    self->listener = listener;
    self->sorter =
        pc_key_sorter_new((PcKeyListener){relay_scan, hand_back, (GDestroyNotify)gdk_event_unref, self});
    self->handed_back = g_ptr_array_new_with_free_func((GDestroyNotify)gdk_event_unref);
    self->lifetime = g_object_new(G_TYPE_OBJECT, NULL);
    g_object_set_data(self->lifetime, WATCHED_KEY, self);
    self->realize_hook = g_signal_add_emission_hook(
        g_signal_lookup("realize", G_TYPE_FROM_CLASS(widget_class)), 0, watch_native, self, NULL);
    return self;
}

void
pc_wedge_free(PcWedge *self)
{
    g_signal_remove_emission_hook(g_signal_lookup("realize", GTK_TYPE_WIDGET), self->realize_hook);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_object_unref(self->lifetime);
    pc_key_sorter_free(self->sorter);
    g_ptr_array_unref(self->handed_back);
    g_free(self);
}
