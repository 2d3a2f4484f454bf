#include "analysis/reference/estimate.h"

#include "analysis/reference/path.h"
#include "base/vector.h"

/* The levels are balanced again if x turns out this much larger or smaller than was assumed. */
static const double far_ratio = 300;
static const double tiny_ratio = 1e-3;

/* A step of the scaled lower level that its resolvent still takes to full accuracy. */
static const double testing_step = 1e4;

static gboolean is_strongly_monotone(const IpsaProblem *problem, IpsaRole level)
{
    for (size_t i = 0; i < ipsa_problem_count(problem, level); i++) {
        if (ipsa_problem_part(problem, level, i)->compiled)
            return FALSE;
    }
    return ipsa_problem_spectrum(problem, level).least > 0;
}

/* How far from x the resolvent leaves two points pushed away from it in opposite directions. */
static double spread(const IpsaScaled *scaled, double strong, double weak, const double *x,
                     double push)
{
    const size_t d = scaled->d;
    g_autofree double *centre = g_new(double, d);
    g_autofree double *pushed = g_new(double, d);
    if (!ipsa_scaled_resolve(scaled, strong, weak, x, centre))
        return NAN;
    double widest = 0;
    for (int side = -1; side <= 1; side += 2) {
        g_autoptr(GRand) random = g_rand_new_with_seed(2);
        for (size_t i = 0; i < d; i++)
            pushed[i] = x[i] + side * push / sqrt((double)d) * g_rand_double_range(random, -1, 1);
        if (!ipsa_scaled_resolve(scaled, strong, weak, pushed, pushed))
            return NAN;
        widest = fmax(widest, ipsa_distance(d, pushed, centre));
    }
    return widest;
}

/* With f ≫ g ≫ 1 the resolvent is the projection onto the solutions. As the steps grow, pushed
 * points close in on a lone solution, and stay apart if there are many. */
static gboolean has_many(const IpsaProblem *problem, const IpsaScaled *scaled, const double *x)
{
    if (is_strongly_monotone(problem, IPSA_ROLE_LOWER) ||
        is_strongly_monotone(problem, IPSA_ROLE_UPPER))
        return FALSE;
    static const double steps[][2] = {{1e4, 1e1}, {1e6, 1e2}, {1e8, 1e3}, {1e10, 1e4}, {1e12, 1e5}};
    const double push = fmax(ipsa_norm(scaled->d, x), scaled->length);
    gboolean many = FALSE;
    double previous = NAN;
    for (size_t k = 0; k < G_N_ELEMENTS(steps); k++) {
        const double width = spread(scaled, steps[k][0], steps[k][1], x, push);
        if (isnan(width))
            break;
        if (width <= 1e-7 * push)
            return FALSE;
        if (k > 0)
            many = width > 0.85 * previous;
        previous = width;
    }
    return many;
}

static IpsaEstimate extrapolate(const IpsaProblem *problem, const IpsaScaled *scaled)
{
    g_autoptr(IpsaPath) path = ipsa_path_follow(scaled);
    g_autofree double *x = g_new0(double, scaled->d);
    const double error = ipsa_path_limit(path, x);
    const double size = ipsa_norm(scaled->d, x);
    if (!(error <= 0.05 * fmax(size, scaled->length)) || !ipsa_scaled_resolve(scaled, 0, 0, x, x))
        return (IpsaEstimate){0};
    IpsaEstimate estimate = {.many = has_many(problem, scaled, x)};
    /* A path that is still moving at its end may move further where it cannot be followed. And no
     * claim is finer than what the inner solver aims at. */
    const gboolean rough = error > 1e-5 * fmax(size, scaled->length);
    estimate.accuracy = (rough ? 5 : 1) * error + fmax(2e-13 * size, 1e-16 * scaled->length);
    /* The lower level's resolvent moves no solution. */
    g_autofree double *image = g_new(double, scaled->d);
    if (scaled->factors[IPSA_ROLE_LOWER] > 0 &&
        ipsa_scaled_resolve(scaled, testing_step, 0, x, image))
        estimate.offset = ipsa_distance(scaled->d, x, image);
    estimate.length = size > estimate.accuracy ? size : scaled->length;
    estimate.x = g_steal_pointer(&x);
    return estimate;
}

IpsaEstimate ipsa_estimate(IpsaProblem *problem, double unit, GCancellable *cancellable)
{
    const size_t d = ipsa_problem_dimension(problem);
    g_autoptr(IpsaScaled) scaled = ipsa_scaled_new(problem, unit, cancellable);
    IpsaEstimate first = extrapolate(problem, scaled);
    const double size = first.x ? fmax(ipsa_norm(d, first.x), first.offset) : scaled->length;
    const gboolean far = size > far_ratio * scaled->length;
    const gboolean tiny = size < tiny_ratio * scaled->length && first.accuracy < tiny_ratio * size;
    if (!far && !tiny)
        return first;

    g_autoptr(IpsaScaled) rescaled = ipsa_scaled_new(problem, unit * size, cancellable);
    IpsaEstimate second = extrapolate(problem, rescaled);
    if (!second.x && !far)
        return first;
    ipsa_estimate_clear(&first);
    if (second.x && ipsa_norm(d, second.x) > far_ratio * size)
        ipsa_estimate_clear(&second);
    return second;
}

void ipsa_estimate_clear(IpsaEstimate *estimate)
{
    g_clear_pointer(&estimate->x, g_free);
}
