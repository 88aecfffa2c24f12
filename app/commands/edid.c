#include "command.h"
#include "edid-approve.h"
#include "edid-check.h"
#include "edid-file.h"
#include "engineer-input.h"
#include "grid.h"
#include "json-writer.h"
#include "options.h"

typedef struct {
    GBytes *bytes;
    PcEdid edid;
    const PcModel *model; /* nullable */
    const char *fault;    /* NULL if there is none */
    GPtrArray *approved;  /* the names of the models that it would pass as */
} Reading;

/* A value that the EDID leaves out is null. */
static void
write_if_given(GString *json, const char *key, int value, gboolean given)
{
    pc_json_number(json, key, given ? (double)value : NAN);
}

static void
write_chroma(GString *json, const char *x_key, const char *y_key, PcChroma chroma)
{
    pc_json_number(json, x_key, chroma.x);
    pc_json_number(json, y_key, chroma.y);
}

static void
write_decoded(GString *json, const PcEdid *edid)
{
    const PcEdidTiming *timing = &edid->timing;
    const gboolean timed = timing->pixel_clock_khz > 0;
    g_autofree char *version = g_strdup_printf("%d.%d", edid->version, edid->revision);

    pc_json_text(json, "manufacturer", edid->manufacturer);
    pc_json_integer(json, "product_code", edid->product_code);
    write_if_given(json, "week", edid->week, edid->week > 0);
    pc_json_integer(json, "year", edid->year);
    pc_json_text(json, "version", version);
    write_if_given(json, "width_px", timing->width_px, timed);
    write_if_given(json, "height_px", timing->height_px, timed);
    write_if_given(json, "pixel_clock_khz", timing->pixel_clock_khz, timed);
    write_if_given(json, "width_mm", timing->width_mm, timed);
    write_if_given(json, "height_mm", timing->height_mm, timed);
    write_chroma(json, "red_x", "red_y", edid->primaries.red);
    write_chroma(json, "green_x", "green_y", edid->primaries.green);
    write_chroma(json, "blue_x", "blue_y", edid->primaries.blue);
    write_chroma(json, "white_x", "white_y", edid->white);
    pc_json_integer(json, "extension_count", edid->extension_count);
    pc_json_boolean(json, "checksum_ok", edid->checksum_ok);
    pc_json_text(json, "text", edid->text);
}

static void
write_json(GString *json, const Reading *reading)
{
    gsize length = 0;
    const guint8 *data = g_bytes_get_data(reading->bytes, &length);
    g_autoptr(GString) hex = g_string_new(NULL);

    for (gsize i = 0; i < length; i++)
        g_string_append_printf(hex, "%02x", data[i]);
    pc_json_open(json, NULL, '{');
    write_decoded(json, &reading->edid);
    pc_json_text(json, "hex", hex->str);
    pc_json_text(json, "model", reading->model != NULL ? reading->model->source.name : NULL);
    pc_json_text(json, "fault", reading->fault);
    pc_json_open(json, "approved_for", '[');
    for (guint i = 0; i < reading->approved->len; i++)
        pc_json_text(json, NULL, reading->approved->pdata[i]);
    pc_json_close(json, ']');
    pc_json_close(json, '}');
}

static void
write_fields(GString *out, const Reading *reading)
{
    GBytes *reference =
        reading->model != NULL ? pc_edid_nearest_approved(reading->bytes, reading->model) : NULL;
    g_autoptr(GPtrArray) fields = pc_edid_fields(reading->bytes, reference);
    g_autoptr(PcGrid) grid = pc_grid_new("ll");

    for (guint i = 0; i < fields->len; i++) {
        const PcEdidField *field = fields->pdata[i];

        pc_grid_add(grid, PC_STYLE_FAINT, field->title);
        pc_grid_add(grid, field->differs ? PC_STYLE_BAD : PC_STYLE_PLAIN, field->found);
        if (field->differs) {
            pc_grid_add(grid, PC_STYLE_BAD, "  should be");
            pc_grid_add(grid, PC_STYLE_PLAIN, field->expected);
        }
    }
    pc_grid_write(grid, out);
}

static void
write_text(GString *out, const Reading *reading)
{
    write_fields(out, reading);
    g_string_append_c(out, '\n');
    if (reading->fault != NULL) {
        pc_append(out, PC_STYLE_BAD, "FAIL");
        pc_append(out, PC_STYLE_PLAIN, "  %s", reading->fault);
    } else if (reading->model != NULL) {
        pc_append(out, PC_STYLE_GOOD, "PASS");
        pc_append(out, PC_STYLE_PLAIN, "  approved for %s", reading->model->source.name);
    } else {
        pc_append(out, PC_STYLE_PLAIN, "The EDID is sound, and approved for %s",
                  reading->approved->len == 0 ? "no known model" : "");
        for (guint i = 0; i < reading->approved->len; i++)
            pc_append(out, PC_STYLE_PLAIN, "%s%s", i > 0 ? ", " : "",
                      (const char *)reading->approved->pdata[i]);
    }
}

