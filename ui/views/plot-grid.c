#include "plots.h"
#include "tiles.h"
#include "views-private.h"

typedef struct {
    PcPlotGrid *grid;
    const PcPlot *plot;
    GtkWidget *button;
    GtkWidget *hint;
    GtkWidget *area;
} Tile;

struct _PcPlotGrid {
    AdwBin parent_instance;
    GPtrArray *tiles;     /* Tile */
    const Tile *enlarged; /* nullable */
    PcRecord *record;
    PcModel *model;
};

G_DEFINE_FINAL_TYPE(PcPlotGrid, pc_plot_grid, ADW_TYPE_BIN)

static void
draw_tile(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Tile *tile = data;
    const PcPlotInput input = {
        .record = tile->grid->record,
        .model = tile->grid->model,
        .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
        .text_px = pc_views_font_px(GTK_WIDGET(area)),
    };

    tile->plot->draw(cr, width, height, &input);
}

static gboolean
has_data(const Tile *tile)
{
    const PcPlotInput input = {.record = tile->grid->record, .model = tile->grid->model};

    return input.record != NULL && tile->plot->has_data(&input);
}

static gboolean
is_planned(const Tile *tile)
{
    const PcRecord *record = tile->grid->record;

    return tile->plot->step == NULL || (record != NULL && pc_record_step(record, tile->plot->step) != NULL);
}

/* A run under way keeps a place for every planned picture, so that none jumps; a finished one drops the empty
 * ones.
 */
static gboolean
drops_empty_tiles(const PcPlotGrid *self)
{
    if (self->record == NULL || self->record->duration_s <= 0)
        return FALSE;
    for (guint i = 0; i < self->tiles->len; i++) {
        if (has_data(self->tiles->pdata[i]))
            return TRUE;
    }
    return FALSE;
}

static void
refresh(PcPlotGrid *self)
{
    const gboolean drops = drops_empty_tiles(self);

    if (drops && self->enlarged != NULL && !has_data(self->enlarged))
        self->enlarged = NULL;
    for (guint i = 0; i < self->tiles->len; i++) {
        const Tile *tile = self->tiles->pdata[i];
        const gboolean enlarged = self->enlarged != NULL && tile == self->enlarged;

        gtk_widget_set_visible(
            tile->button, self->enlarged != NULL ? enlarged : has_data(tile) || (!drops && is_planned(tile)));
        gtk_widget_set_visible(tile->hint, enlarged);
        pc_views_set_style(tile->button, "pc-enlarged", enlarged);
        gtk_widget_queue_draw(tile->area);
    }
}

static void
toggle_tile(Tile *tile)
{
    tile->grid->enlarged = tile->grid->enlarged == tile ? NULL : tile;
    refresh(tile->grid);
}

static void
add_caption(Tile *tile, GtkWidget *box)
{
    GtkWidget *caption = pc_views_add_box(box, GTK_ORIENTATION_HORIZONTAL, "pc-caption");
    GtkWidget *title =
        g_object_new(GTK_TYPE_LABEL, "label", _(tile->plot->title), "xalign", 0.0, "hexpand", TRUE, NULL);

    tile->hint = gtk_label_new(_("Tap to see all"));
    gtk_widget_add_css_class(tile->hint, "pc-note");
    gtk_box_append(GTK_BOX(caption), title);
    gtk_box_append(GTK_BOX(caption), tile->hint);
}

static GtkWidget *
add_tile(PcPlotGrid *self, const PcPlot *plot)
{
    Tile *tile = g_new0(Tile, 1);
    GtkWidget *box = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, NULL);
    g_autofree char *name = g_strconcat("plot-", plot->id, NULL);

    *tile = (Tile){.grid = self, .plot = plot};
    add_caption(tile, box);
    tile->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, NULL);
    gtk_widget_add_css_class(tile->area, "pc-picture");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(tile->area), draw_tile, tile, NULL);
    gtk_box_append(GTK_BOX(box), tile->area);
    tile->button = g_object_new(GTK_TYPE_BUTTON, "name", name, "child", box, "focus-on-click", FALSE, NULL);
    gtk_widget_add_css_class(tile->button, "card");
    pc_views_set_accessible_name(tile->button, _(plot->title));
    g_signal_connect_swapped(tile->button, "clicked", G_CALLBACK(toggle_tile), tile);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), tile->area, G_CONNECT_SWAPPED);
    g_ptr_array_add(self->tiles, tile);
    return tile->button;
}

static void
finalize(GObject *object)
{
    PcPlotGrid *self = PC_PLOT_GRID(object);

    g_ptr_array_unref(self->tiles);
    g_clear_pointer(&self->record, pc_record_free);
    g_clear_pointer(&self->model, pc_model_free);
    G_OBJECT_CLASS(pc_plot_grid_parent_class)->finalize(object);
}

static void
pc_plot_grid_class_init(PcPlotGridClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "plotgrid");
}

static void
pc_plot_grid_init(PcPlotGrid *self)
{
    GtkWidget *tiles = pc_tiles_new();
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                       "hexpand", TRUE, "vexpand", TRUE, "child", tiles, NULL);

    self->tiles = g_ptr_array_new_with_free_func(g_free);
    for (const PcPlot *const *plot = pc_plots(); *plot != NULL; plot++)
        pc_tiles_append(PC_TILES(tiles), add_tile(self, *plot));
    pc_views_set_accessible_name(scroller, _("Pictures"));
    adw_bin_set_child(ADW_BIN(self), scroller);
    refresh(self);
}

GtkWidget *
pc_plot_grid_new(void)
{
    return g_object_new(PC_TYPE_PLOT_GRID, "name", "plot-grid", NULL);
}

/* Most events of a run bring nothing to draw. */
static gboolean
draws_the_same(const PcRecord *a, const PcRecord *b)
{
    return a != NULL && b != NULL && a->id != NULL && g_strcmp0(a->id, b->id) == 0 &&
           a->measurements->len == b->measurements->len && a->traces->len == b->traces->len &&
           (a->edid == NULL) == (b->edid == NULL) && (a->duration_s > 0) == (b->duration_s > 0);
}

void
pc_plot_grid_set(PcPlotGrid *self, const PcRecord *record)
{
    if (draws_the_same(self->record, record))
        return;

    g_autoptr(PcRecord) last = g_steal_pointer(&self->record);
    if (record == NULL || last == NULL || g_strcmp0(last->model.text, record->model.text) != 0) {
        g_clear_pointer(&self->model, pc_model_free);
        self->model = record != NULL ? pc_plot_model_of(record) : NULL;
    }
    self->record = record != NULL ? pc_record_copy(record) : NULL;
    refresh(self);
}
