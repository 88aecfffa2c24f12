#include "rig.h"

#include "folders.h"
#include "virtual-panel.h"

#include <math.h>

#define END_OF_OUTPUT "exit status "
#define EEPROM_BYTES 256
#define I2C_WRITE_BYTES 16

gint64
pc_rig_deadline_us(void)
{
    return g_get_monotonic_time() + PC_GUEST_PATIENCE_US;
}

char *
pc_rig_read_line(PcRig *self, PcPortId port)
{
    const gint64 deadline_us = pc_rig_deadline_us();
    char *line = NULL;

    while ((line = pc_port_take_line(&self->guest->ports[port])) == NULL)
        pc_bridge_serve(self->bridge, deadline_us);
    return line;
}

char *
pc_rig_ask(PcRig *self, const char *command)
{
    GString *output = g_string_new(NULL);

    pc_port_print(&self->guest->ports[PC_PORT_SHELL], "%s; printf '\\n" END_OF_OUTPUT "%%d\\n' $?\n",
                  command);
    for (;;) {
        g_autofree char *line = pc_rig_read_line(self, PC_PORT_SHELL);

        if (g_str_equal(line, END_OF_OUTPUT "0"))
            return g_strstrip(g_string_free(output, FALSE));
        if (g_str_has_prefix(line, END_OF_OUTPUT))
            g_error("`%s` ended with %s: %s", command, line, output->str);
        g_string_append_printf(output, "%s\n", line);
    }
}

void
pc_rig_do(PcRig *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *command = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(pc_rig_ask(self, command));
}

void
pc_rig_plug_meter(PcRig *self)
{
    pc_guest_command(self->guest, "device_add",
                     "{\"driver\": \"usb-serial\", \"id\": \"adapter\", \"chardev\": \"meter\"}");
    pc_rig_do(self, "until ls /dev | grep -q ttyUSB; do sleep 0.1; done");
}

void
pc_rig_pull_meter(PcRig *self)
{
    pc_guest_command(self->guest, "device_del", "{\"id\": \"adapter\"}");
    pc_rig_do(self, "while ls /dev | grep -q ttyUSB; do sleep 0.1; done");
}

/* Returns (transfer full): NULL without the reference data. */
static GBytes *
field_edid(const char *model_name)
{
    static const char *const dumps[][2] = {
        {"B140HAN01.2", "AUO123D-D60FB0016542.bin"},
        {"G156HAN01.0", "AUO30ED-0DCB9F3ECAE9.bin"},
    };
    const char *folder = g_getenv("PANELCHECK_REFERENCE_DATA");

    for (gsize i = 0; folder != NULL && i < G_N_ELEMENTS(dumps); i++) {
        g_autoptr(GFile) file = g_file_new_build_filename(folder, "edid", "field", dumps[i][1], NULL);

        if (g_str_equal(model_name, dumps[i][0]))
            return g_file_load_bytes(file, NULL, NULL, NULL);
    }
    return NULL;
}

PcSimPanel
pc_rig_panel(PcRig *self, const char *edid_model)
{
    g_autoptr(GBytes) edid = field_edid(edid_model);
    PcSimPanel panel;

    g_test_message("the EDID of %s is %s", edid_model, edid != NULL ? "a field dump" : "the model's own");
    if (edid == NULL)
        edid = g_bytes_ref(pc_catalog_model(self->catalog, edid_model, NULL)->edids->pdata[0]);
    g_assert_true(pc_virtual_panel_fill(NULL, pc_catalog_model(self->catalog, PC_RIG_MODEL, NULL), "RIG",
                                        &panel, NULL));
    panel.noise = 0;
    /* A busy host can stretch the one gap that has a longest time. */
    panel.design.intervals[PC_SIM_VIDEO_OFF_TO_VDD_OFF].max_ms = NAN;
    panel.edid_length = g_bytes_get_size(edid);
    g_assert_cmpuint(panel.edid_length, <=, EEPROM_BYTES);
    memcpy(panel.edid, g_bytes_get_data(edid, NULL), panel.edid_length);
    return panel;
}

void
pc_rig_load(PcRig *self, const PcSimPanel *panel)
{
    pc_bridge_catch_up(self->bridge);
    pc_sim_world_load(self->bridge->world, panel);
    for (gsize start = 0; start < panel->edid_length; start += I2C_WRITE_BYTES) {
        g_autoptr(GString) bytes = g_string_new(NULL);

        for (gsize i = 0; i < I2C_WRITE_BYTES; i++)
            g_string_append_printf(bytes, " %u", panel->edid[start + i]);
        pc_rig_do(self, "/bin/i2cset -y 0 0x50 %zu%s i", start, bytes->str);
    }
}

void
pc_rig_stop_station(PcRig *self)
{
    if (self->station_runs)
        pc_rig_do(self, "exec 3>&-; while pidof panelcheck; do sleep 0.2; done");
    self->station_runs = FALSE;
}

PcRig *
pc_rig_new(void)
{
    PcRig *self = g_new0(PcRig, 1);
    g_autoptr(GError) error = NULL;

    self->catalog = pc_site_catalog_load(NULL, &error);
    g_assert_no_error(error);
    self->guest = pc_guest_new();
    self->bridge = pc_bridge_new(self->guest);

    g_autofree char *kernel = pc_rig_ask(self, "uname -srv");

    g_test_message("%s", kernel);
    pc_rig_plug_meter(self);
    return self;
}

void
pc_rig_free(PcRig *self)
{
    pc_bridge_free(self->bridge);
    pc_guest_free(self->guest);
    pc_catalog_free(self->catalog);
    g_free(self);
}
