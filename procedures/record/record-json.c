#include "record-json.h"

#include "dates.h"
#include "json-writer.h"

static void
write_if_known(GString *json, const char *key, const char *text)
{
    if (text != NULL)
        pc_json_text(json, key, text);
}

static void
write_step(gpointer item, gpointer json)
{
    const PcStepResult *step = item;

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "id", step->id);
    pc_json_text(json, "outcome", pc_outcome_name(step->outcome));
    pc_json_text(json, "message", step->message);
    write_if_known(json, "cause", step->cause);
    write_if_known(json, "instrument", step->instrument);
    pc_json_number(json, "duration_s", step->duration_s);
    pc_json_close(json, '}');
}

static void
write_measurement(gpointer item, gpointer json)
{
    const PcMeasurement *measurement = item;

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "id", measurement->id);
    if (measurement->text != NULL)
        pc_json_text(json, "value", measurement->text);
    else
        pc_json_number(json, "value", measurement->value);
    pc_json_text(json, "unit", measurement->unit);
    pc_json_number(json, "min", measurement->limit.min);
    pc_json_number(json, "max", measurement->limit.max);
    pc_json_text(json, "outcome", pc_outcome_name(measurement->outcome));
    if (!isnan(measurement->limit.typ))
        pc_json_number(json, "typ", measurement->limit.typ);
    write_if_known(json, "expected", measurement->expected);
    if (measurement->guard_band > 0) {
        pc_json_number(json, "guard_band", measurement->guard_band);
        pc_json_boolean(json, "marginal", pc_measurement_is_marginal(measurement));
    }
    pc_json_close(json, '}');
}

static void
write_instrument(gpointer item, gpointer json)
{
    const PcInstrumentUse *use = item;

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "role", use->role);
    pc_json_text(json, "driver", use->driver);
    pc_json_text(json, "identity", use->identity);
    write_if_known(json, "calibration_due", use->calibration_due);
    pc_json_close(json, '}');
}

static void
write_deviation(gpointer item, gpointer json)
{
    pc_json_text(json, NULL, item);
}

static void
write_fact(gpointer item, gpointer json)
{
    const PcFact *fact = item;

    pc_json_text(json, fact->key, fact->value);
}

static void
write_list(GString *json, const char *key, const char *brackets, GPtrArray *items, GFunc write_item)
{
    pc_json_open(json, key, brackets[0]);
    g_ptr_array_foreach(items, write_item, json);
    pc_json_close(json, brackets[1]);
}

static void
write_photo(gpointer item, gpointer json)
{
    const PcPhoto *photo = item;
    g_autofree char *sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, photo->data);

    pc_json_open(json, NULL, '{');
    pc_json_text(json, "name", photo->name);
    pc_json_text(json, "picture", photo->picture);
    pc_json_text(json, "type", pc_photo_media_type(photo->data));
    pc_json_integer(json, "bytes", (gint64)g_bytes_get_size(photo->data));
    pc_json_text(json, "sha256", sha256);
    pc_json_close(json, '}');
}

static void
write_defects(GString *json, const GArray *defects)
{
    pc_json_open(json, "defects", '[');
    for (guint i = 0; i < defects->len; i++) {
        const PcDefect *defect = &g_array_index(defects, PcDefect, i);

        pc_json_open(json, NULL, '{');
        pc_json_text(json, "kind", pc_defect_kind_name(defect->kind));
        pc_json_number(json, "x_mm", defect->x_mm);
        pc_json_number(json, "y_mm", defect->y_mm);
        pc_json_number(json, "size_mm", defect->size_mm);
        pc_json_number(json, "length_mm", defect->length_mm);
        pc_json_text(json, "picture", defect->picture);
        pc_json_close(json, '}');
    }
    pc_json_close(json, ']');
}

void
pc_record_write_json(const PcRecord *self, GString *json)
{
    pc_json_open(json, NULL, '{');
    pc_json_integer(json, "format", PC_RECORD_FORMAT);
    pc_json_text(json, "id", self->id);
    if (self->purpose != PC_PURPOSE_PRODUCTION)
        pc_json_text(json, "purpose", pc_purpose_name(self->purpose));
    pc_json_text(json, "serial", self->serial);
    write_if_known(json, "hw", self->hw);
    write_if_known(json, "fw", self->fw);
    write_if_known(json, "date_code", self->date_code);
    pc_json_text(json, "model", self->model.name);
    pc_json_text(json, "plan", self->plan.name);
    pc_json_text(json, "lot", self->lot);
    pc_json_text(json, "operator", self->operator_name);
    pc_json_text(json, "station", self->station);
    pc_json_boolean(json, "simulated", self->simulated);
    pc_json_text(json, "started", pc_timestamp_text(self->started_ms).text);
    pc_json_number(json, "duration_s", self->duration_s);
    pc_json_text(json, "verdict", pc_outcome_name(self->verdict));
    if (self->marginal)
        pc_json_boolean(json, "marginal", TRUE);
    write_list(json, "deviations", "[]", self->deviations, write_deviation);
    write_list(json, "steps", "[]", self->steps, write_step);
    write_list(json, "measurements", "[]", self->measurements, write_measurement);
    write_list(json, "instruments", "[]", self->instruments, write_instrument);
    write_list(json, "facts", "{}", self->facts, write_fact);
    if (pc_record_step(self, "visual") != NULL) {
        write_defects(json, self->defects);
        write_list(json, "photos", "[]", self->photos, write_photo);
    }
    pc_json_text(json, "specification", self->specification);
    pc_json_text(json, "model_sha256", self->model.sha256);
    pc_json_text(json, "plan_sha256", self->plan.sha256);
    pc_json_text(json, "software", self->software);
    pc_json_close(json, '}');
}
