#include "certificate.h"

#include <string.h>

#define WARN_DAYS 30

/* The year comes first, since 01/02/2027 has two readings. */
static gboolean
parse_day(const char *text, GDate *date)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "-/.", 4);
    guint64 year = 0;
    guint64 month = 0;
    guint64 day = 0;

    if (g_strv_length(parts) != 3 || !g_ascii_string_to_unsigned(parts[0], 10, 1970, 2199, &year, NULL) ||
        !g_ascii_string_to_unsigned(parts[1], 10, 1, 12, &month, NULL) ||
        !g_ascii_string_to_unsigned(parts[2], 10, 1, 31, &day, NULL) ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
        return FALSE;
    g_date_set_dmy(date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
    return TRUE;
}

void
pc_certificate_read(PcCertificate *self, PcIni *ini, const char *group)
{
    const char *due = pc_ini_text(ini, group, "calibration_due", NULL);
    GDate date = {0};

    self->warn_days = pc_ini_integer(ini, group, "calibration_warn_days", WARN_DAYS, 0, 366);
    if (pc_ini_has(ini, group, "calibration_serial") && pc_ini_require(ini, group, "calibration_serial") &&
        pc_ini_require(ini, group, "calibration_due"))
        self->serial = g_strdup(pc_ini_text(ini, group, "calibration_serial", NULL));
    if (due == NULL)
        return;
    if (!parse_day(due, &date)) {
        pc_ini_refuse(ini, group, "calibration_due",
                      "calibration_due is not a date; write the year first, as 2027-03-31");
        return;
    }
    self->due_day = g_date_get_julian(&date);
    self->due = g_strdup_printf("%04u-%02u-%02u", (guint)g_date_get_year(&date),
                                (guint)g_date_get_month(&date), (guint)g_date_get_day(&date));
}

void
pc_certificate_clear(PcCertificate *self)
{
    g_clear_pointer(&self->due, g_free);
    g_clear_pointer(&self->serial, g_free);
}

PcCertificateState
pc_certificate_state(const PcCertificate *self, int *days_left)
{
    GDate today = {0};

    if (self->due == NULL)
        return PC_CERTIFICATE_NONE;
    g_date_set_time_t(&today, (time_t)(g_get_real_time() / G_USEC_PER_SEC));

    const int left = (int)self->due_day - (int)g_date_get_julian(&today);
    if (days_left != NULL)
        *days_left = left;
    if (left < 0)
        return PC_CERTIFICATE_EXPIRED;
    return left <= self->warn_days ? PC_CERTIFICATE_DUE_SOON : PC_CERTIFICATE_VALID;
}

char *
pc_certificate_describe(const PcCertificate *self, const char *group)
{
    const PcCertificateState state = pc_certificate_state(self, NULL);

    if (state == PC_CERTIFICATE_DUE_SOON)
        return g_strdup_printf("calibration is due on %s, and production runs stop after that day; have it "
                               "calibrated in time",
                               self->due);
    if (state == PC_CERTIFICATE_EXPIRED)
        return g_strdup_printf("calibration was due on %s; have it calibrated, then write the new date as "
                               "calibration_due under [%s] in the station file",
                               self->due, group);
    return NULL;
}

static gboolean
has_word(const char *text, const char *word)
{
    const gsize length = strlen(word);

    for (const char *at = text; *at != '\0'; at++) {
        if ((at == text || !g_ascii_isalnum(at[-1])) && g_ascii_strncasecmp(at, word, length) == 0 &&
            !g_ascii_isalnum(at[length]))
            return TRUE;
    }
    return FALSE;
}

gboolean
pc_certificate_check_identity(const PcCertificate *self, const char *group, const char *identity,
                              GError **error)
{
    return self->serial == NULL || (identity != NULL && has_word(identity, self->serial)) ||
           pc_fail(error, PC_ERROR_CALIBRATION,
                   "the calibration is that of serial %s, but the instrument is \"%s\"; connect the "
                   "calibrated one, or correct calibration_serial under [%s] in the station file",
                   self->serial, identity != NULL ? identity : "", group);
}
