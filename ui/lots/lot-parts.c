#include "lot-parts.h"

#include "sign.h"

GtkWidget *
pc_lot_line(GtkWidget *parent, const char *text, const char *style)
{
    GtkWidget *label = pc_part_text(parent, text, style);

    g_object_set(label, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    return label;
}

GtkWidget *
pc_lot_scroller(GtkWidget *parent, GtkWidget *child, const char *style)
{
    return pc_part_add(parent,
                       g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                    "vexpand", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, "child", child, NULL),
                       style);
}

GtkWidget *
pc_lot_field(GtkWidget *parent, const char *name, const char *title, GtkWidget *control)
{
    GtkWidget *field = pc_part_column(parent, NULL);

    pc_lot_line(field, title, "pc-label");
    gtk_widget_set_name(control, name);
    pc_part_set_accessible_name(control, title);
    return pc_part_add(field, control, NULL);
}

char *
pc_lot_entry_text(GtkWidget *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));

    return *text != '\0' ? g_steal_pointer(&text) : NULL;
}

GtkWidget *
pc_lot_decision(GtkWidget *parent, PcLotState state, const char *style)
{
    static const struct {
        PcOutcome sign;
        const char *style;
        const char *word;
    } looks[] = {
        [PC_LOT_OPEN] = {PC_OUTCOME_NOT_RUN, "pc-undecided", N_("Undecided")},
        [PC_LOT_ACCEPTED] = {PC_OUTCOME_PASS, "pc-accepted", N_("Lot accepted")},
        [PC_LOT_REJECTED] = {PC_OUTCOME_FAIL, "pc-rejected", N_("Lot rejected")},
    };
    GtkWidget *card = pc_part_row(parent, "pc-decision pc-close");

    gtk_widget_set_name(card, "lot-decision");
    gtk_widget_set_valign(card, GTK_ALIGN_CENTER);
    pc_part_set_style(card, looks[state].style, TRUE);
    pc_part_set_style(card, style, TRUE);
    pc_part_add(card, pc_sign_new(looks[state].sign), NULL);
    pc_part_add(card, gtk_label_new(_(looks[state].word)), NULL);
    return card;
}

static void
add_cell(GtkGrid *table, int column, int row, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column == 0 ? 0.0 : 1.0, NULL);

    gtk_grid_attach(table, pc_part_add(NULL, label, style), column, row, 1, 1);
}

static void
add_number(GtkGrid *table, int column, int row, double number, const char *style)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];

    add_cell(table, column, row, g_ascii_formatd(text, sizeof text, "%.10g", number), style);
}

/* @found is nullable. */
static void
add_plan(GtkGrid *table, int row, double aql_percent, const PcSamplePlan *plan, const guint *found)
{
    add_number(table, 1, row, aql_percent, NULL);
    add_number(table, 2, row, plan->sample_size, NULL);
    add_number(table, 3, row, plan->ac, NULL);
    add_number(table, 4, row, plan->re, NULL);
    if (found == NULL)
        return;
    add_number(table, 5, row, *found, "pc-section");
    if (*found >= plan->re)
        gtk_grid_attach(table, pc_sign_new(PC_OUTCOME_FAIL), 6, row, 1, 1);
}

GtkWidget *
pc_lot_plan_table(GtkWidget *parent, const PcLot *lot, const PcSamplePlan *major, const PcSamplePlan *minor,
                  const PcLotStatus *status)
{
    const char *const headings[] = {
        _("Defects"), "AQL", _("Sample size"), _("Accept up to (Ac)"), _("Reject from (Re)"), _("Defectives"),
    };
    GtkGrid *table = g_object_new(GTK_TYPE_GRID, "name", "lot-plan", NULL);

    for (int i = 0; i < (int)G_N_ELEMENTS(headings) - (status == NULL); i++)
        add_cell(table, i, 0, headings[i], "pc-label");
    add_cell(table, 0, 1, _("Major"), "pc-strong");
    add_plan(table, 1, lot->aql_major_percent, major, status != NULL ? &status->major_defectives : NULL);
    add_cell(table, 0, 2, _("Minor"), "pc-strong");
    add_plan(table, 2, lot->aql_minor_percent, minor, status != NULL ? &status->minor_defectives : NULL);
    return pc_part_add(parent, GTK_WIDGET(table), "pc-lot-plan");
}

char *
pc_lot_progress_words(const PcLotStatus *status)
{
    /* Translators: panels inspected, and the size of the sample. */
    return g_strdup_printf(_("%1$u of %2$u"), status->inspected, status->sample_size);
}

static const char *
why_left_out(const char *word)
{
    static const char *const reasons[][2] = {
        {"error", N_("station error")},
        {"aborted", N_("the test was stopped")},
        {"model", N_("tested as another model")},
        {"deviation", N_("a deviation that this lot does not allow")},
        {"not-listed", N_("not on the packing list")},
        {"not-drawn", N_("not in the drawn sample")},
        {"beyond-sample", N_("the sample was already complete")},
        {"cut-short", N_("the test ended early; only its minor defect counts")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(reasons); i++) {
        if (g_str_equal(word, reasons[i][0]))
            return _(reasons[i][1]);
    }
    return word;
}

char *
pc_lot_left_out_words(const PcLotPanel *panel)
{
    return g_strdup_printf(_("Does not count: %s"), why_left_out(panel->left_out));
}

const char *
pc_lot_scheme_words(PcScheme scheme)
{
    static const char *const words[] = {
        [PC_SCHEME_STANDARD] = N_("Standard sampling"),
        [PC_SCHEME_ZERO_ACCEPTANCE] = N_("Zero acceptance"),
        [PC_SCHEME_EVERY_PANEL] = N_("Every panel"),
    };

    return _(words[scheme]);
}

const char *
pc_lot_stringency_words(PcStringency stringency)
{
    static const char *const words[] = {
        [PC_STRINGENCY_NORMAL] = N_("Normal inspection"),
        [PC_STRINGENCY_TIGHTENED] = N_("Tightened inspection"),
        [PC_STRINGENCY_REDUCED] = N_("Reduced inspection"),
    };

    return _(words[stringency]);
}

const char *
pc_lot_disposition_words(PcDisposition disposition)
{
    static const char *const words[] = {
        [PC_DISPOSITION_RETURN] = N_("Return to supplier"),
        [PC_DISPOSITION_SORT] = N_("Sort"),
        [PC_DISPOSITION_USE_AS_IS] = N_("Use as is"),
    };

    return disposition != PC_DISPOSITION_NONE ? _(words[disposition]) : NULL;
}
