/* An outcome as a shape: a ticked disc, a crossed square, a warning triangle. It is drawn, since a station's
 * fonts and icon theme may lack such signs. The style sheet gives its size and colour. */
#pragma once

#include "limit.h"

#include <gtk/gtk.h>

#define PC_TYPE_SIGN (pc_sign_get_type())
G_DECLARE_FINAL_TYPE(PcSign, pc_sign, PC, SIGN, GtkWidget)

GtkWidget *pc_sign_new(PcOutcome outcome);
/* While @running, an arrow stands in for the outcome. */
void pc_sign_set(PcSign *self, PcOutcome outcome, gboolean running);
