#include "pictures.h"

#include "photo.h"
#include "words.h"

#define ASPECT 1.45
#define CAPTION_GAP_PX 6.0

PcBox
pc_gallery_next(PcGallery *self, const char *caption)
{
    PcSheet *sheet = self->sheet;
    const double width = (sheet->room.width - PC_SHEET_GAP_PX * (self->across - 1)) / self->across;
    const double height = width / ASPECT + CAPTION_GAP_PX + 1.3 * PC_SHEET_TEXT_PX;
    const PcPlotInput look = {.text_px = PC_SHEET_TEXT_PX};

    if (self->count == 0 && self->heading != NULL)
        pc_sheet_heading(sheet, self->heading, height);
    if (self->count++ % self->across == 0)
        self->row = pc_sheet_take(sheet, height);

    PcBox box = pc_box_take_left(&self->row, width);
    const PcBox top = pc_box_take_top(&box, height - width / ASPECT);
    g_auto(PcCanvas) canvas = {0};

    pc_box_take_left(&self->row, PC_SHEET_GAP_PX);
    pc_canvas_init(&canvas, sheet->cr, top.x + top.width, top.y + top.height, &look);
    canvas.em = PC_SHEET_TEXT_PX;
    pc_canvas_text(&canvas, top.x, top.y + 0.6 * top.height, caption,
                   (PcTextStyle){.ink = sheet->inks->text, .size = 0.92, .max_width = width, .bold = TRUE});
    return box;
}

static const PcPlot *
plot_of(const char *id)
{
    static const struct {
        const char *prefix;
        const PcPlot *plot;
    } plots[] = {
        {"white.luminance", &pc_plot_luminance},
        {"uniformity.", &pc_plot_luminance},
        {"point.", &pc_plot_luminance},
        {"white.", &pc_plot_chromaticity},
        {"red.", &pc_plot_chromaticity},
        {"green.", &pc_plot_chromaticity},
        {"blue.", &pc_plot_chromaticity},
        {"gamut.", &pc_plot_chromaticity},
        {"colour.", &pc_plot_chromaticity},
        {"power.inrush", &pc_plot_inrush},
        {"link.", &pc_plot_link},
        {"edid.", &pc_plot_edid},
        {"timing.", &pc_plot_edid},
        {"visual.", &pc_plot_defects},
        {"gamma", &pc_plot_grey_scale},
        {"grey.", &pc_plot_grey_scale},
        {"response.", &pc_plot_response},
        {"viewing.", &pc_plot_viewing},
        {"backlight.", &pc_plot_dimming},
        {"dimming.", &pc_plot_dimming},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(plots); i++)
        if (g_str_has_prefix(id, plots[i].prefix))
            return plots[i].plot;
    return NULL;
}

static gboolean
shows_fault(const PcPlot *plot, const PcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *measurement = record->measurements->pdata[i];

        if (measurement->outcome == PC_OUTCOME_FAIL && plot_of(measurement->id) == plot)
            return TRUE;
    }
    return FALSE;
}

void
pc_gallery_add_plots(PcGallery *self, const PcPlotInput *input, gboolean only_faults)
{
    cairo_t *cr = self->sheet->cr;

    for (const PcPlot *const *plot = pc_plots(); *plot != NULL; plot++) {
        if (!(*plot)->has_data(input) || (only_faults && !shows_fault(*plot, input->record)))
            continue;

        const PcBox box = pc_gallery_next(self, _((*plot)->title));
        if (self->sheet->rehearsal)
            continue;
        cairo_save(cr);
        cairo_translate(cr, box.x, box.y);
        (*plot)->draw(cr, box.width, box.height, input);
        cairo_restore(cr);
    }
}

void
pc_gallery_add_photos(PcGallery *self, const PcRecord *record)
{
    for (guint i = 0; i < record->photos->len; i++) {
        const PcPhoto *photo = record->photos->pdata[i];
        g_autofree char *caption = g_strdup_printf("%s (%s)", photo->name, pc_words_finding(photo->picture));
        const PcBox box = pc_gallery_next(self, caption);
        const PcTextStyle style = {.ink = self->sheet->inks->faint, .max_width = box.width};

        if (!self->sheet->rehearsal && !pc_photo_draw(self->sheet->cr, box, photo->data))
            pc_sheet_text(self->sheet, box.x, box.y, _("This photo cannot be shown."), style);
    }
}
