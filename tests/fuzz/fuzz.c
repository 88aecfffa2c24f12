#include "fuzz.h"

#include <sys/mman.h>
#include <unistd.h>

const FuzzTarget *const fuzz_targets[] = {&fuzz_replies, &fuzz_keys, &fuzz_edid,
                                          &fuzz_list,    &fuzz_scan, NULL};

GPtrArray *
fuzz_seeds(const FuzzTarget *target)
{
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

    target->add_seeds(seeds);
    return seeds;
}

void
fuzz_add_text(GPtrArray *seeds, const char *text)
{
    g_ptr_array_add(seeds, g_bytes_new(text, strlen(text)));
}

void
fuzz_add_encoded(GPtrArray *seeds, const char *text, const char *encoding)
{
    gsize size = 0;
    char *data = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);

    g_assert_nonnull(data);
    g_ptr_array_add(seeds, g_bytes_new_take(data, size));
}

void
fuzz_check_text(const char *text)
{
    if (text != NULL && !g_utf8_validate(text, -1, NULL))
        g_error("not UTF-8: %s", g_strescape(text, NULL));
}

gboolean
fuzz_check_outcome(gboolean accepted, GError **error)
{
    g_autoptr(GError) fault = g_steal_pointer(error);

    if (accepted) {
        g_assert_no_error(fault);
        return TRUE;
    }
    if (fault == NULL)
        g_error("a refusal without an error");
    g_assert_cmpstr(fault->message, !=, "");
    g_assert_false(pc_error_is(fault, PC_ERROR_BAD_PANEL));
    fuzz_check_text(fault->message);
    return FALSE;
}

gboolean
fuzz_take_heading(const char **data, gsize *size, const char *name)
{
    const gsize length = strlen(name);

    if (*size <= length || memcmp(*data, name, length) != 0 || (*data)[length] != '\n')
        return FALSE;
    *data += length + 1;
    *size -= length + 1;
    return TRUE;
}

FuzzFile
fuzz_file(const void *data, gsize size)
{
    FuzzFile self = {.fd = memfd_create("input", MFD_CLOEXEC)};

    g_assert_cmpint(write(self.fd, data, size), ==, size);
    g_snprintf(self.path, sizeof self.path, "/proc/self/fd/%d", self.fd);
    return self;
}

void
fuzz_file_clear(FuzzFile *self)
{
    close(self->fd);
}
