#include "defect.h"

#include "number.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define PHOTO_WORD "photo "
#define LARGEST_MM 5000

static const struct {
    const char *name;
    guint n_sizes;
} kinds[PC_N_DEFECT_KINDS] = {
    [PC_DEFECT_BRIGHT] = {"bright"},
    [PC_DEFECT_DARK] = {"dark"},
    [PC_DEFECT_BRIGHT_PAIR] = {"bright-pair"},
    [PC_DEFECT_DARK_PAIR] = {"dark-pair"},
    [PC_DEFECT_BRIGHT_PIXEL] = {"bright-pixel"},
    [PC_DEFECT_DARK_PIXEL] = {"dark-pixel"},
    [PC_DEFECT_LINE] = {"line"},
    [PC_DEFECT_MURA] = {"mura"},
    [PC_DEFECT_LEAK] = {"leak"},
    [PC_DEFECT_SCRATCH] = {"scratch", 2},
    [PC_DEFECT_DENT] = {"dent", 1},
};

const char *
pc_defect_kind_name(PcDefectKind kind)
{
    return kinds[kind].name;
}

gboolean
pc_defect_kind_from_name(const char *name, PcDefectKind *kind)
{
    for (int i = 0; name != NULL && i < PC_N_DEFECT_KINDS; i++) {
        if (g_ascii_strcasecmp(name, kinds[i].name) == 0) {
            *kind = (PcDefectKind)i;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean
pc_defect_is_dot(PcDefectKind kind)
{
    return kind < PC_DEFECT_LINE;
}

guint
pc_defect_n_sizes(PcDefectKind kind)
{
    return kinds[kind].n_sizes;
}

GArray *
pc_defects_new(void)
{
    return g_array_new(FALSE, TRUE, sizeof(PcDefect));
}

void
pc_defect_append_text(const PcDefect *self, GString *text)
{
    g_string_append_printf(text, "%s%s %s %s", text->len > 0 ? "; " : "", kinds[self->kind].name,
                           pc_number_text(self->x_mm).text, pc_number_text(self->y_mm).text);
    if (kinds[self->kind].n_sizes > 0)
        g_string_append_printf(text, " %s", pc_number_text(self->size_mm).text);
    if (kinds[self->kind].n_sizes > 1)
        g_string_append_printf(text, " %s", pc_number_text(self->length_mm).text);
}

char *
pc_defects_to_text(const GArray *defects)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < defects->len; i++)
        pc_defect_append_text(&g_array_index(defects, PcDefect, i), text);
    return g_string_free(text, FALSE);
}

/* A line is a row or a column, and may be pointed at anywhere along it. */
static double
distance_mm(const PcDefect *a, const PcDefect *b)
{
    const double across_mm = fabs(a->x_mm - b->x_mm);
    const double down_mm = fabs(a->y_mm - b->y_mm);

    return a->kind == PC_DEFECT_LINE ? fmin(across_mm, down_mm) : hypot(across_mm, down_mm);
}

/* The index of the nearest that is not @taken; -1 if there is none. */
static int
find_same(const GArray *known, const GArray *taken, const PcDefect *seen, double within_mm)
{
    int nearest = -1;

    for (guint i = 0; i < taken->len; i++) {
        const PcDefect *old = &g_array_index(known, PcDefect, i);

        if (!g_array_index(taken, gboolean, i) && old->kind == seen->kind &&
            distance_mm(old, seen) <= within_mm) {
            within_mm = distance_mm(old, seen);
            nearest = (int)i;
        }
    }
    return nearest;
}

void
pc_defects_merge(GArray *known, const GArray *seen, double within_mm)
{
    g_autoptr(GArray) taken = g_array_new(FALSE, TRUE, sizeof(gboolean));

    g_array_set_size(taken, known->len);
    for (guint i = 0; i < seen->len; i++) {
        const PcDefect *defect = &g_array_index(seen, PcDefect, i);
        const int same = find_same(known, taken, defect, within_mm);

        if (same < 0) {
            g_array_append_vals(known, defect, 1);
            continue;
        }
        PcDefect *old = &g_array_index(known, PcDefect, same);
        g_array_index(taken, gboolean, same) = TRUE;
        old->size_mm = fmax(old->size_mm, defect->size_mm);
        old->length_mm = fmax(old->length_mm, defect->length_mm);
    }
}

static gboolean
refuse(const char *item, const char *fault, GError **error)
{
    g_autofree char *excerpt = pc_text_excerpt(item, strlen(item));

    return pc_fail(error, PC_ERROR_INVALID, "\"%s\" %s", excerpt, fault);
}

static gboolean
parse_defect(const char *item, PcDefect *defect, GError **error)
{
    static const char *const forms[] = {"needs two figures: write KIND X Y, in mm",
                                        "needs three figures: write dent X Y DIAMETER, in mm",
                                        "needs four figures: write scratch X Y WIDTH LENGTH, in mm"};
    g_auto(GStrv) words = g_regex_split_simple("\\s+", item, G_REGEX_RAW, G_REGEX_MATCH_DEFAULT);
    double figures[4] = {NAN, NAN, NAN, NAN};
    PcDefectKind kind = PC_DEFECT_BRIGHT;

    if (!pc_defect_kind_from_name(words[0], &kind))
        return refuse(item,
                      "is no defect; begin with bright, dark, bright-pair, dark-pair, bright-pixel, "
                      "dark-pixel, line, mura, leak, scratch or dent",
                      error);

    const guint count = 2 + kinds[kind].n_sizes;
    if (g_strv_length(words) != 1 + count)
        return refuse(item, forms[kinds[kind].n_sizes], error);
    for (guint i = 0; i < MIN(count, G_N_ELEMENTS(figures)); i++) {
        if (!pc_number_parse_typed(words[1 + i], &figures[i]))
            return refuse(item, forms[kinds[kind].n_sizes], error);
        if (i >= 2 && (figures[i] <= 0 || figures[i] > LARGEST_MM))
            return refuse(item, "has an impossible size; write it in mm", error);
    }
    *defect = (PcDefect){kind, figures[0], figures[1], figures[2], figures[3]};
    return TRUE;
}

static gboolean
add_defect(PcSighting *self, const char *item, double width_mm, double height_mm, GError **error)
{
    PcDefect defect = {0};

    if (!parse_defect(item, &defect, error))
        return FALSE;
    if (defect.x_mm < 0 || defect.x_mm > width_mm || defect.y_mm < 0 || defect.y_mm > height_mm) {
        g_autofree char *fault =
            g_strdup_printf("is off the panel; x runs to %s mm, and y to %s mm",
                            pc_number_text(width_mm).text, pc_number_text(height_mm).text);
        return refuse(item, fault, error);
    }
    g_array_append_val(self->defects, defect);
    return TRUE;
}

PcSighting *
pc_sighting_parse(const char *text, double width_mm, double height_mm, GError **error)
{
    g_autoptr(PcSighting) self = g_new0(PcSighting, 1);
    g_auto(GStrv) items = g_strsplit(text, ";", 0);
    gboolean none = FALSE;

    self->defects = pc_defects_new();
    for (guint i = 0; items[i] != NULL && self->photo_path == NULL; i++) {
        const char *item = g_strchug(items[i]);

        if (g_ascii_strncasecmp(item, PHOTO_WORD, strlen(PHOTO_WORD)) == 0) {
            /* The path is all the rest, semicolons included. */
            g_autofree char *rest = g_strjoinv(";", items + i);
            self->photo_path = g_strdup(g_strstrip(rest + strlen(PHOTO_WORD)));
        } else if (g_ascii_strcasecmp(g_strchomp(items[i]), "none") == 0)
            none = TRUE;
        else if (g_ascii_strcasecmp(item, "wrong") == 0)
            self->wrong = TRUE;
        else if (*item != '\0' && !add_defect(self, item, width_mm, height_mm, error))
            return NULL;
    }
    if (none == (self->wrong || self->defects->len > 0)) {
        pc_fail(error, PC_ERROR_INVALID, "write either none, or what you see");
        return NULL;
    }
    return g_steal_pointer(&self);
}

void
pc_sighting_free(PcSighting *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->defects);
    g_free(self->photo_path);
    g_free(self);
}
