#include "sensor.h"

#include "number.h"
#include "remote.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define MAX_VALUE_BYTES 64

struct PcSensor {
    char *folder;     /* NULL for a remote chip */
    PcStream *remote; /* NULL for one of the kernel's */
    PcTape *tape;     /* nullable; in a replay it stands in for both */
    char *purpose;
    char *name;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSensor, pc_sensor_free)

/* Returns (transfer full): the entry of @folder whose name begins with @prefix, or NULL. */
static char *
find_entry(const char *folder, const char *prefix)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);

    for (const char *name; entries != NULL && (name = g_dir_read_name(entries)) != NULL;) {
        if (g_str_has_prefix(name, prefix))
            return g_build_filename(folder, name, NULL);
    }
    return NULL;
}

static char *
find_attributes(const char *address)
{
    g_autofree char *hwmon = g_build_filename(address, "hwmon", NULL);
    char *folder = find_entry(hwmon, "hwmon");

    if (folder == NULL)
        folder = find_entry(address, "iio:device");
    return folder != NULL ? folder : g_strdup(address);
}

static char *
read_file(const PcSensor *self, const char *attribute, GError **error)
{
    g_autofree char *path = g_build_filename(self->folder, attribute, NULL);
    char text[MAX_VALUE_BYTES + 1] = "";
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    const ssize_t length = fd >= 0 ? read(fd, text, MAX_VALUE_BYTES) : -1;
    const int cause = errno;

    if (fd >= 0)
        close(fd);
    if (length >= 0)
        return g_utf8_make_valid(g_strstrip(text), -1);
    if (cause == ENOENT && g_file_test(self->folder, G_FILE_TEST_IS_DIR))
        pc_fail(error, PC_ERROR_NO_ANSWER, "%s has no %s; is it the right chip, with its driver loaded?",
                self->folder, attribute);
    else
        pc_fail_errno(error, cause, "cannot read %s", path);
    return NULL;
}

static char *
read_text(PcSensor *self, const char *attribute, GCancellable *cancellable, GError **error)
{
    g_autofree char *request = g_strdup_printf("sensor %s %s", self->purpose, attribute);
    g_autoptr(GError) fault = NULL;
    g_autofree char *text = NULL;

    if (pc_tape_ask(self->tape, "%s", request))
        text = self->remote != NULL ? pc_remote_ask(self->remote, request, cancellable, &fault)
                                    : read_file(self, attribute, &fault);
    return pc_tape_answer_text(self->tape, text, &fault, error);
}

static gboolean
open_chip(PcSensor *self, PcHost *host, const char *address, GCancellable *cancellable, GError **error)
{
    if (pc_address_is_remote(address))
        self->remote = pc_host_open_stream(host, address, NULL, cancellable, error);
    else
        self->folder = find_attributes(address);
    return self->remote != NULL || self->folder != NULL;
}

PcSensor *
pc_sensor_open(PcHost *host, const char *address, const char *purpose, GCancellable *cancellable,
               GError **error)
{
    g_autoptr(PcSensor) self = g_new0(PcSensor, 1);
    g_autoptr(GError) fault = NULL;

    self->purpose = g_strdup(purpose);
    self->tape = host->tape;

    const gboolean ok = pc_tape_ask(self->tape, "sensor open %s", address) &&
                        open_chip(self, host, address, cancellable, &fault);

    if (!pc_tape_answer(self->tape, ok, NULL, &fault, error))
        return NULL;
    self->name = read_text(self, "name", cancellable, error);
    return self->name != NULL ? g_steal_pointer(&self) : NULL;
}

void
pc_sensor_free(PcSensor *self)
{
    pc_stream_free(self->remote);
    g_free(self->folder);
    g_free(self->purpose);
    g_free(self->name);
    g_free(self);
}

const char *
pc_sensor_name(const PcSensor *self)
{
    return self->name;
}

gboolean
pc_sensor_read(PcSensor *self, const char *attribute, double *value, GCancellable *cancellable,
               GError **error)
{
    g_autofree char *text = read_text(self, attribute, cancellable, error);

    return text != NULL &&
           (pc_number_parse(text, value) ||
            pc_fail(error, PC_ERROR_GARBLED, "%s reads \"%s\", which is no number", attribute, text));
}

/* Leaves @value as it is, and @found FALSE, if the chip lacks that part of the channel. */
static gboolean
read_part(PcSensor *self, const char *channel, const char *part, double *value, gboolean *found,
          GCancellable *cancellable, GError **error)
{
    g_autofree char *attribute = g_strconcat(channel, part, NULL);
    g_autoptr(GError) fault = NULL;

    *found = pc_sensor_read(self, attribute, value, cancellable, &fault);
    if (*found || pc_error_is(fault, PC_ERROR_NO_ANSWER))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

gboolean
pc_sensor_read_iio(PcSensor *self, const char *channel, double *value, GCancellable *cancellable,
                   GError **error)
{
    g_autofree char *raw_name = g_strconcat(channel, "_raw", NULL);
    g_autofree char *scale_name = g_strconcat(channel, "_scale", NULL);
    gboolean found = FALSE;
    double raw = 0;
    double offset = 0;
    double scale = 0;

    if (!read_part(self, channel, "_input", value, &found, cancellable, error))
        return FALSE;
    if (found)
        return TRUE;
    if (!pc_sensor_read(self, raw_name, &raw, cancellable, error) ||
        !pc_sensor_read(self, scale_name, &scale, cancellable, error) ||
        !read_part(self, channel, "_offset", &offset, &found, cancellable, error))
        return FALSE;
    *value = (raw + offset) * scale;
    return TRUE;
}
