/* a(i) = value, and a(i) = []. */
#include <math.h>

#include "base/vector.h"
#include "formula/algebra.h"
#include "formula/index.h"
#include "formula/mask.h"
#include "formula/structured.h"
#include "linear/sparse.h"

gboolean ipsa_assignment_fits(IpsaBuilder *builder, const char *name, IpsaValue selection,
                              IpsaValue *value)
{
    if (value->mask)
        ipsa_refuse_masked(builder, "this assignment");
    *value = ipsa_dense(builder, *value);
    if (builder->error || ipsa_value_is_scalar(*value) || ipsa_same_shape(selection, *value))
        return !builder->error;
    const size_t size = ipsa_value_size(selection);
    if (size != ipsa_value_size(*value) ||
        !(ipsa_value_is_vector(selection) || ipsa_value_is_vector(*value) || size == 0)) {
        ipsa_refuse(builder, IPSA_ERROR_VALUE, "%s(…) is %zu×%zu, but is given a value of %zu×%zu",
                    name, selection.rows, selection.cols, value->rows, value->cols);
        return FALSE;
    }
    /* Both count down their columns. */
    const IpsaValue columns = ipsa_transpose(builder, *value);
    if (!builder->error)
        *value = ipsa_transpose(builder, ipsa_reshape(columns, selection.cols, selection.rows));
    return !builder->error;
}

/* The greatest of `extent` and the positions of a fixed index. */
static double extent_with(IpsaIndex index, size_t extent)
{
    double most = (double)extent;
    for (size_t i = 0; !index.all && index.value.constant && i < ipsa_value_size(index.value); i++)
        most = fmax(most, floor(index.value.constant->data[i]));
    return most;
}

/* The rows and columns that `a` needs for the assignment. */
static void find_room(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript,
                      IpsaValue value, double room[2])
{
    const IpsaIndex *indices = subscript->indices;
    room[0] = (double)a.rows;
    room[1] = (double)a.cols;
    if (subscript->count == 1) {
        const double size = extent_with(indices[0], a.rows * a.cols);
        if (size == room[0] * room[1])
            return;
        if (a.rows > 1 && a.cols != 1)
            ipsa_refuse(builder, IPSA_ERROR_VALUE,
                        "%s is %zu×%zu, so a single index past its end cannot make it grow",
                        subscript->name, a.rows, a.cols);
        room[0] = a.rows > 1 ? size : 1;
        room[1] = a.rows > 1 ? 1 : size;
        return;
    }
    /* In an empty matrix, a colon takes its extent from the value. */
    const size_t given[] = {value.rows, value.cols};
    for (size_t k = 0; k < 2; k++) {
        const IpsaIndex other = indices[1 - k];
        const gboolean one = !other.all && ipsa_value_is_scalar(other.value);
        if (indices[k].all && a.rows == 0 && a.cols == 0)
            room[k] = (double)(one && ipsa_value_is_vector(value) ? given[0] * given[1] : given[k]);
        else
            room[k] = extent_with(indices[k], (size_t)room[k]);
    }
}

/* A constant of its own with `a` in its top left corner, and zeros elsewhere. */
static IpsaValue grow_constant(IpsaBuilder *builder, IpsaValue a, size_t rows, size_t cols,
                               gboolean reuse)
{
    const size_t size = a.rows * a.cols;
    if (reuse && rows == a.rows && cols == a.cols)
        return a;
    /* Entries added at the end cost little, so that r(end + 1) = … can be done a million times. */
    if (reuse && (cols == a.cols || rows == 1)) {
        IpsaMatrix *matrix = a.constant;
        builder->memory += (double)(rows * cols - size);
        matrix->data = g_renew(double, matrix->data, MAX(rows * cols, 1));
        ipsa_fill(rows * cols - size, 0, matrix->data + size);
        matrix->rows = rows;
        matrix->cols = cols;
        matrix->layout = IPSA_LAYOUT_DENSE;
        return (IpsaValue){rows, cols, .constant = matrix, .slot = IPSA_NO_SLOT};
    }
    const IpsaValue grown = ipsa_build_zeros(builder, rows, cols);
    for (size_t i = 0; i < a.rows && !builder->error; i++)
        ipsa_copy(a.cols, a.constant->data + i * a.cols, grown.constant->data + i * cols);
    return grown;
}

