#include "bridge.h"

#include "frame.h"
#include "sim-electrics.h"
#include "sim-optics.h"

#include <poll.h>

/* As the guest's init makes the chip. */
#define CHIP_LINES 16
#define PWM_OFFSET 3
static const PcLine switches[PWM_OFFSET] = {PC_LINE_VDD, PC_LINE_VLED, PC_LINE_ENABLE};

#define POLL_MS 100

static void
note_event(gpointer data, double t_ms, const char *event, gboolean on, const char *rule)
{
    PcBridge *self = data;

    if (rule != NULL)
        g_string_append_printf(self->breaches, "%s at %.0f ms; ", rule, t_ms);
    else if (g_str_equal(event, "backlight"))
        self->lit = on;
}

void
pc_bridge_connect(PcBridge *self, PcPortId cable, const PcSimMake *make)
{
    g_clear_pointer(&self->wires[cable], pc_sim_wire_free);
    g_clear_pointer(&self->devices[cable], pc_sim_device_free);
    self->devices[cable] = pc_sim_device_new(make, self->world, TRUE);
    self->wires[cable] = pc_sim_wire_new(self->devices[cable]);
}

PcBridge *
pc_bridge_new(PcGuest *guest)
{
    PcBridge *self = g_new0(PcBridge, 1);

    self->guest = guest;
    self->clock = pc_clock_new_virtual();
    self->world = pc_sim_world_new(self->clock);
    self->pictures = g_string_new(NULL);
    self->breaches = g_string_new(NULL);
    pc_sim_world_set_log(self->world, note_event, self);
    pc_bridge_connect(self, PC_PORT_METER, &pc_sim_ca410);
    pc_bridge_connect(self, PC_PORT_STAGE, &pc_sim_grbl);
    pc_bridge_connect(self, PC_PORT_SUPPLY, &pc_sim_dp832);
    pc_bridge_connect(self, PC_PORT_SCOPE, &pc_sim_ds1000z);
    return self;
}

void
pc_bridge_free(PcBridge *self)
{
    for (int i = 0; i < PC_N_CABLES; i++) {
        pc_sim_wire_free(self->wires[i]);
        pc_sim_device_free(self->devices[i]);
    }
    pc_sim_world_free(self->world);
    pc_clock_free(self->clock);
    g_string_free(self->pictures, TRUE);
    g_string_free(self->breaches, TRUE);
    g_free(self);
}

static void
keep_time(PcBridge *self)
{
    pc_clock_sleep_until(self->clock, self->guest_us, NULL, NULL);
}

/* @details is "NUMBER set LEVEL". */
static void
follow_output(PcBridge *self, const char *details)
{
    const guint64 offset = g_ascii_strtoull(details, NULL, 10) % CHIP_LINES;
    const gboolean high = g_str_has_suffix(details, "set 1");

    if (offset > PWM_OFFSET)
        return;
    keep_time(self);
    if (offset == PWM_OFFSET)
        pc_sim_world_set_duty(self->world, high ? 1 : 0);
    else
        pc_sim_world_set_line(self->world, switches[offset], high);
}

/* The picture itself is fetched when an instrument could see it. */
static void
follow_video(PcBridge *self, gboolean on)
{
    const PcSimDesign *design = &pc_sim_world_panel(self->world)->design;
    const PcPicture black = pc_picture_solid(PC_RGB_BLACK);

    keep_time(self);
    self->video_on = on;
    if (on)
        pc_sim_world_start_video(self->world, design->width_px, design->height_px, &black);
    else
        pc_sim_world_stop_video(self->world);
}

/* @line ends in "SECONDS: EVENT: DETAILS". Returns whether it is a mark. */
static gboolean
follow_event(PcBridge *self, const char *line)
{
    g_auto(GStrv) fields = g_strsplit(line, ": ", 3);

    if (g_strv_length(fields) != 3 || strrchr(fields[0], ' ') == NULL)
        g_error("the guest's trace says \"%s\"", line);
    self->guest_us = (gint64)(g_ascii_strtod(strrchr(fields[0], ' '), NULL) * G_USEC_PER_SEC);
    if (g_str_equal(fields[1], "gpio_value"))
        follow_output(self, fields[2]);
    else if (g_str_equal(fields[1], "video_on") || g_str_equal(fields[1], "video_off"))
        follow_video(self, g_str_equal(fields[1], "video_on"));
    self->picture_is_stale |= g_str_has_prefix(fields[1], "video_");
    return g_str_equal(fields[1], "tracing_mark_write");
}

/* The trace and the cables race each other. A mark comes back behind everything that went before it. */
static void
follow_to_mark(PcBridge *self)
{
    pc_port_print(&self->guest->ports[PC_PORT_MARKS], "mark\n");
    for (gboolean is_mark = FALSE; !is_mark;) {
        g_autofree char *line = pc_port_read_line(&self->guest->ports[PC_PORT_TRACE]);

        is_mark = follow_event(self, line);
    }
}

static void
show_frame(PcBridge *self, const PcFrame *frame)
{
    const PcSimDesign *design = &pc_sim_world_panel(self->world)->design;
    PcPicture picture;

    g_assert_cmpint(frame->width_px, ==, design->width_px);
    g_assert_cmpint(frame->height_px, ==, design->height_px);
    g_assert_true(pc_frame_recognise(frame, &picture));
    pc_sim_world_show(self->world, &picture);

    g_autofree char *text = pc_picture_to_text(&picture);

    g_string_append_printf(self->pictures, "%s\n", text);
}

static void
catch_up(PcBridge *self, gboolean with_picture)
{
    follow_to_mark(self);
    while (with_picture && self->video_on && self->picture_is_stale) {
        self->picture_is_stale = FALSE;

        /* The guest stands still meanwhile, so that a slow host uses up none of its time-outs. */
        pc_guest_command(self->guest, "stop", "{}");
        g_autoptr(PcFrame) frame = pc_frame_grab(self->guest);
        pc_guest_command(self->guest, "cont", "{}");

        follow_to_mark(self);
        if (!self->picture_is_stale)
            show_frame(self, frame);
    }
    keep_time(self);
}

void
pc_bridge_catch_up(PcBridge *self)
{
    catch_up(self, FALSE);
}

static void
answer(PcBridge *self, PcPortId cable)
{
    PcPort *port = &self->guest->ports[cable];
    PcSimWire *wire = self->wires[cable];

    catch_up(self, TRUE);
    pc_sim_wire_feed(wire, (const guint8 *)port->inbox->str, port->inbox->len);
    g_string_truncate(port->inbox, 0);
    while (pc_sim_wire_next_due_us(wire) >= 0) {
        g_autoptr(GBytes) reply = pc_sim_wire_take_reply(wire);

        pc_port_write(port, g_bytes_get_data(reply, NULL), g_bytes_get_size(reply));
    }
}

void
pc_bridge_serve(PcBridge *self, gint64 deadline_us)
{
    PcPort *ports = self->guest->ports;
    struct pollfd watched[PC_N_PORTS];

    if (g_get_monotonic_time() > deadline_us)
        g_error("the guest takes too long");
    for (int i = 0; i < PC_N_PORTS; i++)
        watched[i] = (struct pollfd){ports[i].fd, POLLIN};
    poll(watched, PC_N_PORTS, POLL_MS);
    for (int i = 0; i < PC_N_PORTS; i++) {
        if (watched[i].revents != 0)
            pc_port_receive(&ports[i]);
    }
    for (int i = 0; i < PC_N_CABLES; i++) {
        if (ports[i].inbox->len > 0)
            answer(self, (PcPortId)i);
    }
}
