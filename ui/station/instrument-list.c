#include "instrument-list.h"

#include "survey.h"
#include "text-row.h"
#include "words.h"

/* In the order of the list. */
static const struct {
    PcInstrumentHealth health;
    const char *word;
    const char *icon;
    const char *style;
} looks[] = {
    /* Translators: the state of an instrument, as are the next three. */
    {PC_INSTRUMENT_FAULTY, N_("Needs attention"), "dialog-warning-symbolic", "warning"},
    {PC_INSTRUMENT_READY, N_("Connected"), "object-select-symbolic", "success"},
    {PC_INSTRUMENT_UNCHECKED, N_("Not checked"), "dialog-question-symbolic", "dim-label"},
    {PC_INSTRUMENT_ABSENT, N_("Not fitted"), "list-remove-symbolic", "dim-label"},
};

static GtkWidget *
badge_new(gsize look)
{
    GtkWidget *badge = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    gtk_box_append(GTK_BOX(badge), g_object_new(GTK_TYPE_IMAGE, "icon-name", looks[look].icon,
                                                "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_append(GTK_BOX(badge), gtk_label_new(_(looks[look].word)));
    gtk_widget_add_css_class(badge, looks[look].style);
    gtk_widget_add_css_class(badge, "pc-name");
    return badge;
}

/* Returns (transfer full). */
static char *
describe(const PcInstrumentState *state)
{
    const char *const parts[] = {state->identity != NULL ? state->identity : state->driver, state->address,
                                 NULL};

    return g_strjoinv(" · ", (char **)parts);
}

static void
add_instrument(GtkWidget *list, const PcInstrumentState *state, gsize look)
{
    GtkWidget *lines = pc_text_list_add(list, pc_words_role(state->role), badge_new(look));
    g_autofree char *name = g_strconcat("instrument-", state->role, NULL);
    g_autofree char *description = describe(state);

    gtk_widget_set_name(lines, name);
    pc_text_append(lines, description, "pc-detail");
    if (state->fault == NULL)
        return;

    g_autofree char *advice = state->fault->domain == PC_ERROR
                                  ? pc_words_advice(pc_error_name((PcError)state->fault->code), state->role)
                                  : pc_words_error(state->fault);
    pc_text_append(lines, advice, "pc-advice");
    pc_text_append(lines, state->fault->message, "pc-detail");
}

void
pc_instrument_list_fill(GtkWidget *list, const GPtrArray *states)
{
    pc_text_list_clear(list);
    for (gsize look = 0; look < G_N_ELEMENTS(looks); look++) {
        for (guint i = 0; i < states->len; i++) {
            const PcInstrumentState *state = g_ptr_array_index(states, i);

            if (state->health == looks[look].health)
                add_instrument(list, state, look);
        }
    }
}

static guint
count(const GPtrArray *states, PcInstrumentHealth health)
{
    guint found = 0;

    for (guint i = 0; i < states->len; i++)
        found += ((const PcInstrumentState *)g_ptr_array_index(states, i))->health == health;
    return found;
}

char *
pc_instrument_list_summary(const GPtrArray *states)
{
    const guint faulty = count(states, PC_INSTRUMENT_FAULTY);

    if (faulty > 0)
        return g_strdup_printf(
            ngettext("%u instrument needs attention.", "%u instruments need attention.", faulty), faulty);
    if (count(states, PC_INSTRUMENT_UNCHECKED) > 0)
        return g_strdup(_("The check does not power the panel."));
    return g_strdup(_("Every instrument is connected."));
}
