#include "console.h"
#include "output.h"
#include "process.h"
#include "report-options.h"
#include "report.h"
#include "words.h"

#include <json-glib/json-glib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* Fontconfig keeps its caches until the program ends. */
const char *
__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}
#endif

static gboolean
check_options(const PcArgs *args, GError **error)
{
    if (pc_args_has(args, "serial") == pc_args_has(args, "lot"))
        return pc_fail(error, PC_ERROR_INVALID, "give either --serial SCAN or --lot ID");
    if (pc_args_require(args, "output", "name the PDF file to write", error) == NULL)
        return FALSE;
    if (pc_args_has(args, "json") && g_str_equal(pc_args_value(args, "output"), "-"))
        return pc_fail(error, PC_ERROR_INVALID,
                       "--json and the PDF cannot share standard output; name a file");
    return pc_name_check("lot", pc_args_value(args, "lot"), error);
}

static void
tell(const PcArgs *args, const char *key, const char *subject)
{
    g_autofree char *path = g_filename_display_name(pc_args_value(args, "output"));

    if (!pc_args_has(args, "json")) {
        pc_say("wrote the report of %s to %s", subject, g_str_equal(path, "-") ? "standard output" : path);
        return;
    }

    g_autoptr(JsonObject) object = json_object_new();
    json_object_set_string_member(object, key, subject);
    json_object_set_string_member(object, "output", path);

    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);
    g_autofree char *line = json_to_string(node, FALSE);
    pc_print(line);
    pc_print("\n");
}

static PcExit
run(const PcArgs *args, GError **error)
{
    const char *scan = pc_args_value(args, "serial");
    const char *path = pc_args_value(args, "output");
    g_autoptr(PcLabel) label = scan != NULL ? pc_scan_parse(scan, strlen(scan), NULL, error) : NULL;

    if (scan != NULL && label == NULL)
        return PC_EXIT_REFUSED;

    g_autofree char *lot = pc_name_trim(pc_args_value(args, "lot"));
    if (label == NULL && lot == NULL) {
        pc_fail(error, PC_ERROR_INVALID, "--lot is blank; give the lot's id");
        return PC_EXIT_REFUSED;
    }

    const PcCentralQuery query = {.scope = PC_CENTRAL_PANELS,
                                  .runs = {.serial = label != NULL ? label->serial : NULL, .lot = lot}};
    g_autoptr(PcStore) store = pc_options_open_results(args, &query, error);
    /* A new station has no database yet; one that was named and is missing is a slip. */
    if (store == NULL)
        return pc_error_is(*error, PC_ERROR_NOT_FOUND) && !pc_args_has(args, "db") ? PC_EXIT_FAILED
                                                                                   : PC_EXIT_REFUSED;

    /* A folder that is missing must not look like a panel that is. */
    g_autoptr(PcOutput) trial =
        g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : pc_output_open(path, pc_store_file(store), error);
    if (*error != NULL)
        return PC_EXIT_REFUSED;
    g_clear_pointer(&trial, pc_output_free);
    if (label != NULL ? pc_report_panel(store, &(PcFilter){.serial = label->serial}, path, error)
                      : pc_report_lot(store, lot, path, error)) {
        tell(args, label != NULL ? "serial" : "lot", label != NULL ? label->serial : lot);
        return PC_EXIT_OK;
    }
    if (pc_error_is(*error, PC_ERROR_NOT_FOUND))
        return PC_EXIT_FAILED;
    return pc_error_is(*error, PC_ERROR_INVALID) ? PC_EXIT_REFUSED : PC_EXIT_ERROR;
}

int
main(int argc, char **argv)
{
    const PcSyntax syntax = PC_REPORT_SYNTAX;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcArgs) args = NULL;
    char command[] = "report";
    PcExit code = PC_EXIT_REFUSED;

    pc_process_prepare();
    pc_words_init();
    g_set_prgname("panelcheck report");
    if (argc == 0)
        return code;
    argv[0] = command;
    args = pc_args_parse(&syntax, PC_REPORT_SUMMARY, argv, &error);
    if (args != NULL && pc_args_help(args) != NULL) {
        pc_print(pc_args_help(args));
        return PC_EXIT_OK;
    }
    if (args != NULL && check_options(args, &error))
        code = run(args, &error);
    if (error != NULL)
        pc_say("%s", error->message);
    return (int)(pc_output_failed() || (args != NULL && pc_args_had_trouble(args)) ? PC_EXIT_ERROR : code);
}
