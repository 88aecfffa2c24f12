/* Precompiled by the larger targets: parsing GLib takes three quarters of a file's build time. */
#include <gio/gio.h>
