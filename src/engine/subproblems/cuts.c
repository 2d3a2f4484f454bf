#include "engine/subproblems/cuts.h"

#include <float.h>

#include "base/vector.h"

/* A normal whose square is within this factor of 1 is used as it stands. */
static const double safe_square = 1e40;
/* Below this sine of their angle, two normals differ by rounding alone. */
static const double parallel = 4 * DBL_EPSILON;

enum { BLOCK = 128 }; /* summands added up at a time, so that rounding does not grow with d */

gboolean ipsa_cut_set(IpsaCut *cut, size_t d, const double *a, double b)
{
    cut->normal = a;
    b = b == INFINITY ? DBL_MAX : b; /* which switches the cut off */
    cut->bound = b;
    cut->square = ipsa_dot(d, a, a);
    if (G_LIKELY(cut->square > 1 / safe_square && cut->square < safe_square))
        return isfinite(b);
    if (!isfinite(b) || !ipsa_all_finite(d, a))
        return FALSE;

    double largest = 0;
    for (size_t i = 0; i < d; i++)
        largest = MAX(largest, fabs(a[i]));
    if (largest == 0)
        return TRUE;
    const double factor = ldexp(1, CLAMP(-ilogb(largest), DBL_MIN_EXP, DBL_MAX_EXP - 1));
    ipsa_scale(d, factor, a, cut->room);
    cut->normal = cut->room;
    cut->bound = CLAMP(factor * b, -DBL_MAX, DBL_MAX);
    cut->square = ipsa_dot(d, cut->room, cut->room);
    return TRUE;
}

double ipsa_cut_excess(const IpsaCut *cut, size_t d, const double *x, double *rounding)
{
    const double *a = cut->normal;
    double excess = -cut->bound;
    double lost = 0; /* to rounding in `excess`, by Knuth's TwoSum */
    double size = 0;
    for (size_t first = 0; first < d; first += BLOCK) {
        const size_t end = MIN(first + BLOCK, d);
        double sum = 0;
#pragma omp simd reduction(+ : sum, size)
        for (size_t i = first; i < end; i++) {
            sum += a[i] * x[i];
            size += fabs(a[i] * x[i]);
        }
        const double total = excess + sum;
        const double taken = total - excess;
        lost += (excess - (total - taken)) + (sum - taken);
        excess = total;
    }
    *rounding = 2 * DBL_EPSILON * size;
    return isfinite(lost) ? excess + lost : excess;
}

/* out = v − factor · a */
static void move(size_t d, const double *v, double factor, const double *a, double *out)
{
#pragma omp simd if (d > IPSA_SHORT_VECTOR)
    for (size_t i = 0; i < d; i++)
        out[i] = v[i] - factor * a[i];
}

void ipsa_cut_project(const IpsaCut *cut, size_t d, const double *v, double *out)
{
    const double excess = ipsa_dot(d, cut->normal, v) - cut->bound;
    if (excess <= 0)
        ipsa_copy(d, v, out);
    else
        move(d, v, excess / cut->square, cut->normal, out);
}

/* Takes from the second cut the multiple of the first that leaves it orthogonal, and returns that
 * multiple. At a narrow angle nearly all cancels, so the products are not rounded first. */
static double eliminate(size_t d, const IpsaCut *first, const IpsaCut *second, IpsaCut *rest)
{
    double along = ipsa_dot(d, first->normal, second->normal) / first->square;
    rest->normal = rest->room;
    rest->bound = fma(-along, first->bound, second->bound);
    if (along * along * first->square < 0.75 * second->square) {
        move(d, second->normal, along, first->normal, rest->room);
    } else {
        for (size_t i = 0; i < d; i++)
            rest->room[i] = fma(-along, first->normal[i], second->normal[i]);
        const double left = ipsa_dot(d, first->normal, rest->room) / first->square;
        move(d, rest->room, left, first->normal, rest->room);
        rest->bound -= left * first->bound;
        along += left;
    }
    rest->square = ipsa_dot(d, rest->room, rest->room);
    return along;
}

gboolean ipsa_cut_project_pair(const IpsaCut cuts[2], size_t d, const double *v, double *out,
                               double *scratch)
{
    const IpsaCut *first = &cuts[0];
    const IpsaCut *second = &cuts[1];
    double excess = ipsa_dot(d, first->normal, v) - first->bound;
    if (excess <= 0) {
        first = &cuts[1];
        second = &cuts[0];
        excess = ipsa_dot(d, first->normal, v) - first->bound;
    }
    if (excess <= 0) {
        ipsa_copy(d, v, out);
        return TRUE;
    }

    IpsaCut rest = {.room = scratch};
    const double along = eliminate(d, first, second, &rest);
    const double step = excess / first->square;
    /* By how much the projection on the first cut breaks the second. */
    const double left = ipsa_dot(d, rest.normal, v) - rest.bound;
    const gboolean opposite = along < 0 && rest.square <= parallel * parallel * second->square;
    if (left > 0 && opposite) {
        const double size = ipsa_norm(d, v) + step * sqrt(first->square);
        if (left > IPSA_TOUCHING * DBL_EPSILON * sqrt(second->square) * size)
            return FALSE;
    }
    if (left <= 0 || opposite) {
        move(d, v, step, first->normal, out);
    } else if (along * left >= step * rest.square) {
        /* At the corner, the first cut's multiplier would be negative. */
        ipsa_cut_project(second, d, v, out);
    } else {
        move(d, v, step, first->normal, out);
        move(d, out, left / rest.square, rest.normal, out);
    }
    return TRUE;
}

void ipsa_cut_crossing(size_t d, const double *outside, double outside_excess, const double *inside,
                       double inside_excess, double *out)
{
    /* From the nearer end, so that a far one does not lend the result its rounding. */
    const gboolean from_inside = -inside_excess < outside_excess;
    const double *from = from_inside ? inside : outside;
    const double *to = from_inside ? outside : inside;
    const double fraction = fmin(-inside_excess, outside_excess) / (outside_excess - inside_excess);
    for (size_t i = 0; i < d; i++)
        out[i] = from[i] + fraction * (to[i] - from[i]);
}
