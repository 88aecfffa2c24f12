#include "kms-card.h"

#include "device-node.h"
#include "kms-route.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#define GROUP "video"
#define BITS_PER_PIXEL 32
#define DETECT_TIMEOUT_MS 2000
#define DETECT_POLL_MS 50
#define FLIP_TIMEOUT_MS 1000

typedef struct {
    guint32 buffer_handle;
    guint32 id;
    guint32 stride_bytes;
    guint64 size_bytes;
    guint8 *pixels;
} Frame;

struct PcKmsCard {
    PcClock *clock;
    int fd;
    char *label;
    char *connector_name;
    guint32 connector_id;
    guint32 crtc_id; /* 0 while this program sends no video */
    drmModeModeInfo mode;
    Frame frames[2]; /* one is drawn while the other is shown */
    guint shown;
    gboolean flip_pending;
};

static gboolean
fail_not_master(const char *what, GError **error)
{
    return pc_fail(error, PC_ERROR_BUSY,
                   "another program is the display master of %s; stop the desktop or splash screen there, or "
                   "give the panel a graphics card of its own",
                   what);
}

static gboolean
fail_request(const PcKmsCard *self, int cause, const char *verb, GError **error)
{
    if (cause == EACCES)
        return fail_not_master(self->connector_name, error);
    return pc_fail_errno(error, cause, "cannot %s on %s", verb, self->connector_name);
}

static gboolean
take_card(PcKmsCard *self, const char *path, GError **error)
{
    drmVersion *version = drmGetVersion(self->fd);
    uint64_t has_buffers = 0;

    if (version != NULL) {
        self->label = g_strdup_printf("%s %s", version->name, self->connector_name);
        drmFreeVersion(version);
    }
    if (self->label == NULL || drmGetCap(self->fd, DRM_CAP_DUMB_BUFFER, &has_buffers) != 0 ||
        has_buffers == 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s cannot drive a display; name a /dev/dri/card device",
                       path);
    self->connector_id = pc_kms_find_connector(self->fd, path, self->connector_name, error);
    return self->connector_id != 0 &&
           (drmIsMaster(self->fd) || drmSetMaster(self->fd) == 0 || fail_not_master(path, error));
}

PcKmsCard *
pc_kms_card_open(PcClock *clock, const char *path, const char *connector, GError **error)
{
    g_autoptr(PcKmsCard) self = g_new0(PcKmsCard, 1);

    self->clock = clock;
    self->connector_name = g_strdup(connector);
    self->fd = pc_device_open(path, GROUP, error);
    return self->fd >= 0 && take_card(self, path, error) ? g_steal_pointer(&self) : NULL;
}

static void
drop_frames(PcKmsCard *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(self->frames); i++) {
        Frame *frame = &self->frames[i];

        if (frame->pixels != NULL)
            munmap(frame->pixels, frame->size_bytes);
        if (frame->id != 0)
            drmModeRmFB(self->fd, frame->id);
        if (frame->buffer_handle != 0)
            drmModeDestroyDumbBuffer(self->fd, frame->buffer_handle);
        *frame = (Frame){0};
    }
    self->crtc_id = 0;
}

void
pc_kms_card_free(PcKmsCard *self)
{
    drop_frames(self);
    if (self->fd >= 0)
        close(self->fd);
    g_free(self->label);
    g_free(self->connector_name);
    g_free(self);
}

const char *
pc_kms_card_label(const PcKmsCard *self)
{
    return self->label;
}

static gboolean
make_frame(PcKmsCard *self, Frame *frame, GError **error)
{
    const guint32 width_px = self->mode.hdisplay;
    const guint32 height_px = self->mode.vdisplay;
    guint64 map_offset = 0;

    if (drmModeCreateDumbBuffer(self->fd, width_px, height_px, BITS_PER_PIXEL, 0, &frame->buffer_handle,
                                &frame->stride_bytes, &frame->size_bytes) != 0 ||
        drmModeAddFB2(self->fd, width_px, height_px, DRM_FORMAT_XRGB8888, (guint32[4]){frame->buffer_handle},
                      (guint32[4]){frame->stride_bytes}, (guint32[4]){0}, &frame->id, 0) != 0 ||
        drmModeMapDumbBuffer(self->fd, frame->buffer_handle, &map_offset) != 0)
        return fail_request(self, errno, "make a frame", error);

    void *pixels =
        mmap(NULL, frame->size_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, (off_t)map_offset);

    if (pixels == MAP_FAILED)
        return fail_request(self, errno, "map a frame", error);
    frame->pixels = pixels;
    return TRUE;
}

/* Returns the id of the frame, which counts as the shown one from here on. */
static guint32
draw_next(PcKmsCard *self, const PcPicture *picture)
{
    self->shown = 1 - self->shown;

    const Frame *frame = &self->frames[self->shown];

    pc_picture_render(picture, frame->pixels, self->mode.hdisplay, self->mode.vdisplay, frame->stride_bytes);
    return frame->id;
}

