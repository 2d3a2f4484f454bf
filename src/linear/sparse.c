#include "linear/sparse.h"

#include <stdlib.h>

#include "base/limit.h"
#include "base/memory.h"
#include "base/vector.h"
#include "linear/slices.h"

enum { PRODUCTS_BEFORE_SLICING = 16 }; /* which takes about as long as they do */

void ipsa_triplets_add(IpsaTriplets *triplets, size_t row, size_t col, double value)
{
    if (value == 0)
        return;
    if (triplets->count == triplets->capacity) {
        triplets->overflowed = triplets->count >= IPSA_MAX_ENTRIES;
        if (triplets->overflowed)
            return;
        triplets->capacity = MIN(MAX(2 * triplets->capacity, 16), IPSA_MAX_ENTRIES);
        triplets->entries = g_renew(IpsaTriplet, triplets->entries, triplets->capacity);
        ipsa_prefer_huge_pages(triplets->entries, triplets->capacity * sizeof(IpsaTriplet));
    }
    triplets->entries[triplets->count++] = (IpsaTriplet){(int)row, (int)col, value};
}

void ipsa_triplets_add_block(IpsaTriplets *triplets, size_t top, size_t left, double factor,
                             const IpsaMatrix *a)
{
    g_assert(a->layout != IPSA_LAYOUT_IMPLICIT);
    for (size_t i = 0; i < a->rows; i++) {
        if (a->layout == IPSA_LAYOUT_DIAGONAL)
            ipsa_triplets_add(triplets, top + i, left + i, factor * a->data[i]);
        for (size_t j = 0; a->layout == IPSA_LAYOUT_DENSE && j < a->cols; j++)
            ipsa_triplets_add(triplets, top + i, left + j, factor * a->data[i * a->cols + j]);
        for (int k = a->starts ? a->starts[i] : 0; a->starts && k < a->starts[i + 1]; k++)
            ipsa_triplets_add(triplets, top + i, left + (size_t)a->columns[k], factor * a->data[k]);
    }
}

void ipsa_triplets_clear(IpsaTriplets *triplets)
{
    g_clear_pointer(&triplets->entries, g_free);
    triplets->count = triplets->capacity = 0;
}

/* Turns the counts in starts[1…] into positions, and returns a copy to count on with. */
static int *accumulate(IpsaMatrix *a)
{
    for (size_t i = 0; i < a->rows; i++)
        a->starts[i + 1] += a->starts[i];
    return g_memdup2(a->starts, (a->rows + 1) * sizeof(int));
}

/* Adds up neighbours in one column, and drops zeros. */
static IpsaMatrix *compact(IpsaMatrix *a)
{
    int kept = 0;
    for (size_t i = 0; i < a->rows; i++) {
        const int first = a->starts[i];
        const int end = a->starts[i + 1];
        a->starts[i] = kept;
        for (int k = first; k < end;) {
            const int column = a->columns[k];
            double sum = 0;
            for (; k < end && a->columns[k] == column; k++)
                sum += a->data[k];
            a->columns[kept] = column;
            a->data[kept] = sum;
            kept += sum != 0;
        }
    }
    a->starts[a->rows] = kept;
    return a;
}

IpsaMatrix *ipsa_sparse_transpose(const IpsaMatrix *a, GError **error)
{
    const size_t count = ipsa_matrix_stored(a);
    IpsaMatrix *t = ipsa_matrix_new_sparse(a->cols, a->rows, count, error);
    if (!t)
        return NULL;
    for (size_t k = 0; k < count; k++)
        t->starts[a->columns[k] + 1]++;
    g_autofree int *next = accumulate(t);
    for (size_t i = 0; i < a->rows; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
            const int place = next[a->columns[k]]++;
            t->columns[place] = (int)i;
            t->data[place] = a->data[k];
        }
    }
    return t;
}

