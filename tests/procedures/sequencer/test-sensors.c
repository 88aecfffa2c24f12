/* The climate sensor and the INA226: on folders laid out as the kernel's, and through whole runs. */
#include "rig.h"

typedef struct {
    PcHost host;
    PcBench *bench;
} Folder;

/* @files is "NAME=TEXT" items between spaces. In @station, "@" stands for the chip's folder. */
static void
set_up(Folder *self, const char *files, const char *station)
{
    g_auto(GStrv) items = g_strsplit(files, " ", -1);
    g_autofree char *chip = pc_test_path("1-0040");
    g_autoptr(GString) text = g_string_new(station);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; items[i] != NULL; i++) {
        g_auto(GStrv) parts = g_strsplit(items[i], "=", 2);
        g_autofree char *name = g_build_filename("1-0040", parts[0], NULL);
        g_autofree char *line = g_strconcat(parts[1], "\n", NULL);

        g_free(pc_test_write(name, line, -1));
    }
    g_string_replace(text, "@", chip, 0);

    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text->str, NULL);
    self->host = (PcHost){.clock = pc_clock_new_virtual()};
    self->bench = pc_bench_new(&self->host, ini);
    pc_ini_finish(ini, &error);
    g_assert_no_error(error);
}

static void
tear_down(Folder *self)
{
    pc_bench_free(self->bench);
    pc_clock_free(self->host.clock);
}

#define HWMON "[climate]\ndriver=hwmon\ndevice=@\n"
#define IIO "[climate]\ndriver=iio\ndevice=@\n"
#define NO_FAULT PC_N_ERRORS

static const struct Air {
    const char *path;
    const char *files;
    const char *station;
    PcError fault;
    double temperature_c;
    double humidity_percent;
} airs[] = {
    {"/climate/hwmon",
     "hwmon/hwmon3/name=sht3x hwmon/hwmon3/temp1_input=24650 hwmon/hwmon3/humidity1_input=41200", HWMON,
     NO_FAULT, 24.65, 41.2},
    {"/climate/no-humidity", "name=lm75 temp1_input=-1500", HWMON, NO_FAULT, -1.5, NAN},
    {"/climate/iio-processed", "iio:device0/name=bme280 iio:device0/in_temp_input=25010", IIO, NO_FAULT,
     25.01, NAN},
    {"/climate/iio-raw", "name=hdc100x in_temp_raw=26000 in_temp_offset=-16000 in_temp_scale=2.5", IIO,
     NO_FAULT, 25, NAN},
    {"/climate/empty-reading", "name=sht3x temp1_input=", HWMON, PC_ERROR_GARBLED},
    {"/climate/impossible", "name=sht3x temp1_input=-45000", HWMON, PC_ERROR_RANGE},
    {"/climate/other-chip", "name=ina226", HWMON, PC_ERROR_NO_ANSWER},
    {"/climate/absent", "", HWMON, PC_ERROR_NOT_FOUND},
};

static void
test_air(gconstpointer data)
{
    const struct Air *row = data;
    g_autoptr(GError) error = NULL;
    Folder folder;
    PcAir air = {0};

    set_up(&folder, row->files, row->station);
    if (pc_climate_read(folder.bench->climate, &air, NULL, &error)) {
        g_assert_cmpint(row->fault, ==, NO_FAULT);
        g_assert_cmpfloat_with_epsilon(air.temperature_c, row->temperature_c, 1e-9);
        g_assert_cmpint(isnan(air.humidity_percent), ==, isnan(row->humidity_percent));
        g_assert_false(fabs(air.humidity_percent - row->humidity_percent) > 1e-9);
    } else {
        g_assert_error(error, PC_ERROR, (int)row->fault);
    }
    tear_down(&folder);
}

static const struct Rail {
    const char *path;
    const char *files;
    PcError fault;
    gboolean regulating;
} rails[] = {
    {"/ina226/hwmon", "name=ina226 shunt_resistor=100000 in1_input=3300 curr1_input=200", NO_FAULT, TRUE},
    {"/ina226/iio",
     "name=ina226 in_shunt_resistor=0.100000 in_voltage1_raw=2640 in_voltage1_scale=1.25 "
     "in_current3_raw=8000 "
     "in_current3_scale=0.025",
     NO_FAULT, TRUE},
    {"/ina226/saturated", "name=ina226 shunt_resistor=100000 in1_input=3300 curr1_input=819", NO_FAULT,
     FALSE},
    {"/ina226/default-shunt", "name=ina226 shunt_resistor=10000 in1_input=3300 curr1_input=2000",
     PC_ERROR_INVALID},
    {"/ina226/other-chip", "name=ina219 shunt_resistor=100000", PC_ERROR_WRONG_INSTRUMENT},
};

static void
test_rail(gconstpointer data)
{
    const struct Rail *row = data;
    g_autoptr(GError) error = NULL;
    Folder folder;
    PcRailReading reading = {0};

    set_up(&folder, row->files,
           "[supply]\ndriver=ina226\nvdd_device=@\nvled_device=@\nvdd_shunt_ohm=0.1\nvled_shunt_ohm=0.1\n");
    if (pc_supply_read(folder.bench->supply, PC_RAIL_VDD, &reading, NULL, &error)) {
        g_assert_cmpint(row->fault, ==, NO_FAULT);
        g_assert_cmpfloat_with_epsilon(reading.voltage_v, 3.3, 1e-9);
        g_assert_cmpint(reading.regulating, ==, row->regulating);
        g_assert_true(!row->regulating || fabs(reading.current_a - 0.2) < 1e-9);
    } else {
        g_assert_error(error, PC_ERROR, (int)row->fault);
    }
    tear_down(&folder);
}

static void
test_fixed_supplies(void)
{
    g_autoptr(Rig) rig = rig_new_with("B140XTN02.4", NULL, "ina226");
    g_autoptr(PcRecord) good = rig_inspect(rig, "noise=0\nidd=181\n[bench]\ntemperature=23.5");
    g_autoptr(PcRecord) shorted = rig_inspect(rig, "idd=2500");

    assert_verdict(good, PC_OUTCOME_PASS);
    g_assert_cmpfloat_with_epsilon(measured(good, "power.idd")->value, 181, 0.5);
    g_assert_cmpfloat(measured(good, "condition.temperature")->value, ==, 23.5);
    assert_step(shorted, "inrush", PC_OUTCOME_FAIL, "bad-panel");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(airs); i++)
        g_test_add_data_func(airs[i].path, &airs[i], test_air);
    for (gsize i = 0; i < G_N_ELEMENTS(rails); i++)
        g_test_add_data_func(rails[i].path, &rails[i], test_rail);
    g_test_add_func("/ina226/inspection", test_fixed_supplies);
    return g_test_run();
}
