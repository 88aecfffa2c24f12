#include "taped-calibration.h"

/* Each is written in GVariant's text form, which keeps every bit of a number. */
#define CORRECTION_TYPE "(ssad)"
#define TOLERANCES_TYPE "(ddd)"
#define ENROLMENT_TYPE "(msa{sd})"

static void
put_value(PcTape *tape, const char *key, GVariant *floating)
{
    g_autoptr(GVariant) value = g_variant_ref_sink(floating);
    g_autofree char *text = g_variant_print(value, FALSE);

    pc_tape_put(tape, key, text);
}

static void
put_enrolment(PcTape *tape, const PcRecord *enrolment)
{
    GVariantBuilder values;

    g_variant_builder_init(&values, G_VARIANT_TYPE("a{sd}"));
    for (guint i = 0; i < enrolment->measurements->len; i++) {
        const PcMeasurement *stored = enrolment->measurements->pdata[i];

        if (stored->text == NULL)
            g_variant_builder_add(&values, "{sd}", stored->id, stored->value);
    }
    put_value(tape, "enrolment",
              g_variant_new(ENROLMENT_TYPE, pc_record_fact(enrolment, PC_FACT_CORRECTION_HASH), &values));
}

void
pc_taped_calibration_put(PcTape *tape, const PcJob *job)
{
    const PcCorrection *correction = job->correction;

    if (correction != NULL)
        put_value(
            tape, "correction",
            g_variant_new("(ss@ad)", correction->name, correction->sha256,
                          g_variant_new_fixed_array(G_VARIANT_TYPE_DOUBLE, &correction->matrix,
                                                    sizeof(PcMatrix) / sizeof(double), sizeof(double))));
    if (job->baseline == NULL)
        return;

    const PcTolerances *reach = &job->baseline->tolerances;

    put_value(tape, "tolerances",
              g_variant_new(TOLERANCES_TYPE, reach->luminance_percent, reach->white_xy, reach->primary_xy));
    if (job->baseline->enrolment != NULL)
        put_enrolment(tape, job->baseline->enrolment);
}

static GVariant *
take_value(PcTape *tape, const char *key, const char *type)
{
    g_autofree char *text = pc_tape_take(tape, key);
    GVariant *value = text != NULL ? g_variant_parse(G_VARIANT_TYPE(type), text, NULL, NULL, NULL) : NULL;

    if (text != NULL && value == NULL)
        pc_tape_refuse(tape, "this setting cannot be read");
    return value;
}

static PcCorrection *
read_correction(PcTape *tape, GVariant *value)
{
    PcCorrection *correction = g_new0(PcCorrection, 1);
    g_autoptr(GVariant) matrix = NULL;

    g_variant_get(value, "(ss@ad)", &correction->name, &correction->sha256, &matrix);
    if (g_variant_get_size(matrix) == sizeof(PcMatrix))
        g_variant_store(matrix, &correction->matrix);
    else
        pc_tape_refuse(tape, "a correction has nine numbers");
    return correction;
}

static PcRecord *
read_enrolment(GVariant *value)
{
    PcRecord *enrolment = pc_record_new();
    g_autoptr(GVariantIter) values = NULL;
    g_autofree char *hash = NULL;
    const char *id = NULL;
    double stored = 0;

    g_variant_get(value, ENROLMENT_TYPE, &hash, &values);
    pc_record_set_fact(enrolment, PC_FACT_CORRECTION_HASH, hash);
    while (g_variant_iter_next(values, "{&sd}", &id, &stored))
        pc_record_add_measurement(enrolment, id, PC_REFERENCE_STEP, "")->value = stored;
    return enrolment;
}

void
pc_taped_calibration_take(PcTapedCalibration *self, PcTape *tape)
{
    g_autoptr(GVariant) correction = take_value(tape, "correction", CORRECTION_TYPE);
    g_autoptr(GVariant) tolerances = take_value(tape, "tolerances", TOLERANCES_TYPE);
    g_autoptr(GVariant) enrolment = take_value(tape, "enrolment", ENROLMENT_TYPE);
    PcTolerances *reach = &self->tolerances;

    pc_taped_calibration_clear(self);
    self->correction = correction != NULL ? read_correction(tape, correction) : NULL;
    if (tolerances == NULL)
        return;
    g_variant_get(tolerances, TOLERANCES_TYPE, &reach->luminance_percent, &reach->white_xy,
                  &reach->primary_xy);
    self->enrolment = enrolment != NULL ? read_enrolment(enrolment) : NULL;
    self->purpose = enrolment != NULL ? PC_PURPOSE_CHECK : PC_PURPOSE_ENROLMENT;
}

void
pc_taped_calibration_clear(PcTapedCalibration *self)
{
    g_clear_pointer(&self->correction, pc_correction_free);
    g_clear_pointer(&self->enrolment, pc_record_free);
    self->purpose = PC_PURPOSE_PRODUCTION;
}
