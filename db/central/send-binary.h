/* Appends COPY's binary format ("COPY" in PostgreSQL's manual), which needs no escaping and rounds nothing.
 */
#pragma once

#include <glib.h>

/* The OIDs of pg_type, which an array must name. */
typedef enum {
    PC_COPY_BOOLEAN = 16,
    PC_COPY_BIGINT = 20,
    PC_COPY_TEXT = 25,
    PC_COPY_REAL = 701,
} PcCopyType;

void pc_copy_header(GString *out);
void pc_copy_trailer(GString *out);
void pc_copy_row(GString *out, int columns);

/* Each is a column, or an element of an array. NULL and NAN are written as NULL. */
void pc_copy_null(GString *out);
void pc_copy_bytes(GString *out, const void *data, gsize length);
/* Stray bytes become U+FFFD: the server would refuse them, and the row would never get through. */
void pc_copy_text(GString *out, const char *text);
void pc_copy_boolean(GString *out, gboolean value);
void pc_copy_integer(GString *out, gint32 value);
void pc_copy_bigint(GString *out, gint64 value);
void pc_copy_real(GString *out, double value);

/* Each starts a column whose content the caller appends, and gives what pc_copy_close() needs. */
gsize pc_copy_open(GString *out);
gsize pc_copy_open_array(GString *out, PcCopyType type, guint count);
void pc_copy_close(GString *out, gsize start);
