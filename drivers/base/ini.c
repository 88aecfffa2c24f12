/* The syntax is GKeyFile's, with comments after values. GKeyFile itself keeps no line numbers and lets a
 * repeated key win silently, and a file of limits can afford neither. */
#include "ini.h"

#include "number.h"
#include "suggest.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define BLANKS " \t"
#define MAX_GROUPS 256
#define MAX_KEYS_IN_GROUP 1024

typedef struct {
    const char *key;
    const char *value; /* as free text, where "Line #2" is whole */
    const char *bare;  /* as a number, a word or a list, where any # after a blank begins a comment */
    gboolean in_doubt; /* as free text: "Line # 2" */
    guint line;
    gboolean asked;
} Entry;

typedef struct {
    const char *name;
    guint line;
    gboolean asked;
    GArray *entries;
    GPtrArray *absent_keys; /* asked for in vain: what a misspelt key may have meant */
} Group;

struct PcIni {
    char *name;
    char *source;
    char *words; /* a copy of the source, cut up in place */
    GStringChunk *values;
    GPtrArray *groups;
    GPtrArray *absent_groups;
    char *fault;
    gboolean fault_is_absence;
};

static void
group_free(gpointer data)
{
    Group *group = data;

    g_array_unref(group->entries);
    g_ptr_array_unref(group->absent_keys);
    g_free(group);
}

void
pc_ini_free(PcIni *self)
{
    if (self == NULL)
        return;
    g_free(self->name);
    g_free(self->source);
    g_free(self->words);
    g_string_chunk_free(self->values);
    g_ptr_array_unref(self->groups);
    g_ptr_array_unref(self->absent_groups);
    g_free(self->fault);
    g_free(self);
}

static Group *
find_group(const PcIni *self, const char *name)
{
    for (guint i = 0; i < self->groups->len; i++) {
        Group *group = g_ptr_array_index(self->groups, i);
        if (g_ascii_strcasecmp(group->name, name) == 0)
            return group;
    }
    return NULL;
}

static Entry *
find_entry(const Group *group, const char *key)
{
    for (guint i = 0; group != NULL && key != NULL && i < group->entries->len; i++) {
        Entry *entry = &g_array_index(group->entries, Entry, i);
        if (g_ascii_strcasecmp(entry->key, key) == 0)
            return entry;
    }
    return NULL;
}

static gboolean
is_comment_or_nothing(const char *text, const char *signs)
{
    text += strspn(text, BLANKS);
    return *text == '\0' || strchr(signs, *text) != NULL;
}

static gboolean
add_group(PcIni *self, char *text, guint line, GError **error)
{
    char *close = strchr(text, ']');

    if (close == NULL)
        return pc_fail(error, PC_ERROR_INVALID, "a group's name must end with ]; add it");
    if (!is_comment_or_nothing(close + 1, "#;"))
        return pc_fail(error, PC_ERROR_INVALID,
                       "text follows the group's ]; move it to a line of its own, or put # before it");
    *close = '\0';

    const char *name = g_strstrip(text + 1);
    const Group *earlier = find_group(self, name);
    if (earlier != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "[%.60s] is also on line %u; join the two", name,
                       earlier->line);
    if (self->groups->len == MAX_GROUPS)
        return pc_fail(error, PC_ERROR_INVALID, "more than %d groups; is this the right file?", MAX_GROUPS);

    Group *group = g_new0(Group, 1);
    group->name = name;
    group->line = line;
    group->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    group->absent_keys = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(self->groups, group);
    return TRUE;
}

/* The first # after a blank, and with @spaced also before one; or else the end of @text. */
static const char *
find_comment(const char *text, gboolean spaced)
{
    const char *sign = text;

    for (; *sign != '\0'; sign++) {
        if (*sign == '#' && sign > text && g_ascii_isspace(sign[-1]) &&
            (!spaced || sign[1] == '\0' || sign[1] == '#' || g_ascii_isspace(sign[1])))
            break;
    }
    return sign;
}

static const char *
keep_trimmed(PcIni *self, const char *start, const char *end)
{
    return g_strstrip(g_string_chunk_insert_len(self->values, start, end - start));
}

