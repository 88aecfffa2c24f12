/* JUnit XML, as Jenkins and GitLab read it: a suite a run, with a case for its verdict, for each step and for
 * each judged measurement. */
#include "dates.h"
#include "export-format.h"
#include "number.h"
#include "xml-text.h"

typedef struct {
    const char *class_name;
    GString *cases;
    guint total;
    guint of[PC_OUTCOME_FAIL + 1];
} Suite;

static void
append_attribute(GString *xml, const char *name, const char *value)
{
    g_string_append_printf(xml, " %s=\"", name);
    pc_xml_append(xml, value);
    g_string_append_c(xml, '"');
}

static void
append_time(GString *xml, double duration_s)
{
    append_attribute(xml, "time", pc_number_fixed(isfinite(duration_s) ? duration_s : 0, 3).text);
}

/* Jenkins shows the attribute, and GitLab the element's text. @detail is nullable. */
static void
add_case(Suite *self, const char *name, PcOutcome outcome, double duration_s, const char *detail)
{
    static const char *const elements[] = {
        [PC_OUTCOME_NOT_RUN] = "skipped",
        [PC_OUTCOME_ERROR] = "error",
        [PC_OUTCOME_ABORTED] = "error",
        [PC_OUTCOME_FAIL] = "failure",
    };
    const char *element = elements[outcome];
    const char *text = detail != NULL && *detail != '\0' ? detail : pc_outcome_name(outcome);
    GString *xml = self->cases;

    self->total++;
    self->of[outcome]++;
    g_string_append(xml, "    <testcase");
    append_attribute(xml, "classname", self->class_name);
    append_attribute(xml, "name", name);
    append_time(xml, duration_s);
    g_string_append_printf(xml, "><%s", element != NULL ? element : "system-out");
    if (element != NULL)
        append_attribute(xml, "message", text);
    g_string_append_c(xml, '>');
    pc_xml_append(xml, text);
    g_string_append_printf(xml, "</%s></testcase>\n", element != NULL ? element : "system-out");
}

static char *
describe(const PcMeasurement *item)
{
    GString *text = g_string_new(item->id);

    g_string_append_printf(text, " is %s",
                           item->text != NULL ? item->text : pc_number_text(item->value).text);
    if (item->unit != NULL && *item->unit != '\0')
        g_string_append_printf(text, " %s", item->unit);
    if (!isnan(item->limit.min))
        g_string_append_printf(text, ", min %s", pc_number_text(item->limit.min).text);
    if (!isnan(item->limit.max))
        g_string_append_printf(text, ", max %s", pc_number_text(item->limit.max).text);
    if (item->expected != NULL)
        g_string_append_printf(text, ", expected %s", item->expected);
    if (pc_measurement_is_marginal(item))
        g_string_append(text, ", marginal");
    return g_string_free(text, FALSE);
}

static void
add_line(GString *text, const char *line)
{
    g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}

static void
add_step(Suite *self, const PcRecord *record, const PcStepResult *step)
{
    g_autofree char *name = g_strconcat("step ", step->id, NULL);
    g_autoptr(GString) detail = g_string_new(step->message);

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (item->outcome > PC_OUTCOME_PASS && g_strcmp0(item->step, step->id) == 0) {
            g_autofree char *line = describe(item);

            add_line(detail, line);
        }
    }
    add_case(self, name, step->outcome, step->duration_s, detail->str);
}

static void
add_cases(Suite *self, const PcRecord *record, const char *deviations)
{
    g_autofree char *verdict =
        g_strconcat(pc_outcome_name(record->verdict), record->marginal ? ", marginal" : "",
                    *deviations != '\0' ? ", with deviations: " : "", deviations, NULL);

    add_case(self, "verdict", record->verdict, 0, verdict);
    for (guint i = 0; i < record->steps->len; i++)
        add_step(self, record, record->steps->pdata[i]);
    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (item->outcome != PC_OUTCOME_INFO) {
            g_autofree char *detail = describe(item);

            add_case(self, item->id, item->outcome, 0, detail);
        }
    }
}

static void
append_properties(GString *xml, const PcRecord *record, const char *deviations)
{
    const char *const properties[][2] = {
        {"run_id", record->id},
        {"serial", record->serial},
        {"model", record->model.name},
        {"plan", record->plan.name},
        {"lot", record->lot},
        {"operator", record->operator_name},
        {"station", record->station},
        {"simulated", record->simulated ? "true" : "false"},
        {"verdict", pc_outcome_name(record->verdict)},
        {"deviations", deviations},
        {"specification", record->specification},
        {"software", record->software},
    };

    g_string_append(xml, "    <properties>\n");
    for (gsize i = 0; i < G_N_ELEMENTS(properties); i++) {
        if (properties[i][1] == NULL)
            continue;
        g_string_append(xml, "      <property");
        append_attribute(xml, "name", properties[i][0]);
        append_attribute(xml, "value", properties[i][1]);
        g_string_append(xml, "/>\n");
    }
    g_string_append(xml, "    </properties>\n");
}

static void
append_run(const PcRecord *record, GString *xml, gpointer data)
{
    /* Jenkins takes what comes before the last dot for the package. The id keeps a retest's cases apart. */
    g_autofree char *serial = g_strdelimit(g_strdup(record->serial), ".", '_');
    g_autofree char *name = g_strdup_printf("%s.%s %s%s", record->model.name, serial, record->id,
                                            record->simulated ? " SIMULATED" : "");
    g_autoptr(GString) deviations = g_string_new(NULL);
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite suite = {name, cases};

    for (guint i = 0; i < record->deviations->len; i++)
        g_string_append_printf(deviations, "%s%s", i > 0 ? ";" : "", (char *)record->deviations->pdata[i]);
    add_cases(&suite, record, deviations->str);
    g_string_append(xml, "  <testsuite");
    append_attribute(xml, "name", name);
    append_attribute(xml, "timestamp", pc_timestamp_text(record->started_ms).text);
    append_time(xml, record->duration_s);
    g_string_append_printf(xml, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n", suite.total,
                           suite.of[PC_OUTCOME_FAIL],
                           suite.of[PC_OUTCOME_ERROR] + suite.of[PC_OUTCOME_ABORTED],
                           suite.of[PC_OUTCOME_NOT_RUN]);
    append_properties(xml, record, deviations->str);
    g_string_append_printf(xml, "%s  </testsuite>\n", cases->str);
}

gboolean
pc_export_junit(PcExport *self, GError **error)
{
    GString *xml = pc_output_buffer(self->output);

    g_string_append(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"panelcheck\">\n");
    if (!pc_export_each_run(self, PC_PARTS_STEPS | PC_PARTS_MEASUREMENTS, append_run, NULL, error))
        return FALSE;
    g_string_append(xml, "</testsuites>\n");
    return TRUE;
}
