/* A record as bytes, without loss: whole, or as what has changed since an earlier state. */
#pragma once

#include "record.h"

/* Rises with any change to the fields of a record. Whoever keeps the bytes keeps this with them. */
#define PC_RECORD_PACK_VERSION 1

/* Appends to @out what turns @earlier into @record. For the whole, @earlier is a new record. */
void pc_record_pack(const PcRecord *record, const PcRecord *earlier, GString *out);

/* Applies what pc_record_pack() wrote. After FALSE, for any other bytes, @record is fit only to be freed. */
gboolean pc_record_unpack(PcRecord *record, const char *data, gsize length);