static IpsaValue scatter(IpsaBuilder *builder, IpsaValue a, IpsaPattern *pattern, IpsaValue shape)
{
    const IpsaValue spread =
        ipsa_build(builder, (IpsaInstruction){IPSA_OP_SCATTER, .pattern = pattern}, shape.rows,
                   shape.cols, a, NULL);
    g_rc_box_release(pattern);
    return spread;
}

static IpsaValue grow(IpsaBuilder *builder, IpsaValue a, size_t rows, size_t cols, gboolean reuse)
{
    if (a.constant)
        return grow_constant(builder, a, rows, cols, reuse);
    if (rows == a.rows && cols == a.cols)
        return a;
    IpsaPattern *corner = ipsa_pattern_new(a.rows, a.cols);
    for (size_t i = 0; i < a.rows + a.cols; i++)
        corner->offsets[i] = (gint32)(i < a.rows ? i * cols : i - a.rows);
    return scatter(builder, a, corner, (IpsaValue){.rows = rows, .cols = cols});
}

/* As operations that can be differentiated. Of several values for one place, the last stays. */
static IpsaValue replace(IpsaBuilder *builder, IpsaValue a, IpsaValue positions, IpsaValue value)
{
    const size_t count = ipsa_value_size(positions);
    const IpsaValue replaced = ipsa_build_zeros(builder, a.rows, a.cols);
    const IpsaValue lasts = ipsa_build_zeros(builder, count, 1);
    IpsaPattern *pattern = ipsa_pattern_new(count, 1);
    for (size_t i = count; i-- > 0 && !builder->error;) {
        pattern->offsets[i] = (gint32)positions.constant->data[i] - 1;
        lasts.constant->data[i] = 1 - replaced.constant->data[pattern->offsets[i]];
        replaced.constant->data[pattern->offsets[i]] = 1;
    }
    const IpsaValue kept = ipsa_build_binary(builder, IPSA_OP_WEIGH, lasts, value);
    return ipsa_select(builder, replaced, scatter(builder, kept, pattern, a), a);
}

static IpsaValue assign_positions(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript,
                                  IpsaValue value, gboolean reuse)
{
    double room[2];
    find_room(builder, a, subscript, value, room);
    if ((room[0] != (double)a.rows || room[1] != (double)a.cols) &&
        !ipsa_builder_admit(builder, room[0], room[1]))
        return ipsa_no_value();
    const IpsaValue shape = {.rows = (size_t)room[0], .cols = (size_t)room[1]};
    const IpsaValue positions = ipsa_locate(builder, shape, subscript);
    if (!ipsa_assignment_fits(builder, subscript->name, positions, &value))
        return ipsa_no_value();
    if (!positions.constant)
        return ipsa_refuse(builder, IPSA_ERROR_VALUE,
                           "only a method can set an entry of %s whose place varies",
                           subscript->name);

    a = grow(builder, a, shape.rows, shape.cols, reuse && value.constant != a.constant);
    if (builder->error || !a.constant || !value.constant)
        return replace(builder, a, positions, value);
    for (size_t i = 0; i < ipsa_value_size(positions); i++)
        a.constant->data[(size_t)positions.constant->data[i] - 1] =
            value.constant->data[ipsa_value_is_scalar(value) ? 0 : i];
    return a;
}

