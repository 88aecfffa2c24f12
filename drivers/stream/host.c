#include "host.h"

#include "serial.h"
#include "tcp.h"

#include <string.h>

#define TCP_PREFIX "tcp://"
#define SIM_PREFIX "sim://"

gboolean
pc_address_is_remote(const char *address)
{
    return g_str_has_prefix(address, TCP_PREFIX) || g_str_has_prefix(address, SIM_PREFIX);
}

/* Returns (transfer full): a "tcp://" address that has a host, a port and nothing else; or NULL. */
static GUri *
parse_tcp(const char *address)
{
    g_autoptr(GUri) uri =
        strpbrk(address, " \t@?#") == NULL ? g_uri_parse(address, G_URI_FLAGS_NONE, NULL) : NULL;

    if (uri == NULL || *g_uri_get_host(uri) == '\0' || g_uri_get_port(uri) <= 0 ||
        *g_uri_get_path(uri) != '\0')
        return NULL;
    return g_steal_pointer(&uri);
}

const char *
pc_address_fault(const char *address)
{
    if (g_str_has_prefix(address, TCP_PREFIX)) {
        g_autoptr(GUri) uri = parse_tcp(address);

        return uri != NULL ? NULL : "write a network address as tcp://HOST:PORT, with a port from 1 to 65535";
    }
    if (g_str_has_prefix(address, SIM_PREFIX))
        return address[strlen(SIM_PREFIX)] != '\0' ? NULL : "write a simulated instrument as sim://NAME";
    return g_path_is_absolute(address) ? NULL : "give the device's full path, or tcp://HOST:PORT";
}

static PcStream *
open_simulated(PcHost *self, const char *address, GError **error)
{
    if (self->open_simulated != NULL)
        return self->open_simulated(self->simulated_data, address + strlen(SIM_PREFIX), error);
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "%s exists only on the simulated bench; use --sim, or give a real address", address);
    return NULL;
}

static PcStream *
open_tcp(PcHost *self, const char *address, GCancellable *cancellable, GError **error)
{
    g_autoptr(GUri) uri = parse_tcp(address);

    return pc_tcp_open(self->clock, g_uri_get_host(uri), (guint16)g_uri_get_port(uri), cancellable, error);
}

static PcStream *
open_any(PcHost *self, const char *address, const PcLineSettings *line, GCancellable *cancellable,
         GError **error)
{
    if (g_str_has_prefix(address, SIM_PREFIX))
        return open_simulated(self, address, error);
    if (g_str_has_prefix(address, TCP_PREFIX))
        return open_tcp(self, address, cancellable, error);
    return pc_serial_open(self->clock, address, line, error);
}

static gboolean
ask_to_open(PcHost *self, const char *address, const PcLineSettings *line)
{
    if (pc_address_is_remote(address))
        return pc_tape_ask(self->tape, "%s open", address);
    return pc_tape_ask(self->tape, "%s open %d %d%c%d%s", address, line->baud, line->data_bits,
                       "NEO"[line->parity], line -> stop_bits, line -> rts_cts ? " rts-cts" : "");
}

PcStream *
pc_host_open_stream(PcHost *self, const char *address, const PcLineSettings *line, GCancellable *cancellable,
                    GError **error)
{
    const char *fault = pc_address_fault(address);

    if (fault != NULL) {
        pc_fail(error, PC_ERROR_INVALID, "\"%s\" is not an address; %s", address, fault);
        return NULL;
    }
    if (!pc_check_cancelled(cancellable, error))
        return NULL;

    g_autoptr(GError) failure = NULL;
    PcStream *stream =
        ask_to_open(self, address, line) ? open_any(self, address, line, cancellable, &failure) : NULL;

    return pc_tape_answer_stream(self->tape, address, stream, &failure, error);
}
