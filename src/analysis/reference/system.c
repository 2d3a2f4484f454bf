#include "analysis/reference/system.h"

#include <suitesparse/umfpack.h>

#include "base/memory.h"
#include "base/vector.h"

enum { RUIZ_PASSES = 8 };
enum { PRIMAL, DUAL, SIDES };

/* An offset below this fraction of its summands is their rounding. */
static const double cancelled_offset = 1e-14;
/* So is one within this many times its noise. Either would pass for the size of the unknowns. */
static const double noisy_offset = 256;

/* The first, times the matrix's norm, is well above the square root of the precision. That keeps
 * diagonal pivots stable (Gill, Saunders and Shinnerl, 1996), and so the factors sparse. */
static const double stable_regularisation = 1e-7;
static const double fine_regularisation = 1e-11;
/* Of a flat system (Björck, 1967). */
static const double slight_curvature = 0x1p-16;

static void assemble(IpsaSystem *system, const IpsaLcp *model, const int *index)
{
    const size_t n = system->n;
    const size_t most = n + model->coefficients->len;
    g_autofree int *rows = IPSA_NEW_LARGE(int, most);
    g_autofree int *columns = IPSA_NEW_LARGE(int, most);
    g_autofree double *values = IPSA_NEW_LARGE(double, most);
    g_autofree double *magnitudes = g_new0(double, n);
    for (size_t i = 0; i < n; i++) {
        rows[i] = columns[i] = (int)i;
        const IpsaWide *offset = &ipsa_unknown(model, system->unknowns[i])->offset;
        if (fabs(offset->value) > noisy_offset * ipsa_wide_noise(offset))
            system->offset[i] = offset->value;
    }
    size_t count = n;
    for (size_t k = 0; k < model->coefficients->len; k++) {
        const IpsaCoefficient *coefficient = ipsa_coefficient(model->coefficients, k);
        const int row = rows[count] = index[coefficient->row];
        if (row < 0)
            continue;
        values[count] = coefficient->weight * coefficient->value;
        const double term = values[count] * system->origin[coefficient->column];
        system->offset[row] += term;
        magnitudes[row] += fabs(term);
        columns[count] = index[coefficient->column];
        count += columns[count] >= 0;
    }
    for (size_t i = 0; i < n; i++) {
        if (fabs(system->offset[i]) < cancelled_offset * magnitudes[i])
            system->offset[i] = 0;
    }
    system->starts = g_new0(int, n + 1);
    system->rows = IPSA_NEW_LARGE(int, count);
    system->values = IPSA_NEW_LARGE(double, count);
    system->factored = IPSA_NEW_LARGE(double, count);
    umfpack_di_triplet_to_col((int)n, (int)n, (int)count, rows, columns, values, system->starts,
                              system->rows, system->values, NULL);
}

static double power_of_two(double value)
{
    return value > 0 && value < INFINITY ? ldexp(1, ilogb(value)) : 1;
}

static void rescale(IpsaSystem *system, const double *factors, double unit)
{
    for (size_t j = 0; j < system->n; j++) {
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++)
            system->values[k] *= factors[system->rows[k]] * factors[j] / unit;
        system->scale[j] *= factors[j];
        system->offset[j] *= factors[j] / unit;
        system->lower[j] /= factors[j];
        system->upper[j] /= factors[j];
    }
    system->unit *= unit;
}

/* Ruiz's scaling (2001) brings the largest entry of each row and column near 1. With `sides`,
 * only entries between the two count, for an unknown that has such. */
static void equilibrate(IpsaSystem *system, const int *sides, double *factors)
{
    g_autofree gboolean *coupled = g_new0(gboolean, system->n);
    for (size_t j = 0; sides && j < system->n; j++) {
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++)
            coupled[j] |= sides[system->rows[k]] != sides[j];
    }
    for (int pass = 0; pass < RUIZ_PASSES; pass++) {
        ipsa_fill(system->n, 0, factors);
        for (size_t j = 0; j < system->n; j++) {
            for (int k = system->starts[j]; k < system->starts[j + 1]; k++) {
                const size_t i = (size_t)system->rows[k];
                const double magnitude = fabs(system->values[k]);
                const gboolean between = !sides || sides[i] != sides[j];
                if (between || !coupled[j])
                    factors[j] = MAX(factors[j], magnitude);
                if (between || !coupled[i])
                    factors[i] = MAX(factors[i], magnitude);
            }
        }
        for (size_t j = 0; j < system->n; j++)
            factors[j] = 1 / power_of_two(sqrt(2 * factors[j]));
        rescale(system, factors, 1);
    }
}

/* What the data suggest of the size of the primal unknowns, or of the multipliers. */
typedef struct {
    double needed;     /* the largest offset on the other side that the origin does not satisfy */
    double curvature;  /* the largest entry within this side's own block */
    double logarithms; /* of its bounds and of the other side's offsets, */
    double count;      /* which are this many */
} Size;

static void note_length(Size *size, double length)
{
    if (length != 0 && isfinite(length)) {
        size->logarithms += log(fabs(length));
        size->count++;
    }
}

/* Equilibration leaves two units open: that of the primal unknowns, and that of the multipliers.
 * Where one side alone has curvature, that is made at most `most_curvature`. */
