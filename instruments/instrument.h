/* What all instruments share: settings from the station file, a link that opens on demand and again after
 * a fault, and an identity for the record. */
#pragma once

#include "certificate.h"
#include "host.h"
#include "ini.h"

typedef enum {
    PC_ROLE_FIXTURE,
    PC_ROLE_SUPPLY,
    PC_ROLE_SCOPE,
    PC_ROLE_EDID,
    PC_ROLE_PATTERN,
    PC_ROLE_COLORIMETER,
    PC_ROLE_STAGE,
    PC_ROLE_CLIMATE,
    PC_N_ROLES,
} PcRole;

#define PC_ROLE_BIT(role) (1U << (role))

typedef struct PcInstrument PcInstrument;

/* One make of instrument. Its struct begins with its role's struct, which begins with PcInstrument. */
typedef struct {
    const char *name; /* as `driver=` spells it */
    gsize size;
    /* TRUE: the group needs `port`, may override @line, and the stream is open before @connect runs. */
    gboolean has_port;
    PcLineSettings line;
    /* Reads the make's own keys, and opens nothing. Nullable. */
    void (*configure)(PcInstrument *self, PcIni *ini, const char *group);
    /* Checks who answers and sets the identity. It switches no output on or off. */
    gboolean (*connect)(PcInstrument *self, GCancellable *cancellable, GError **error);
    /* Undoes @connect, even a failed one. It may say goodbye only if @in_step, and never waits long.
     * Nullable. */
    void (*disconnect)(PcInstrument *self, gboolean in_step);
    /* Frees what @configure made. Nullable. */
    void (*clear)(PcInstrument *self);
    const void *ops;     /* the role's table of operations */
    const void *variant; /* for makes that share code: their row of a table */
} PcDriver;

typedef struct {
    const char *name;               /* its group in the station file */
    const PcDriver *const *drivers; /* NULL-terminated */
    /* The keys that every make of the role has. Both nullable. */
    void (*configure)(PcInstrument *self, PcIni *ini, const char *group);
    void (*clear)(PcInstrument *self);
} PcRoleClass;

struct PcInstrument {
    const PcRoleClass *role;
    const PcDriver *driver;
    PcHost *host;
    char *port;
    PcLineSettings line;
    PcStream *stream;
    char *identity; /* maker, model, serial and firmware, as far as it tells; NULL until first connected */
    PcCertificate certificate;
    gboolean connected;
    gboolean busy;   /* an operation is under way, so the clock's watch must leave it alone */
    gboolean failed; /* its last operation failed */
    GError *fault;   /* why, while @failed */
};

/* Reads the role's group. Faults go to @ini; NULL if the group names no known driver. */
PcInstrument *pc_instrument_new(const PcRoleClass *role, PcHost *host, PcIni *ini);
void pc_instrument_free(PcInstrument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcInstrument, pc_instrument_free)

/* Does nothing if already connected. */
gboolean pc_instrument_connect(PcInstrument *self, GCancellable *cancellable, GError **error);
void pc_instrument_disconnect(PcInstrument *self);
void pc_instrument_set_identity(PcInstrument *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Whether its last operation failed without a wait. An order to switch off is then given once more, which
 * keeps the panel's sequence; after a time-out that would only keep the panel on. */
gboolean pc_instrument_failed_at_once(const PcInstrument *self);

/* Each public function of a role is written
 *
 *     g_autoptr(GError) fault = NULL;
 *     const gboolean ok = pc_instrument_begin(base, cancellable, &fault) && ops->verb(..., &fault);
 *     return pc_instrument_end(base, ok, g_steal_pointer(&fault), error);
 *
 * begin connects if need be. end names the instrument in @fault (transfer full), and drops a link that may
 * be out of step, so that a late reply is never taken for the next one. */
gboolean pc_instrument_begin(PcInstrument *self, GCancellable *cancellable, GError **error);
gboolean pc_instrument_end(PcInstrument *self, gboolean ok, GError *fault, GError **error);
