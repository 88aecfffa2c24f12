/* Rows of captioned pictures: a run's plots and photos, or whatever else the caller draws. */
#pragma once

#include "sheet.h"

typedef struct {
    PcSheet *sheet;
    guint across;
    const char *heading; /* nullable; drawn with the first picture */
    PcBox row;           /* what is left of it */
    guint count;
} PcGallery;

/* Writes @caption, and returns the room below it. */
PcBox pc_gallery_next(PcGallery *self, const char *caption);

/* Adds those of @input's plots that have data; with @only_faults, those that show a failed value. */
void pc_gallery_add_plots(PcGallery *self, const PcPlotInput *input, gboolean only_faults);
void pc_gallery_add_photos(PcGallery *self, const PcRecord *record);