/* By columns first, so that transposing puts each row in order. */
IpsaMatrix *ipsa_sparse_from_triplets(const IpsaTriplets *triplets, GError **error)
{
    g_autoptr(IpsaMatrix) t = ipsa_matrix_new_sparse(
        triplets->cols, triplets->rows, triplets->count + (size_t)triplets->overflowed, error);
    if (!t)
        return NULL;
    for (size_t k = 0; k < triplets->count; k++)
        t->starts[triplets->entries[k].col + 1]++;
    g_autofree int *next = accumulate(t);
    for (size_t k = 0; k < triplets->count; k++) {
        const int place = next[triplets->entries[k].col]++;
        t->columns[place] = triplets->entries[k].row;
        t->data[place] = triplets->entries[k].value;
    }
    return compact(ipsa_sparse_transpose(t, NULL));
}

IpsaMatrix *ipsa_sparse_of(IpsaMatrix *a, GError **error)
{
    if (a->layout == IPSA_LAYOUT_SPARSE)
        return ipsa_matrix_ref(a);
    g_autoptr(IpsaMatrix) stored =
        a->layout == IPSA_LAYOUT_IMPLICIT ? ipsa_matrix_dense(a, error) : ipsa_matrix_ref(a);
    if (!stored)
        return NULL;
    g_auto(IpsaTriplets) triplets = {a->rows, .cols = a->cols};
    ipsa_triplets_add_block(&triplets, 0, 0, 1, stored);
    return ipsa_sparse_from_triplets(&triplets, error);
}

/* NULL for the first products, and where slices do not pay. */
static const IpsaSlices *slices_of(const IpsaMatrix *a, gboolean transposed)
{
    IpsaSliceCache *cache = &a->slice_caches[transposed ? 1 : 0];
    if (!ipsa_slices_pay(transposed ? a->cols : a->rows, transposed ? a->rows : a->cols,
                         ipsa_matrix_stored(a)))
        return NULL;
    if (g_atomic_int_get(&cache->products) < PRODUCTS_BEFORE_SLICING) {
        g_atomic_int_inc(&cache->products);
        return NULL;
    }
    if (g_once_init_enter(&cache->slices)) {
        g_autoptr(IpsaMatrix) transpose = transposed ? ipsa_sparse_transpose(a, NULL) : NULL;
        g_once_init_leave(&cache->slices, ipsa_slices_new(transpose ? transpose : a));
    }
    return cache->slices;
}

/* Every way adds the terms in one order, so that the bits do not depend on the products before. */
void ipsa_sparse_apply(const IpsaMatrix *a, gboolean transposed, const double *restrict x,
                       double *restrict out)
{
    const IpsaSlices *slices = slices_of(a, transposed);
    ipsa_fill(transposed ? a->cols : a->rows, 0, out);
    if (slices) {
        ipsa_slices_add_product(slices, x, out);
    } else if (transposed) {
        for (size_t i = 0; i < a->rows; i++)
            for (int k = a->starts[i]; k < a->starts[i + 1]; k++)
                out[a->columns[k]] += a->data[k] * x[i];
    } else {
        for (size_t i = 0; i < a->rows; i++)
            for (int k = a->starts[i]; k < a->starts[i + 1]; k++)
                out[i] += a->data[k] * x[a->columns[k]];
    }
}

/* Gustavson's method (1978): each row is gathered in a dense one. Stops counting past the limit. */
static size_t count_product(const IpsaMatrix *a, const IpsaMatrix *b)
{
    g_autofree size_t *seen = g_new0(size_t, b->cols + 1);
    size_t count = 0;
    for (size_t i = 0; i < a->rows && count <= IPSA_MAX_ENTRIES; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
            for (int l = b->starts[a->columns[k]]; l < b->starts[a->columns[k] + 1]; l++) {
                count += seen[b->columns[l]] != i + 1;
                seen[b->columns[l]] = i + 1;
            }
        }
    }
    return count;
}

