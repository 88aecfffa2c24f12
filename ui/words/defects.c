#include "number.h"
#include "words.h"

const char *
pc_words_defect_kind(PcDefectKind kind)
{
    static const char *const names[PC_N_DEFECT_KINDS] = {
        [PC_DEFECT_BRIGHT] = N_("Bright dot"),
        [PC_DEFECT_DARK] = N_("Dark dot"),
        [PC_DEFECT_BRIGHT_PAIR] = N_("Bright pair"),
        [PC_DEFECT_DARK_PAIR] = N_("Dark pair"),
        [PC_DEFECT_BRIGHT_PIXEL] = N_("Bright pixel"),
        [PC_DEFECT_DARK_PIXEL] = N_("Dark pixel"),
        [PC_DEFECT_LINE] = N_("Line defect"),
        [PC_DEFECT_MURA] = N_("Mura"),
        [PC_DEFECT_LEAK] = N_("Light leak"),
        [PC_DEFECT_SCRATCH] = N_("Scratch"),
        [PC_DEFECT_DENT] = N_("Dent"),
    };

    return _(names[kind]);
}

char *
pc_words_defect(const PcDefect *defect)
{
    const char *name = pc_words_defect_kind(defect->kind);

    if (defect->kind == PC_DEFECT_SCRATCH)
        return g_strdup_printf("%s %s × %s mm", name, pc_number_text(defect->size_mm).text,
                               pc_number_text(defect->length_mm).text);
    if (defect->kind == PC_DEFECT_DENT)
        return g_strdup_printf("%s %s mm", name, pc_number_text(defect->size_mm).text);
    return g_strdup(name);
}
