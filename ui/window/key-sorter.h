/* Tells a keyboard-wedge scanner from a person, by the keys' own times. The first key of a scan looks like
 * any other, so every key is held until the keys around it have settled whose it is. */
#pragma once

#include <glib.h>

typedef enum {
    PC_KEY_PRESS,
    PC_KEY_REPEAT,  /* of a key that is held down, which no scanner does */
    PC_KEY_PASSIVE, /* a modifier or a release: it shares the fate of the keys around it */
} PcKeyKind;

typedef struct {
    PcKeyKind kind;
    guint32 time_ms;
    gunichar character; /* with Enter as CR, and Ctrl applied; 0 if it has none */
    gpointer event;
} PcKey;

typedef struct {
    void (*on_scan)(GBytes *scan, gpointer data);
    /* A person's key. @alone: no text came shortly before it, so it is not the end of a very slow scan. */
    void (*on_typed)(const PcKey *key, gboolean alone, gpointer data);
    GDestroyNotify free_event; /* nullable */
    gpointer data;
} PcKeyListener;

typedef struct PcKeySorter PcKeySorter;

PcKeySorter *pc_key_sorter_new(PcKeyListener listener);
void pc_key_sorter_free(PcKeySorter *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcKeySorter, pc_key_sorter_free)

/* Takes the key's event. */
void pc_key_sorter_feed(PcKeySorter *self, PcKey key);
/* After this long with no key, call pc_key_sorter_settle(). 0 if no key is held. */
guint pc_key_sorter_patience_ms(const PcKeySorter *self);
void pc_key_sorter_settle(PcKeySorter *self);