/* @text is all that follows the equals sign. */
static void
read_value(PcIni *self, const char *text, Entry *entry)
{
    const char *open = text + strspn(text, BLANKS);
    const char *close = *open == '"' ? strchr(open + 1, '"') : NULL;

    if (close != NULL && is_comment_or_nothing(close + 1, "#")) {
        entry->value = entry->bare = g_string_chunk_insert_len(self->values, open + 1, close - open - 1);
        return;
    }

    const char *comment = find_comment(text, TRUE);
    const char *remark = comment + strspn(comment, "#" BLANKS);

    entry->value = keep_trimmed(self, text, comment);
    entry->bare = keep_trimmed(self, text, find_comment(text, FALSE));
    entry->in_doubt = *remark != '\0' && remark[strspn(remark, "0123456789")] == '\0';
}

static gboolean
add_entry(PcIni *self, char *text, guint line, GError **error)
{
    char *equals = strchr(text, '=');

    if (equals == NULL || equals == text) {
        g_autofree char *excerpt = pc_text_excerpt(text, strlen(text));
        return pc_fail(error, PC_ERROR_INVALID, "cannot read \"%s\"; write key=value, [group] or # comment",
                       excerpt);
    }
    if (self->groups->len == 0)
        return pc_fail(error, PC_ERROR_INVALID,
                       "a key stands before the first group; put a [group] above it");
    *equals = '\0';

    Group *group = g_ptr_array_index(self->groups, self->groups->len - 1);
    Entry entry = {.key = g_strchomp(text), .line = line};
    const Entry *earlier = find_entry(group, entry.key);
    if (earlier != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "%.60s is also set on line %u; remove one of the two",
                       entry.key, earlier->line);
    if (group->entries->len == MAX_KEYS_IN_GROUP)
        return pc_fail(error, PC_ERROR_INVALID, "more than %d keys in a group; is this the right file?",
                       MAX_KEYS_IN_GROUP);
    read_value(self, equals + 1, &entry);
    g_array_append_val(group->entries, entry);
    return TRUE;
}

static gboolean
add_line(PcIni *self, char *text, guint line, GError **error)
{
    if (*text == '\0' || *text == '#' || *text == ';')
        return TRUE;
    return *text == '[' ? add_group(self, text, line, error) : add_entry(self, text, line, error);
}

PcIni *
pc_ini_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(PcIni) self = g_new0(PcIni, 1);

    self->name = g_strdup(name);
    self->source = g_strdup(text);
    self->words = g_strdup(text);
    self->values = g_string_chunk_new(1024);
    self->groups = g_ptr_array_new_with_free_func(group_free);
    self->absent_groups = g_ptr_array_new_with_free_func(g_free);

    char *rest = self->words;
    for (guint line = 1; rest != NULL; line++) {
        if (!add_line(self, g_strstrip(strsep(&rest, "\n")), line, error)) {
            g_prefix_error(error, "%s:%u: ", name, line);
            return NULL;
        }
    }
    return g_steal_pointer(&self);
}

PcIni *
pc_ini_load(const char *path, const char *encoding, GError **error)
{
    g_autofree char *text = pc_text_read(path, PC_INI_MAX_BYTES, encoding, error);

    return text != NULL ? pc_ini_parse(path, text, error) : NULL;
}

const char *
pc_ini_name(const PcIni *self)
{
    return self->name;
}

const char *
pc_ini_source(const PcIni *self)
{
    return self->source;
}

GStrv
pc_ini_groups(const PcIni *self)
{
    GStrv names = g_new0(char *, self->groups->len + 1);

    for (guint i = 0; i < self->groups->len; i++)
        names[i] = g_strdup(((const Group *)g_ptr_array_index(self->groups, i))->name);
    return names;
}

GStrv
pc_ini_keys(const PcIni *self, const char *group)
{
    const Group *found = find_group(self, group);
    const guint count = found != NULL ? found->entries->len : 0;
    GStrv keys = g_new0(char *, count + 1);

    for (guint i = 0; i < count; i++)
        keys[i] = g_strdup(g_array_index(found->entries, Entry, i).key);
    return keys;
}

void
pc_ini_refuse(PcIni *self, const char *group, const char *key, const char *format, ...)
{
    if (self->fault != NULL)
        return;

    const Group *found = find_group(self, group);
    const Entry *entry = find_entry(found, key);
    const guint line = entry != NULL ? entry->line : found != NULL ? found->line : 1;
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    self->fault = g_strdup_printf("%s:%u: %s", self->name, line, text);
    self->fault_is_absence = entry == NULL;
}

