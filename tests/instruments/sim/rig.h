/* An embedded bench that holds a made-up panel with round numbers. */
#pragma once

#include "sim-bench.h"
#include "support.h"

typedef struct {
    PcSimBench *bench;
    PcSimWorld *world;
    PcHost *host;
} Rig;

/* 300 by 200 mm and noiseless, with 100, 200 and 150 cd/m2 at (50, 100), (150, 100) and (250, 100). */
PcSimPanel rig_panel(void);

/* The supply is on at the panel's voltages, and every switch is open. */
Rig rig_open(const PcSimPanel *panel);
void rig_close(Rig *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, rig_close)

void rig_wait_ms(Rig *self, double duration_ms);
/* Both rails, video and the backlight at full duty, all at once. */
void rig_light_up(Rig *self, guint32 rgb);
void rig_show(Rig *self, guint32 rgb);

/* Returns (transfer full): a stream to @key of @group, as @bench's station file gives it. */
PcStream *rig_connect(PcSimBench *bench, PcHost *host, const char *group, const char *key);
void rig_assert_reply(PcStream *stream, const char *request, const char *expected);
