#include "key-sorter.h"

#include "scan.h"

#define SCANNER_GAP_MS 50
#define SCAN_MIN_CHARS 8
/* Fingers can roll through a few keys that fast, so a shorter code needs a speed that they never reach. */
#define SHORT_SCAN_MIN_CHARS 3
#define SHORT_SCAN_GAP_MS 20
#define TYPING_PAUSE_MS 150
/* Longer, since a scan that is cut in two could pass for another serial. */
#define SCAN_PAUSE_MS 400
/* Scanners can be set to wait up to a second between keys. */
#define SLOWEST_SCANNER_MS 1200
#define ETX 3

struct PcKeySorter {
    PcKeyListener listener;
    GArray *held; /* PcKey */
    GString *text;
    guint presses;
    guint quick_gaps;
    guint32 longest_gap_ms;
    guint slow_run; /* slow gaps in a row */
    guint32 last_press_ms;
    gboolean after_scan; /* nothing but suffix keys has come since a scan */
    gboolean has_typed;
    guint32 last_typed_ms;
};

static gboolean
is_suffix(gunichar character)
{
    return character == '\r' || character == '\n' || character == '\t' || character == ETX;
}

static gboolean
is_scan(const PcKeySorter *self)
{
    if (self->text->len >= SCAN_MIN_CHARS)
        return self->quick_gaps * 3 >= (self->presses - 1) * 2;
    return self->text->len >= SHORT_SCAN_MIN_CHARS && self->quick_gaps == self->presses - 1 &&
           self->longest_gap_ms <= SHORT_SCAN_GAP_MS;
}

static void
drop_held(PcKeySorter *self)
{
    for (guint i = 0; i < self->held->len && self->listener.free_event != NULL; i++)
        self->listener.free_event(g_array_index(self->held, PcKey, i).event);
    g_array_set_size(self->held, 0);
    g_string_truncate(self->text, 0);
    self->presses = self->quick_gaps = self->longest_gap_ms = self->slow_run = 0;
}

static void
end_as_scan(PcKeySorter *self)
{
    g_autoptr(GBytes) scan = g_bytes_new(self->text->str, self->text->len);

    drop_held(self);
    self->after_scan = TRUE;
    self->listener.on_scan(scan, self->listener.data);
}

static void
end_as_typing(PcKeySorter *self)
{
    for (guint i = 0; i < self->held->len; i++) {
        const PcKey *key = &g_array_index(self->held, PcKey, i);
        const gboolean after_text =
            self->has_typed && key->time_ms - self->last_typed_ms < SLOWEST_SCANNER_MS;

        self->listener.on_typed(key, !after_text && (self->presses <= 1 || self->text->len == 0),
                                self->listener.data);
        if (g_unichar_isgraph(key->character)) {
            self->has_typed = TRUE;
            self->last_typed_ms = key->time_ms;
        }
    }
    drop_held(self);
}

void
pc_key_sorter_settle(PcKeySorter *self)
{
    if (is_scan(self))
        end_as_scan(self);
    else
        end_as_typing(self);
}

guint
pc_key_sorter_patience_ms(const PcKeySorter *self)
{
    if (self->held->len == 0)
        return 0;
    return is_scan(self) ? SCAN_PAUSE_MS : TYPING_PAUSE_MS;
}

static void
count_press(PcKeySorter *self, const PcKey *key, guint32 gap_ms)
{
    const gboolean quick = gap_ms <= SCANNER_GAP_MS && key->kind == PC_KEY_PRESS;

    if (self->presses++ > 0) {
        self->quick_gaps += quick;
        self->slow_run = quick ? 0 : self->slow_run + 1;
        self->longest_gap_ms = MAX(self->longest_gap_ms, gap_ms);
    }
    /* Past the limit, the parser refuses it whatever follows. */
    if (key->character != 0 && !is_suffix(key->character) && self->text->len <= PC_SCAN_MAX_BYTES)
        g_string_append_unichar(self->text, key->character);
}

void
pc_key_sorter_feed(PcKeySorter *self, PcKey key)
{
    const guint32 gap_ms = key.time_ms - self->last_press_ms;

    if (key.kind != PC_KEY_PASSIVE && self->presses > 0 && gap_ms > pc_key_sorter_patience_ms(self))
        pc_key_sorter_settle(self);
    g_array_append_val(self->held, key);
    if (key.kind == PC_KEY_PASSIVE)
        return;

    self->last_press_ms = key.time_ms;
    /* What trails a scan, such as the LF of a CRLF, may come as any key that is not text. */
    if (self->after_scan && !g_unichar_isgraph(key.character) &&
        gap_ms < (is_suffix(key.character) ? SLOWEST_SCANNER_MS : TYPING_PAUSE_MS)) {
        drop_held(self);
        return;
    }
    self->after_scan = FALSE;

    const gboolean was_scan = is_scan(self);
    count_press(self, &key, gap_ms);
    if (is_suffix(key.character) && self->text->len > 0 &&
        (was_scan || self->longest_gap_ms <= SHORT_SCAN_GAP_MS))
        end_as_scan(self);
    else if (self->slow_run >= 2 && !is_scan(self))
        end_as_typing(self);
}

PcKeySorter *
pc_key_sorter_new(PcKeyListener listener)
{
    PcKeySorter *self = g_new0(PcKeySorter, 1);

    self->listener = listener;
    self->held = g_array_new(FALSE, FALSE, sizeof(PcKey));
    self->text = g_string_new(NULL);
    return self;
}

void
pc_key_sorter_free(PcKeySorter *self)
{
    drop_held(self);
    g_array_unref(self->held);
    g_string_free(self->text, TRUE);
    g_free(self);
}
