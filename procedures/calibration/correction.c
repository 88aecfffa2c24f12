#include "correction.h"

#include "number.h"

/* Primaries closer to a line than this span no gamut: that of sRGB gives 0.224. */
#define LEAST_DETERMINANT 1e-3
#define MOST_GAIN 2.0
/* No panel's blue has a smaller y. */
#define LEAST_Y 0.02

static double
cofactor(const PcMatrix *m, int row, int column)
{
    return m->at[(row + 1) % 3][(column + 1) % 3] * m->at[(row + 2) % 3][(column + 2) % 3] -
           m->at[(row + 1) % 3][(column + 2) % 3] * m->at[(row + 2) % 3][(column + 1) % 3];
}

static double
determinant(const PcMatrix *m)
{
    return m->at[0][0] * cofactor(m, 0, 0) + m->at[0][1] * cofactor(m, 0, 1) +
           m->at[0][2] * cofactor(m, 0, 2);
}

static PcMatrix
inverse(const PcMatrix *m)
{
    PcMatrix result;

    for (int i = 0; i < 9; i++)
        result.at[i / 3][i % 3] = cofactor(m, i % 3, i / 3) / determinant(m);
    return result;
}

static double
row_times(const PcMatrix *m, int row, const double vector[3])
{
    return m->at[row][0] * vector[0] + m->at[row][1] * vector[1] + m->at[row][2] * vector[2];
}

static double
value_of(const PcRecord *record, const char *id)
{
    const PcMeasurement *measurement = pc_record_measurement(record, id);

    return measurement != NULL ? measurement->value : NAN;
}

gboolean
pc_four_colours_from_record(const PcRecord *record, PcFourColours *colours)
{
    const PcFourColours found = {
        .gamut.red = {value_of(record, "red.x"), value_of(record, "red.y")},
        .gamut.green = {value_of(record, "green.x"), value_of(record, "green.y")},
        .gamut.blue = {value_of(record, "blue.x"), value_of(record, "blue.y")},
        .white = {value_of(record, "white.x"), value_of(record, "white.y")},
        /* A production run's white.luminance may be a mean over points; its contrast is the centre's. */
        .white_cd_m2 = record->purpose == PC_PURPOSE_PRODUCTION
                           ? value_of(record, "contrast") * value_of(record, "black.luminance")
                           : value_of(record, "white.luminance"),
    };

    *colours = found;
    return isfinite(found.gamut.red.x + found.gamut.red.y + found.gamut.green.x + found.gamut.green.y +
                    found.gamut.blue.x + found.gamut.blue.y + found.white.x + found.white.y +
                    found.white_cd_m2);
}

/* The primaries as columns of XYZ, weighted so that they add up to the white. */
static gboolean
weigh_primaries(const PcFourColours *colours, const char *whose, PcMatrix *weighted, GError **error)
{
    const PcChroma primaries[] = {colours->gamut.red, colours->gamut.green, colours->gamut.blue};
    const PcChroma white = colours->white;
    const double scale = colours->white_cd_m2 / white.y;
    const double white_xyz[] = {white.x * scale, colours->white_cd_m2, (1 - white.x - white.y) * scale};

    for (int i = 0; i < 3; i++) {
        weighted->at[0][i] = primaries[i].x;
        weighted->at[1][i] = primaries[i].y;
        weighted->at[2][i] = 1 - primaries[i].x - primaries[i].y;
    }
    if (!(determinant(weighted) > LEAST_DETERMINANT))
        return pc_fail(error, PC_ERROR_INVALID,
                       "the %s's red, green and blue span no gamut; check the readings and their order",
                       whose);

    const PcMatrix undo = inverse(weighted);
    for (int i = 0; i < 3; i++) {
        const double weight = row_times(&undo, i, white_xyz);

        if (!isfinite(weight) || weight <= 0)
            return pc_fail(error, PC_ERROR_INVALID,
                           "the %s's white lies outside its red, green and blue; check the readings", whose);
        for (int row = 0; row < 3; row++)
            weighted->at[row][i] *= weight;
    }
    return TRUE;
}

gboolean
pc_matrix_from_four_colours(const PcFourColours *reference, const PcFourColours *meter, PcMatrix *matrix,
                            GError **error)
{
    PcMatrix wanted;
    PcMatrix seen;

    if (!weigh_primaries(reference, "reference", &wanted, error) ||
        !weigh_primaries(meter, "meter", &seen, error))
        return FALSE;

    const PcMatrix undo = inverse(&seen);
    for (int i = 0; i < 9; i++) {
        const double column[] = {undo.at[0][i % 3], undo.at[1][i % 3], undo.at[2][i % 3]};
        matrix->at[i / 3][i % 3] = row_times(&wanted, i / 3, column);
    }
    return pc_matrix_is_plausible(matrix) ||
           pc_fail(error, PC_ERROR_INVALID,
                   "the two instruments differ by more than a factor of 2; check that both read the same "
                   "panel, in cd/m2, and that the colours are in order");
}

gboolean
pc_matrix_is_plausible(const PcMatrix *self)
{
    static const double equal_energy[] = {1, 1, 1};

    for (int row = 0; row < 3; row++) {
        const double gain = row_times(self, row, equal_energy);
        const double own = self->at[row][row];

        if (!(gain >= 1 / MOST_GAIN && gain <= MOST_GAIN && own >= 1 / MOST_GAIN && own <= MOST_GAIN))
            return FALSE;
    }
    return determinant(self) > LEAST_DETERMINANT;
}

void
pc_matrix_correct(const PcMatrix *self, double *luminance_cd_m2, double *x, double *y)
{
    static const double equal_energy[] = {1, 1, 1};
    const double seen[] = {*x, *y, 1 - *x - *y};
    const double xyz[] = {row_times(self, 0, seen), row_times(self, 1, seen), row_times(self, 2, seen)};
    const double sum = xyz[0] + xyz[1] + xyz[2];

    /* In darkness x and y are noise. Dividing by such a y could blow the luminance up, or hide it. */
    if (*y < LEAST_Y || *x < 0 || seen[2] < -LEAST_Y || xyz[1] <= 0 || sum <= 0) {
        *luminance_cd_m2 *= row_times(self, 1, equal_energy);
        return;
    }
    *luminance_cd_m2 *= xyz[1] / *y;
    *x = xyz[0] / sum;
    *y = xyz[1] / sum;
}

char *
pc_matrix_text(const PcMatrix *self, const char *row_end)
{
    GString *text = g_string_new(NULL);

    for (int i = 0; i < 9; i++) {
        if (i > 0)
            g_string_append(text, i % 3 == 0 ? row_end : " ");
        g_string_append(text, pc_number_text(self->at[i / 3][i % 3]).text);
    }
    return g_string_free(text, FALSE);
}

void
pc_correction_free(PcCorrection *self)
{
    g_free(self->name);
    g_free(self->sha256);
    g_free(self);
}

void
pc_correction_note(const PcCorrection *self, PcRecord *record)
{
    g_autofree char *matrix = pc_matrix_text(&self->matrix, "; ");

    pc_record_set_fact(record, PC_FACT_CORRECTION, self->name);
    pc_record_set_fact(record, PC_FACT_CORRECTION_HASH, self->sha256);
    pc_record_set_fact(record, "correction_matrix", matrix);
}
