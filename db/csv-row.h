/* Rows as RFC 4180 has them. Each field is appended with its comma, and pc_csv_end_row() drops the last. */
#pragma once

#include "record.h"

#define PC_CSV_RUN_COLUMNS                                                                                   \
    "run_id,started,serial,model,lot,operator,station,simulated,verdict,plan,deviations,"
#define PC_CSV_DETAIL_COLUMNS "hw,fw,date_code,duration_s,"

/* Text that a spreadsheet would take for a formula gets an apostrophe in front. NULL is an empty field. */
void pc_csv_text(GString *row, const char *text);
/* A value that is not finite is an empty field. */
void pc_csv_number(GString *row, double value);
/* Its text or its number. */
void pc_csv_value(GString *row, const PcMeasurement *measurement);
/* Strings, joined by semicolons. */
void pc_csv_list(GString *row, const GPtrArray *names);

/* The fields of PC_CSV_RUN_COLUMNS and PC_CSV_DETAIL_COLUMNS. */
void pc_csv_run(GString *row, const PcRecord *record);
void pc_csv_details(GString *row, const PcRecord *record);

void pc_csv_end_row(GString *row);
