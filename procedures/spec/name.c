#include "name.h"

#include "suggest.h"
#include "text-file.h"

#include <string.h>

#define MAX_NAME_BYTES 48

const char *
pc_name_read(PcIni *ini, const char *group, const char *key)
{
    if (!pc_ini_require(ini, group, key))
        return "";

    const char *name = pc_ini_text(ini, group, key, "");
    const gsize length = strlen(name);
    if (g_ascii_isalnum(*name) && length <= MAX_NAME_BYTES &&
        strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS " .-_+()") == length)
        return name;
    pc_ini_refuse(ini, group, key,
                  "%s is not a usable name; start with a letter or digit, and write up to %d of A-Z, 0-9, "
                  "spaces and .-_+()",
                  key, MAX_NAME_BYTES);
    return "";
}

void
pc_name_read_source(PcIni *ini, const char *group, PcSource *source)
{
    g_autofree char *sha256 = g_compute_checksum_for_string(G_CHECKSUM_SHA256, pc_ini_source(ini), -1);

    pc_source_set(source, pc_name_read(ini, group, "name"), sha256, pc_ini_source(ini));
}

char *
pc_name_describe_unknown(const char *what, const char *name, const char *const *known)
{
    g_autofree char *excerpt = pc_text_excerpt(name, strlen(name));
    g_autofree char *near = pc_suggest(name, known);

    if (near != NULL)
        return g_strdup_printf("unknown %s \"%s\"; did you mean %s?", what, excerpt, near);

    g_autofree char *all = g_strjoinv(", ", (char **)known);
    return g_strdup_printf("unknown %s \"%s\"; choose from %s", what, excerpt, all);
}

int
pc_name_choose(PcIni *ini, const char *group, const char *key, const char *what, const char *name,
               const char *const *known)
{
    for (int i = 0; known[i] != NULL; i++) {
        if (g_ascii_strcasecmp(name, known[i]) == 0)
            return i;
    }

    g_autofree char *fault = pc_name_describe_unknown(what, name, known);
    pc_ini_refuse(ini, group, key, "%s", fault);
    return -1;
}
