/* Precompiled by the larger targets of the window. */
#include <adwaita.h>