static void balance(IpsaSystem *system, const int *sides, double most_curvature, double *factors)
{
    Size sizes[SIDES] = {0};
    gboolean has_multipliers = FALSE;
    for (size_t j = 0; j < system->n; j++) {
        Size *own = &sizes[sides[j]];
        Size *other = &sizes[!sides[j]];
        const double offset = system->offset[j];
        has_multipliers |= sides[j] == DUAL;
        if (offset > 0 ? system->lower[j] < 0 : system->upper[j] > 0)
            other->needed = fmax(other->needed, fabs(offset));
        note_length(other, offset);
        note_length(own, system->lower[j]);
        note_length(own, system->upper[j]);
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++) {
            if (sides[system->rows[k]] == sides[j])
                own->curvature = fmax(own->curvature, fabs(system->values[k]));
        }
    }
    double units[SIDES];
    for (int side = 0; side < SIDES; side++) {
        const Size *size = &sizes[side];
        units[side] = size->needed == 0 && size->count > 0 ? exp(size->logarithms / size->count)
                                                           : size->needed;
    }
    for (int side = 0; side < SIDES; side++) {
        if (units[side] == 0 && sizes[side].curvature > 0)
            units[side] = units[!side] / sizes[side].curvature;
    }
    for (int side = 0; side < SIDES; side++)
        units[side] = power_of_two(fmax(units[side], sizes[!side].curvature * units[!side]));
    if (sizes[PRIMAL].curvature == 0 && sizes[DUAL].curvature > 0)
        units[DUAL] *= most_curvature;
    else if (sizes[DUAL].curvature == 0 && sizes[PRIMAL].curvature > 0 && has_multipliers)
        units[DUAL] /= most_curvature;
    for (size_t j = 0; j < system->n; j++)
        factors[j] = units[sides[j]];
    rescale(system, factors, units[PRIMAL] * units[DUAL]);
}

static double longest_column(const IpsaSystem *system)
{
    double norm = 1;
    for (size_t j = 0; j < system->n; j++) {
        const size_t count = (size_t)(system->starts[j + 1] - system->starts[j]);
        norm = fmax(norm, ipsa_norm(count, system->values + system->starts[j]));
    }
    return norm;
}

IpsaSystem *ipsa_system_new(const IpsaLcp *model, IpsaTactic tactic)
{
    const size_t size = ipsa_lcp_size(model);
    IpsaSystem *system = g_new0(IpsaSystem, 1);
    system->unit = 1;
    system->unknowns = g_new0(size_t, size);
    system->origin = g_new0(double, 5 * size);
    system->scale = system->origin + size;
    system->lower = system->scale + size;
    system->upper = system->lower + size;
    system->offset = system->upper + size;
    g_autofree int *index = g_new(int, size);
    for (size_t i = 0; i < size; i++) {
        const IpsaUnknown *unknown = ipsa_unknown(model, i);
        system->origin[i] = fmin(fmax(0, unknown->lower.value), unknown->upper.value);
        index[i] = unknown->fixed ? -1 : (int)system->n;
        if (unknown->fixed)
            continue;
        system->scale[system->n] = 1;
        system->lower[system->n] = unknown->lower.value - system->origin[i];
        system->upper[system->n] = unknown->upper.value - system->origin[i];
        system->unknowns[system->n++] = i;
    }
    assemble(system, model, index);
    g_autofree double *factors = g_new(double, size);
    g_autofree int *sides = g_new0(int, size);
    for (size_t j = 0; j < system->n; j++)
        sides[j] = ipsa_unknown(model, system->unknowns[j])->multiplier ? DUAL : PRIMAL;
    equilibrate(system, tactic.rows_first ? sides : NULL, factors);
    balance(system, sides, tactic.flat ? slight_curvature : 1, factors);
    system->fine = tactic.fine;
    system->regularisation =
        tactic.fine ? fine_regularisation : stable_regularisation * longest_column(system);
    return system;
}

void ipsa_system_free(IpsaSystem *system)
{
    g_clear_pointer(&system->lu, ipsa_bordered_free);
    g_free(system->unknowns);
    g_free(system->origin);
    g_free(system->starts);
    g_free(system->rows);
    g_free(system->values);
    g_free(system->factored);
    g_free(system);
}

void ipsa_system_recede(IpsaSystem *system, size_t size)
{
    ipsa_fill(size, 0, system->origin);
    for (size_t j = 0; j < system->n; j++) {
        system->offset[j] = 0;
        system->lower[j] = isinf(system->lower[j]) ? -INFINITY : 0;
        system->upper[j] = isinf(system->upper[j]) ? INFINITY : 0;
    }
}

void ipsa_system_apply(const IpsaSystem *system, const double *z, gboolean affine, double *out)
{
    for (size_t i = 0; i < system->n; i++)
        out[i] = affine ? system->offset[i] : 0;
    for (size_t j = 0; j < system->n; j++) {
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++)
            out[system->rows[k]] += system->values[k] * z[j];
    }
}

gboolean ipsa_system_factor(IpsaSystem *system, const double *diagonal)
{
    for (size_t j = 0; j < system->n; j++) {
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++) {
            const size_t i = (size_t)system->rows[k];
            const double added = i == j ? diagonal[j] + system->regularisation : 0;
            system->factored[k] =
                isinf(diagonal[i]) || isinf(diagonal[j]) ? i == j : system->values[k] + added;
        }
    }
    if (!system->lu)
        system->lu = ipsa_bordered_new(system->n, system->starts, system->rows);
    return system->lu && ipsa_bordered_factor(system->lu, system->factored);
}
