#include "run-source.h"

typedef struct {
    PcStore *store;
    GMutex lock;
} Copy;

struct PcRunSource {
    char *db_path;
    Copy *copy; /* NULL for the file */
};

static void
clear_copy(gpointer data)
{
    Copy *copy = data;

    pc_store_free(copy->store);
    g_mutex_clear(&copy->lock);
}

PcRunSource *
pc_run_source_new(const char *db_path)
{
    PcRunSource *self = g_atomic_rc_box_new0(PcRunSource);

    self->db_path = g_strdup(db_path);
    return self;
}

PcRunSource *
pc_run_source_new_copy(const char *db_path, PcStore *copy)
{
    PcRunSource *self = pc_run_source_new(db_path);

    self->copy = g_atomic_rc_box_new0(Copy);
    self->copy->store = copy;
    g_mutex_init(&self->copy->lock);
    return self;
}

void
pc_run_source_follow(PcRunSource *self, const PcRunSource *other)
{
    Copy *before = self->copy;

    self->copy = other != NULL && other->copy != NULL ? g_atomic_rc_box_acquire(other->copy) : NULL;
    if (before != NULL)
        g_atomic_rc_box_release_full(before, clear_copy);
}

PcRunSource *
pc_run_source_freeze(const PcRunSource *self)
{
    PcRunSource *frozen = pc_run_source_new(self->db_path);

    pc_run_source_follow(frozen, self);
    return frozen;
}

PcRunSource *
pc_run_source_ref(PcRunSource *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear_source(gpointer data)
{
    PcRunSource *self = data;

    pc_run_source_follow(self, NULL);
    g_free(self->db_path);
}

void
pc_run_source_unref(PcRunSource *self)
{
    if (self != NULL)
        g_atomic_rc_box_release_full(self, clear_source);
}

gboolean
pc_run_source_is_copy(const PcRunSource *self)
{
    return self->copy != NULL;
}

const char *
pc_run_source_db_path(const PcRunSource *self)
{
    return self->db_path;
}

PcStore *
pc_run_source_open(PcRunSource *self, GCancellable *cancellable, GError **error)
{
    PcStore *store = self->copy != NULL ? self->copy->store : pc_store_open_to_read(self->db_path, error);

    if (self->copy != NULL)
        g_mutex_lock(&self->copy->lock);
    if (store != NULL)
        pc_store_set_cancellable(store, cancellable);
    return store;
}

void
pc_run_source_close(PcRunSource *self, PcStore *store)
{
    if (self->copy == NULL) {
        pc_store_free(store);
        return;
    }
    pc_store_set_cancellable(store, NULL);
    g_mutex_unlock(&self->copy->lock);
}
