/* Notices that a run was judged by another model file than the one before it. */
#include "ini.h"
#include "store-private.h"

static const char *
act_of(const char *group)
{
    if (g_ascii_strcasecmp(group, "limits") == 0 || g_ascii_strcasecmp(group, "visual") == 0)
        return "limit-changed";
    return g_ascii_strcasecmp(group, "edid") == 0 ? "edid-changed" : "model-changed";
}

static void
note_key(PcSql *sql, const char *model, const char *group, const char *key, const char *was, const char *is)
{
    g_autofree char *detail = g_strdup_printf("[%s] %s: %s -> %s", group, key, was != NULL ? was : "(none)",
                                              is != NULL ? is : "(none)");

    pc_store_insert_audit(sql, NULL, act_of(group), model, detail);
}

/* Goes through the keys of @listed, which is one of the two; of @before, only for those that are gone. */
static void
note_keys(PcSql *sql, const char *model, PcIni *before, PcIni *after, const PcIni *listed)
{
    g_auto(GStrv) groups = pc_ini_groups(listed);

    for (char **group = groups; *group != NULL; group++) {
        g_auto(GStrv) keys = pc_ini_keys(listed, *group);

        for (char **key = keys; *key != NULL; key++) {
            const char *was = pc_ini_text(before, *group, *key, NULL);
            const char *is = pc_ini_text(after, *group, *key, NULL);

            if (g_strcmp0(was, is) != 0 && (listed == after || is == NULL))
                note_key(sql, model, *group, *key, was, is);
        }
    }
}

static PcIni *
parse_source(PcSql *sql, gint64 key)
{
    sqlite3_stmt *row =
        pc_sql_query(sql, "SELECT text FROM source WHERE key = ?", PC_SQL_VALUES(PC_SQL_INTEGER(key)));
    g_autofree char *text = NULL;

    while (pc_sql_next(sql, row))
        text = g_strdup(pc_sql_text(row, 0));
    return text != NULL ? pc_ini_parse("model", text, NULL) : NULL;
}

static void
note_change(PcSql *sql, const char *model, gint64 before_key, gint64 after_key)
{
    g_autoptr(PcIni) before = parse_source(sql, before_key);
    g_autoptr(PcIni) after = parse_source(sql, after_key);

    if (before == NULL || after == NULL) {
        pc_store_insert_audit(sql, NULL, "model-changed", model, "the two files cannot be compared");
        return;
    }
    note_keys(sql, model, before, after, after);
    note_keys(sql, model, before, after, before);
}

void
pc_store_note_model(PcSql *sql, const PcRecord *record)
{
    if (record->purpose != PC_PURPOSE_PRODUCTION || record->model.name == NULL)
        return;
    const PcSqlValue model = PC_SQL_TEXT(record->model.name);
    const gint64 before =
        pc_sql_run(sql, "SELECT source FROM model_in_use WHERE model = ?", PC_SQL_VALUES(model));
    const gint64 after =
        pc_sql_run(sql, "SELECT model_source FROM run WHERE id = ?", PC_SQL_VALUES(PC_SQL_TEXT(record->id)));

    if (after == 0 || after == before)
        return;
    if (before != 0)
        note_change(sql, record->model.name, before, after);
    pc_sql_run(sql, "REPLACE INTO model_in_use VALUES (?, ?)", PC_SQL_VALUES(model, PC_SQL_INTEGER(after)));
}
