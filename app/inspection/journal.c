/* The file is a line that gives the versions, then frames. A frame is a FrameHead and pc_record_pack()'s
 * changes since the frame before. Reading ends at the first frame that is not whole. */
#include "journal.h"

#include "record-pack.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define TITLE "panelcheck journal 1." G_STRINGIFY(PC_RECORD_PACK_VERSION) "\n"
#define MAX_CREATE_TRIES 3

typedef enum {
    FRAME_ENDORSEMENT = 1,
    FRAME_PROGRESS,
    FRAME_FINISHED
} FrameKind;

/* Little-endian. */
typedef struct {
    guint32 check; /* of the rest of the frame */
    guint32 length;
    guint32 kind;
    guint32 elapsed_ms;
} FrameHead;

/* In the order of trying. The later ones may be on other disks. */
typedef enum {
    PLACE_DATABASE,
    PLACE_DATA,
    PLACE_TEMPORARY,
    N_PLACES
} Place;

struct PcJournal {
    char *db_path;
    PcRecord *endorsement;
    char *path; /* NULL without a file */
    int fd;
    PcRecord *written; /* what the file says; NULL if nothing can be appended to it */
};

/* Returns (transfer full): the path of a journal, short of its run's id. */
static char *
path_prefix(const char *db_path, Place place)
{
    char resolved[PATH_MAX];
    const char *real = realpath(db_path, resolved) != NULL ? resolved : db_path;

    if (place == PLACE_DATABASE)
        return g_strconcat(real, "-run-", NULL);

    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, real, -1);
    if (place == PLACE_DATA)
        return g_strdup_printf("%s/panelcheck/unstored/%.16s-run-", g_get_user_data_dir(), hash);
    return g_strdup_printf("%s/panelcheck-unstored-%u/%.16s-run-", g_get_tmp_dir(), geteuid(), hash);
}

/* FNV-1a: it has only to tell a whole frame from a torn one. */
static guint32
check_of(const char *frame, gsize length)
{
    guint32 hash = 2166136261U;

    for (gsize i = sizeof hash; i < length; i++)
        hash = (hash ^ (guint8)frame[i]) * 16777619U;
    return hash;
}

/* Brings @earlier up to date too. */
static void
add_frame(GString *out, FrameKind kind, const PcRecord *record, PcRecord *earlier, double elapsed_s)
{
    const gsize start = out->len;
    FrameHead head = {.kind = GUINT32_TO_LE(kind),
                      .elapsed_ms = GUINT32_TO_LE((guint32)fmin(fmax(elapsed_s * 1000, 0), G_MAXUINT32))};

    g_string_set_size(out, start + sizeof head);
    pc_record_pack(record, earlier, out);

    char *frame = out->str + start;
    const gsize length = out->len - start - sizeof head;
    pc_record_unpack(earlier, frame + sizeof head, length);
    head.length = GUINT32_TO_LE((guint32)length);
    memcpy(frame, &head, sizeof head);
    head.check = GUINT32_TO_LE(check_of(frame, sizeof head + length));
    memcpy(frame, &head, sizeof head);
}

static gboolean
write_all(int fd, const GString *bytes)
{
    for (gsize done = 0; done < bytes->len;) {
        const ssize_t count = write(fd, bytes->str + done, bytes->len - done);

        if (count <= 0 && (count == 0 || errno != EINTR))
            return FALSE;
        done += (gsize)MAX(count, 0);
    }
    return TRUE;
}

static gboolean
is_linked(int fd)
{
    struct stat status;

    return fstat(fd, &status) == 0 && status.st_nlink > 0;
}

/* Between the making and the locking, another program may clear the empty file away. */
static int
create_locked(const char *path)
{
    for (int i = 0; i < MAX_CREATE_TRIES; i++) {
        const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

        if (fd < 0)
            break;
        while (flock(fd, LOCK_EX) != 0 && errno == EINTR)
            continue;
        if (is_linked(fd))
            return fd;
        close(fd);
    }
    return -1;
}

PcJournal *
pc_journal_new(const char *db_path, const PcRecord *endorsement)
{
    const PcJournal self = {.db_path = g_strdup(db_path), .endorsement = pc_record_copy(endorsement)};

    return g_memdup2(&self, sizeof self);
}

static void
let_go(PcJournal *self)
{
    if (self->path != NULL)
        close(self->fd);
    g_clear_pointer(&self->path, g_free);
    g_clear_pointer(&self->written, pc_record_free);
}

void
pc_journal_free(PcJournal *self)
{
    let_go(self);
    pc_record_free(self->endorsement);
    g_free(self->db_path);
    g_free(self);
}

void
pc_journal_discard(PcJournal *self)
{
    if (self->path != NULL)
        unlink(self->path);
    let_go(self);
}

/* The file so far goes only once the new one is durable. */
static gboolean
move_to(PcJournal *self, Place place, const char *run_id, const GString *bytes)
{
    g_autofree char *prefix = path_prefix(self->db_path, place);
    g_autofree char *folder = g_path_get_dirname(prefix);
    g_autofree char *path = g_strconcat(prefix, run_id, NULL);
    const int fd = g_mkdir_with_parents(folder, 0700) == 0 ? create_locked(path) : -1;

    if (fd < 0)
        return FALSE;
    if (!write_all(fd, bytes) || fsync(fd) != 0) {
        unlink(path);
        close(fd);
        return FALSE;
    }
    pc_journal_discard(self);
    self->path = g_steal_pointer(&path);
    self->fd = fd;
    return TRUE;
}

