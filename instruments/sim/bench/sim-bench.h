/* The whole simulated bench: the world, an instrument for each role, and the station file that reaches them.
 */
#pragma once

#include "host.h"
#include "operator.h"
#include "sim-device.h"

typedef struct PcSimBench PcSimBench;

/* Embedded, on a virtual clock. */
PcSimBench *pc_sim_bench_new(void);
/* For serving: on the real clock, with instant instruments. */
PcSimBench *pc_sim_bench_new_served(void);
void pc_sim_bench_free(PcSimBench *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSimBench, pc_sim_bench_free)

PcSimWorld *pc_sim_bench_world(PcSimBench *self);
/* The host that opens this bench's "sim://" addresses. */
PcHost *pc_sim_bench_host(PcSimBench *self);

/* Lets the make with that @driver serve its role, in the station file and on the ports. */
gboolean pc_sim_bench_choose(PcSimBench *self, const char *driver, GError **error);

/* Opens a free loopback port for each instrument, served from the thread's default main context. */
gboolean pc_sim_bench_listen(PcSimBench *self, GError **error);

/* Writes each event of the world to @path from now on, as one flushed line of JSON. PC_ERROR_INVALID if the
 * file cannot be made. */
gboolean pc_sim_bench_log_to(PcSimBench *self, const char *path, GError **error);
/* FALSE once a write to the log has failed. */
gboolean pc_sim_bench_log_is_whole(const PcSimBench *self);

/* Returns (transfer full): a complete station file, with "tcp://" addresses once listening and "sim://"
 * before. Its [station] group has `format`, `name`, `simulated=true`, and `simulated_operator=ADDRESS`. */
char *pc_sim_bench_station_text(const PcSimBench *self);

/* The operator who stands at the simulated bench at @address: does each task there, and answers each
 * question truthfully. Opens nothing until asked. */
PcOperator *pc_sim_operator_new(PcHost *host, const char *address);
void pc_sim_operator_free(PcOperator *self);
