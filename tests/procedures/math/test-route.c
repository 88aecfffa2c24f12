#include "route.h"
#include "support.h"

#include <math.h>

#define MAX_POINTS 100

static double
leg_mm(PcPoint a, PcPoint b)
{
    return hypot(a.x_mm - b.x_mm, a.y_mm - b.y_mm);
}

/* Also checks that each point is visited once. */
static double
route_mm(PcPoint start, const PcPoint *points, guint count)
{
    guint order[MAX_POINTS];
    gboolean visited[MAX_POINTS] = {0};
    double length_mm = 0;
    pc_route_shortest(start, points, count, order);
    for (guint i = 0; i < count; i++) {
        g_assert_cmpuint(order[i], <, count);
        g_assert_false(visited[order[i]]);
        visited[order[i]] = TRUE;
        length_mm += leg_mm(i > 0 ? points[order[i - 1]] : start, points[order[i]]);
    }
    return length_mm;
}

/* Tries every order. @known (nullable) remembers each state, which brings 13 points within reach. */
static double
brute_force_mm(PcPoint here, const PcPoint *points, guint count, guint visited, double *known)
{
    double best_mm = visited + 1 == 1U << count ? 0 : INFINITY;
    for (guint i = 0; i < count; i++) {
        guint after = visited | 1U << i;
        if (after == visited)
            continue;
        double fresh_mm = 0;
        double *rest_mm = known != NULL ? &known[after * count + i] : &fresh_mm;
        if (*rest_mm == 0)
            *rest_mm = brute_force_mm(points[i], points, count, after, known);
        best_mm = fmin(best_mm, leg_mm(here, points[i]) + *rest_mm);
    }
    return best_mm;
}

static void
test_random_points(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint trial = 0; trial < 260; trial++) {
        guint count = trial % 13;
        int cells = trial % 2 == 0 ? 4 : 300; /* a coarse grid gives ties and twins */
        PcPoint points[13];
        for (guint i = 0; i <= count; i++)
            points[i] = (PcPoint){g_rand_int_range(random, 0, cells), g_rand_int_range(random, 0, cells)};
        g_autofree double *known = count > 7 ? g_new0(double, count << count) : NULL;
        g_assert_cmpfloat_with_epsilon(route_mm(points[count], points, count),
                                       brute_force_mm(points[count], points, count, 0, known), 1e-5);
    }
}

static void
test_thirteen_points(void)
{
    const double w = 309.4, h = 173.95;
    const PcPoint points[] = {
        {10, 10},     {w / 2, 10},     {w - 10, 10},     {w / 4, h / 4},     {w * 3 / 4, h / 4},
        {10, h / 2},  {w / 2, h / 2},  {w - 10, h / 2},  {w / 4, h * 3 / 4}, {w * 3 / 4, h * 3 / 4},
        {10, h - 10}, {w / 2, h - 10}, {w - 10, h - 10},
    };
    g_autofree double *known = g_new0(double, 13 << 13);
    for (guint i = 0; i <= 13; i++) {
        PcPoint start = i < 13 ? points[i] : (PcPoint){-40, -25};
        g_assert_cmpfloat_with_epsilon(route_mm(start, points, 13),
                                       brute_force_mm(start, points, 13, 0, known), 1e-5);
    }
}

static void
test_large_grid(void)
{
    PcPoint points[MAX_POINTS];
    for (guint i = 0; i < MAX_POINTS; i++) {
        div_t place = div((int)i, 10);
        points[i] = (PcPoint){place.rem, place.quot};
    }
    g_assert_cmpfloat(route_mm(points[0], points, MAX_POINTS), <=, 1.1 * (MAX_POINTS - 1));
}

static void
test_not_a_number(void)
{
    const PcPoint points[] = {{1, 1}, {NAN, 2}, {3, INFINITY}, {0, 0}};
    g_assert_false(isfinite(route_mm(points[0], points, 4)));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/route/random-points", test_random_points);
    g_test_add_func("/route/thirteen-points", test_thirteen_points);
    g_test_add_func("/route/large-grid", test_large_grid);
    g_test_add_func("/route/not-a-number", test_not_a_number);
    return g_test_run();
}
