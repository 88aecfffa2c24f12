#include "barcode.h"

#include <zint.h>

/* 0.19 mm and 0.34 mm: hand scanners read the first, and ten of the second are the quiet zone. */
#define FINEST_MODULE_PT 0.54
#define WIDEST_MODULE_PT 0.96

typedef struct zint_symbol Symbol;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Symbol, ZBarcode_Delete)

static Symbol *
encode(int symbology, const char *text)
{
    g_autoptr(Symbol) symbol = ZBarcode_Create();

    if (symbol == NULL)
        return NULL;
    symbol->symbology = symbology;
    symbol->input_mode = UNICODE_MODE;
    symbol->show_hrt = 0;
    if (ZBarcode_Encode_and_Buffer_Vector(symbol, (const unsigned char *)text, 0, 0) >= ZINT_ERROR)
        return NULL;
    return g_steal_pointer(&symbol);
}

static void
draw_symbol(cairo_t *cr, const Symbol *symbol, PcBox box)
{
    const double across = box.width / symbol->vector->width;
    const double down = box.height / symbol->vector->height;

    for (const struct zint_vector_rect *bar = symbol->vector->rectangles; bar != NULL; bar = bar->next)
        cairo_rectangle(cr, box.x + bar->x * across, box.y + bar->y * down, bar->width * across,
                        bar->height * down);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_fill(cr);
}

void
pc_barcode_draw(PcSheet *sheet, PcBox box, const char *text)
{
    g_autoptr(Symbol) bars = encode(BARCODE_CODE128, text);

    if (bars != NULL && bars->width * FINEST_MODULE_PT <= box.width * sheet->scale) {
        const double width = fmin(box.width, bars->width * WIDEST_MODULE_PT / sheet->scale);

        draw_symbol(sheet->cr, bars, pc_box_take_right(&box, width));
        return;
    }

    g_autoptr(Symbol) square = encode(BARCODE_QRCODE, text);
    if (square != NULL)
        draw_symbol(sheet->cr, square, pc_box_take_right(&box, box.height));
}
