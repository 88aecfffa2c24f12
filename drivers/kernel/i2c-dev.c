/* An EEPROM stores whatever follows the offset in a write, so no message here sends more than one byte. */
#include "i2c-dev.h"

#include "device-node.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define GROUP "i2c"
#define BUS_PREFIX "i2c-"
#define EDID_ADDRESS 0x50
#define SEGMENT_ADDRESS 0x30
#define BLOCKS_PER_SEGMENT 2
#define MAX_TRIES 3

struct PcI2cDev {
    char *path;
    int fd;
    unsigned long functions;
};

/* The AUX adapter comes first: on amdgpu, "ddc" leads to pins that DisplayPort does not use. */
char *
pc_i2c_dev_of_connector(const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    const char *child = NULL;

    while (listing != NULL && (child = g_dir_read_name(listing)) != NULL) {
        if (g_str_has_prefix(child, BUS_PREFIX))
            return g_build_filename("/dev", child, NULL);
    }

    g_autofree char *link = g_build_filename(folder, "ddc", NULL);
    g_autofree char *target = g_file_read_link(link, NULL);
    g_autofree char *name = g_path_get_basename(target != NULL ? target : "");

    if (g_str_has_prefix(name, BUS_PREFIX))
        return g_build_filename("/dev", name, NULL);
    pc_fail(error, PC_ERROR_NOT_FOUND, "%s leads to no I2C bus; name the /dev/i2c device in the station file",
            folder);
    return NULL;
}

static gboolean
check_adapter(PcI2cDev *self, GError **error)
{
    if (ioctl(self->fd, I2C_FUNCS, &self->functions) != 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "%s is not an I2C bus; correct its path in the station file", self->path);
    if ((self->functions & I2C_FUNC_I2C) != 0)
        return TRUE;
    if ((self->functions & (I2C_FUNC_SMBUS_READ_I2C_BLOCK | I2C_FUNC_SMBUS_READ_BYTE_DATA)) == 0)
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT, "%s cannot read an EEPROM; use another adapter",
                       self->path);
    return ioctl(self->fd, I2C_SLAVE, (unsigned long)EDID_ADDRESS) == 0 ||
           pc_fail(
               error, PC_ERROR_BUSY,
               "a kernel driver holds address 0x50 on %s; see that this is the panel's bus, then unbind it",
               self->path);
}

PcI2cDev *
pc_i2c_dev_open(const char *address, GError **error)
{
    g_autoptr(PcI2cDev) self = g_new0(PcI2cDev, 1);

    self->fd = -1;
    self->path = g_file_test(address, G_FILE_TEST_IS_DIR) ? pc_i2c_dev_of_connector(address, error)
                                                          : g_strdup(address);
    if (self->path == NULL)
        return NULL;
    if (access(self->path, F_OK) != 0 && errno == ENOENT) {
        pc_fail(error, PC_ERROR_NOT_FOUND,
                "%s is not there; load the i2c-dev module, or correct the path in the station file",
                self->path);
        return NULL;
    }
    self->fd = pc_device_open(self->path, GROUP, error);
    return self->fd >= 0 && check_adapter(self, error) ? g_steal_pointer(&self) : NULL;
}

void
pc_i2c_dev_free(PcI2cDev *self)
{
    if (self->fd >= 0)
        close(self->fd);
    g_free(self->path);
    g_free(self);
}

const char *
pc_i2c_dev_path(const PcI2cDev *self)
{
    return self->path;
}

/* Returns 0 or an errno value. Segment 0 is not announced, as that upsets some displays. */
static int
read_by_i2c(const PcI2cDev *self, guint8 segment, guint8 offset, guint8 *bytes)
{
    struct i2c_msg messages[] = {
        {.addr = SEGMENT_ADDRESS, .len = 1, .buf = &segment},
        {.addr = EDID_ADDRESS, .len = 1, .buf = &offset},
        {.addr = EDID_ADDRESS, .flags = I2C_M_RD, .len = PC_I2C_BLOCK_BYTES, .buf = bytes},
    };
    const guint skipped = segment == 0 ? 1 : 0;
    struct i2c_rdwr_ioctl_data transfer = {messages + skipped, (guint)G_N_ELEMENTS(messages) - skipped};
    const int done = ioctl(self->fd, I2C_RDWR, &transfer);

    if (done < 0)
        return errno;
    return done == (int)transfer.nmsgs ? 0 : EREMOTEIO;
}

/* Returns 0 or an errno value. */
static int
read_by_smbus(const PcI2cDev *self, guint8 offset, guint8 *bytes)
{
    const gboolean in_pieces = (self->functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK) != 0;
    const guint8 step = in_pieces ? I2C_SMBUS_BLOCK_MAX : 1;

    for (guint done = 0; done < PC_I2C_BLOCK_BYTES; done += step) {
        union i2c_smbus_data data = {.block = {step}};
        struct i2c_smbus_ioctl_data transfer = {
            .read_write = I2C_SMBUS_READ,
            .command = (guint8)(offset + done),
            .size = in_pieces ? I2C_SMBUS_I2C_BLOCK_DATA : I2C_SMBUS_BYTE_DATA,
            .data = &data,
        };

        if (ioctl(self->fd, I2C_SMBUS, &transfer) != 0)
            return errno;
        if (in_pieces && data.block[0] != step)
            return EPROTO;
        memcpy(bytes + done, in_pieces ? data.block + 1 : &data.byte, step);
    }
    return 0;
}

/* Adapters differ in how they report a missing acknowledgement. Over AUX, silence is a time-out. */
static gboolean
means_no_answer(int cause)
{
    return cause == ENXIO || cause == EREMOTEIO || cause == EIO || cause == ETIMEDOUT;
}

gboolean
pc_i2c_dev_read_edid_block(PcI2cDev *self, guint8 block, guint8 bytes[PC_I2C_BLOCK_BYTES], GError **error)
{
    const gboolean is_smbus = (self->functions & I2C_FUNC_I2C) == 0;
    const guint8 segment = block / BLOCKS_PER_SEGMENT;
    const guint8 offset = (guint8)(block % BLOCKS_PER_SEGMENT * PC_I2C_BLOCK_BYTES);
    int cause = 0;

    if (is_smbus && segment > 0)
        return pc_fail(error, PC_ERROR_REFUSED,
                       "%s speaks only SMBus, which reaches 256 bytes of an EDID; use a full I2C adapter",
                       self->path);
    for (int try = 0; try < MAX_TRIES; try++) {
        cause = is_smbus ? read_by_smbus(self, offset, bytes) : read_by_i2c(self, segment, offset, bytes);
        if (cause == 0)
            return TRUE;
    }
    if (means_no_answer(cause))
        return pc_fail(error, PC_ERROR_NO_ANSWER, "nothing answers at 0x50 on %s (%s)", self->path,
                       g_strerror(cause));
    return pc_fail_errno(error, cause, "cannot read from %s", self->path);
}
