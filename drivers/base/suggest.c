#include "suggest.h"

#include <string.h>

#define MAX_NAME_BYTES 64
#define MAX_SUGGESTIONS 3

/* Levenshtein's distance in any letter case, over the first MAX_NAME_BYTES of each. */
static gsize
distance(const char *a, const char *b)
{
    const gsize a_length = strnlen(a, MAX_NAME_BYTES);
    const gsize b_length = strnlen(b, MAX_NAME_BYTES);
    gsize row[MAX_NAME_BYTES + 1] = {0};

    for (gsize j = 0; j <= b_length; j++)
        row[j] = j;
    for (gsize i = 1; i <= a_length; i++) {
        gsize diagonal = row[0];
        row[0] = i;
        for (gsize j = 1; j <= b_length; j++) {
            const gsize replaced = diagonal + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(replaced, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[b_length];
}

static gsize
remoteness(const char *name, const char *candidate)
{
    const gsize length = strlen(name);

    return length >= 3 && g_ascii_strncasecmp(name, candidate, length) == 0 ? 1 : distance(name, candidate);
}

char *
pc_suggest(const char *name, const char *const *known)
{
    const gsize reach = MAX(2, strnlen(name, MAX_NAME_BYTES) / 3);
    const char *nearest[MAX_SUGGESTIONS + 1] = {NULL};
    guint count = 0;

    for (gsize wanted = 0; wanted <= reach; wanted++) {
        for (gsize i = 0; known[i] != NULL && count < MAX_SUGGESTIONS; i++) {
            if (remoteness(name, known[i]) == wanted)
                nearest[count++] = known[i];
        }
    }
    return count > 0 ? g_strjoinv(", ", (char **)nearest) : NULL;
}
