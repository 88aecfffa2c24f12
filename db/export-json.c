/* One run a line, as `run --json` prints it. */
#include "export-format.h"
#include "record-json.h"

static void
append_run(const PcRecord *record, GString *text, gpointer data)
{
    /* A line of its own, since the writer puts a comma after whatever went before. */
    GString *line = g_string_truncate(data, 0);

    pc_record_write_json(record, line);
    g_string_append_len(text, line->str, (gssize)line->len);
    g_string_append_c(text, '\n');
}

gboolean
pc_export_json(PcExport *self, GError **error)
{
    g_autoptr(GString) line = g_string_new(NULL);

    return pc_export_each_run(self, PC_PARTS_ALL, append_run, line, error);
}
