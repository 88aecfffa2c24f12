#include "scan.h"
#include "words.h"

#include <string.h>

typedef struct {
    const char *fault;
    const char *advice;
} Trouble;

static const Trouble troubles[PC_N_ERRORS] = {
    [PC_ERROR_INVALID] = {N_("A file or setting is wrong"), N_("Ask the station's engineer to correct it.")},
    [PC_ERROR_NOT_FOUND] = {N_("Not found"), N_("Check that it is plugged in and switched on.")},
    [PC_ERROR_PERMISSION] = {N_("Access denied"),
                             N_("Ask the station's engineer to give this account access to it.")},
    [PC_ERROR_BUSY] = {N_("In use by another program"), N_("Close the other program, then try again.")},
    [PC_ERROR_TIMEOUT] = {N_("No answer in time"), N_("Check its power and its cable, then try again.")},
    [PC_ERROR_GARBLED] = {N_("Garbled answer"), N_("Check its cable, switch it off and on, then try again.")},
    [PC_ERROR_DISCONNECTED] = {N_("Connection lost"), N_("Plug its cable in again, then try again.")},
    [PC_ERROR_WRONG_INSTRUMENT] = {N_("Another instrument answered"),
                                   N_("Check whether two cables were swapped.")},
    [PC_ERROR_REFUSED] = {N_("Command refused"),
                          N_("Switch it off and on. If it happens again, call the station's engineer.")},
    [PC_ERROR_RANGE] = {N_("Reading out of range"),
                        N_("Check the probes and the panel's cable, then test again.")},
    [PC_ERROR_NO_ANSWER] = {N_("Nothing answers on the bus"),
                            N_("Check the panel's cable and the adapter, then test again.")},
    [PC_ERROR_CONDITION] = {N_("Test conditions not met"),
                            N_("Check the supply, its leads, the probes and the lid, then test again.")},
    [PC_ERROR_NO_CURRENT] = {N_("No current reaches the panel"),
                             N_("Seat the panel's cable at both ends, then test again.")},
    [PC_ERROR_NO_EDID] = {N_("The panel's EDID could not be read"),
                          N_("Seat the panel's cable at both ends, then test again.")},
    [PC_ERROR_NO_LIGHT] = {N_("The probe does not see the test picture"),
                           N_("Take the cap off the probe. Check its position and the video cable.")},
    [PC_ERROR_STRAY_LIGHT] = {N_("Too much stray light"),
                              N_("Darken the room or shield the probe, then test again.")},
    [PC_ERROR_WRONG_ADAPTER] = {N_("Wrong adapter for this model"),
                                N_("Fit this model's adapter, or choose the right model.")},
    [PC_ERROR_NO_OPERATOR] = {N_("Nobody answered the station's question"),
                              N_("Test again, and stay at the station.")},
    [PC_ERROR_STILL_POWERED] = {N_("The panel may still be powered"),
                                N_("Do not unplug it. Switch the power supply off by hand first.")},
    [PC_ERROR_CALIBRATION] = {N_("No valid calibration"),
                              N_("No panel can be tested with it. Call the station's engineer.")},
    [PC_ERROR_CHECK_DUE] = {N_("Today's check of the station has not passed yet"),
                            N_("Scan the reference panel and test it first.")},
    [PC_ERROR_CHECK_FAILED] = {N_("The station failed its daily check"),
                               N_("Clean the probe and check again. If it fails again, call the station's "
                                  "engineer.")},
    [PC_ERROR_CANCELLED] = {N_("The test was stopped before its end"), N_("Test the panel again.")},
    [PC_ERROR_LID_OPEN] = {N_("The lid was opened during the test"), N_("Shut the lid, then test again.")},
    [PC_ERROR_BAD_PANEL] = {N_("The panel is faulty, and was switched off"), N_("Set the panel aside.")},
    [PC_ERROR_STORE] = {N_("The file cannot be read or written"),
                        N_("Check that the disk is not full, and that the folder may be written to.")},
};

static const Trouble unknown_trouble = {N_("Unexpected fault"),
                                        N_("Try again. If it happens again, call the station's engineer.")};

#define CAUSE(code) (1U << PC_ERROR_##code)
#define LINK_LOST (CAUSE(NOT_FOUND) | CAUSE(TIMEOUT) | CAUSE(DISCONNECTED))
#define NO_RESULT (CAUSE(CONDITION) | CAUSE(RANGE))