/* The entries of a(rows, cols), where one index is a varying mask and the other a colon or one. */
static IpsaValue mask_of_block(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript)
{
    IpsaValue masks[2];
    for (size_t k = 0; k < 2; k++) {
        const IpsaIndex index = subscript->indices[k];
        const IpsaValue side = {.rows = k == 0 ? a.rows : 1, .cols = k == 0 ? 1 : a.cols};
        if (index.all)
            masks[k] = ipsa_build_view(builder, ipsa_build_number(builder, 1), side.rows, side.cols,
                                       0, 0, 0);
        else if (index.value.logical && ipsa_mask_fits(builder, subscript->name, side, index.value))
            masks[k] = ipsa_reshape(index.value, side.rows, side.cols);
        else
            return ipsa_refuse_masked(builder, "an index of rows or columns");
    }
    return ipsa_combine(builder, IPSA_OP_MIN, "&", masks[0], masks[1]);
}

static IpsaValue assign_masked(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript,
                               IpsaValue value)
{
    const IpsaValue mask =
        subscript->count == 1 ? subscript->indices[0].value : mask_of_block(builder, a, subscript);
    if (!ipsa_mask_fits(builder, subscript->name, a, mask))
        return ipsa_no_value();
    if (value.mask ? value.mask != ipsa_masked(builder, a, mask).mask
                   : !ipsa_value_is_scalar(value))
        return ipsa_refuse(builder, IPSA_ERROR_VALUE,
                           "the entries of %s that a condition selects take one number, or entries "
                           "that the same condition selects",
                           subscript->name);
    return ipsa_select(builder, ipsa_reshape(mask, a.rows, a.cols), value, a);
}

/* For each of `extent` places, the last of the positions that is it, from 1; or 0. */
static int *invert(size_t count, const int *positions, size_t extent)
{
    int *places = g_new0(int, extent);
    for (size_t k = 0; k < count; k++)
        places[positions[k]] = (int)k + 1;
    return places;
}

static IpsaMatrix *with_block(const IpsaMatrix *a, const int *rows, const int *cols,
                              const IpsaMatrix *block, GError **error)
{
    g_autofree int *of_row = invert(block->rows, rows, a->rows);
    g_autofree int *of_col = invert(block->cols, cols, a->cols);
    g_auto(IpsaTriplets) triplets = {a->rows, .cols = a->cols};
    for (size_t i = 0; i < a->rows; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++)
            if (!of_row[i] || !of_col[a->columns[k]])
                ipsa_triplets_add(&triplets, i, (size_t)a->columns[k], a->data[k]);
        for (int k = of_row[i] ? block->starts[of_row[i] - 1] : 0;
             of_row[i] && k < block->starts[of_row[i]]; k++)
            if (of_col[cols[block->columns[k]]] == block->columns[k] + 1)
                ipsa_triplets_add(&triplets, i, (size_t)cols[block->columns[k]], block->data[k]);
    }
    return ipsa_sparse_from_triplets(&triplets, error);
}

/* A(rows, cols) = value, all fixed, within a sparse matrix. */
static IpsaValue assign_sparse(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript,
                               IpsaValue value, gboolean reuse)
{
    IpsaValue shape = {0};
    g_autofree int *rows = ipsa_fixed_positions(builder, a, subscript, 0, &shape.rows);
    g_autofree int *cols = ipsa_fixed_positions(builder, a, subscript, 1, &shape.cols);
    if (!ipsa_same_shape(shape, value) &&
        !ipsa_assignment_fits(builder, subscript->name, shape, &value))
        return ipsa_no_value();
    if (reuse && ipsa_value_is_scalar(shape) && !builder->error) {
        ipsa_sparse_set(a.constant, (size_t)*rows, (size_t)*cols, value.constant->data[0]);
        return a;
    }
    if (ipsa_value_is_scalar(value) && !ipsa_value_equals(value, 0))
        value = ipsa_build_view(builder, value, shape.rows, shape.cols, 0, 0, 0);
    g_autoptr(IpsaMatrix) block = ipsa_value_equals(value, 0)
                                      ? ipsa_matrix_new_sparse(shape.rows, shape.cols, 0, NULL)
                                      : ipsa_builder_sparse(builder, value);
    return ipsa_adopt(builder, builder->error
                                   ? NULL
                                   : with_block(a.constant, rows, cols, block, &builder->error));
}

