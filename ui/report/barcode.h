#pragma once

#include "sheet.h"

/* Draws @text at the right of @box, as Code 128, or as a QR code if the bars would be too fine to scan. The
 * caller keeps PC_SHEET_GAP_PX clear on either side. Draws nothing if neither code can hold the text. */
void pc_barcode_draw(PcSheet *sheet, PcBox box, const char *text);
