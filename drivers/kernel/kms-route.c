#include "kms-route.h"

#include <errno.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModeRes, drmModeFreeResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModeCrtc, drmModeFreeCrtc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModeEncoder, drmModeFreeEncoder)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModeObjectProperties, drmModeFreeObjectProperties)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(drmModePropertyRes, drmModeFreeProperty)

guint32
pc_kms_find_connector(int fd, const char *path, const char *name, GError **error)
{
    g_autoptr(drmModeRes) card = drmModeGetResources(fd);
    g_autoptr(GString) known = g_string_new(NULL);

    for (int i = 0; card != NULL && i < card->count_connectors; i++) {
        g_autoptr(drmModeConnector) connector = drmModeGetConnectorCurrent(fd, card->connectors[i]);

        if (connector == NULL)
            continue;

        const char *type = drmModeGetConnectorTypeName(connector->connector_type);
        g_autofree char *candidate =
            g_strdup_printf("%s-%u", type != NULL ? type : "Unknown", connector->connector_type_id);

        if (g_ascii_strcasecmp(candidate, name) == 0)
            return connector->connector_id;
        g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", candidate);
    }
    if (known->len == 0)
        pc_fail(error, PC_ERROR_NOT_FOUND, "%s has no connectors; name another /dev/dri/card device", path);
    else
        pc_fail(error, PC_ERROR_NOT_FOUND, "%s has no connector %s; choose from %s", path, name, known->str);
    return 0;
}

/* 0 if no CRTC feeds the connector. */
static guint32
crtc_of(int fd, guint32 connector_id)
{
    g_autoptr(drmModeConnector) connector = drmModeGetConnectorCurrent(fd, connector_id);

    if (connector == NULL || connector->encoder_id == 0)
        return 0;

    g_autoptr(drmModeEncoder) encoder = drmModeGetEncoder(fd, connector->encoder_id);

    return encoder != NULL ? encoder->crtc_id : 0;
}

/* Returns (transfer full): the ids of the connectors, but for @connector_id, that @crtc_id feeds. */
static GArray *
others_on(int fd, const drmModeRes *card, guint32 crtc_id, guint32 connector_id)
{
    GArray *others = g_array_new(FALSE, FALSE, sizeof(guint32));

    for (int i = 0; i < card->count_connectors; i++) {
        if (card->connectors[i] != connector_id && crtc_of(fd, card->connectors[i]) == crtc_id)
            g_array_append_val(others, card->connectors[i]);
    }
    return others;
}

guint32
pc_kms_choose_crtc(int fd, const drmModeConnector *connector)
{
    g_autoptr(drmModeRes) card = drmModeGetResources(fd);
    const guint32 usable = drmModeConnectorGetPossibleCrtcs(fd, connector);

    for (int i = 0; card != NULL && i < MIN(card->count_crtcs, 32); i++) {
        g_autoptr(GArray) others = others_on(fd, card, card->crtcs[i], connector->connector_id);

        if ((usable & (1U << i)) != 0 && others->len == 0)
            return card->crtcs[i];
    }
    return 0;
}

