/* A good path by nearest neighbour and 2-opt, then branch and bound to find or prove the shortest. */
#include "route.h"

#include <math.h>
#include <string.h>

/* Grids are full of ties. Paths closer than this count as equal, so that rounding cannot prolong a search. */
#define TIE_MM 1e-6
#define MAX_NODES (PC_ROUTE_MAX_EXACT_POINTS + 1)

static double
distance_mm(PcPoint a, PcPoint b)
{
    return sqrt((a.x_mm - b.x_mm) * (a.x_mm - b.x_mm) + (a.y_mm - b.y_mm) * (a.y_mm - b.y_mm));
}

static void
reverse(guint *order, guint first, guint last)
{
    for (; first < last; first++, last--) {
        guint kept = order[first];
        order[first] = order[last];
        order[last] = kept;
    }
}

static void
go_to_nearest(PcPoint start, const PcPoint *points, guint count, guint *order)
{
    for (guint i = 0; i < count; i++)
        order[i] = i;
    for (guint i = 0; i < count; i++) {
        PcPoint here = i > 0 ? points[order[i - 1]] : start;
        guint nearest = i;
        for (guint j = i + 1; j < count; j++) {
            if (distance_mm(here, points[order[j]]) < distance_mm(here, points[order[nearest]]) - TIE_MM)
                nearest = j;
        }
        reverse(order, i, nearest);
    }
}

/* Reverses every stretch that is shorter backwards. TRUE if there was one. */
static gboolean
untangle(PcPoint start, const PcPoint *points, guint count, guint *order)
{
    gboolean changed = FALSE;
    for (guint i = 0; i < count; i++) {
        PcPoint before = i > 0 ? points[order[i - 1]] : start;
        for (guint j = i + 1; j < count; j++) {
            PcPoint first = points[order[i]];
            PcPoint last = points[order[j]];
            double gain_mm = distance_mm(before, first) - distance_mm(before, last);
            if (j + 1 < count)
                gain_mm += distance_mm(last, points[order[j + 1]]) - distance_mm(first, points[order[j + 1]]);
            if (gain_mm > TIE_MM) {
                reverse(order, i, j);
                changed = TRUE;
            }
        }
    }
    return changed;
}

/* Nodes are the points, then the start. A set of points is a bit mask. */
typedef struct {
    guint count;
    double leg_mm[MAX_NODES][MAX_NODES];
    double *tree_mm; /* by set; 0 until known */
    guint path[MAX_NODES];
    guint *best;
    double best_mm;
} Search;

static guint
lowest_member(guint set)
{
    return (guint)__builtin_ctz(set);
}

/* No path through a set is shorter than its minimum spanning tree (Prim's method). */
static double
spanning_tree_mm(Search *self, guint set)
{
    if (self->tree_mm[set] > 0)
        return self->tree_mm[set];

    double gap_mm[MAX_NODES];
    double total_mm = 0;
    guint joined = lowest_member(set);
    memcpy(gap_mm, self->leg_mm[joined], sizeof gap_mm);
    for (guint outside = set & (set - 1); outside != 0; outside &= ~(1U << joined)) {
        const double *from_joined_mm = self->leg_mm[joined];
        double least_mm = INFINITY;
        for (guint rest = outside; rest != 0; rest &= rest - 1) {
            guint node = lowest_member(rest);
            gap_mm[node] = MIN(gap_mm[node], from_joined_mm[node]);
            if (gap_mm[node] < least_mm) {
                least_mm = gap_mm[node];
                joined = node;
            }
        }
        total_mm += least_mm;
    }
    return self->tree_mm[set] = total_mm;
}

/* TRUE if, with @next appended, the path would reach it sooner with a stretch reversed. */
static gboolean
is_tangled(const Search *self, guint depth, guint next)
{
    const double *from_last_mm = self->leg_mm[self->path[depth]];
    for (guint i = 0; i + 1 < depth; i++) {
        guint before = self->path[i];
        guint first = self->path[i + 1];
        if (from_last_mm[before] + self->leg_mm[first][next] <
            self->leg_mm[before][first] + from_last_mm[next] - TIE_MM)
            return TRUE;
    }
    return FALSE;
}

static void
extend(Search *self, guint depth, guint unvisited, double length_mm)
{
    if (unvisited == 0) {
        self->best_mm = length_mm;
        memcpy(self->best, self->path + 1, self->count * sizeof(guint));
        return;
    }
    double tree_mm = spanning_tree_mm(self, unvisited);
    for (guint rest = unvisited; rest != 0; rest &= rest - 1) {
        guint next = lowest_member(rest);
        double reached_mm = length_mm + self->leg_mm[self->path[depth]][next];
        if (reached_mm + tree_mm < self->best_mm - TIE_MM && !is_tangled(self, depth, next)) {
            self->path[depth + 1] = next;
            extend(self, depth + 1, unvisited & ~(1U << next), reached_mm);
        }
    }
}

static void
find_shortest(PcPoint start, const PcPoint *points, guint count, guint *order)
{
    g_autofree double *tree_mm = g_new0(double, 1U << count);
    Search search = {.count = count, .tree_mm = tree_mm, .path = {count}, .best = order};
    for (guint i = 1; i <= count; i++) {
        for (guint j = 0; j < i; j++) {
            search.leg_mm[i][j] = search.leg_mm[j][i] = distance_mm(i < count ? points[i] : start, points[j]);
            if (!isfinite(search.leg_mm[i][j]))
                return;
        }
    }
    for (guint i = 0; i < count; i++)
        search.best_mm += search.leg_mm[i > 0 ? order[i - 1] : count][order[i]];
    extend(&search, 0, (1U << count) - 1, 0);
}

void
pc_route_shortest(PcPoint start, const PcPoint *points, guint count, guint *order)
{
    go_to_nearest(start, points, count, order);
    for (guint pass = 0; pass < count; pass++) {
        if (!untangle(start, points, count, order))
            break;
    }
    if (count > 1 && count <= PC_ROUTE_MAX_EXACT_POINTS)
        find_shortest(start, points, count, order);
}
