/* The simulators as any client sees them. Each line comes on a new connection. */
#include "rig.h"

#define NO_ERROR "0,\"No error\""

typedef struct {
    const char *line;
    const char *reply;
} Line;

static void
play(Rig *rig, const Line *lines, gsize count)
{
    for (gsize i = 0; i < count; i++)
        rig_expect(rig, lines[i].line, lines[i].reply);
    rig_expect(rig, ":SYST:ERR?", NO_ERROR);
}

static void
test_syntax(void)
{
    static const Line lines[] = {
        {":SOURce2:VOLTage:LEVel:IMMediate:AMPLitude 1.25e1\r"},
        {"sour2:volt?", "12.500"},
        {":INSTrument:NSELect 2; :OUTPut:STATe?", "OFF"},
        {"  VOLT?\t", "12.500"},
        {":SOUR3:VOLT 1;CURR MAX;*OPC?;VOLT?;CURR?;:VOLT?", "1;1.000;3.200;12.500"},
        {":APPL CH1 , 5 , 1;:APPL? CH1;:INST:NSEL?", "CH1:30V/3A,5.000,1.0000;1"},
        {";;"},
        {"*RST;:SOUR2:VOLT?;CURR?", "0.000;3.000"},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    play(rig, lines, G_N_ELEMENTS(lines));
}

static void
test_errors(void)
{
    static const char undefined[] = "-113,\"Undefined header; keyword cannot be found\"";
    static const Line cases[] = {
        {":VOLTA 1", undefined},
        {":VOL 1", undefined},
        {":VOLTAGES 1", undefined},
        {":MEAS:ALL", undefined},
        {"?", undefined},
        {":NO;:VOLT 1", undefined},
        {":SOUR4:VOLT 1", "-114,\"Header suffix out of range\""},
        {":SOUR0:VOLT 1", "-114,\"Header suffix out of range\""},
        {":VOLT", "-109,\"Missing parameter\""},
        {":VOLT one", "-104,\"Data type error\""},
        {":SOUR3:VOLT 5.4", "-222,\"Data out of range\""},
        {":APPL CH1,1,4", "-222,\"Data out of range\""},
        {":OUTP CH4,ON", "-224,\"Illegal parameter value\""},
        {":VOLT 1,2,3,4,5,6,7", "-108,\"Parameter not allowed\""},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_expect(rig, cases[i].line, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_expect(rig, ":SYSTem:ERRor?", cases[i].reply);
    rig_expect(rig, ":SYST:ERR?;:SOUR1:VOLT?;:SOUR3:VOLT?", NO_ERROR ";0.000;0.000");
}

static void
test_overflows(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    for (gsize length = 1010; length < 1040; length++) {
        g_autofree char *line = g_strnfill(length, 'A');

        rig_expect(rig, line, NULL);
    }
    for (int i = 0; i < 18; i++)
        g_bytes_unref(rig_ask(rig, ":SYST:ERR?"));
    rig_expect(rig, ":SYST:ERR?;ERR?;ERR?",
               "-363,\"Input buffer overrun\";-350,\"Queue overflow\";" NO_ERROR);
}

/* The commands are those that sigrok's scpi-pps driver sends. */
static void
test_supply_for_sigrok(void)
{
    static const Line lines[] = {
        {"SYST:REMOTE"},
        {"SYST:BEEP:STAT?", "ON"},
        {"SYST:BEEP:STAT OFF"},
        {":SYST:OTP?", "ON"},
        {":INST:NSEL 2"},
        {":SOUR:VOLT 12.000000"},
        {":SOUR:CURR 2.500000"},
        {":OUTP:OCP:VAL 2.500000"},
        {":OUTP ON"},
        {":OUTP:MODE?", "CV"},
        {":OUTP:OVP?", "OFF"},
        {":OUTP:OVP:QUES?", "NO"},
        {":OUTP:OVP:VAL?", "33.000"},
        {":OUTP:OCP:VAL?", "2.5000"},
        {":MEAS:VOLT?", "12.0000"},
        {":MEAS:CURR?", "0.0000"},
        {":MEAS:POWE?", "0.000"},
        {":OUTP?", "ON"},
        {"SYST:LOCAL"},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    rig->device->instant = TRUE;
    play(rig, lines, G_N_ELEMENTS(lines));
}

static void
test_supply_follows_and_trips(void)
{
    static const Line lines[] = {
        {":MEAS:ALL? CH3;:STAT:QUES:INST:ISUM3:COND?", "3.3000,0.3000,0.990;2"},
        {":OUTP:OCP:VAL CH3,0.25;:OUTP:OCP CH3,ON"},
        {":OUTP? CH3;:OUTP:OCP:QUES? CH3;:OUTP:OVP:QUES? CH3", "OFF;YES;NO"},
        {":OUTP:OCP CH3,OFF;:OUTP:OCP:CLEAR CH3"},
        {":OUTP? CH3;:SOUR3:CURR:PROT:TRIP?", "OFF;NO"},
        {":SOUR3:CURR:PROT:CLE;:OUTP? CH3", "ON"},
        {":SOUR3:CURR 0.1;:OUTP:CVCC? CH3", "CC"},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);
    rig_expect(rig, ":APPL CH3,3.3,3;:OUTP CH3,ON", NULL);
    rig_wait_ms(rig, 117);
    rig_expect(rig, ":MEAS:VOLT? CH3", "0.0000");
    rig_wait_ms(rig, 16);
    play(rig, lines, G_N_ELEMENTS(lines));
    g_assert_true(pc_sim_world_is_powered(rig->world));
    rig_expect(rig, "*RST", NULL);
    g_assert_false(pc_sim_world_is_powered(rig->world));
}

/* The settings are those behind a real scope's published preamble, in which byte 127 is 3.00 V. */
static void
test_scope_screen(void)
{
    static const Line lines[] = {
        {":CHAN1:DISP?;PROB?;COUP?;:CHAN4:DISP?", "1;1.000000e+01;DC;0"},
        {":TRIG:EDGE:SOUR?;SLOP?;LEV?;:TRIG:STAT?", "CHAN1;POS;0.000000e+00;AUTO"},
        {":TIM:MAIN:SCAL 0.002;OFFS -0.00256;:CHANnel1:SCALe 1;OFFSet -3"},
        {":WAV:SOUR CHANnel1;MODE NORM;FORM BYTE;START 1;STOP 1200"},
        {":WAV:PRE?", "0,0,1200,1,2.000000e-05,-1.456000e-02,0,4.000000e-02,-75,127"},
        {":WAV:YINC?;YOR?;YREF?", "4.000000e-02;-75;127"},
        {":MEAS:ITEM? VAVG,CHAN1;ITEM? RTIM,CHAN1;ITEM? VPP,CHAN2", "3.000000e+00;9.900000e+37;9.900000e+37"},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_ds1000z, 0, "");
    g_autofree char *points = g_strnfill(1200, 127);
    g_autofree char *block = g_strconcat("#9000001200", points, NULL);

    pc_sim_world_set_supply(rig->world, PC_RAIL_VDD, TRUE, 3.0, 3);
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);
    rig_wait_ms(rig, 100);
    play(rig, lines, G_N_ELEMENTS(lines));
    rig_expect(rig, ":WAV:DATA?", block);

    g_autoptr(GBytes) words = rig_ask(rig, ":WAV:FORM WORD;STOP 2;DATA?");

    g_assert_cmpmem(g_bytes_get_data(words, NULL), (int)g_bytes_get_size(words), "#9000000004\x7f\0\x7f\0\n",
                    16);
}

static void
test_scope_refusals(void)
{
    static const Line cases[] = {
        {":WAV:MODE RAW;DATA?", "#9000000000"},
        {":TIM:SCAL 0.001;:STOP;:WAV:STOP 250001;DATA?", "#9000000000"},
        {":WAV:STOP 1;STAR 2;DATA?", "#9000000000"},
        {":ACQ:MDEP 12000"},
        {":RUN;:ACQ:MDEP 6000"},
        {":CHAN1:PROB 3"},
        {":CHAN1:OFFS 21"},
        {":TRIG:EDG:LEV 5.1"},
    };
    g_autoptr(Rig) rig = rig_new(&pc_sim_ds1000z, 0, "");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig_expect(rig, cases[i].line, cases[i].reply);

        g_autoptr(GBytes) error = rig_ask(rig, ":SYST:ERR?");

        g_assert_cmpmem(g_bytes_get_data(error, NULL), 3, "-22", 3);
    }
    rig_expect(rig, ":CHAN2:DISP ON;:ACQ:MDEP 6000;MDEP?;SRAT?", "6000;5.000000e+05");
}

static void
test_scope_triggers_only_when_armed(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_ds1000z, 0, "");

    pc_sim_world_set_supply(rig->world, PC_RAIL_VDD, TRUE, 3.3, 3);
    rig_expect(rig, ":TIM:SCAL 0.001;:TRIG:EDGE:LEV 1.65;:STOP;:SING;*OPC?;:TRIG:STAT?", "1;STOP");
    rig_wait_ms(rig, 30);
    rig_expect(rig, ":TRIG:STAT?", "RUN");
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);
    rig_wait_ms(rig, 1000);
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, FALSE);
    rig_wait_ms(rig, 1000);
    rig_expect(rig, ":TRIG:STAT?", "WAIT");
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);
    rig_wait_ms(rig, 3);
    rig_expect(rig, ":TRIG:STAT?", "TD");
    rig_wait_ms(rig, 4);
    rig_expect(rig, ":TRIG:STAT?", "STOP");

    g_autoptr(GBytes) rise = rig_ask(rig, ":MEAS:ITEM? RTIM,CHAN1");
    g_autofree char *text = g_strndup(g_bytes_get_data(rise, NULL), g_bytes_get_size(rise));

    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(text, NULL), RIG_RISE_S, 0.00002);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/sim-scpi/syntax", test_syntax);
    g_test_add_func("/sim-scpi/errors", test_errors);
    g_test_add_func("/sim-scpi/overflows", test_overflows);
    g_test_add_func("/sim-scpi/dp832/sigrok", test_supply_for_sigrok);
    g_test_add_func("/sim-scpi/dp832/follows-and-trips", test_supply_follows_and_trips);
    g_test_add_func("/sim-scpi/ds1000z/screen", test_scope_screen);
    g_test_add_func("/sim-scpi/ds1000z/refusals", test_scope_refusals);
    g_test_add_func("/sim-scpi/ds1000z/triggers-only-when-armed", test_scope_triggers_only_when_armed);
    return g_test_run();
}