static gboolean
choose_offered_mode(const drmModeConnector *connector, const PcVideoMode *wanted, drmModeModeInfo *mode)
{
    /* The kernel lists the display's preferred mode first. */
    for (int i = 0; i < connector->count_modes; i++) {
        const drmModeModeInfo *offer = &connector->modes[i];

        if (offer->hdisplay == wanted->horizontal.active && offer->vdisplay == wanted->vertical.active &&
            (offer->flags & DRM_MODE_FLAG_INTERLACE) == 0) {
            *mode = *offer;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean
pc_kms_choose_mode(const drmModeConnector *connector, const PcVideoMode *wanted, drmModeModeInfo *mode)
{
    const PcVideoAxis *h = &wanted->horizontal;
    const PcVideoAxis *v = &wanted->vertical;

    if (wanted->pixel_clock_khz == 0)
        return choose_offered_mode(connector, wanted, mode);
    *mode = (drmModeModeInfo){
        .clock = (guint32)wanted->pixel_clock_khz,
        .hdisplay = (guint16)h->active,
        .hsync_start = (guint16)(h->active + h->front_porch),
        .hsync_end = (guint16)(h->active + h->front_porch + h->sync_width),
        .htotal = (guint16)h->total,
        .vdisplay = (guint16)v->active,
        .vsync_start = (guint16)(v->active + v->front_porch),
        .vsync_end = (guint16)(v->active + v->front_porch + v->sync_width),
        .vtotal = (guint16)v->total,
        .flags = (h->positive_sync ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
                 (v->positive_sync ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC),
        .type = DRM_MODE_TYPE_USERDEF,
    };
    g_snprintf(mode->name, sizeof mode->name, "%dx%d", h->active, v->active);
    return TRUE;
}

/* Returns (transfer full): NULL if the object has no such property. */
static drmModePropertyRes *
find_property(int fd, guint32 object_id, const char *name, guint64 *value)
{
    g_autoptr(drmModeObjectProperties) all = drmModeObjectGetProperties(fd, object_id, DRM_MODE_OBJECT_ANY);

    for (guint i = 0; all != NULL && i < all->count_props; i++) {
        g_autoptr(drmModePropertyRes) property = drmModeGetProperty(fd, all->props[i]);

        if (property != NULL && g_str_equal(property->name, name)) {
            *value = all->prop_values[i];
            return g_steal_pointer(&property);
        }
    }
    return NULL;
}

/* Sets the property, where there is one, to the entry called @choice, or to 0 if that is NULL. */
static gboolean
reset_property(int fd, guint32 object_id, const char *name, const char *choice, GError **error)
{
    guint64 present = 0;
    guint64 wanted = 0;
    g_autoptr(drmModePropertyRes) property = find_property(fd, object_id, name, &present);

    if (property == NULL)
        return TRUE;
    for (int i = 0; i < property->count_enums; i++) {
        if (g_strcmp0(property->enums[i].name, choice) == 0)
            wanted = property->enums[i].value;
    }
    return present == wanted ||
           drmModeObjectSetProperty(fd, object_id, DRM_MODE_OBJECT_ANY, property->prop_id, wanted) == 0 ||
           pc_fail_errno(error, errno, "cannot reset \"%s\", which would alter the picture", name);
}

/* For drivers that have a gamma table but no GAMMA_LUT property. */
static gboolean
reset_legacy_gamma(int fd, guint32 crtc_id, GError **error)
{
    guint64 blob_id = 0;
    g_autoptr(drmModePropertyRes) modern = find_property(fd, crtc_id, "GAMMA_LUT", &blob_id);
    g_autoptr(drmModeCrtc) crtc = drmModeGetCrtc(fd, crtc_id);

    if (modern != NULL || crtc == NULL || crtc->gamma_size < 2)
        return TRUE;

    const guint size = (guint)crtc->gamma_size;
    g_autofree guint16 *ramp = g_new(guint16, size);

    for (guint i = 0; i < size; i++)
        ramp[i] = (guint16)((guint64)i * G_MAXUINT16 / (size - 1));
    return drmModeCrtcSetGamma(fd, crtc_id, size, ramp, ramp, ramp) == 0 || errno == ENOSYS ||
           pc_fail_errno(error, errno, "cannot reset the gamma table, which would alter the picture");
}

gboolean
pc_kms_make_transparent(int fd, guint32 connector_id, guint32 crtc_id, GError **error)
{
    /* This fails only where there is no cursor. */
    drmModeSetCursor(fd, crtc_id, 0, 0, 0);
    return reset_property(fd, connector_id, "Broadcast RGB", "Full", error) &&
           reset_property(fd, connector_id, "abm level", NULL, error) &&
           reset_property(fd, crtc_id, "DEGAMMA_LUT", NULL, error) &&
           reset_property(fd, crtc_id, "CTM", NULL, error) &&
           reset_property(fd, crtc_id, "GAMMA_LUT", NULL, error) && reset_legacy_gamma(fd, crtc_id, error);
}

gboolean
pc_kms_link_has_failed(int fd, guint32 connector_id)
{
    guint64 status = 0;
    g_autoptr(drmModePropertyRes) property = find_property(fd, connector_id, "link-status", &status);

    return property != NULL && status == DRM_MODE_LINK_STATUS_BAD;
}

int
pc_kms_detach(int fd, guint32 connector_id)
{
    g_autoptr(drmModeRes) card = drmModeGetResources(fd);

    if (card == NULL)
        return errno;

    const guint32 crtc_id = crtc_of(fd, connector_id);

    if (crtc_id == 0)
        return 0;

    /* The console may have cloned the operator's screen onto this connector. */
    g_autoptr(GArray) others = others_on(fd, card, crtc_id, connector_id);
    g_autoptr(drmModeCrtc) crtc = drmModeGetCrtc(fd, crtc_id);

    if (others->len > 0 && crtc != NULL &&
        drmModeSetCrtc(fd, crtc_id, crtc->buffer_id, crtc->x, crtc->y, &g_array_index(others, guint32, 0),
                       (int)others->len, &crtc->mode) == 0)
        return 0;
    return drmModeSetCrtc(fd, crtc_id, 0, 0, 0, NULL, 0, NULL) == 0 ? 0 : errno;
}
