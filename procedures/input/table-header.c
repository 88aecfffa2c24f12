#include "table-header.h"

#include "text-file.h"

#include <string.h>

/* The header is sought in this much of the file. */
#define SEARCHED_ROWS 50
#define SEARCHED_BYTES (256 * 1024)
#define MAX_HEADING_BYTES 200
#define NO_MATCH G_MAXUINT

/* The first wins when a table has one column, so that 1,5 there is one cell. */
#define SEPARATORS ";\t,|"

typedef struct {
    guint rank; /* lower is better: the name, then each alias; NO_MATCH if absent */
    guint cell;
    guint rival; /* another cell that is as good, or the same cell */
} Place;

struct PcHeader {
    const PcColumn *columns;
    guint n_columns;
    GPtrArray *keys; /* for each column, the keys of its name and aliases */

    char trying;
    guint rows_tried;

    /* The best row so far. */
    guint score;
    char separator;
    guint line;
    guint width;
    Place *places;
};

/* Only letters and digits count, in any case and without accents: "S/N" is "sn". */
static char *
key_of(const char *heading, gsize length)
{
    g_autofree char *folded = g_utf8_casefold(heading, (gssize)length);
    g_autofree char *plain = g_utf8_normalize(folded, -1, G_NORMALIZE_NFKD);
    GString *key = g_string_new(NULL);
    for (const char *at = plain; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isalnum(character) || character == 0xfffd)
            g_string_append_unichar(key, character);
    }
    if (key->len == 0)
        g_string_assign(key, plain);
    return g_string_free(key, FALSE);
}

static guint
index_of(char **keys, const char *heading, gsize length)
{
    g_autofree char *key = key_of(heading, length);
    for (guint i = 0; keys[i] != NULL; i++) {
        if (g_str_equal(keys[i], key))
            return i;
    }
    return NO_MATCH;
}

static guint
rank_of(const PcHeader *self, guint column, const char *heading)
{
    char **keys = self->keys->pdata[column];
    gsize length = strlen(heading);
    if (length == 0 || length > MAX_HEADING_BYTES)
        return NO_MATCH;
    guint rank = index_of(keys, heading, length);

    /* A unit or remark may follow in brackets. */
    gsize before_bracket = strcspn(heading, "([");
    if (rank != NO_MATCH || before_bracket == 0 || before_bracket == length)
        return rank;
    rank = index_of(keys, heading, before_bracket);
    return rank != NO_MATCH ? rank + g_strv_length(keys) : NO_MATCH;
}

static Place
place_in(const PcHeader *self, guint column, const PcCsvRow *row)
{
    Place place = {.rank = NO_MATCH};
    for (guint cell = 0; cell < row->count; cell++) {
        guint rank = rank_of(self, column, row->cells[cell]);
        if (rank < place.rank)
            place = (Place){rank, cell, cell};
        else if (rank == place.rank && rank != NO_MATCH)
            place.rival = cell;
    }
    return place;
}

static gboolean
try_row(const PcCsvRow *row, gpointer user_data, GError **error)
{
    PcHeader *self = user_data;
    g_autofree Place *places = g_new(Place, self->n_columns);
    guint score = 0;
    for (guint column = 0; column < self->n_columns; column++) {
        places[column] = place_in(self, column, row);
        if (places[column].rank != NO_MATCH)
            score += self->columns[column].required ? self->n_columns + 1 : 1;
    }
    if (score > self->score || (score > 0 && score == self->score && row->width > self->width)) {
        self->score = score;
        self->separator = self->trying;
        self->line = row->line;
        self->width = row->width;
        g_free(self->places);
        self->places = g_steal_pointer(&places);
    }
    return ++self->rows_tried < SEARCHED_ROWS;
}

static gsize
searched_length(const char *data, gsize size)
{
    if (size <= SEARCHED_BYTES)
        return size;
    gsize length = SEARCHED_BYTES;
    while (length > 0 && data[length - 1] != '\n' && data[length - 1] != '\r')
        length--;
    return length;
}

static PcHeader *
search(const char *text, const PcColumn *columns, guint n_columns)
{
    PcHeader *self = g_new0(PcHeader, 1);
    self->columns = columns;
    self->n_columns = n_columns;
    self->keys = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (const PcColumn *column = columns; column < columns + n_columns; column++) {
        GPtrArray *keys = g_ptr_array_new();
        g_autofree char *name = g_utf8_make_valid(column->name, -1);
        g_ptr_array_add(keys, key_of(name, strlen(name)));
        for (const char *const *alias = column->aliases; alias != NULL && *alias != NULL; alias++)
            g_ptr_array_add(keys, key_of(*alias, strlen(*alias)));
        g_ptr_array_add(keys, NULL);
        g_ptr_array_add(self->keys, g_ptr_array_free(keys, FALSE));
    }

    gsize length = searched_length(text, strlen(text));
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        self->trying = *separator;
        self->rows_tried = 0;
        pc_csv_each_row(text, length, *separator, try_row, self, NULL);
    }
    return self;
}

