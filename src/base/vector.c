#include "base/vector.h"

#include "base/memory.h"
#include "base/simd.h"

/* g_aligned_alloc0 would write to every page. The word before the vector says where its block
 * begins. A vector that fills most of a huge page gets all of it. */
double *ipsa_vector_new(size_t size)
{
    const size_t bytes = size * sizeof(double);
    const size_t huge_pages = (bytes + IPSA_HUGE_PAGE / 3) / IPSA_HUGE_PAGE;
    const size_t room = MAX(bytes, huge_pages * IPSA_HUGE_PAGE);
    const size_t alignment = huge_pages > 0 ? IPSA_HUGE_PAGE : IPSA_LINE_ENTRIES * sizeof(double);
    guint8 *block = g_malloc0(room + alignment);
    guint8 **vector = (guint8 **)(block + alignment - (guintptr)block % alignment);
    vector[-1] = block;
    return ipsa_prefer_huge_pages((gpointer)vector, room);
}

void ipsa_vector_free(double *vector)
{
    if (vector)
        g_free(((guint8 **)vector)[-1]);
}

typedef double (*Term)(const double *a, const double *b, size_t i);

G_ALWAYS_INLINE static inline double add_up(Term term, size_t size, const double *a,
                                            const double *b)
{
    double sums[IPSA_PARTIAL_SUMS] = {0};
    size_t done = 0;
    for (; done + IPSA_PARTIAL_SUMS <= size; done += IPSA_PARTIAL_SUMS) {
#pragma GCC unroll IPSA_PARTIAL_SUMS
        for (size_t k = 0; k < IPSA_PARTIAL_SUMS; k++)
            sums[k] += term(a, b, done + k);
    }
    double lanes[IPSA_LINE_ENTRIES];
    IPSA_SIMD
    for (size_t k = 0; k < IPSA_LINE_ENTRIES; k++)
        lanes[k] = (sums[k] + sums[k + 8]) + (sums[k + 16] + sums[k + 24]);
    double rest = 0;
    for (; done < size; done++)
        rest += term(a, b, done);
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
           ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7])) + rest;
}

static inline double entry_of(const double *a, G_GNUC_UNUSED const double *b, size_t i)
{
    return a[i];
}

static inline double product_of(const double *a, const double *b, size_t i)
{
    return a[i] * b[i];
}

static inline double squared_gap(const double *a, const double *b, size_t i)
{
    return (a[i] - b[i]) * (a[i] - b[i]);
}

static inline double zero_if_finite(const double *a, G_GNUC_UNUSED const double *b, size_t i)
{
    return a[i] * 0;
}

IPSA_VECTORISED double ipsa_long_sum(size_t size, const double *a)
{
    return add_up(entry_of, size, a, NULL);
}

IPSA_VECTORISED double ipsa_long_dot(size_t size, const double *a, const double *b)
{
    return add_up(product_of, size, a, b);
}

IPSA_VECTORISED double ipsa_long_squared_distance(size_t size, const double *a, const double *b)
{
    return add_up(squared_gap, size, a, b);
}

/* From the end, which is still cached if the vector was just written. That leaves its beginning
 * cached for whatever reads it next. */
IPSA_VECTORISED gboolean ipsa_long_all_finite(size_t size, const double *a)
{
    enum { PIECE = 8192 };
    double sum = 0;
    for (size_t end = size; end > 0;) {
        const size_t first = (end - 1) / PIECE * PIECE;
        sum += add_up(zero_if_finite, end - first, a + first, NULL);
        end = first;
    }
    return sum == 0;
}

IPSA_VECTORISED void ipsa_long_fill(size_t size, double value, double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] = value;
}

IPSA_VECTORISED void ipsa_long_add_scaled(size_t size, double factor, const double *from,
                                          double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] += factor * from[i];
}

IPSA_VECTORISED void ipsa_long_scale(size_t size, double factor, const double *from, double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] = factor * from[i];
}

IPSA_VECTORISED void ipsa_long_subtract(size_t size, const double *a, const double *b, double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] = a[i] - b[i];
}

IPSA_VECTORISED void ipsa_long_approach(size_t size, double fraction, const double *goal,
                                        double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] += fraction * (goal[i] - to[i]);
}

IPSA_VECTORISED void ipsa_long_extrapolate(size_t size, double fraction, const double *a,
                                           const double *b, double *to)
{
    IPSA_SIMD
    for (size_t i = 0; i < size; i++)
        to[i] = b[i] + fraction * (b[i] - a[i]);
}

double ipsa_distance_scaled(size_t size, const double *a, const double *b)
{
    double largest = 0;
    for (size_t i = 0; i < size; i++) {
        const double entry = fabs(b ? a[i] - b[i] : a[i]);
        if (isnan(entry))
            return NAN;
        largest = MAX(largest, entry);
    }
    if (largest == 0 || isinf(largest))
        return largest;

    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        const double entry = (b ? a[i] - b[i] : a[i]) / largest;
        sum += entry * entry;
    }
    return largest * sqrt(sum);
}
