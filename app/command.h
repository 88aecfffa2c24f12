/* The sub-commands. Each lives in a file of its own, and is listed in main.c. */
#pragma once

#include "args.h"

/* In rising rank: a batch exits with the highest. */
typedef enum {
    PC_EXIT_OK = 0,
    PC_EXIT_FAILED = 1,  /* a panel failed, or a search or check came out badly */
    PC_EXIT_REFUSED = 2, /* before anything was powered */
    PC_EXIT_ERROR = 3,   /* a run ended in error, was aborted, or could not be stored */
} PcExit;

typedef struct {
    const char *name;
    const char *summary; /* one line, for the list of commands */
    PcSyntax syntax;
    /* @error is never NULL. If it is set, the caller prints it. */
    PcExit (*run)(const PcArgs *args, GError **error);
} PcCommand;

extern const PcCommand pc_command_audit;
extern const PcCommand pc_command_batch;
extern const PcCommand pc_command_compare;
extern const PcCommand pc_command_correction;
extern const PcCommand pc_command_curves;
extern const PcCommand pc_command_db;
extern const PcCommand pc_command_demo;
extern const PcCommand pc_command_doctor;
extern const PcCommand pc_command_edid;
extern const PcCommand pc_command_engineer;
extern const PcCommand pc_command_export;
extern const PcCommand pc_command_grr;
extern const PcCommand pc_command_gui;
extern const PcCommand pc_command_lookup;
extern const PcCommand pc_command_lot;
extern const PcCommand pc_command_models;
extern const PcCommand pc_command_rack;
extern const PcCommand pc_command_reference;
extern const PcCommand pc_command_replay;
extern const PcCommand pc_command_report;
extern const PcCommand pc_command_run;
extern const PcCommand pc_command_safe;
extern const PcCommand pc_command_sim;
extern const PcCommand pc_command_spc;
extern const PcCommand pc_command_station;
extern const PcCommand pc_command_sync;
extern const PcCommand pc_command_trends;
