#include "edid-source.h"

#include "i2c-edid.h"

#include <string.h>

#define EXTENSION_COUNT_OFFSET 126

static const PcDriver *const drivers[] = {&pc_i2c_edid_driver, NULL};

const PcRoleClass pc_edid_source_role = {.name = "edid", .drivers = drivers};

/* Without the header the count means nothing. The chip may be blank, or a memory module's, which takes the
 * segment address as a command to lock itself. */
static guint
count_extensions(const guint8 *base_block)
{
    static const guint8 header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};

    return memcmp(base_block, header, sizeof header) == 0 ? base_block[EXTENSION_COUNT_OFFSET] : 0;
}

/* Appends blocks to @edid until one is not acknowledged, which may be the first. */
static gboolean
read_blocks(PcEdidSource *self, GByteArray *edid, GCancellable *cancellable, GError **error)
{
    const PcEdidSourceOps *ops = self->base.driver->ops;

    for (guint block = 0; block == 0 || block <= count_extensions(edid->data); block++) {
        guint8 bytes[PC_EDID_SOURCE_BLOCK_BYTES] = {0};
        g_autoptr(GError) fault = NULL;

        if (!ops->read_block(self, (guint8)block, bytes, cancellable, &fault)) {
            if (pc_error_is(fault, PC_ERROR_NO_ANSWER))
                break;
            g_propagate_error(error, g_steal_pointer(&fault));
            return FALSE;
        }
        g_byte_array_append(edid, bytes, sizeof bytes);
    }
    return TRUE;
}

static gboolean
read_twice(PcEdidSource *self, GByteArray *edid, GCancellable *cancellable, GError **error)
{
    g_autoptr(GByteArray) again = g_byte_array_new();

    if (!read_blocks(self, edid, cancellable, error))
        return FALSE;
    if (edid->len == 0)
        return pc_fail(error, PC_ERROR_NO_ANSWER, "the panel does not answer; check its cable");
    if (!read_blocks(self, again, cancellable, error))
        return FALSE;
    return (again->len == edid->len && memcmp(again->data, edid->data, edid->len) == 0) ||
           pc_fail(error, PC_ERROR_GARBLED, "two readings of the EDID differ; reseat the panel's cable");
}

GBytes *
pc_edid_source_read(PcEdidSource *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(GByteArray) edid = g_byte_array_new();
    g_autoptr(GError) fault = NULL;
    const gboolean ok =
        pc_instrument_begin(&self->base, cancellable, &fault) && read_twice(self, edid, cancellable, &fault);

    if (!pc_instrument_end(&self->base, ok, g_steal_pointer(&fault), error))
        return NULL;
    return g_byte_array_free_to_bytes(g_steal_pointer(&edid));
}
