#include "linear/dense.h"

#include <gsl/gsl_cblas.h>

#include "base/simd.h"
#include "base/vector.h"

enum {
    SMALL_MATRIX = 256, /* below this many entries a call of BLAS costs more than it saves */
    /* On a data matrix with many short rows, BLAS spends much of its time between rows. */
    LONGEST_SHORT_ROW = 128,
    LEAST_TALL = 256,
    FIRST_CACHE_ENTRIES = 3072,
    WIDTH = 4, /* the entries of a register, and the rows that are taken together */
};

typedef double Lanes
    __attribute__((vector_size(WIDTH * sizeof(double)), aligned(sizeof(double)), may_alias));

/* The rows are a multiple of WIDTH, here and below. */
IPSA_VECTORISED static void apply_in_fours(size_t rows, size_t cols, const double *a,
                                           const double *x, double *out)
{
    for (size_t i = 0; i < rows; i += WIDTH) {
        const double *p = a + i * cols;
        const double *q = p + cols;
        const double *r = q + cols;
        const double *s = r + cols;
        Lanes of_p = {0};
        Lanes of_q = {0};
        Lanes of_r = {0};
        Lanes of_s = {0};
        size_t j = 0;
        for (; j + WIDTH <= cols; j += WIDTH) {
            const Lanes entries = *(const Lanes *)(x + j);
            of_p += *(const Lanes *)(p + j) * entries;
            of_q += *(const Lanes *)(q + j) * entries;
            of_r += *(const Lanes *)(r + j) * entries;
            of_s += *(const Lanes *)(s + j) * entries;
        }
        const Lanes pq = __builtin_shufflevector(of_p, of_q, 0, 4, 2, 6) +
                         __builtin_shufflevector(of_p, of_q, 1, 5, 3, 7);
        const Lanes rs = __builtin_shufflevector(of_r, of_s, 0, 4, 2, 6) +
                         __builtin_shufflevector(of_r, of_s, 1, 5, 3, 7);
        Lanes sums = __builtin_shufflevector(pq, rs, 0, 1, 4, 5) +
                     __builtin_shufflevector(pq, rs, 2, 3, 6, 7);
        for (; j < cols; j++)
            sums += (Lanes){p[j], q[j], r[j], s[j]} * x[j];
        *(Lanes *)(out + i) = sums;
    }
}

/* From the last row up: this product mostly follows the other, whose last rows are still cached. */
IPSA_VECTORISED static void add_transposed_in_fours(size_t rows, size_t cols, const double *a,
                                                    const double *x, double *out)
{
    for (size_t i = rows; i > 0; i -= WIDTH) {
        const double *p = a + (i - WIDTH) * cols;
        const double *q = p + cols;
        const double *r = q + cols;
        const double *s = r + cols;
        const Lanes by = *(const Lanes *)(x + i - WIDTH);
        size_t j = 0;
        for (; j + WIDTH <= cols; j += WIDTH)
            *(Lanes *)(out + j) +=
                (by[0] * *(const Lanes *)(p + j) + by[1] * *(const Lanes *)(q + j)) +
                (by[2] * *(const Lanes *)(r + j) + by[3] * *(const Lanes *)(s + j));
        for (; j < cols; j++)
            out[j] += (by[0] * p[j] + by[1] * q[j]) + (by[2] * r[j] + by[3] * s[j]);
    }
}

void ipsa_dense_apply_gram(size_t rows, size_t cols, const double *a, const double *x,
                           const double *b, double *out, double *misfits)
{
    const size_t slab = MAX(FIRST_CACHE_ENTRIES / cols / WIDTH, 1) * WIDTH;
    const size_t together = rows - rows % WIDTH;
    ipsa_fill(cols, 0, out);
    for (size_t first = 0; first < together; first += slab) {
        const size_t count = MIN(slab, together - first);
        apply_in_fours(count, cols, a + first * cols, x, misfits);
        if (b)
            ipsa_subtract(count, misfits, b + first, misfits);
        add_transposed_in_fours(count, cols, a + first * cols, misfits, out);
    }
    for (size_t i = together; i < rows; i++)
        ipsa_add_scaled(cols, ipsa_dot(cols, a + i * cols, x) - (b ? b[i] : 0), a + i * cols, out);
}

void ipsa_dense_apply(size_t rows, size_t cols, const double *a, gboolean transposed,
                      const double *x, double *out)
{
    const gboolean tall = rows >= LEAST_TALL && cols <= LONGEST_SHORT_ROW;
    ipsa_fill(transposed ? cols : rows, 0, out);
    if (!tall && rows * cols >= SMALL_MATRIX) {
        cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans, (int)rows, (int)cols, 1,
                    a, (int)cols, x, 1, 1, out, 1);
        return;
    }
    const size_t together = tall ? rows - rows % WIDTH : 0;
    if (tall)
        (transposed ? add_transposed_in_fours : apply_in_fours)(together, cols, a, x, out);
    for (size_t i = together; i < rows; i++) {
        if (transposed)
            ipsa_add_scaled(cols, x[i], a + i * cols, out);
        else
            out[i] = ipsa_dot(cols, a + i * cols, x);
    }
}
