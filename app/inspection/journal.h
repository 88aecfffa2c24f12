/* A run's own file, from its start until the database has it. The file is locked while its run is alive. */
#pragma once

#include "record.h"

typedef struct PcJournal PcJournal;

/* Makes no file yet. @endorsement has the facts and deviations that the run will be given when it ends. */
PcJournal *pc_journal_new(const char *db_path, const PcRecord *endorsement);
/* Leaves the file, if there still is one, to pc_recover_runs(). */
void pc_journal_free(PcJournal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcJournal, pc_journal_free)

/* Each appends what has changed, and moves to another place if the disk is full. Only the first entry is
 * synced. A run that cannot be noted anywhere goes on, since the database may yet take it. */
void pc_journal_note(PcJournal *self, const PcRecord *record, double elapsed_s);
void pc_journal_finish(PcJournal *self, const PcRecord *record);

/* Makes the finished @record durable. Returns (transfer none) the file's path; NULL if no place took it. */
const char *pc_journal_secure(PcJournal *self, const PcRecord *record);
/* Once the run is stored, or was refused. */
void pc_journal_discard(PcJournal *self);

/* A journal whose program has let go of it. It stays locked until it is freed. */
typedef struct {
    char *path;
    int fd;
    PcRecord *record; /* NULL if it ended before its first entry, or with a @fault */
    PcRecord *endorsement;
    gboolean finished;
    double elapsed_s;
    GError *fault;
} PcLeftJournal;

/* Returns (transfer full): a PcLeftJournal for each that belongs to @db_path. */
GPtrArray *pc_journals_left(const char *db_path);
