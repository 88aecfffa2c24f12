#include "konica-ca-reply.h"

#include "number.h"

#include <math.h>
#include <string.h>

#define NO_VALUE (-99999999.0)

/* The fields of a reply to MES,1; MES,2 adds the tristimulus values. */
enum {
    PROBE,
    MODE,
    CHROMA_X,
    CHROMA_Y,
    LUMINANCE,
    DRIFT,
    FLICKER,
    BIG_X,
    BIG_Y,
    BIG_Z,
    N_FIELDS
};

static gboolean
fail_with_code(int code, GError **error)
{
    static const struct {
        int code;
        PcError kind;
        const char *meaning;
    } codes[] = {
        {10, PC_ERROR_REFUSED, "unknown command, or the probe is not zeroed"},
        {20, PC_ERROR_REFUSED, "the external sync signal is missing or out of range"},
        {21, PC_ERROR_REFUSED, "light reached the sensor during zeroing; check the probe's shutter or cap"},
        {22, PC_ERROR_RANGE, "too bright for this probe"},
        {31, PC_ERROR_REFUSED, "memory fault; have the probe serviced"},
        {32, PC_ERROR_REFUSED, "memory fault; have the probe serviced"},
        {99, PC_ERROR_REFUSED, "firmware fault; switch the probe off and on"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(codes); i++) {
        if (codes[i].code == code)
            return pc_fail(error, codes[i].kind, "ER%02d, %s", code, codes[i].meaning);
    }
    return pc_fail(error, PC_ERROR_REFUSED, "ER%02d; see the instrument's manual", code);
}

gboolean
pc_ca_reply_parse(const char *line, PcCaReply *reply, GError **error)
{
    const gboolean is_error = g_str_has_prefix(line, "ER");

    if (!(is_error || g_str_has_prefix(line, "OK")) || !g_ascii_isdigit(line[2]) ||
        !g_ascii_isdigit(line[3]) || (line[4] != '\0' && line[4] != ',') ||
        g_strlcpy(reply->words, line, sizeof reply->words) >= sizeof reply->words)
        return pc_fail(error, PC_ERROR_GARBLED, "unreadable reply \"%.60s\"", line);

    const int code = 10 * (line[2] - '0') + (line[3] - '0');
    if (is_error)
        return fail_with_code(code, error);

    reply->warnings = (guint)code;
    reply->n_fields = 0;
    for (char *rest = line[4] == ',' ? reply->words + 5 : NULL; rest != NULL;) {
        if (reply->n_fields == PC_CA_MAX_FIELDS)
            return pc_fail(error, PC_ERROR_GARBLED, "too many fields in \"%.60s\"", line);
        reply->fields[reply->n_fields++] = g_strstrip(strsep(&rest, ","));
    }
    return TRUE;
}

/* Three or four digits that lack their "0.", then a semicolon. */
static gboolean
take_fraction(const char **text, double *value)
{
    const gsize digits = strspn(*text, "0123456789");

    if ((digits != 3 && digits != 4) || (*text)[digits] != ';')
        return FALSE;
    *value = (double)g_ascii_strtoull(*text, NULL, 10) / (digits == 3 ? 1e3 : 1e4);
    *text += digits + 1;
    return TRUE;
}

/* The CA-310's layout, which a bare MES gives: "P1 230;182;12.4". */
static gboolean
read_short_layout(const char *text, PcReading *reading)
{
    if (!g_str_has_prefix(text, "P1 "))
        return FALSE;
    text += strlen("P1 ");
    return take_fraction(&text, &reading->x) && take_fraction(&text, &reading->y) &&
           pc_number_parse(text, &reading->luminance_cd_m2);
}

/* The protocol has no checksum, but MES,2 says everything twice. The margins cover the rounding. */
static gboolean
agrees_with_tristimulus(const PcCaReply *reply, const PcReading *reading)
{
    double X = 0;
    double Y = 0;
    double Z = 0;

    if (!pc_number_parse(reply->fields[BIG_X], &X) || !pc_number_parse(reply->fields[BIG_Y], &Y) ||
        !pc_number_parse(reply->fields[BIG_Z], &Z) ||
        fabs(Y - reading->luminance_cd_m2) > 1e-4 + 1e-4 * fabs(Y))
        return FALSE;
    /* In the dark the ratios rest on too few digits. */
    return Y < 0.1 ||
           (fabs(X / (X + Y + Z) - reading->x) < 2e-4 && fabs(Y / (X + Y + Z) - reading->y) < 2e-4);
}

static gboolean
read_long_layout(const PcCaReply *reply, PcReading *reading)
{
    const char *const *fields = reply->fields;

    return (reply->n_fields == BIG_X || reply->n_fields == N_FIELDS) && strcmp(fields[PROBE], "P1") == 0 &&
           strcmp(fields[MODE], "0") == 0 && pc_number_parse(fields[CHROMA_X], &reading->x) &&
           pc_number_parse(fields[CHROMA_Y], &reading->y) &&
           pc_number_parse(fields[LUMINANCE], &reading->luminance_cd_m2);
}

gboolean
pc_ca_reply_reading(const PcCaReply *reply, PcReading *reading, GError **error)
{
    PcReading taken = {.under_range = (reply->warnings & PC_CA_UNDER_RANGE) != 0};

    if (!(reply->n_fields == 1 ? read_short_layout(reply->fields[0], &taken)
                               : read_long_layout(reply, &taken)))
        return pc_fail(error, PC_ERROR_GARBLED, "the reply is not a reading of x, y and luminance");
    if (taken.luminance_cd_m2 == NO_VALUE)
        return pc_fail(error, PC_ERROR_RANGE, "the reading has no luminance");
    if (reply->n_fields == N_FIELDS && !agrees_with_tristimulus(reply, &taken))
        return pc_fail(error, PC_ERROR_GARBLED, "the reading contradicts its own X, Y, Z; check the cable");
    if (taken.x == NO_VALUE || taken.y == NO_VALUE)
        taken.x = taken.y = 0;
    *reading = taken;
    return TRUE;
}
