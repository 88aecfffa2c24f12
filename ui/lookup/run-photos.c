#include "run-photos.h"

#include "controls.h"
#include "output.h"
#include "words.h"

#define SHOWN_PX 1280
#define HEIGHT_PX 260

typedef struct {
    GBytes *data;
    char *name;
    GtkWidget *picture;
    GtkWidget *status;
    GCancellable *decoding;
    GtkFileChooserNative *chooser;
} Photo;

static void
on_decoded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkPixbuf) pixbuf = gdk_pixbuf_new_from_stream_finish(result, &error);
    const Photo *self = data;

    /* Its widget is gone then. */
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    if (pixbuf == NULL) {
        gtk_label_set_text(GTK_LABEL(self->status), _("This photo cannot be shown."));
        return;
    }

    g_autoptr(GdkPixbuf) upright = gdk_pixbuf_apply_embedded_orientation(pixbuf);
    gtk_picture_set_pixbuf(GTK_PICTURE(self->picture), upright);
}

/* Only once it is looked at, since a photo takes longer than the rest of a run. */
static void
decode(Photo *self)
{
    if (self->decoding != NULL)
        return;

    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(self->data);
    self->decoding = g_cancellable_new();
    gdk_pixbuf_new_from_stream_at_scale_async(stream, SHOWN_PX, SHOWN_PX, TRUE, self->decoding, on_decoded,
                                              self);
}

static gboolean
save(GBytes *data, const char *path, GError **error)
{
    g_autoptr(PcOutput) output = pc_output_open(path, "", error);

    if (output == NULL)
        return FALSE;
    g_string_append_len(pc_output_buffer(output), g_bytes_get_data(data, NULL),
                        (gssize)g_bytes_get_size(data));
    return pc_output_commit(output, error);
}

static void
on_chosen(GtkNativeDialog *dialog, int response, Photo *self)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;
    g_autoptr(GError) error = NULL;

    if (file == NULL)
        return;
    if (g_file_peek_path(file) == NULL)
        gtk_label_set_text(GTK_LABEL(self->status), _("Choose a place on a disk or a mounted share."));
    else
        gtk_label_set_text(GTK_LABEL(self->status), save(self->data, g_file_peek_path(file), &error)
                                                        ? _("The photo is saved.")
                                                        : error->message);
}

static void
choose(Photo *self)
{
    if (self->chooser != NULL)
        return;
    self->chooser =
        gtk_file_chooser_native_new(_("Save the photo"), GTK_WINDOW(gtk_widget_get_root(self->picture)),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), self->name);
    g_signal_connect(self->chooser, "response", G_CALLBACK(on_chosen), self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
photo_free(gpointer data)
{
    Photo *self = data;

    if (self->chooser != NULL)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
    g_cancellable_cancel(self->decoding);
    g_clear_object(&self->decoding);
    g_bytes_unref(self->data);
    g_free(self->name);
    g_free(self);
}

static void
add_photo(gpointer item, gpointer list)
{
    const PcPhoto *photo = item;
    Photo *self = g_new0(Photo, 1);
    g_autofree char *caption = g_strdup_printf("%s (%s)", photo->name, pc_words_finding(photo->picture));
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *button = gtk_button_new_with_label(_("Export"));

    self->data = g_bytes_ref(photo->data);
    self->name = g_path_get_basename(photo->name);
    self->picture = g_object_new(GTK_TYPE_PICTURE, "name", "lookup-photo", "alternative-text", caption,
                                 "height-request", HEIGHT_PX, NULL);
    self->status = g_object_new(GTK_TYPE_LABEL, "name", "lookup-photo-status", "label", caption, "hexpand",
                                TRUE, "xalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    g_object_set_data_full(G_OBJECT(self->picture), "photo", self, photo_free);
    g_signal_connect_swapped(self->picture, "map", G_CALLBACK(decode), self);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(choose), self);
    gtk_box_append(GTK_BOX(row), self->status);
    gtk_box_append(GTK_BOX(row), pc_lookup_name_control(button, "lookup-photo-save", _("Export")));
    gtk_box_append(list, row);
    gtk_box_append(list, self->picture);
}

GtkWidget *
pc_run_photos_new(const PcRecord *record)
{
    GtkWidget *list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);

    g_ptr_array_foreach(record->photos, add_photo, list);
    return list;
}