/* A heading in a code page cannot be read, and its column must not go missing unnoticed. Returns the code
 * page in which more of the wanted columns appear, or NULL. */
static const char *
better_encoding(const PcHeader *self, GBytes *bytes)
{
    static const char *const encodings[] = {"gbk", "big5", "windows-1252"};
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autoptr(GBytes) top = g_bytes_new_from_bytes(bytes, 0, searched_length(data, size));
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        g_autofree char *text = pc_text_decode(top, "", encodings[i], NULL);
        g_autoptr(PcHeader) other = text != NULL ? search(text, self->columns, self->n_columns) : NULL;
        if (other != NULL && other->score > self->score)
            return encodings[i];
    }
    return NULL;
}

static gboolean
refuse_no_header(const PcHeader *self, const char *path, const char *text, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint column = 0; column < self->n_columns; column++)
        g_string_append_printf(names, "%s%s", column > 0 ? "," : "", self->columns[column].name);
    const char *first = text + strspn(text, " \t\n");
    if (*first == '\0')
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: the file is empty; it needs the header \"%s\" and rows below it", path,
                       names->str);
    g_autofree char *excerpt = pc_text_excerpt(first, strcspn(first, "\n"));
    return pc_fail(error, PC_ERROR_INVALID,
                   "%s: no header found, and the file starts with \"%s\"; name the columns in its first "
                   "line, as in \"%s\"",
                   path, excerpt, names->str);
}

static gboolean
check_columns(const PcHeader *self, const char *path, GError **error)
{
    for (guint column = 0; column < self->n_columns; column++) {
        const Place *place = &self->places[column];
        const char *name = self->columns[column].name;
        if (place->rank == NO_MATCH && self->columns[column].required)
            return pc_fail(error, PC_ERROR_INVALID,
                           "%s:%u: the header has no column \"%s\"; add it, or rename one", path, self->line,
                           name);
        if (place->rival != place->cell)
            return pc_fail(error, PC_ERROR_INVALID, "%s:%u: columns %u and %u both mean \"%s\"; rename one",
                           path, self->line, place->cell + 1, place->rival + 1, name);
    }
    return TRUE;
}

static gboolean
check(const PcHeader *self, const char *path, GBytes *bytes, const char *text, GError **error)
{
    gboolean certain = pc_text_is_certain(text);
    const char *encoding = certain ? NULL : better_encoding(self, bytes);
    if (encoding != NULL)
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: the header is not in UTF-8; give --encoding %s, or save the file as CSV UTF-8",
                       path, encoding);
    if (self->score == 0)
        return refuse_no_header(self, path, text, error);
    /* The second byte of a GBK or Big5 character can be a bar. */
    if (!certain && self->separator == '|')
        return pc_fail(
            error, PC_ERROR_INVALID,
            "%s: the file is not in UTF-8; name its encoding with --encoding, or save it as CSV UTF-8", path);
    return check_columns(self, path, error);
}

PcHeader *
pc_header_find(const char *path, GBytes *bytes, const char *text, const PcColumn *columns, guint n_columns,
               GError **error)
{
    g_autoptr(PcHeader) self = search(text, columns, n_columns);
    return check(self, path, bytes, text, error) ? g_steal_pointer(&self) : NULL;
}

void
pc_header_free(PcHeader *self)
{
    if (self == NULL)
        return;
    g_ptr_array_unref(self->keys);
    g_free(self->places);
    g_free(self);
}

char
pc_header_separator(const PcHeader *self)
{
    return self->separator;
}

guint
pc_header_line(const PcHeader *self)
{
    return self->line;
}

guint
pc_header_width(const PcHeader *self)
{
    return self->width;
}

const char *
pc_header_cell(const PcHeader *self, const PcCsvRow *row, guint column)
{
    const Place *place = &self->places[column];
    return place->rank != NO_MATCH && place->cell < row->count ? row->cells[place->cell] : "";
}

gboolean
pc_header_repeats(const PcHeader *self, const PcCsvRow *row)
{
    for (guint column = 0; column < self->n_columns; column++) {
        if (self->places[column].rank != NO_MATCH &&
            rank_of(self, column, pc_header_cell(self, row, column)) == NO_MATCH)
            return FALSE;
    }
    return TRUE;
}

gboolean
pc_heading_names(const char *heading, const PcColumn *column)
{
    g_autofree char *key = key_of(heading, strlen(heading));
    char *keys[] = {key, NULL};
    gboolean found = index_of(keys, column->name, strlen(column->name)) != NO_MATCH;

    for (const char *const *name = column->aliases; !found && name != NULL && *name != NULL; name++)
        found = index_of(keys, *name, strlen(*name)) != NO_MATCH;
    return found;
}