/* Returns (transfer full). The kernel takes a moment to notice a panel that has just been powered. */
static drmModeConnector *
await_display(PcKmsCard *self, GCancellable *cancellable, GError **error)
{
    const gint64 deadline_us = pc_clock_now_us(self->clock) + PC_MS(DETECT_TIMEOUT_MS);

    do {
        g_autoptr(drmModeConnector) connector = drmModeGetConnector(self->fd, self->connector_id);

        if (connector == NULL) {
            fail_request(self, errno, "look for a display", error);
            return NULL;
        }
        if (connector->connection != DRM_MODE_DISCONNECTED)
            return g_steal_pointer(&connector);
        if (pc_clock_now_us(self->clock) >= deadline_us) {
            pc_fail(error, PC_ERROR_NO_ANSWER,
                    "%s senses no display; check the cable and the connector's name", self->connector_name);
            return NULL;
        }
    } while (pc_clock_sleep_us(self->clock, PC_MS(DETECT_POLL_MS), cancellable, error));
    return NULL;
}

static gboolean
set_mode(PcKmsCard *self, guint32 frame_id, GError **error)
{
    if (drmModeSetCrtc(self->fd, self->crtc_id, frame_id, 0, 0, &self->connector_id, 1, &self->mode) == 0)
        return TRUE;
    if (errno == EINVAL || errno == ERANGE || errno == ENOSPC)
        return pc_fail(error, PC_ERROR_REFUSED,
                       "%s does not take %ux%u at %u kHz; check the model's timing, or use another output",
                       self->connector_name, self->mode.hdisplay, self->mode.vdisplay, self->mode.clock);
    return fail_request(self, errno, "start the video", error);
}

static gboolean
check_link(const PcKmsCard *self, GError **error)
{
    return !pc_kms_link_has_failed(self->fd, self->connector_id) ||
           pc_fail(error, PC_ERROR_CONDITION,
                   "the video link on %s has failed; check the cable and the adapter", self->connector_name);
}

static gboolean
choose_route(PcKmsCard *self, const drmModeConnector *connector, const PcVideoMode *mode, GError **error)
{
    if (!pc_kms_choose_mode(connector, mode, &self->mode))
        return pc_fail(error, PC_ERROR_REFUSED, "%s offers no mode of %dx%d; give the model an approved EDID",
                       self->connector_name, mode->horizontal.active, mode->vertical.active);
    self->crtc_id = pc_kms_choose_crtc(self->fd, connector);
    return self->crtc_id != 0 ||
           pc_fail(error, PC_ERROR_BUSY, "the card has no controller left for %s; unplug another display",
                   self->connector_name);
}

gboolean
pc_kms_card_start(PcKmsCard *self, const PcVideoMode *mode, const PcPicture *picture,
                  GCancellable *cancellable, GError **error)
{
    g_autoptr(drmModeConnector) connector = await_display(self, cancellable, error);

    if (connector == NULL || !pc_kms_card_stop(self, error))
        return FALSE;
    if (choose_route(self, connector, mode, error) && make_frame(self, &self->frames[0], error) &&
        make_frame(self, &self->frames[1], error) &&
        pc_kms_make_transparent(self->fd, self->connector_id, self->crtc_id, error) &&
        set_mode(self, draw_next(self, picture), error) && check_link(self, error))
        return TRUE;
    pc_kms_card_stop(self, NULL);
    return FALSE;
}

static void
note_flip(int fd, unsigned sequence, unsigned seconds, unsigned microseconds, void *data)
{
    ((PcKmsCard *)data)->flip_pending = FALSE;
}

static gboolean
await_flip(PcKmsCard *self, GError **error)
{
    const gint64 deadline_us = pc_clock_now_us(self->clock) + PC_MS(FLIP_TIMEOUT_MS);
    drmEventContext handlers = {.version = 2, .page_flip_handler = note_flip};

    for (self->flip_pending = TRUE; self->flip_pending;) {
        if (!pc_clock_wait_fd(self->clock, self->fd, POLLIN, deadline_us, NULL, NULL) ||
            drmHandleEvent(self->fd, &handlers) != 0)
            return pc_fail(error, PC_ERROR_TIMEOUT, "%s did not show the picture; check the cable",
                           self->connector_name);
    }
    return TRUE;
}

gboolean
pc_kms_card_show(PcKmsCard *self, const PcPicture *picture, GError **error)
{
    if (self->crtc_id == 0)
        return pc_fail(error, PC_ERROR_CONDITION, "the video on %s is off", self->connector_name);

    const guint32 frame_id = draw_next(self, picture);

    /* Some drivers cannot flip; setting the same mode again changes the frame on those. */
    if (drmModePageFlip(self->fd, self->crtc_id, frame_id, DRM_MODE_PAGE_FLIP_EVENT, self) != 0)
        return set_mode(self, frame_id, error) && check_link(self, error);
    return await_flip(self, error) && check_link(self, error);
}

gboolean
pc_kms_card_stop(PcKmsCard *self, GError **error)
{
    const int cause = pc_kms_detach(self->fd, self->connector_id);

    drop_frames(self);
    return cause == 0 || fail_request(self, cause, "stop the video", error);
}