static GPtrArray *
find_approving_models(GBytes *bytes, const PcCatalog *catalog)
{
    const GPtrArray *models = pc_catalog_models(catalog);
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < models->len; i++) {
        const PcModel *model = models->pdata[i];
        g_auto(PcEdidCheck) check = {0};

        if (model->edids->len > 0)
            pc_edid_check(&check, bytes, model, NULL);
        if (check.passed)
            g_ptr_array_add(names, model->source.name);
    }
    return names;
}

static PcExit
report(Reading *reading, const PcCatalog *catalog, gboolean json)
{
    g_autofree char *damage = pc_edid_describe_damage(reading->bytes);
    g_autoptr(GPtrArray) approved = find_approving_models(reading->bytes, catalog);
    g_autoptr(GString) out = g_string_new(NULL);
    g_auto(PcEdidCheck) check = {0};

    if (reading->model != NULL)
        pc_edid_check(&check, reading->bytes, reading->model, catalog);
    reading->fault = reading->model != NULL ? check.message : damage;
    reading->approved = approved;
    (json ? write_json : write_text)(out, reading);
    g_string_append_c(out, '\n');
    pc_print(out->str);
    return reading->fault != NULL ? PC_EXIT_FAILED : PC_EXIT_OK;
}

static gboolean
find_model(const PcCatalog *catalog, const char *name, const PcModel **model, GError **error)
{
    *model = pc_catalog_model(catalog, name, error);
    return *model != NULL && ((*model)->edids->len > 0 ||
                              pc_fail(error, PC_ERROR_INVALID,
                                      "%s has no approved EDID; add one to its file, or leave out --model",
                                      (*model)->source.name));
}

static PcExit
decode(const PcArgs *args, GError **error)
{
    const char *path = pc_args_operand(args, 0);
    const char *name = pc_args_value(args, "model");
    const char *encoding = pc_args_value(args, "encoding");
    g_autoptr(GBytes) bytes = path != NULL ? pc_edid_file_load(path, encoding, error) : NULL;
    g_autoptr(PcCatalog) catalog = bytes != NULL ? pc_site_catalog_load(encoding, error) : NULL;
    Reading reading = {.bytes = bytes};

    if (path == NULL)
        pc_fail(error, PC_ERROR_INVALID, "name the file that holds the EDID: panelcheck edid FILE");
    if (catalog == NULL || (name != NULL && !find_model(catalog, name, &reading.model, error)))
        return PC_EXIT_REFUSED;
    if (!pc_edid_decode(bytes, &reading.edid, error)) {
        g_prefix_error(error, "%s: ", path);
        return PC_EXIT_REFUSED;
    }
    return report(&reading, catalog, pc_args_has(args, "json"));
}

static PcExit
run(const PcArgs *args, GError **error)
{
    static const char *const of_approve[] = {"run", "engineer", "pin-file", "db", "sim"};

    if (g_strcmp0(pc_args_operand(args, 0), "approve") == 0)
        return pc_edid_approve(args, error);
    for (gsize i = 0; i < G_N_ELEMENTS(of_approve); i++) {
        if (pc_args_has(args, of_approve[i])) {
            pc_fail(error, PC_ERROR_INVALID, "--%s is for `panelcheck edid approve`; leave it out",
                    of_approve[i]);
            return PC_EXIT_REFUSED;
        }
    }
    if (pc_args_operand(args, 1) == NULL)
        return decode(args, error);
    pc_fail(error, PC_ERROR_INVALID, "name one file, or write `panelcheck edid approve FILE`");
    return PC_EXIT_REFUSED;
}

static const PcOption options[] = {
    {"model", "MODEL", "Judge the EDID as a run of this model would; or approve it for this model"},
    {"run", "ID", "To approve: the EDID of this stored run, for its model"},
    {NULL},
};

const PcCommand pc_command_edid = {
    .name = "edid",
    .summary = "Decode an EDID file, and judge it against a model",
    .syntax = {.operands = "FILE | approve [FILE]",
               .max_operands = 2,
               .details =
                   "FILE is a binary dump, or the text of xxd, i2cdump, xrandr, edid-decode and the like.\n"
                   "Exits with 1 if the EDID is damaged, or is not approved for the model.\n"
                   "`approve` adds it to the site's copy of the model file.",
               .groups = {options, pc_options_engineer, pc_options_results, pc_options_json,
                          pc_options_encoding}},
    .run = run,
};
