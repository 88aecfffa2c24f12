#include "completion.h"

#include "folders.h"

#include <string.h>

typedef struct {
    const char *typed;
    GString *lines;
    gboolean files;
} Offers;

static void
offer(Offers *offers, const char *word)
{
    if (g_ascii_strncasecmp(word, offers->typed, strlen(offers->typed)) == 0)
        g_string_append_printf(offers->lines, "%s\n", word);
}

/* @choices is such as "a|b". */
static void
offer_choices(Offers *offers, const char *choices)
{
    g_auto(GStrv) words = g_strsplit(choices, "|", -1);

    for (char **word = words; *word != NULL; word++)
        offer(offers, *word);
}

/* A faulty site file is for the command itself to report. */
static PcCatalog *
load_catalog(void)
{
    g_autoptr(GError) ignored = NULL;
    PcCatalog *catalog = pc_site_catalog_load(NULL, &ignored);

    g_clear_error(&ignored);
    return catalog != NULL ? catalog : pc_builtin_catalog_load(&ignored);
}

static void
offer_catalog(Offers *offers, gboolean plans)
{
    g_autoptr(PcCatalog) catalog = load_catalog();

    if (catalog == NULL)
        return;
    const GPtrArray *all = plans ? pc_catalog_plans(catalog) : pc_catalog_models(catalog);

    for (guint i = 0; i < all->len; i++)
        offer(offers,
              plans ? ((PcPlan *)all->pdata[i])->source.name : ((PcModel *)all->pdata[i])->source.name);
}

/* In a usage line, capitals stand for something, and anything else for itself. */
static gboolean
is_placeholder(const char *shape)
{
    return g_ascii_isupper(shape[0]);
}

static void
offer_shape(Offers *offers, const char *shape)
{
    static const char *const paths[] = {"FILE", "FOLDER", "LIST", "PATH"};

    if (!is_placeholder(shape))
        offer_choices(offers, shape);
    else if (g_str_equal(shape, "MODEL") || g_str_equal(shape, "PLAN"))
        offer_catalog(offers, g_str_equal(shape, "PLAN"));
    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++)
        offers->files |= g_str_has_prefix(shape, paths[i]);
}

static gboolean
fits(const char *shape, const char *operand)
{
    g_auto(GStrv) choices = g_strsplit(shape, "|", -1);

    return is_placeholder(shape) || g_strv_contains((const char *const *)choices, operand);
}

/* What follows @operands in one form of the usage line, up to its first option. */
static void
offer_operand(Offers *offers, const char *form, const GPtrArray *operands)
{
    g_auto(GStrv) shapes = g_strsplit_set(form, " []", -1);
    guint position = 0;

    for (char **shape = shapes; *shape != NULL && !g_str_has_prefix(*shape, "--"); shape++) {
        if (**shape == '\0')
            continue;
        if (position == operands->len)
            offer_shape(offers, *shape);
        if (position == operands->len || !fits(*shape, operands->pdata[position++]))
            return;
    }
}

static void
offer_options(Offers *offers, const PcSyntax *syntax)
{
    for (const PcOption *const *group = syntax->groups; *group != NULL; group++) {
        for (const PcOption *option = *group; option->name != NULL; option++) {
            g_autofree char *word = g_strconcat("--", option->name, NULL);

            offer(offers, word);
        }
    }
    offer(offers, "--help");
}

static const PcOption *
find_valued_option(const PcSyntax *syntax, const char *word)
{
    for (const PcOption *const *group = syntax->groups; *group != NULL; group++)
        for (const PcOption *option = *group; option->name != NULL; option++)
            if (g_str_has_prefix(word, "--") && g_str_equal(word + 2, option->name))
                return option->value_name != NULL ? option : NULL;
    return NULL;
}

/* Returns the option that waits for its value, if any. Bash makes a word of the = in --name=value, and of
 * each = and : within the value. */
static const PcOption *
read_earlier_words(const PcSyntax *syntax, const char *const *words, GPtrArray *operands)
{
    const PcOption *waiting = NULL;
    gboolean continued = FALSE;

    for (; words[1] != NULL; words++) {
        const gboolean joins = g_str_equal(*words, "=") || g_str_equal(*words, ":");

        if (!joins && waiting != NULL)
            waiting = NULL;
        else if (!joins && !continued && g_str_has_prefix(*words, "--"))
            waiting = find_valued_option(syntax, *words);
        else if (!joins && !continued)
            g_ptr_array_add(operands, (gpointer)*words);
        continued = joins;
    }
    return waiting;
}

static void
offer_argument(Offers *offers, const PcSyntax *syntax, const char *const *words)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_new();
    g_auto(GStrv) forms = pc_syntax_forms(syntax);
    const PcOption *waiting = read_earlier_words(syntax, words, operands);

    if (waiting != NULL && waiting->choices != NULL) {
        offer_choices(offers, waiting->choices);
    } else if (waiting != NULL) {
        offer_shape(offers, waiting->value_name);
    } else {
        for (char **form = forms; *form != NULL && offers->typed[0] != '-'; form++)
            offer_operand(offers, *form, operands);
        if (offers->lines->len == 0 && !offers->files)
            offer_options(offers, syntax);
    }
}

char *
pc_complete(const PcCommand *const *commands, const char *const *words)
{
    const guint count = g_strv_length((char **)words);
    g_autoptr(GString) lines = g_string_new(NULL);
    Offers offers = {count == 0 || g_str_equal(words[count - 1], "=") ? "" : words[count - 1], lines};

    if (count == 1 && offers.typed[0] == '-')
        offer_choices(&offers, "--help|--version");
    for (const PcCommand *const *command = commands; *command != NULL; command++) {
        if (count <= 1 || (count == 2 && g_str_equal(words[0], "help")))
            offer(&offers, (*command)->name);
        else if (g_str_equal(words[0], (*command)->name))
            offer_argument(&offers, &(*command)->syntax, words + 1);
    }
    return g_strconcat(offers.files ? "files\n" : "words\n", lines->str, NULL);
}
