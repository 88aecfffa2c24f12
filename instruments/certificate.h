/* What an instrument's calibration certificate says, as its group in the station file repeats it. */
#pragma once

#include "ini.h"

typedef struct {
    char *due;       /* the last good day, as YYYY-MM-DD; NULL if the file gives none */
    guint32 due_day; /* the same, as GDate counts days */
    char *serial;    /* nullable: of the instrument that was calibrated */
    int warn_days;
} PcCertificate;

typedef enum {
    PC_CERTIFICATE_NONE,
    PC_CERTIFICATE_VALID,
    PC_CERTIFICATE_DUE_SOON,
    PC_CERTIFICATE_EXPIRED,
} PcCertificateState;

/* Faults go to @ini. */
void pc_certificate_read(PcCertificate *self, PcIni *ini, const char *group);
void pc_certificate_clear(PcCertificate *self);

/* On today's local date. @days_left is nullable, and is 0 on the due day itself. */
PcCertificateState pc_certificate_state(const PcCertificate *self, int *days_left);

/* Returns (transfer full): a warning or a refusal with its cure; NULL unless due soon or expired. */
char *pc_certificate_describe(const PcCertificate *self, const char *group);

/* FALSE with PC_ERROR_CALIBRATION if it names a serial that is not a whole word of @identity (nullable). */
gboolean pc_certificate_check_identity(const PcCertificate *self, const char *group, const char *identity,
                                       GError **error);