static void
write_afresh(PcJournal *self, FrameKind kind, const PcRecord *record, double elapsed_s)
{
    g_autoptr(GString) bytes = g_string_new(TITLE);
    g_autoptr(PcRecord) blank = pc_record_new();
    g_autoptr(PcRecord) written = pc_record_new();

    add_frame(bytes, FRAME_ENDORSEMENT, self->endorsement, blank, 0);
    add_frame(bytes, kind, record, written, elapsed_s);
    g_clear_pointer(&self->written, pc_record_free);
    for (Place place = 0; place < N_PLACES && self->written == NULL; place++)
        if (move_to(self, place, record->id, bytes))
            self->written = g_steal_pointer(&written);
}

static void
append(PcJournal *self, FrameKind kind, const PcRecord *record, double elapsed_s)
{
    if (self->written != NULL) {
        g_autoptr(GString) bytes = g_string_sized_new(4096);

        add_frame(bytes, kind, record, self->written, elapsed_s);
        if (write_all(self->fd, bytes))
            return;
    }
    write_afresh(self, kind, record, elapsed_s);
}

void
pc_journal_note(PcJournal *self, const PcRecord *record, double elapsed_s)
{
    append(self, FRAME_PROGRESS, record, elapsed_s);
}

void
pc_journal_finish(PcJournal *self, const PcRecord *record)
{
    append(self, FRAME_FINISHED, record, record->duration_s);
}

static void
sync_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd < 0)
        return;
    fsync(fd);
    close(fd);
}

const char *
pc_journal_secure(PcJournal *self, const PcRecord *record)
{
    if (self->written == NULL || fsync(self->fd) != 0)
        write_afresh(self, FRAME_FINISHED, record, record->duration_s);
    if (self->written == NULL)
        return NULL;
    sync_folder_of(self->path);
    return self->path;
}

/* Returns the frame's size; 0 if it is not whole. */
static gsize
read_frame(PcLeftJournal *left, const char *frame, gsize available)
{
    FrameHead head;

    if (available < sizeof head)
        return 0;
    memcpy(&head, frame, sizeof head);

    const gsize length = GUINT32_FROM_LE(head.length);
    const guint32 kind = GUINT32_FROM_LE(head.kind);
    if (length > available - sizeof head ||
        GUINT32_FROM_LE(head.check) != check_of(frame, sizeof head + length))
        return 0;
    if (kind != FRAME_ENDORSEMENT && left->record == NULL)
        left->record = pc_record_new();
    if (!pc_record_unpack(kind == FRAME_ENDORSEMENT ? left->endorsement : left->record, frame + sizeof head,
                          length) ||
        (left->record != NULL && (left->record->id == NULL || left->record->serial == NULL))) {
        g_clear_pointer(&left->record, pc_record_free);
        pc_fail(&left->fault, PC_ERROR_STORE, "%s is damaged; move it away", left->path);
        return 0;
    }
    left->finished = kind == FRAME_FINISHED;
    left->elapsed_s = GUINT32_FROM_LE(head.elapsed_ms) / 1000.0;
    return sizeof head + length;
}

static void
read_left(PcLeftJournal *left)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new_from_fd(left->fd, FALSE, &left->fault);
    const gsize length = file != NULL ? g_mapped_file_get_length(file) : 0;
    const char *data = length > 0 ? g_mapped_file_get_contents(file) : "";

    g_prefix_error(&left->fault, "%s: ", left->path);
    /* A power cut before the first sync can leave zeros. */
    if (*data == '\0')
        return;
    if (memcmp(data, TITLE, MIN(length, strlen(TITLE))) != 0) {
        pc_fail(&left->fault, PC_ERROR_STORE,
                "%s is not a journal of this version; start the panelcheck that wrote it, or move it away",
                left->path);
        return;
    }
    for (gsize at = strlen(TITLE), size = 1; at < length && size > 0; at += size)
        size = read_frame(left, data + at, length - at);
}

static void
left_free(gpointer data)
{
    PcLeftJournal *left = data;

    if (left->fd >= 0)
        close(left->fd);
    pc_record_free(left->record);
    pc_record_free(left->endorsement);
    g_clear_error(&left->fault);
    g_free(left->path);
    g_free(left);
}

/* Whoever may write beside the database may write to it. Elsewhere, only our own files count. */
static gboolean
is_trusted(const char *path, Place place)
{
    struct stat status;

    return lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           (place == PLACE_DATABASE || status.st_uid == geteuid());
}

static void
add_if_left(GPtrArray *found, const char *path)
{
    PcLeftJournal *left = g_new0(PcLeftJournal, 1);

    left->path = g_strdup(path);
    left->endorsement = pc_record_new();
    left->fd = open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (left->fd < 0 && errno != ENOENT) {
        pc_fail(&left->fault, PC_ERROR_STORE, "cannot read %s: %s", path, g_strerror(errno));
    } else if (left->fd >= 0 && flock(left->fd, LOCK_EX | LOCK_NB) == 0 && is_linked(left->fd)) {
        read_left(left);
    } else {
        left_free(left);
        return;
    }
    g_ptr_array_add(found, left);
}

GPtrArray *
pc_journals_left(const char *db_path)
{
    GPtrArray *found = g_ptr_array_new_with_free_func(left_free);

    for (Place place = 0; place < N_PLACES; place++) {
        g_autofree char *prefix = path_prefix(db_path, place);
        g_autofree char *folder = g_path_get_dirname(prefix);
        g_autofree char *start = g_path_get_basename(prefix);
        g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
        const char *name = NULL;

        while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
            if (!g_str_has_prefix(name, start) || !g_uuid_string_is_valid(name + strlen(start)))
                continue;

            g_autofree char *path = g_build_filename(folder, name, NULL);
            if (is_trusted(path, place))
                add_if_left(found, path);
        }
    }
    return found;
}
