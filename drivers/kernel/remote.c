#include "remote.h"

#include "text-file.h"

#include <string.h>

#define REPLY_TIMEOUT_MS 2000

static gboolean
fail_garbled(const char *request, const char *reply, GError **error)
{
    g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

    return pc_fail(error, PC_ERROR_GARBLED, "\"%s\" is no reply to \"%s\"", excerpt, request);
}

char *
pc_remote_ask(PcStream *stream, const char *request, GCancellable *cancellable, GError **error)
{
    g_autofree char *reply = NULL;

    if (!pc_stream_write_line(stream, request, "\n", cancellable, error))
        return NULL;
    reply =
        pc_stream_read_line(stream, '\n', pc_stream_deadline(stream, REPLY_TIMEOUT_MS), cancellable, error);
    if (reply == NULL)
        return NULL;
    if (strcmp(reply, "ok") == 0 || strncmp(reply, "ok ", strlen("ok ")) == 0) {
        const char *value = reply + strlen("ok") + (reply[strlen("ok")] == ' ');

        memmove(reply, value, strlen(value) + 1);
        return g_steal_pointer(&reply);
    }

    if (g_str_equal(reply, "nack"))
        pc_fail(error, PC_ERROR_NO_ANSWER, "nothing acknowledged \"%s\"", request);
    else if (g_str_has_prefix(reply, "error "))
        pc_fail(error, PC_ERROR_REFUSED, "\"%s\" was refused: %s", request, reply + strlen("error "));
    else
        fail_garbled(request, reply, error);
    return NULL;
}

gboolean
pc_remote_tell(PcStream *stream, const char *request, GCancellable *cancellable, GError **error)
{
    g_autofree char *value = pc_remote_ask(stream, request, cancellable, error);

    return value != NULL && (*value == '\0' || fail_garbled(request, value, error));
}

gboolean
pc_remote_ask_level(PcStream *stream, const char *request, gboolean *high, GCancellable *cancellable,
                    GError **error)
{
    g_autofree char *value = pc_remote_ask(stream, request, cancellable, error);

    if (value == NULL)
        return FALSE;
    if (!g_str_equal(value, "0") && !g_str_equal(value, "1"))
        return fail_garbled(request, value, error);
    *high = *value == '1';
    return TRUE;
}

gboolean
pc_remote_ask_bytes(PcStream *stream, const char *request, guint8 *bytes, gsize length,
                    GCancellable *cancellable, GError **error)
{
    g_autofree char *value = pc_remote_ask(stream, request, cancellable, error);

    if (value == NULL)
        return FALSE;
    if (strlen(value) != 2 * length || strspn(value, "0123456789ABCDEFabcdef") != 2 * length)
        return fail_garbled(request, value, error);
    for (gsize i = 0; i < length; i++)
        bytes[i] = (guint8)(16 * g_ascii_xdigit_value(value[2 * i]) + g_ascii_xdigit_value(value[2 * i + 1]));
    return TRUE;
}
