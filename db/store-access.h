/* Who may do what, and the audit trail. */
#pragma once

#include "store.h"

/* Whether any engineer is enrolled. Until then, everybody may do everything. */
gboolean pc_store_has_engineers(PcStore *self, gboolean *has, GError **error);
/* TRUE if no engineer is enrolled, or if @pin is @name's; both are nullable. Takes a moment, on purpose.
 * A wrong name or PIN is PC_ERROR_PERMISSION, and a try that comes too soon after several is PC_ERROR_BUSY.
 * It writes, so call it outside a transaction. */
gboolean pc_store_authorise(PcStore *self, const char *name, const char *pin, GError **error);

/* Adds to the trail, within the caller's transaction if there is one. @act is a stable word, such as
 * "disposition"; @who and @detail are nullable. */
gboolean pc_store_audit(PcStore *self, const char *who, const char *act, const char *subject,
                        const char *detail, GError **error);

#define PC_PIN_MIN_DIGITS 4
#define PC_PIN_MAX_DIGITS 32

/* Wipes and frees a PIN (nullable). */
void pc_pin_free(char *pin);
typedef char PcPin;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcPin, pc_pin_free)

/* Whether @pin will do as a new one. */
gboolean pc_pin_check(const char *pin, GError **error);

typedef struct {
    char *name;
    gint64 enrolled_ms;
    gint64 wait_s; /* until the next try is taken */
} PcEngineer;

/* Returns (transfer full): PcEngineer, by name. */
GPtrArray *pc_store_engineers(PcStore *self, GError **error);
/* @by has passed pc_store_authorise(); it is NULL only while nobody is enrolled. Both are audited. */
gboolean pc_store_add_engineer(PcStore *self, const char *by, const char *name, const char *pin,
                               GError **error);
/* A NULL @name removes everybody, and is the only way to remove the last. */
gboolean pc_store_remove_engineer(PcStore *self, const char *by, const char *name, GError **error);

typedef struct {
    const char *id;
    gint64 at_ms;
    const char *who; /* nullable, as are the subject and the detail */
    const char *act;
    const char *subject;
    const char *detail;
} PcAuditEntry;

/* Each part that is NULL or 0 lets every entry through. Texts match whole, in either case of A to Z. */
typedef struct {
    const char *who;
    const char *act;
    const char *subject;
    gint64 since_ms;
    gint64 before_ms;
} PcAuditFilter;

typedef void (*PcAuditFunc)(const PcAuditEntry *entry, gpointer data);

/* In the order of writing. */
gboolean pc_store_foreach_audit(PcStore *self, const PcAuditFilter *filter, PcAuditFunc func, gpointer data,
                                GError **error);
