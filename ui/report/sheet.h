/* A4 pages that are filled from the top down. Lengths are in the pixels that the plots draw with. */
#pragma once

#include "canvas.h"
#include "store.h"

#define PC_SHEET_TEXT_PX 12.5
#define PC_SHEET_GAP_PX 20.0

typedef struct {
    cairo_t *cr;
    const PcPalette *inks;
    PangoLayout *layout;
    PcBox room;         /* what is left of the page */
    gboolean rehearsal; /* only the pages are counted, so pictures may be left out */

    const struct PcDocument *document;
    double scale;
    guint page;
    guint n_pages;
} PcSheet;

typedef struct PcDocument {
    const char *title;
    const char *subject; /* the serial or the lot */
    gboolean simulated;
    guint most_pages; /* the print shrinks a little to keep to it; 0 for any number */
    /* Called more than once, and must take the same room each time. */
    gboolean (*fill)(PcSheet *sheet, gpointer data, GError **error);
    gpointer data;
} PcDocument;

/* @store's own files are refused as @path. */
gboolean pc_document_write(const PcDocument *self, const PcStore *store, const char *path, GError **error);

void pc_sheet_turn(PcSheet *self);
/* Turns the page unless @height is left on it. */
void pc_sheet_need(PcSheet *self, double height);
/* The same, and returns that strip. */
PcBox pc_sheet_take(PcSheet *self, double height);

/* Plain text, wrapped at @style's max_width. Both return its height. */
double pc_sheet_text_height(PcSheet *self, const char *text, PcTextStyle style);
double pc_sheet_text(PcSheet *self, double x, double top, const char *text, PcTextStyle style);
void pc_sheet_fill(PcSheet *self, PcBox box, PcInk ink);

/* Stays on one page with the @kept_height that follows it. */
void pc_sheet_heading(PcSheet *self, const char *text, double kept_height);
void pc_sheet_paragraph(PcSheet *self, const char *text, PcInk ink);
/* Large words in a tinted frame. */
void pc_sheet_stamp(PcSheet *self, PcBox box, const char *text, PcInk ink);
PcInk pc_sheet_outcome_ink(const PcSheet *self, PcOutcome outcome);
