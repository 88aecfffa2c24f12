/* Photos are kept as they came, and never decoded here. */
#include "defect.h"
#include "text-file.h"

#include <string.h>

static gboolean
begins_with(GBytes *data, const char *signature)
{
    gsize length = 0;
    const void *bytes = g_bytes_get_data(data, &length);

    return length > strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

const char *
pc_photo_media_type(GBytes *data)
{
    if (begins_with(data, "\x89PNG\r\n\x1a\n"))
        return "image/png";
    return begins_with(data, "\xff\xd8\xff") ? "image/jpeg" : NULL;
}

GBytes *
pc_photo_read(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);

    /* A pipe would hold up the run, with the panel powered and unwatched. */
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        pc_fail(error, PC_ERROR_INVALID, "%s is not a file; give the path of a photo", name);
        return NULL;
    }

    g_autoptr(GBytes) data = pc_file_read(path, PC_PHOTO_MAX_BYTES, error);
    if (data != NULL && pc_photo_media_type(data) == NULL) {
        pc_fail(error, PC_ERROR_INVALID, "%s is neither PNG nor JPEG; save the photo as one of those", name);
        return NULL;
    }
    return g_steal_pointer(&data);
}

static void
photo_free(gpointer data)
{
    PcPhoto *photo = data;

    g_free(photo->name);
    g_free(photo->picture);
    g_bytes_unref(photo->data);
    g_free(photo);
}

GPtrArray *
pc_photos_new(void)
{
    return g_ptr_array_new_with_free_func(photo_free);
}

void
pc_photos_add(GPtrArray *photos, const char *name, const char *picture, GBytes *data)
{
    const PcPhoto photo = {g_strdup(name), g_strdup(picture), g_bytes_ref(data)};

    g_ptr_array_add(photos, g_memdup2(&photo, sizeof photo));
}
