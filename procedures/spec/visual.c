#include "visual.h"

#define GROUP "visual"
#define DEFAULT_SOURCE "editable defaults, not the maker's"
#define LARGEST_FIGURE 100000
#define FROM_CLASS NAN

/* The defaults follow other makers' inspection standards: see docs/visual.md. */
static const struct {
    const char *id;
    const char *key;
    double fallback;
} rules[PC_N_VISUALS] = {
    [PC_VISUAL_BRIGHT] = {"visual.bright", "bright", 2},
    [PC_VISUAL_DARK] = {"visual.dark", "dark", 3},
    [PC_VISUAL_DOTS] = {"visual.dots", "dots", 5},
    [PC_VISUAL_BRIGHT_PAIRS] = {"visual.bright_pairs", "bright_pairs", 1},
    [PC_VISUAL_DARK_PAIRS] = {"visual.dark_pairs", "dark_pairs", 1},
    [PC_VISUAL_BRIGHT_PIXELS] = {"visual.bright_pixels", "bright_pixels", FROM_CLASS},
    [PC_VISUAL_DARK_PIXELS] = {"visual.dark_pixels", "dark_pixels", FROM_CLASS},
    [PC_VISUAL_SUBPIXELS] = {"visual.subpixels", "subpixels", FROM_CLASS},
    [PC_VISUAL_SPACING] = {"visual.spacing", "spacing_mm", 15},
    [PC_VISUAL_LINES] = {"visual.lines", "lines", 0},
    [PC_VISUAL_MURA] = {"visual.mura", "mura", 0},
    [PC_VISUAL_LEAKS] = {"visual.leaks", "leaks", 0},
    [PC_VISUAL_SCRATCHES] = {"visual.scratches", "scratches", 2},
    [PC_VISUAL_SCRATCH_WIDTH] = {"visual.scratch_width", "scratch_width_mm", 0.1},
    [PC_VISUAL_SCRATCH_LENGTH] = {"visual.scratch_length", "scratch_length_mm", 2},
    [PC_VISUAL_DENTS] = {"visual.dents", "dents", 2},
    [PC_VISUAL_DENT_SIZE] = {"visual.dent_size", "dent_size_mm", 0.2},
};

static const char *const class_names[] = {"none", "0", "I", "II", "III", "IV", NULL};

/* ISO 9241-307, per million pixels: lit pixels, dark pixels, and 2 x lit + dark sub-pixels. */
static const double class_faults[][3] = {
    {NAN, NAN, NAN}, {0, 0, 0}, {1, 1, 5}, {2, 2, 10}, {5, 15, 100}, {50, 150, 1000},
};

static gboolean
is_length(int rule)
{
    return g_str_has_suffix(rules[rule].key, "_mm");
}

static double
read_bound(PcIni *ini, int rule, int pixel_class, double n_pixels)
{
    const char *key = rules[rule].key;

    /* Rounded down, since vendors differ and a doubt must not pass a panel. */
    if (isnan(rules[rule].fallback))
        return floor(class_faults[pixel_class][rule - PC_VISUAL_BRIGHT_PIXELS] * n_pixels / 1e6);
    if (pixel_class > 0 && rule < PC_VISUAL_BRIGHT_PIXELS) {
        if (pc_ini_has(ini, GROUP, key))
            pc_ini_refuse(ini, GROUP, key, "%s and pixel_class both limit the dots; remove one", key);
        return NAN;
    }
    if (!is_length(rule))
        return pc_ini_integer(ini, GROUP, key, (int)rules[rule].fallback, 0, LARGEST_FIGURE);
    return pc_ini_number(ini, GROUP, key,
                         pixel_class > 0 && rule == PC_VISUAL_SPACING ? NAN : rules[rule].fallback, 0,
                         LARGEST_FIGURE);
}

static void
read_majors(PcVisual *self, PcIni *ini)
{
    g_auto(GStrv) keys = pc_ini_list(ini, GROUP, "major");

    self->criteria[PC_VISUAL_LINES].major = !pc_ini_has(ini, GROUP, "major");
    for (char **key = keys; *key != NULL; key++) {
        int rule = 0;

        while (rule < PC_N_VISUALS && g_ascii_strcasecmp(*key, rules[rule].key) != 0)
            rule++;
        if (rule < PC_N_VISUALS)
            self->criteria[rule].major = TRUE;
        else
            pc_ini_refuse(ini, GROUP, "major",
                          "%s is no criterion; list keys of [visual], as in lines; leaks", *key);
    }
}

