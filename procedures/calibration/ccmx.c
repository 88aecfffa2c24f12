#include "ccmx.h"

#include "number.h"
#include "text-file.h"

#include <string.h>

typedef enum {
    AT_START,
    IN_HEADER,
    IN_FORMAT,
    IN_DATA,
    AT_END
} Part;

typedef struct {
    Part part;
    gboolean is_xyz;
    int columns[3]; /* the matrix's column for each field */
    int n_fields;
    int n_values;
    PcMatrix matrix;
} Reader;

/* Each gives the fault with its cure, or NULL. */

static const char *
read_field(Reader *self, const char *word)
{
    static const char *const fields[] = {"XYZ_X", "XYZ_Y", "XYZ_Z"};
    int column = -1;

    for (int i = 0; i < 3; i++)
        column = g_str_equal(word, fields[i]) ? i : column;
    for (int i = 0; i < self->n_fields; i++)
        column = self->columns[i] == column ? -1 : column;
    if (column < 0)
        return "the table has other fields; it needs XYZ_X XYZ_Y XYZ_Z, once each";
    self->columns[self->n_fields++] = column;
    return NULL;
}

static const char *
read_value(Reader *self, const char *word)
{
    if (self->n_values == 9)
        return "the table has more than nine numbers; keep three rows of three, then END_DATA";
    if (!pc_number_parse(word, &self->matrix.at[self->n_values / 3][self->columns[self->n_values % 3]]))
        return "cannot read a number; write it with a decimal point, as 0.9361";
    self->n_values++;
    return NULL;
}

static const char *
read_word(Reader *self, const char *previous, const char *word)
{
    switch (self->part) {
    case AT_START:
        self->part = IN_HEADER;
        if (g_str_equal(word, "CCSS"))
            return "this file holds spectra, not a matrix; make a .ccmx file";
        return g_str_equal(word, "CCMX") ? NULL : "this is not a .ccmx file, whose first word is CCMX";
    case IN_HEADER:
        if (g_str_equal(previous, "COLOR_REP"))
            self->is_xyz = g_str_equal(word, "\"XYZ\"") || g_str_equal(word, "XYZ");
        if (g_str_equal(word, "BEGIN_DATA_FORMAT"))
            self->part = IN_FORMAT;
        if (!g_str_equal(word, "BEGIN_DATA"))
            return NULL;
        self->part = IN_DATA;
        if (!self->is_xyz)
            return "the matrix is not said to be for XYZ; it needs COLOR_REP \"XYZ\" before its data";
        return self->n_fields == 3 ? NULL : "the table lacks a field; it needs XYZ_X XYZ_Y XYZ_Z";
    case IN_FORMAT:
        if (!g_str_equal(word, "END_DATA_FORMAT"))
            return read_field(self, word);
        self->part = IN_HEADER;
        return NULL;
    case IN_DATA:
        if (!g_str_equal(word, "END_DATA"))
            return read_value(self, word);
        self->part = AT_END;
        return self->n_values == 9 ? NULL : "the table is short; it needs three rows of three numbers";
    case AT_END:
        break;
    }
    return "more follows the table; keep one matrix in a file";
}

/* A quoted text is one word, and # begins a comment. */
static const char *
read_line(Reader *self, const char *line)
{
    g_autofree char *previous = g_strdup("");
    const char *fault = NULL;

    for (line += strspn(line, " \t"); fault == NULL && *line != '\0' && *line != '#';
         line += strspn(line, " \t")) {
        gsize length = *line == '"' ? 1 + strcspn(line + 1, "\"") : strcspn(line, " \t#");

        length += line[length] == '"';
        char *word = g_strndup(line, length);
        fault = read_word(self, previous, word);
        g_free(previous);
        previous = word;
        line += length;
    }
    return fault;
}

PcCorrection *
pc_ccmx_load(const char *path, const char *name, GError **error)
{
    g_autofree char *text = pc_text_read(path, PC_CCMX_MAX_BYTES, NULL, error);
    Reader reader = {0};
    const char *fault = NULL;
    guint count = 0;

    if (text == NULL)
        return NULL;

    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    while (fault == NULL && lines[count] != NULL && (*lines[count] != '\0' || lines[count + 1] != NULL))
        fault = read_line(&reader, lines[count++]);
    if (fault == NULL && reader.part != AT_END)
        fault = "the file ends before END_DATA; copy it again, whole";
    if (fault == NULL && !pc_matrix_is_plausible(&reader.matrix))
        fault = "the matrix would change readings by more than a factor of 2; check its numbers and the "
                "order of its rows";
    if (fault != NULL) {
        pc_fail(error, PC_ERROR_INVALID, "%s:%u: %s", path, MAX(count, 1), fault);
        return NULL;
    }

    const PcCorrection correction = {g_utf8_make_valid(name, -1),
                                     g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1),
                                     reader.matrix};
    return g_memdup2(&correction, sizeof correction);
}

static void
write_keyword(GString *text, const char *keyword, const char *value)
{
    g_autofree char *safe = g_strdelimit(g_utf8_make_valid(value, -1), "\"\r\n", ' ');

    g_string_append_printf(text, "KEYWORD \"%s\"\n%s \"%s\"\n", keyword, keyword, safe);
}

char *
pc_ccmx_text(const PcMatrix *matrix, const PcCcmxTitles *titles)
{
    GString *text = g_string_new("CCMX   \n\n");

    g_string_append_printf(text, "DESCRIPTOR \"%s\"\nORIGINATOR \"panelcheck\"\n", titles->description);
    write_keyword(text, "INSTRUMENT", titles->instrument);
    write_keyword(text, "DISPLAY", titles->display);
    write_keyword(text, "REFERENCE", titles->reference);
    write_keyword(text, "COLOR_REP", "XYZ");
    g_string_append(text, "\nNUMBER_OF_FIELDS 3\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\n\n"
                          "NUMBER_OF_SETS 3\nBEGIN_DATA\n");
    /* With a decimal point in each, since CGATS would take a column of whole numbers for integers. */
    for (int i = 0; i < 9; i++)
        g_string_append_printf(text, "%s%c", pc_number_fixed(matrix->at[i / 3][i % 3], 8).text,
                               i % 3 == 2 ? '\n' : ' ');
    g_string_append(text, "END_DATA\n");
    return g_string_free(text, FALSE);
}
