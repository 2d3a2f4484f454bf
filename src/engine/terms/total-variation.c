/* Σ |xᵢ₊₁ − xᵢ|, in O(m) by dynamic programming (N. A. Johnson, 2013).
 *
 * Going forward, the derivative of the least cost of the entries so far is a rising, piecewise
 * linear function of the newest one, cut off at ±t. Going back, each entry is the next one, held
 * between the two places where its function was cut. */
#include "engine/operations.h"

/* slope · x + height */
typedef struct {
    double slope;
    double height;
} Line;

/* A queue of the function's knots, each with the change of line across it. */
typedef struct {
    double *at;
    double *slope;
    double *height;
    size_t first;
    size_t end;
} Knots;

static size_t scratch_size(const IpsaPart *part)
{
    return 7 * part->size;
}

/* Drops the knots at which the function, whose first piece is `line`, is below `level`. */
static Line skip_below(Knots *knots, Line line, double level)
{
    while (knots->first < knots->end &&
           line.slope * knots->at[knots->first] + line.height < level) {
        line.slope += knots->slope[knots->first];
        line.height += knots->height[knots->first++];
    }
    return line;
}

static Line skip_above(Knots *knots, Line line, double level)
{
    while (knots->first < knots->end &&
           line.slope * knots->at[knots->end - 1] + line.height > level) {
        line.slope -= knots->slope[--knots->end];
        line.height -= knots->height[knots->end];
    }
    return line;
}

static void set_knot(Knots *knots, size_t place, double at, Line change)
{
    knots->at[place] = at;
    knots->slope[place] = change.slope;
    knots->height[place] = change.height;
}

static void denoise(IpsaWorkspace *workspace, double t, double mean)
{
    const size_t size = workspace->size;
    double *low = workspace->z;
    double *high = workspace->scratch;
    Knots knots = {high + size, high + 3 * size, high + 5 * size, size, size};
    for (size_t k = 0; k < size; k++) {
        const double entry = workspace->u[k] - mean;
        const double cut = k > 0 ? t : 0;
        const double level = k + 1 < size ? t : 0;
        const Line left = skip_below(&knots, (Line){1, -entry - cut}, -level);
        const Line right = skip_above(&knots, (Line){1, -entry + cut}, level);
        low[k] = (-level - left.height) / left.slope;
        high[k] = (level - right.height) / right.slope;
        set_knot(&knots, --knots.first, low[k], (Line){left.slope, left.height + level});
        set_knot(&knots, knots.end++, high[k], (Line){-right.slope, level - right.height});
    }
    for (size_t k = size - 1; k-- > 0;)
        workspace->z[k] = CLAMP(workspace->z[k + 1], low[k], high[k]);
}

/* One past the last of the equal entries of z that begin at `start`. */
static size_t plateau_end(const IpsaWorkspace *workspace, size_t start)
{
    size_t end = start + 1;
    while (end < workspace->size && workspace->z[end] == workspace->z[start])
        end++;
    return end;
}

static double average(size_t count, const double *values)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

static void prox(IpsaWorkspace *workspace)
{
    const size_t size = workspace->size;
    const double mean = average(size, workspace->u);
    /* Any t past this gives a constant, and a far larger one would drown the entries. */
    double enough = 0;
    for (size_t i = 0; i < size; i++)
        enough += fabs(workspace->u[i] - mean);
    denoise(workspace, fmin(workspace->t, enough), mean);

    /* Only the jumps at its ends act on a plateau, which gives its move to full precision. */
    double multiplier_before = 0;
    for (size_t start = 0, end; start < size; start = end) {
        end = plateau_end(workspace, start);
        const size_t count = end - start;
        const double multiplier =
            end < size ? copysign(workspace->t, workspace->z[start] - workspace->z[end]) : 0;
        const double shift = (multiplier - multiplier_before) / (double)count;
        const double level = workspace->u[start];
        for (size_t i = start; i < end; i++)
            workspace->move[i] = workspace->u[i] - level;
        const double rise = average(count, workspace->move + start);
        for (size_t i = start; i < end; i++) {
            workspace->move[i] += shift - rise;
            workspace->z[i] = level + (rise - shift);
        }
        workspace->indices[start] = end;
        multiplier_before = multiplier;
    }
}

static void derivative(const IpsaWorkspace *workspace, const double *direction, double *out)
{
    for (size_t start = 0; start < workspace->size; start = workspace->indices[start]) {
        const size_t count = workspace->indices[start] - start;
        ipsa_fill(count, average(count, direction + start), out + start);
    }
}

static double value(IpsaWorkspace *workspace, const double *u)
{
    double sum = 0;
    for (size_t i = 1; i < workspace->size; i++)
        sum += fabs(u[i] - u[i - 1]);
    return sum;
}

static void subgradient(IpsaWorkspace *workspace, const double *u, double *out)
{
    ipsa_fill(workspace->size, 0, out);
    for (size_t i = 1; i < workspace->size; i++) {
        const double sign = (u[i] > u[i - 1]) - (u[i] < u[i - 1]);
        out[i] += sign;
        out[i - 1] -= sign;
    }
}

const IpsaKind ipsa_term_total_variation = {
    .name = "total-variation",
    .title = "Total variation",
    .formula = "φ(x) = Σ |x_{i+1} − x_i|",
    .summary = "Favours piecewise constant solutions.",
    .traits = IPSA_TRAIT_CONVEX | IPSA_TRAIT_GRADIENT | IPSA_TRAIT_POLYHEDRAL | IPSA_TRAIT_SHARP,
    .operations = &(const IpsaOperations){.scratch_size = scratch_size,
                                          .value = value,
                                          .gradient = subgradient,
                                          .prox = prox,
                                          .derivative = derivative},
};