void
pc_visual_read(PcVisual *self, PcIni *ini, double n_pixels)
{
    pc_ini_has_group(ini, GROUP);

    const int pixel_class = pc_ini_choice(ini, GROUP, "pixel_class", 0, class_names);
    const char *source = pc_ini_text(ini, GROUP, "source", DEFAULT_SOURCE);

    if (g_strlcpy(self->source, source, sizeof self->source) >= sizeof self->source)
        pc_ini_refuse(ini, GROUP, "source", "source is too long; write %zu bytes at most",
                      sizeof self->source - 1);
    self->pixel_class = pixel_class > 0 ? class_names[pixel_class] : NULL;
    self->same_within_mm = pc_ini_number(ini, GROUP, "same_within_mm", 3, 0, 50);
    self->ignored_scratch_mm = pc_ini_number(ini, GROUP, "ignored_scratch_mm", 0.03, 0, 10);
    self->ignored_dent_mm = pc_ini_number(ini, GROUP, "ignored_dent_mm", 0.1, 0, 10);
    for (int rule = 0; rule < PC_N_VISUALS; rule++) {
        const double bound = read_bound(ini, rule, pixel_class, n_pixels);

        self->criteria[rule] = (PcVisualCriterion){
            .id = rules[rule].id,
            .unit = is_length(rule) ? "mm" : "",
            .limit = rule == PC_VISUAL_SPACING ? (PcLimit){bound, NAN, NAN} : (PcLimit){NAN, NAN, bound},
        };
    }
    read_majors(self, ini);
}

/* What one defect adds to each count. Three dots in a row are two pairs. */
static const guint8 weights[PC_N_DEFECT_KINDS][PC_N_VISUALS] = {
    [PC_DEFECT_BRIGHT] = {[PC_VISUAL_BRIGHT] = 1, [PC_VISUAL_SUBPIXELS] = 2},
    [PC_DEFECT_DARK] = {[PC_VISUAL_DARK] = 1, [PC_VISUAL_SUBPIXELS] = 1},
    [PC_DEFECT_BRIGHT_PAIR] =
        {[PC_VISUAL_BRIGHT] = 2, [PC_VISUAL_BRIGHT_PAIRS] = 1, [PC_VISUAL_SUBPIXELS] = 4},
    [PC_DEFECT_DARK_PAIR] = {[PC_VISUAL_DARK] = 2, [PC_VISUAL_DARK_PAIRS] = 1, [PC_VISUAL_SUBPIXELS] = 2},
    [PC_DEFECT_BRIGHT_PIXEL] =
        {[PC_VISUAL_BRIGHT] = 3, [PC_VISUAL_BRIGHT_PAIRS] = 2, [PC_VISUAL_BRIGHT_PIXELS] = 1},
    [PC_DEFECT_DARK_PIXEL] = {[PC_VISUAL_DARK] = 3, [PC_VISUAL_DARK_PAIRS] = 2, [PC_VISUAL_DARK_PIXELS] = 1},
    [PC_DEFECT_LINE] = {[PC_VISUAL_LINES] = 1},
    [PC_DEFECT_MURA] = {[PC_VISUAL_MURA] = 1},
    [PC_DEFECT_LEAK] = {[PC_VISUAL_LEAKS] = 1},
    [PC_DEFECT_SCRATCH] = {[PC_VISUAL_SCRATCHES] = 1},
    [PC_DEFECT_DENT] = {[PC_VISUAL_DENTS] = 1},
};

static gboolean
is_ignored(const PcVisual *self, const PcDefect *defect)
{
    return (defect->kind == PC_DEFECT_SCRATCH && defect->size_mm <= self->ignored_scratch_mm) ||
           (defect->kind == PC_DEFECT_DENT && defect->size_mm <= self->ignored_dent_mm);
}

static double
least_spacing_mm(const GArray *defects)
{
    double least_mm = NAN;

    for (guint i = 0; i < defects->len; i++) {
        for (guint j = 0; j < i; j++) {
            const PcDefect *a = &g_array_index(defects, PcDefect, i);
            const PcDefect *b = &g_array_index(defects, PcDefect, j);

            if (pc_defect_is_dot(a->kind) && pc_defect_is_dot(b->kind))
                least_mm = fmin(least_mm, hypot(a->x_mm - b->x_mm, a->y_mm - b->y_mm));
        }
    }
    return least_mm;
}

void
pc_visual_count(const PcVisual *self, const GArray *defects, double figures[PC_N_VISUALS])
{
    for (int rule = 0; rule < PC_N_VISUALS; rule++)
        figures[rule] = is_length(rule) ? NAN : 0;
    for (guint i = 0; i < defects->len; i++) {
        const PcDefect *defect = &g_array_index(defects, PcDefect, i);

        if (is_ignored(self, defect))
            continue;
        for (int rule = 0; rule < PC_N_VISUALS; rule++)
            figures[rule] += weights[defect->kind][rule];
        if (defect->kind == PC_DEFECT_SCRATCH) {
            figures[PC_VISUAL_SCRATCH_WIDTH] = fmax(figures[PC_VISUAL_SCRATCH_WIDTH], defect->size_mm);
            figures[PC_VISUAL_SCRATCH_LENGTH] = fmax(figures[PC_VISUAL_SCRATCH_LENGTH], defect->length_mm);
        } else if (defect->kind == PC_DEFECT_DENT)
            figures[PC_VISUAL_DENT_SIZE] = fmax(figures[PC_VISUAL_DENT_SIZE], defect->size_mm);
    }
    figures[PC_VISUAL_DOTS] = figures[PC_VISUAL_BRIGHT] + figures[PC_VISUAL_DARK];
    figures[PC_VISUAL_SPACING] = least_spacing_mm(defects);
}
