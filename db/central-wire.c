#include "central-wire.h"

/* The version, the address, the scope, the filters of runs and of the audit trail, and the local hints. */
#define FORMAT(s) "(u" s "uu(m" s "m" s "m" s "m" s "m" s "m" s "m" s "uuxx)(m" s "m" s "m" s "xx)"

GBytes *
pc_central_request_pack(const PcCentralRequest *request)
{
    const PcFilter *runs = &request->query.runs;
    const PcAuditFilter *audit = &request->query.audit;
    g_autoptr(GVariant) packed = g_variant_ref_sink(g_variant_new(
        FORMAT("s") "^as^as)", PC_CENTRAL_WIRE_VERSION, request->address, request->query.scope,
        request->query.newest, runs->run_id, runs->serial, runs->model, runs->lot, runs->serial_part,
        runs->station, runs->fact, runs->verdict, runs->purpose, runs->since_ms, runs->before_ms, audit->who,
        audit->act, audit->subject, audit->since_ms, audit->before_ms, request->serials, request->lots));

    return g_variant_get_data_as_bytes(packed);
}

GVariant *
pc_central_request_unpack(GBytes *bytes, PcCentralRequest *request)
{
    g_autoptr(GVariant) packed =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(FORMAT("s") "asas)"), bytes, FALSE));
    PcFilter *runs = &request->query.runs;
    PcAuditFilter *audit = &request->query.audit;
    guint32 version = 0;

    g_variant_get(packed, FORMAT("&s") "^a&s^a&s)", &version, &request->address, &request->query.scope,
                  &request->query.newest, &runs->run_id, &runs->serial, &runs->model, &runs->lot,
                  &runs->serial_part, &runs->station, &runs->fact, &runs->verdict, &runs->purpose,
                  &runs->since_ms, &runs->before_ms, &audit->who, &audit->act, &audit->subject,
                  &audit->since_ms, &audit->before_ms, &request->serials, &request->lots);
    return version == PC_CENTRAL_WIRE_VERSION ? g_steal_pointer(&packed) : NULL;
}
