#include "xml-text.h"

#define CONTROL_PICTURES 0x2400
#define REPLACEMENT 0xFFFD

char *
pc_xml_legal(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    GString *legal = g_string_new(NULL);

    for (const char *p = valid; *p != '\0'; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);

        if (c < ' ' && c != '\t' && c != '\n' && c != '\r')
            c += CONTROL_PICTURES;
        g_string_append_unichar(legal, c == 0xFFFE || c == 0xFFFF ? REPLACEMENT : c);
    }
    return g_string_free(legal, FALSE);
}

void
pc_xml_append(GString *xml, const char *text)
{
    g_autofree char *legal = pc_xml_legal(text);

    for (const char *p = legal; *p != '\0'; p++) {
        /* A parser would turn a bare tab or line end in an attribute into a space. */
        if (strchr("<>&\"\t\n\r", *p) != NULL)
            g_string_append_printf(xml, "&#%d;", *p);
        else
            g_string_append_c(xml, *p);
    }
}