static gboolean stays_sparse(IpsaValue a, const IpsaSubscript *subscript, IpsaValue value)
{
    return ipsa_value_is_sparse(a) && value.constant && subscript->count == 2 &&
           ipsa_subscript_is_fixed(subscript) &&
           extent_with(subscript->indices[0], a.rows) == (double)a.rows &&
           extent_with(subscript->indices[1], a.cols) == (double)a.cols;
}

IpsaValue ipsa_assign(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript,
                      IpsaValue value, gboolean reuse)
{
    if (a.mask)
        return ipsa_refuse_masked(builder, "indexing");
    const gboolean logical = value.logical && (a.logical || ipsa_value_size(a) == 0);
    const IpsaSubscript settled = ipsa_subscript_settle(builder, subscript);
    if (!builder->error && stays_sparse(a, &settled, value)) {
        a = assign_sparse(builder, a, &settled, value, reuse);
        a.logical = logical;
        return a;
    }
    a = ipsa_dense(builder, a);
    if (builder->error)
        return ipsa_no_value();
    IpsaValue result =
        ipsa_index_is_mask(settled.indices[0]) || ipsa_index_is_mask(settled.indices[1])
            ? assign_masked(builder, a, &settled, value)
            : assign_positions(builder, a, &settled, value, reuse);
    result.logical = logical;
    return builder->error ? ipsa_no_value() : result;
}

/* A row of the positions among `extent` that the index leaves out. */
static IpsaValue left_out(IpsaBuilder *builder, const char *name, IpsaIndex index, size_t extent)
{
    const IpsaValue shape = {.rows = 1, .cols = extent};
    const IpsaValue positions = ipsa_locate(builder, shape, &(IpsaSubscript){name, 1, {index}});
    const IpsaValue kept = ipsa_build_zeros(builder, 1, extent);
    if (builder->error)
        return ipsa_no_value();
    for (size_t i = 0; i < ipsa_value_size(positions); i++)
        kept.constant->data[(size_t)positions.constant->data[i] - 1] = 1;
    size_t count = 0;
    for (size_t i = 0; i < extent; i++)
        if (kept.constant->data[i] == 0)
            kept.constant->data[count++] = (double)(i + 1);
    return ipsa_build_view(builder, kept, 1, count, 0, 0, 1);
}

IpsaValue ipsa_delete(IpsaBuilder *builder, IpsaValue a, const IpsaSubscript *subscript)
{
    IpsaSubscript rest = ipsa_subscript_settle(builder, subscript);
    const size_t extents[] = {rest.count == 1 ? a.rows * a.cols : a.rows, a.cols};
    IpsaValue kept[2] = {{0}};
    for (size_t k = 0; k < MIN(rest.count, G_N_ELEMENTS(extents)); k++) {
        if (!rest.indices[k].all && !rest.indices[k].value.constant)
            return ipsa_refuse_masked(builder, "deletion");
        kept[k] = left_out(builder, rest.name, rest.indices[k], extents[k]);
    }
    if (builder->error)
        return ipsa_no_value();
    if (rest.count == 1) {
        if (rest.indices[0].all || kept[0].cols == extents[0])
            return rest.indices[0].all ? ipsa_build_zeros(builder, 0, 0) : a;
        rest.indices[0].value = kept[0];
        return ipsa_index(builder, a, &rest);
    }

    /* Whole rows or whole columns go. */
    const gboolean of_rows = rest.indices[1].all || (!rest.indices[0].all && kept[1].cols == 0);
    if (!of_rows && kept[0].cols > 0)
        return kept[0].cols == a.rows || kept[1].cols == a.cols
                   ? a
                   : ipsa_refuse(builder, IPSA_ERROR_VALUE,
                                 "only whole rows or columns of %s can be deleted, as by "
                                 "%s(2, :) = []",
                                 rest.name, rest.name);
    rest.indices[!of_rows] = (IpsaIndex){kept[!of_rows], FALSE};
    rest.indices[of_rows] = (IpsaIndex){.all = TRUE};
    return ipsa_index(builder, a, &rest);
}
