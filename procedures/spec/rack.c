#include "rack.h"

#include <string.h>
#include <time.h>

/* Returns (transfer full): NULL if the file is missing or empty. */
static char *
read_id(const char *path)
{
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) && *g_strstrip(text) != '\0' ? g_steal_pointer(&text)
                                                                                     : NULL;
}

PcMoment
pc_moment_now(void)
{
    g_autofree char *boot_id = read_id("/proc/sys/kernel/random/boot_id");
    g_autofree char *machine_id = read_id("/etc/machine-id");
    /* machine-id(5) asks that the id itself be kept private. */
    g_autofree char *name =
        g_strconcat("panelcheck ", machine_id != NULL ? machine_id : g_get_host_name(), NULL);
    g_autofree char *machine = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    PcMoment now = {.wall_ms = g_get_real_time() / 1000};
    struct timespec uptime;

    g_strlcpy(now.machine, machine, sizeof now.machine);
    if (boot_id != NULL && clock_gettime(CLOCK_BOOTTIME, &uptime) == 0) {
        g_strlcpy(now.boot_id, boot_id, sizeof now.boot_id);
        now.boot_ms = (gint64)uptime.tv_sec * 1000 + uptime.tv_nsec / 1000000;
    }
    return now;
}

void
pc_rack_entry_free(PcRackEntry *self)
{
    g_free(self->serial);
    g_free(self->model);
    g_free(self);
}

static gboolean
share_a_boot(const PcMoment *from, const PcMoment *to)
{
    return *from->boot_id != '\0' && strcmp(from->boot_id, to->boot_id) == 0;
}

/* Across a restart only the new boot's own age is certain, and a power cut darkens the rack too. */
static double
at_least_s(const PcMoment *from, const PcMoment *to)
{
    if (share_a_boot(from, to))
        return fmax((double)to->boot_ms - (double)from->boot_ms, 0) / 1000;
    return *from->boot_id != '\0' && strcmp(from->machine, to->machine) == 0 ? (double)to->boot_ms / 1000 : 0;
}

static double
at_most_s(const PcMoment *from, const PcMoment *to)
{
    return share_a_boot(from, to) && to->boot_ms >= from->boot_ms ? at_least_s(from, to) : INFINITY;
}

PcRackStay
pc_rack_entry_stay(const PcRackEntry *self, const PcMoment *now)
{
    return (PcRackStay){
        .racked = TRUE,
        .rack_s = at_least_s(&self->added, self->has_left ? &self->left : now),
        .gap_s = self->has_left ? at_most_s(&self->left, now) : 0,
    };
}

double
pc_rack_credit_s(PcRackStay stay, const PcModel *model)
{
    return stay.gap_s <= model->rack_gap_s ? fmin(stay.rack_s, model->warmup_s) : 0;
}

PcRackStatus
pc_rack_entry_status(const PcRackEntry *self, const PcModel *model, const PcMoment *now)
{
    PcRackStatus status = {.stay = pc_rack_entry_stay(self, now)};

    status.ready_in_s = model->warmup_s - pc_rack_credit_s(status.stay, model);
    if (self->has_left)
        status.state = status.stay.gap_s <= model->rack_gap_s ? PC_RACK_MOVING : PC_RACK_COLD;
    else
        status.state = status.ready_in_s > 0 ? PC_RACK_WARMING : PC_RACK_READY;
    return status;
}