static Group *
ask_group(PcIni *self, const char *name)
{
    Group *group = find_group(self, name);

    if (group != NULL)
        group->asked = TRUE;
    else if (!g_ptr_array_find_with_equal_func(self->absent_groups, name, g_str_equal, NULL))
        g_ptr_array_add(self->absent_groups, g_strdup(name));
    return group;
}

static const Entry *
ask_entry(PcIni *self, const char *group, const char *key)
{
    const Group *found = ask_group(self, group);
    Entry *entry = find_entry(found, key);

    if (entry != NULL)
        entry->asked = TRUE;
    else if (found != NULL && !g_ptr_array_find_with_equal_func(found->absent_keys, key, g_str_equal, NULL))
        g_ptr_array_add(found->absent_keys, g_strdup(key));
    return entry;
}

gboolean
pc_ini_has_group(PcIni *self, const char *group)
{
    return ask_group(self, group) != NULL;
}

gboolean
pc_ini_has(PcIni *self, const char *group, const char *key)
{
    return ask_entry(self, group, key) != NULL;
}

gboolean
pc_ini_require(PcIni *self, const char *group, const char *key)
{
    const Entry *entry = ask_entry(self, group, key);

    if (entry == NULL)
        pc_ini_refuse(self, group, key, "[%s] has no %s; add a line %s=...", group, key, key);
    else if (*entry->value == '\0')
        pc_ini_refuse(self, group, key, "%s is empty; give it a value", key);
    return entry != NULL && *entry->value != '\0';
}

void
pc_ini_check_format(PcIni *self, const char *group, int newest)
{
    const int format = pc_ini_integer(self, group, "format", newest, 1, G_MAXINT);

    if (format > newest)
        pc_ini_refuse(self, group, "format", "format %d is newer than this program's %d; upgrade panelcheck",
                      format, newest);
}

static const char *
if_certain(PcIni *self, const char *group, const char *key, const char *text, const char *fallback)
{
    if (pc_text_is_certain(text))
        return text;
    pc_ini_refuse(self, group, key,
                  "%s is not in UTF-8; save the file as UTF-8, or name its encoding with --encoding", key);
    return fallback;
}

const char *
pc_ini_text(PcIni *self, const char *group, const char *key, const char *fallback)
{
    const Entry *entry = ask_entry(self, group, key);

    if (entry == NULL)
        return fallback;
    if (!entry->in_doubt)
        return if_certain(self, group, key, entry->value, fallback);
    pc_ini_refuse(self, group, key,
                  "the number after # may be part of %s or a comment; put the value in double quotes", key);
    return fallback;
}

static const char *
bare_text(PcIni *self, const char *group, const char *key, const char *fallback)
{
    const Entry *entry = ask_entry(self, group, key);

    return entry != NULL ? if_certain(self, group, key, entry->bare, fallback) : fallback;
}

static void
refuse_value(PcIni *self, const char *group, const char *key, const char *value, const char *wanted)
{
    g_autofree char *excerpt = pc_text_excerpt(value, strlen(value));

    pc_ini_refuse(self, group, key, "%s cannot be \"%s\"; write %s%s", key, excerpt, wanted,
                  strchr(value, '#') != NULL || strstr(value, " ;") != NULL || strstr(value, "//") != NULL
                      ? ", and begin a comment with a space and #"
                      : "");
}

static gboolean
read_number(PcIni *self, const char *group, const char *key, const char *text, double min, double max,
            double *value)
{
    if (!pc_number_parse_typed(text, value)) {
        refuse_value(self, group, key, text, "a plain number, with no unit and no thousands separator");
        return FALSE;
    }
    if (*value < min || *value > max) {
        g_autofree char *wanted =
            g_strdup_printf("a number from %s to %s", pc_number_text(min).text, pc_number_text(max).text);
        refuse_value(self, group, key, text, wanted);
        return FALSE;
    }
    return TRUE;
}

double
pc_ini_number(PcIni *self, const char *group, const char *key, double fallback, double min, double max)
{
    const char *text = bare_text(self, group, key, NULL);
    double value = 0;

    return text != NULL && read_number(self, group, key, text, min, max, &value) ? value : fallback;
}

int
pc_ini_integer(PcIni *self, const char *group, const char *key, int fallback, int min, int max)
{
    const double value = pc_ini_number(self, group, key, fallback, min, max);

    if (value == floor(value))
        return (int)value;
    refuse_value(self, group, key, pc_number_text(value).text, "a whole number");
    return fallback;
}

