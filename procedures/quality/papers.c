#include "papers.h"

#include "scan.h"
#include "text-file.h"

#include <string.h>

#define MAX_FIELD_CHARACTERS 200

static const char *const field_names[] = {
    [PC_PAPER_MODEL] = "model",
    [PC_PAPER_LOT] = "lot",
    [PC_PAPER_ORDER] = "order",
    [PC_PAPER_SUPPLIER] = "supplier",
};

PcPapers *
pc_papers_new(void)
{
    PcPapers *self = g_new0(PcPapers, 1);
    self->serials = g_ptr_array_new_with_free_func(g_free);
    self->places = g_hash_table_new(g_str_hash, g_str_equal);
    return self;
}

void
pc_papers_free(PcPapers *self)
{
    if (self == NULL)
        return;
    for (int field = 0; field < PC_N_PAPER_FIELDS; field++)
        g_free(self->fields[field]);
    g_hash_table_unref(self->places);
    g_ptr_array_unref(self->serials);
    g_free(self);
}

static gboolean
differs(const char *one, const char *other)
{
    return one != NULL && other != NULL && g_ascii_strcasecmp(one, other) != 0;
}

static char *
excerpt_of(const char *text)
{
    return pc_text_excerpt(text, strlen(text));
}

gboolean
pc_papers_note(PcPapers *self, PcPaperField field, const char *value, GError **error)
{
    const char *name = field_names[field];
    if (value == NULL || *value == '\0')
        return TRUE;
    if (g_utf8_strlen(value, -1) > MAX_FIELD_CHARACTERS || strpbrk(value, "\t\004\035\036") != NULL)
        return pc_fail(error, PC_ERROR_INVALID,
                       "the %s has a control character, or more than %d characters; correct it", name,
                       MAX_FIELD_CHARACTERS);
    if (differs(self->fields[field], value)) {
        g_autofree char *earlier = excerpt_of(self->fields[field]);
        g_autofree char *later = excerpt_of(value);
        return pc_fail(error, PC_ERROR_INVALID,
                       "the %s is \"%s\" here and \"%s\" before; open one lot for each %s", name, later,
                       earlier, name);
    }
    if (self->fields[field] == NULL)
        self->fields[field] = g_strdup(value);
    return TRUE;
}

gboolean
pc_papers_add_serial(PcPapers *self, const char *scan, guint line, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    g_autoptr(PcLabel) label = pc_scan_parse(scan, strlen(scan), NULL, &refusal);
    if (label == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "%s", refusal->message);

    gpointer earlier = NULL;
    if (g_hash_table_lookup_extended(self->places, label->serial, NULL, &earlier)) {
        if (line == 0)
            return pc_fail(error, PC_ERROR_INVALID, "the serial %s is on it twice; use the packing list",
                           label->serial);
        return pc_fail(error, PC_ERROR_INVALID, "the serial %s is also on line %u; correct or remove one",
                       label->serial, GPOINTER_TO_UINT(earlier));
    }
    g_hash_table_insert(self->places, label->serial, GUINT_TO_POINTER(line));
    g_ptr_array_add(self->serials, g_steal_pointer(&label->serial));
    return TRUE;
}

gboolean
pc_papers_fill(const PcPapers *self, PcLot *lot, GError **error)
{
    char **slots[] = {
        [PC_PAPER_MODEL] = &lot->model,
        [PC_PAPER_LOT] = &lot->id,
        [PC_PAPER_ORDER] = &lot->order,
        [PC_PAPER_SUPPLIER] = &lot->supplier,
    };
    for (int field = 0; field < PC_N_PAPER_FIELDS; field++) {
        if (!differs(*slots[field], self->fields[field]))
            continue;
        g_autofree char *given = excerpt_of(*slots[field]);
        g_autofree char *found = excerpt_of(self->fields[field]);
        return pc_fail(error, PC_ERROR_INVALID,
                       "its %s is \"%s\", but \"%s\" was given; correct the one that is wrong",
                       field_names[field], found, given);
    }
    for (int field = 0; field < PC_N_PAPER_FIELDS; field++) {
        if (*slots[field] == NULL)
            *slots[field] = g_strdup(self->fields[field]);
    }
    return TRUE;
}

GStrv
pc_papers_copy_serials(const PcPapers *self)
{
    GStrv serials = g_new0(char *, self->serials->len + 1);
    for (guint i = 0; i < self->serials->len; i++)
        serials[i] = g_strdup(self->serials->pdata[i]);
    return serials;
}
