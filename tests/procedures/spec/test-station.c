/* Reading a station file opens no device, so the ports here lead nowhere. */
#include "spec-support.h"
#include "station.h"

#define METER "[colorimeter]\ndriver=ca410\nport=/nonexistent/meter\n"

static PcStation *
open_text(const char *text, GError **error)
{
    g_autofree char *path = pc_test_write("station.ini", text, -1);

    return pc_station_open(path, NULL, error);
}

static void
test_meter_alone(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStation) station = open_text("[station]\nname=IQC-1\n" METER, &error);

    g_assert_no_error(error);
    g_assert_cmpstr(pc_station_name(station), ==, "IQC-1");
    g_assert_false(pc_station_is_simulated(station));
    g_assert_null(pc_station_simulated_operator(station));
    g_assert_nonnull(pc_station_bench(station)->colorimeter);
    g_assert_null(pc_station_bench(station)->supply);
}

static void
test_default_path(void)
{
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "panelcheck", NULL);
    g_autofree char *path = g_build_filename(folder, "station.ini", NULL);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, METER, -1, NULL));

    g_autoptr(PcStation) station = pc_station_open(NULL, NULL, NULL);
    g_assert_cmpstr(pc_station_name(station), ==, g_get_host_name());
}

static void
test_embedded(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcCatalog) catalog = pc_test_catalog();
    g_autoptr(PcStation) station = pc_station_open_simulated(&error);

    g_assert_no_error(error);
    g_assert_true(pc_station_is_simulated(station));
    g_assert_nonnull(pc_station_simulated_operator(station));
    for (int role = 0; role < PC_N_ROLES; role++)
        g_assert_nonnull(pc_station_bench(station)->instruments[role]);

    g_assert_true(pc_station_insert_panel(station, pc_test_model(catalog, "B140RTN03.2"), "ONE", NULL, NULL));
    const PcSimPanel *panel = pc_sim_world_panel(pc_sim_bench_world(pc_station_sim_bench(station)));
    g_assert_cmpint(panel->design.width_px, ==, 1600);
    g_assert_false(panel->design.has_hpd);
}

static const struct Fault {
    const char *name;
    const char *text;
    const char *marker;
    const char *words;
} faults[] = {
    {"group", METER "[suply]\ndriver=rigol-dp800\n", "[suply]", "did you mean supply"},
    {"key", "[station]\nsimulatd=true\n" METER, "simulatd", "did you mean simulated"},
    {"role-key", METER "colour=red\n", "colour=", "unknown key"},
    {"format", "[station]\nformat=2\n" METER, "format", "upgrade"},
    {"empty", "[station]\nname=IQC-1\n", "[station]", "no instrument"},
    {"operator-on-real", "[station]\nsimulated_operator=tcp://127.0.0.1:1\n" METER, "simulated_",
     "real station"},
    {"operator-address", "[station]\nsimulated=true\nsimulated_operator=/x\n" METER, "simulated_", "tcp://"},
};

static void
test_fault(gconstpointer data)
{
    const struct Fault *row = data;
    g_autoptr(GError) error = NULL;

    g_assert_null(open_text(row->text, &error));
    pc_test_assert_refusal(error, "station.ini", row->text, row->marker, row->words);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/station/meter-alone", test_meter_alone);
    g_test_add_func("/station/default-path", test_default_path);
    g_test_add_func("/station/embedded", test_embedded);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autofree char *path = g_strconcat("/station/refuses/", faults[i].name, NULL);
        g_test_add_data_func(path, &faults[i], test_fault);
    }
    return g_test_run();
}