/* Where knowing the instrument gives better advice. */
static const struct {
    const char *role;
    guint causes;
    const char *advice;
} specifics[] = {
    {"colorimeter", LINK_LOST, N_("Check the colorimeter's cable and its power, then try again.")},
    {"colorimeter", NO_RESULT,
     N_("Check that the probe is the right one and faces the panel. Let it warm up, then test again.")},
    {"supply", LINK_LOST, N_("Check that the power supply is on and its data cable is in, then try again.")},
    {"supply", NO_RESULT | CAUSE(REFUSED),
     N_("Check the power supply's leads, and its display for a protection warning.")},
    {"scope", LINK_LOST, N_("Check that the oscilloscope is on and its data cable is in, then try again.")},
    {"scope", NO_RESULT,
     N_("Check both probes of the oscilloscope, and leave its keys alone during a test.")},
    {"stage", LINK_LOST, N_("Check the stage's power, its cable and its emergency stop, then try again.")},
    {"stage", NO_RESULT | CAUSE(REFUSED),
     N_("Clear the stage's path and release its emergency stop, then test again.")},
    {"fixture", LINK_LOST, N_("Check the fixture's power and its control cable, then try again.")},
    {"pattern", LINK_LOST | NO_RESULT | CAUSE(REFUSED),
     N_("Check the video cable, and that the output has the panel's own resolution.")},
    {"edid", LINK_LOST | CAUSE(GARBLED), N_("Check the panel's cable and the adapter, then test again.")},
};

static const char *const scan_refusals[] = {
    [PC_SCAN_ERROR_FORMAT] = N_("This is not a serial of this model. Scan the panel's own label."),
    [PC_SCAN_ERROR_LAYOUT] =
        N_("The scan has wrong characters. Turn Caps Lock off, and check the scanner's keyboard layout."),
    [PC_SCAN_ERROR_SYMBOLOGY] = N_("This kind of barcode holds no serial. Scan the panel's own label."),
    [PC_SCAN_ERROR_STRUCTURE] = N_("The code is incomplete or malformed. Scan the label again."),
    [PC_SCAN_ERROR_CHECK] = N_("The code's check digit is wrong. Scan the label again."),
    [PC_SCAN_ERROR_NO_SERIAL] = N_("This code holds no serial. Scan the panel's label, not the carton's."),
    [PC_SCAN_ERROR_MULTIPLE] = N_("This code holds several serials. Scan the panel's own label."),
    [PC_SCAN_ERROR_DUPLICATE] = N_("The label was scanned twice. The second scan is ignored."),
};

static const Trouble *
trouble_of(const char *cause)
{
    PcError code;

    return pc_error_from_name(cause, &code) ? &troubles[code] : &unknown_trouble;
}

char *
pc_words_fault(const char *cause, const char *instrument)
{
    const char *fault = _(trouble_of(cause)->fault);

    if (instrument == NULL)
        return g_strdup(fault);
    /* Translators: an instrument and its fault, "Colorimeter: No answer in time". */
    return g_strdup_printf(_("%s: %s"), pc_words_role(instrument), fault);
}

char *
pc_words_advice(const char *cause, const char *instrument)
{
    G_STATIC_ASSERT(PC_N_ERRORS <= 32);
    PcError code;
    const guint bit = pc_error_from_name(cause, &code) ? 1U << code : 0;

    for (gsize i = 0; i < G_N_ELEMENTS(specifics); i++) {
        if ((specifics[i].causes & bit) != 0 && g_strcmp0(instrument, specifics[i].role) == 0)
            return g_strdup(_(specifics[i].advice));
    }
    return g_strdup(_(trouble_of(cause)->advice));
}

/* Returns (transfer full): the role, from an instrument's "role (driver): ..."; NULL for another error. */
static char *
instrument_named_in(const GError *error)
{
    const char *end = strstr(error->message, " (");
    g_autofree char *role = end != NULL ? g_strndup(error->message, end - error->message) : NULL;

    return pc_words_role(role) != role ? g_steal_pointer(&role) : NULL;
}

char *
pc_words_error(const GError *error)
{
    if (error->domain == PC_SCAN_ERROR && (gsize)error->code < G_N_ELEMENTS(scan_refusals))
        return g_strdup(_(scan_refusals[error->code]));

    const char *cause = error->domain == PC_ERROR ? pc_error_name(error->code) : NULL;
    g_autofree char *instrument = instrument_named_in(error);
    g_autofree char *fault = pc_words_fault(cause, instrument);
    g_autofree char *advice = pc_words_advice(cause, instrument);

    /* Translators: a fault, then a whole sentence of advice. */
    return g_strdup_printf(_("%s. %s"), fault, advice);
}
