#include "tiles.h"

#define GAP_PX 8
/* Width over height of the picture that a tile holds best. */
#define BEST_SHAPE 1.4

struct _PcTiles {
    GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE(PcTiles, pc_tiles, GTK_TYPE_WIDGET)

/* The visible tiles, and the least size that suits them all, with one gap. */
typedef struct {
    int count;
    int width;
    int height;
} Need;

static Need
need_of(GtkWidget *widget)
{
    Need need = {0, GAP_PX, GAP_PX};

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkRequisition least;

        if (!gtk_widget_should_layout(child))
            continue;
        gtk_widget_get_preferred_size(child, &least, NULL);
        need = (Need){need.count + 1, MAX(need.width, least.width + GAP_PX),
                      MAX(need.height, least.height + GAP_PX)};
    }
    return need;
}

static int
rows_for(Need need, int columns)
{
    return MAX((need.count + columns - 1) / columns, 1);
}

static int
most_columns(Need need, int width)
{
    return CLAMP((width + GAP_PX) / need.width, 1, MAX(need.count, 1));
}

static int
best_columns(Need need, int width, int height)
{
    int best = most_columns(need, width);
    double largest = 0;

    for (int columns = best; columns >= 1; columns--) {
        const int tile_height = (height + GAP_PX) / rows_for(need, columns);
        const double size = MIN((width + GAP_PX) / BEST_SHAPE / columns, tile_height);

        if (tile_height >= need.height && size >= largest) {
            largest = size;
            best = columns;
        }
    }
    return best;
}

static GtkSizeRequestMode
request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
        int *minimum_baseline, int *natural_baseline)
{
    const Need need = need_of(widget);
    const int columns = most_columns(need, for_size >= 0 ? for_size : G_MAXINT - GAP_PX);
    const int size =
        orientation == GTK_ORIENTATION_HORIZONTAL ? need.width : rows_for(need, columns) * need.height;

    *minimum = size - GAP_PX;
    *natural = *minimum;
    *minimum_baseline = -1;
    *natural_baseline = -1;
}

static void
allocate(GtkWidget *widget, int width, int height, int baseline)
{
    const Need need = need_of(widget);
    const int columns = best_columns(need, width, height);
    const int step_y = MAX((height + GAP_PX) / rows_for(need, columns), need.height);
    int index = 0;

    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (!gtk_widget_should_layout(child))
            continue;

        const int row = index / columns;
        /* A short last row spreads out, and leaves no hole. */
        const int step_x = MAX((width + GAP_PX) / CLAMP(need.count - row * columns, 1, columns), need.width);
        const GtkAllocation place = {index % columns * step_x, row * step_y, step_x - GAP_PX,
                                     step_y - GAP_PX};

        gtk_widget_size_allocate(child, &place, -1);
        index++;
    }
}

static void
dispose(GObject *object)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(object))) != NULL;)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(pc_tiles_parent_class)->dispose(object);
}

static void
pc_tiles_class_init(PcTilesClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->get_request_mode = request_mode;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = allocate;
}

static void
pc_tiles_init(PcTiles *self)
{
}

GtkWidget *
pc_tiles_new(void)
{
    return g_object_new(PC_TYPE_TILES, NULL);
}

void
pc_tiles_append(PcTiles *self, GtkWidget *child)
{
    gtk_widget_set_parent(child, GTK_WIDGET(self));
}