static int
index_of(const char *text, const char *const *choices)
{
    for (int i = 0; choices[i] != NULL; i++) {
        if (g_ascii_strcasecmp(text, choices[i]) == 0)
            return i;
    }
    return -1;
}

gboolean
pc_ini_boolean(PcIni *self, const char *group, const char *key, gboolean fallback)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    const char *text = bare_text(self, group, key, NULL);

    if (text == NULL)
        return fallback;
    if (index_of(text, words) >= 0)
        return index_of(text, words) % 2;
    refuse_value(self, group, key, text, "true or false");
    return fallback;
}

int
pc_ini_choice(PcIni *self, const char *group, const char *key, int fallback, const char *const *choices)
{
    const char *text = bare_text(self, group, key, NULL);

    if (text == NULL)
        return fallback;
    if (index_of(text, choices) >= 0)
        return index_of(text, choices);

    g_autofree char *list = g_strjoinv(", ", (char **)choices);
    g_autofree char *wanted = g_strconcat("one of: ", list, NULL);
    refuse_value(self, group, key, text, wanted);
    return fallback;
}

GStrv
pc_ini_list(PcIni *self, const char *group, const char *key)
{
    GStrv items = g_strsplit(bare_text(self, group, key, ""), ";", -1);
    const guint count = g_strv_length(items);

    for (guint i = 0; i < count; i++)
        g_strstrip(items[i]);
    /* GKeyFile ends a list with its separator. */
    if (count > 0 && *items[count - 1] == '\0')
        g_clear_pointer(&items[count - 1], g_free);
    return items;
}

gboolean
pc_ini_numbers(PcIni *self, const char *group, const char *key, double *values, guint count, double min,
               double max)
{
    const char *text = bare_text(self, group, key, NULL);

    if (text == NULL)
        return FALSE;

    g_auto(GStrv) items = pc_ini_list(self, group, key);
    if (g_strv_length(items) != count) {
        g_autofree char *wanted = g_strdup_printf("%u numbers with semicolons between them", count);
        refuse_value(self, group, key, text, wanted);
        return FALSE;
    }

    g_autofree double *parsed = g_new0(double, count);
    for (guint i = 0; i < count; i++) {
        if (!read_number(self, group, key, items[i], min, max, &parsed[i]))
            return FALSE;
    }
    memcpy(values, parsed, count * sizeof *values);
    return TRUE;
}

/* FALSE if @name is to be reported: always, or with @only_if_near when it looks like a misspelling. */
static gboolean
tolerate_unknown(const PcIni *self, guint line, const char *what, const char *name, const GPtrArray *absent,
                 gboolean only_if_near, GError **error)
{
    g_autofree const char **known = g_new0(const char *, absent->len + 1);

    for (guint i = 0; i < absent->len; i++)
        known[i] = g_ptr_array_index(absent, i);

    g_autofree char *near = pc_suggest(name, known);
    g_autofree char *excerpt = pc_text_excerpt(name, strlen(name));
    if (near != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "%s:%u: unknown %s \"%s\"; did you mean %s?", self->name,
                       line, what, excerpt, near);
    return only_if_near || pc_fail(error, PC_ERROR_INVALID, "%s:%u: unknown %s \"%s\"; correct or remove it",
                                   self->name, line, what, excerpt);
}

static gboolean
check_all_asked(const PcIni *self, gboolean only_if_near, GError **error)
{
    for (guint i = 0; i < self->groups->len; i++) {
        const Group *group = g_ptr_array_index(self->groups, i);

        if (!group->asked && !tolerate_unknown(self, group->line, "group", group->name, self->absent_groups,
                                               only_if_near, error))
            return FALSE;
        for (guint k = 0; group->asked && k < group->entries->len; k++) {
            const Entry *entry = &g_array_index(group->entries, Entry, k);
            if (!entry->asked && !tolerate_unknown(self, entry->line, "key", entry->key, group->absent_keys,
                                                   only_if_near, error))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean
pc_ini_finish(PcIni *self, GError **error)
{
    if (self->fault == NULL)
        return check_all_asked(self, FALSE, error);
    /* A key that is missing is most often there, misspelt. */
    if (self->fault_is_absence && !check_all_asked(self, TRUE, error))
        return FALSE;
    return pc_fail(error, PC_ERROR_INVALID, "%s", self->fault);
}
