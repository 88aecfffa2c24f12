/* What the Station page says of a model. */
#pragma once

#include "model.h"

#include <adwaita.h>

GtkWidget *pc_limit_list_new(const PcModel *model);
