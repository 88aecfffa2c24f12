/* Users' text in an XML document. */
#pragma once

#include <glib.h>

/* Returns (transfer full): @text (nullable) with only the characters that XML 1.0 allows. A control character
 * becomes its picture, such as U+241B for Escape; anything else becomes U+FFFD. Markup is not escaped. */
char *pc_xml_legal(const char *text);

/* Appends @text (nullable), legal and escaped: good in an element, and in an attribute's quotes. */
void pc_xml_append(GString *xml, const char *text);