static int compare_columns(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

IpsaMatrix *ipsa_sparse_product(const IpsaMatrix *a, const IpsaMatrix *b, GError **error)
{
    IpsaMatrix *c = ipsa_matrix_new_sparse(a->rows, b->cols, count_product(a, b), error);
    if (!c)
        return NULL;
    g_autofree size_t *seen = g_new0(size_t, b->cols + 1);
    g_autofree double *row = g_new0(double, b->cols + 1);
    int count = 0;
    for (size_t i = 0; i < a->rows; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
            for (int l = b->starts[a->columns[k]]; l < b->starts[a->columns[k] + 1]; l++) {
                const int column = b->columns[l];
                if (seen[column] != i + 1)
                    c->columns[count++] = column;
                seen[column] = i + 1;
                row[column] += a->data[k] * b->data[l];
            }
        }
        qsort(c->columns + c->starts[i], (size_t)(count - c->starts[i]), sizeof(int),
              compare_columns);
        for (int k = c->starts[i]; k < count; k++) {
            c->data[k] = row[c->columns[k]];
            row[c->columns[k]] = 0;
        }
        c->starts[i + 1] = count;
    }
    return compact(c);
}

IpsaMatrix *ipsa_sparse_kronecker(const IpsaMatrix *a, const IpsaMatrix *b, GError **error)
{
    IpsaMatrix *c = ipsa_matrix_new_sparse(a->rows * b->rows, a->cols * b->cols,
                                           ipsa_matrix_stored(a) * ipsa_matrix_stored(b), error);
    int count = 0;
    for (size_t row = 0; c && row < c->rows; row++) {
        const size_t i = row / b->rows;
        const size_t j = row % b->rows;
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
            for (int l = b->starts[j]; l < b->starts[j + 1]; l++) {
                c->columns[count] = a->columns[k] * (int)b->cols + b->columns[l];
                c->data[count++] = a->data[k] * b->data[l];
            }
        }
        c->starts[row + 1] = count;
    }
    return c ? compact(c) : NULL;
}

IpsaMatrix *ipsa_sparse_with_values(const IpsaMatrix *a, const double *values)
{
    const size_t count = ipsa_matrix_stored(a);
    IpsaMatrix *b = ipsa_matrix_new_sparse(a->rows, a->cols, count, NULL);
    memcpy(b->starts, a->starts, (a->rows + 1) * sizeof(int));
    memcpy(b->columns, a->columns, count * sizeof(int));
    ipsa_copy(count, values, b->data);
    return compact(b);
}

IpsaMatrix *ipsa_sparse_selection(size_t count, const int *positions, size_t extent, GError **error)
{
    IpsaMatrix *s = ipsa_matrix_new_sparse(count, extent, count, error);
    for (size_t i = 0; s && i < count; i++) {
        s->columns[i] = positions[i];
        s->data[i] = 1;
        s->starts[i + 1] = (int)i + 1;
    }
    return s;
}

void ipsa_sparse_set(IpsaMatrix *a, size_t row, size_t col, double value)
{
    ipsa_matrix_forget_slices(a);
    const size_t count = ipsa_matrix_stored(a);
    size_t place = (size_t)a->starts[row];
    while (place < (size_t)a->starts[row + 1] && (size_t)a->columns[place] < col)
        place++;
    const gboolean stored = place < (size_t)a->starts[row + 1] && (size_t)a->columns[place] == col;
    const int change = (value != 0) - stored;
    if (change > 0) {
        a->columns = g_renew(int, a->columns, count + 1);
        a->data = g_renew(double, a->data, count + 1);
    }
    if (change != 0) {
        const size_t from = place + (size_t)stored;
        const size_t to = place + (size_t)!stored;
        memmove(a->columns + to, a->columns + from, (count - from) * sizeof(int));
        ipsa_copy(count - from, a->data + from, a->data + to);
        for (size_t i = row + 1; i <= a->rows; i++)
            a->starts[i] += change;
    }
    if (value != 0) {
        a->columns[place] = (int)col;
        a->data[place] = value;
    }
}
