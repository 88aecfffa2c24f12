/* The physics behind all simulated instruments: one virtual panel in its fixture, and the referee that
 * watches how it is treated. */
#pragma once

#include "clock.h"
#include "fixture.h"
#include "scope.h"
#include "sim-panel.h"
#include "supply.h"

/* What the simulated station file says of its own wiring. */
#define PC_SIM_SHUNT_V_PER_A 1.0
#define PC_SIM_SPOT_MM 10.0
#define PC_SIM_PHOTODIODE_V_PER_CD_M2 0.005

typedef struct PcSimWorld PcSimWorld;

/* @event is "vdd", "vled", "backlight" or "video", with @on; or "violation", with @rule. */
typedef void (*PcSimLog)(gpointer data, double t_ms, const char *event, gboolean on, const char *rule);

PcSimWorld *pc_sim_world_new(PcClock *clock);
void pc_sim_world_free(PcSimWorld *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSimWorld, pc_sim_world_free)

void pc_sim_world_set_log(PcSimWorld *self, PcSimLog log, gpointer data);
guint pc_sim_world_violations(const PcSimWorld *self);
/* Whether VDD or VLED reaches the panel. */
gboolean pc_sim_world_is_powered(const PcSimWorld *self);
gint64 pc_sim_world_now_us(const PcSimWorld *self);

/* Puts a copy of @panel in the fixture, cold. Doing so under power is a violation. */
void pc_sim_world_load(PcSimWorld *self, const PcSimPanel *panel);
/* After that: the panel was lit on a warm-up rack for @rack_s, and has been dark for @gap_s since. */
void pc_sim_world_warm(PcSimWorld *self, double rack_s, double gap_s);
const PcSimPanel *pc_sim_world_panel(const PcSimWorld *self);

/* A cheap, repeatable, roughly normal deviate, times the panel's noise. */
double pc_sim_world_noise(PcSimWorld *self);

/* The supply's side of the load switches. */
void pc_sim_world_set_supply(PcSimWorld *self, PcRail rail, gboolean on, double voltage_v, double limit_a);
PcRailReading pc_sim_world_read_supply(PcSimWorld *self, PcRail rail);

/* Tells the referee that a fixture is in charge of the power, as does setting a switch or the duty. */
void pc_sim_world_attach_fixture(PcSimWorld *self);
/* All lines are active high. Setting PC_LINE_LID_SHUT or PC_LINE_START works the lid or the button;
 * PC_LINE_HPD is the panel's own. */
void pc_sim_world_set_line(PcSimWorld *self, PcLine line, gboolean high);
gboolean pc_sim_world_line(const PcSimWorld *self, PcLine line);
/* @duty is 0 to 1. */
void pc_sim_world_set_duty(PcSimWorld *self, double duty);
void pc_sim_world_set_pwm(PcSimWorld *self, double period_us, double duty);

void pc_sim_world_start_video(PcSimWorld *self, int width_px, int height_px, const PcPicture *picture);
/* FALSE if no video is being sent. */
gboolean pc_sim_world_show(PcSimWorld *self, const PcPicture *picture);
void pc_sim_world_stop_video(PcSimWorld *self);
/* Whether the panel answers for its EDID and on AUX. */
gboolean pc_sim_world_link_is_ready(const PcSimWorld *self);
/* One DPCD register, of a panel whose link is ready. */
guint8 pc_sim_world_dpcd(const PcSimWorld *self, guint32 address);

/* What a person does. Both of the first two are violations under power. */
void pc_sim_world_fit_adapter(PcSimWorld *self, const char *adapter);
/* Plugs the same panel in again. */
void pc_sim_world_replug(PcSimWorld *self);
/* Powers the panel without the fixture, and unwatched by the referee, until a fixture takes over or the
 * panel is unplugged. */
void pc_sim_world_power_by_hand(PcSimWorld *self, gboolean backlight);
void pc_sim_world_cap_probe(PcSimWorld *self, gboolean capped);
/* Turns the mount, until the next panel is loaded. */
void pc_sim_world_tilt(PcSimWorld *self, PcSimSide side, double angle_deg);
/* Puts into the empty @answer what a person says of the panel, who expects the picture of that name. */
void pc_sim_world_look(const PcSimWorld *self, const char *picture_name, GString *answer);
/* Whether anybody can see that the panel itself is bad: hardly any light, contrast or colour. */
gboolean pc_sim_world_panel_looks_dead(const PcSimWorld *self);

/* The probe travels in a straight line from where it is, and arrives at @arrival_us. Panel millimetres. */
void pc_sim_world_move_probe(PcSimWorld *self, double x_mm, double y_mm, gint64 arrival_us);

typedef struct {
    double X;
    double Y; /* cd/m2 */
    double Z;
} PcSimLight;

/* What enters the probe now, free of instrument noise. */
PcSimLight pc_sim_world_light(PcSimWorld *self);

/* A scope signal in volts at the probe's tip, free of instrument noise. Times are seconds on the bench's
 * clock, and lie in the recent past. */
void pc_sim_world_sample(PcSimWorld *self, PcSignal signal, double start_s, double interval_s, gsize count,
                         float *volts);
/* The first crossing of @level_v between @since_s and now. */
gboolean pc_sim_world_find_edge(PcSimWorld *self, PcSignal signal, double level_v, gboolean falling,
                                double since_s, double *at_s);
