/* What the window remembers between starts. A file that is missing or damaged is as good as an empty one. */
#pragma once

#include "flow.h"

typedef struct PcPreferences PcPreferences;

PcPreferences *pc_preferences_load(const char *path);
/* Saves what is unsaved. */
void pc_preferences_free(PcPreferences *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcPreferences, pc_preferences_free)

/* A key of the window's look, such as "language". Returns (transfer full); NULL if it is not set. */
char *pc_preferences_look(const PcPreferences *self, const char *key);
void pc_preferences_set_look(PcPreferences *self, const char *key, const char *value);

/* Fills what @choices lacks; the caller frees its strings. A simulated bench has choices of its own, so that
 * a trial's lot never reaches a real record. */
void pc_preferences_recall(const PcPreferences *self, const PcPort *port, PcChoices *choices);
void pc_preferences_remember(PcPreferences *self, const PcPort *port, const PcChoices *choices);
