/* A matrix that turns one colorimeter's readings of one kind of panel into a reference instrument's. */
#pragma once

#include "colour.h"
#include "record.h"

typedef struct {
    double at[3][3]; /* row, column; the first row gives X */
} PcMatrix;

/* One instrument's readings at the centre of one panel. */
typedef struct {
    PcGamut gamut;
    PcChroma white;
    double white_cd_m2;
} PcFourColours;

/* From a run's measurements. FALSE if it lacks one. */
gboolean pc_four_colours_from_record(const PcRecord *record, PcFourColours *colours);

/* The four-colour method of Ohno and Hardis, scaled to the reference's white luminance. Errors are
 * PC_ERROR_INVALID. */
gboolean pc_matrix_from_four_colours(const PcFourColours *reference, const PcFourColours *meter,
                                     PcMatrix *matrix, GError **error);

/* FALSE for a matrix that no working colorimeter needs, as after a slipped decimal point or swapped rows. */
gboolean pc_matrix_is_plausible(const PcMatrix *self);

void pc_matrix_correct(const PcMatrix *self, double *luminance_cd_m2, double *x, double *y);

/* Returns (transfer full): the rows, with @row_end between them. */
char *pc_matrix_text(const PcMatrix *self, const char *row_end);

typedef struct {
    char *name; /* of its file, as the user wrote it */
    char *sha256;
    PcMatrix matrix;
} PcCorrection;

void pc_correction_free(PcCorrection *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcCorrection, pc_correction_free)

#define PC_FACT_CORRECTION "correction"
#define PC_FACT_CORRECTION_HASH "correction_sha256"

void pc_correction_note(const PcCorrection *self, PcRecord *record);
