#include "analysis/theory/minorant.h"

#include "analysis/theory/segment.h"
#include "engine/operations.h"
#include "linear/operator.h"
#include "linear/sparse.h"

/* Up to this dimension the affine terms are written out at once, which suits any units. Beyond it
 * their spectrum, which costs what their structure costs, is tried first. */
enum { MOST_WRITTEN_OUT = 300 };

static void add_typed(const IpsaLevel *level, const IpsaPart *term, IpsaProperty property,
                      IpsaQuadratic *sum, IpsaMinorant *minorant)
{
    const IpsaRegion *region = level->region;
    g_autofree double *box = g_new(double, 2 * term->size);
    g_autofree IpsaCoefficient *places = g_new(IpsaCoefficient, term->size);
    g_autofree IpsaSparseRow *rows = g_new(IpsaSparseRow, term->size);
    for (size_t k = 0; k < term->size; k++) {
        box[k] = region->lower[term->on[k]];
        box[term->size + k] = region->upper[term->on[k]];
        places[k] = (IpsaCoefficient){term->on[k], 1};
        rows[k] = (IpsaSparseRow){1, &places[k]};
    }
    const IpsaCurvature curvature =
        ipsa_typed_curvature(term->compiled, property, box, box + term->size, region->cancellable);
    g_autoptr(IpsaQuadratic) bound = curvature.bound;
    minorant->affine &= curvature.exact;
    minorant->continuous &= curvature.continuous;
    sum->lost |= !bound;
    if (bound)
        ipsa_quadratic_add_composed(sum, term->weight, bound, rows);
}

/* The second derivatives are 1/x and 1/x². */
static void add_barrier(const IpsaLevel *level, const IpsaPart *term, IpsaQuadratic *sum)
{
    for (size_t k = 0; k < term->size; k++) {
        const double upper = level->region->upper[term->on[k]];
        if (upper > 0)
            ipsa_quadratic_add(sum, term->on[k], term->on[k],
                               term->weight * pow(upper, ipsa_part_is(term, "entropy") ? -1 : -2));
    }
}

/* ⟨Ax + By + q, y − x⟩ has the operator (A + B)x + q, but the Hessian B + Bᵀ in y. */
static void add_affine(const IpsaPart *term, IpsaProperty property, IpsaQuadratic *sum)
{
    const gboolean squares = ipsa_part_is(term, "least-squares");
    const gboolean in_y = property == IPSA_PROPERTY_CONVEX && ipsa_part_is(term, "affine");
    IpsaMatrix *given = squares || in_y ? ipsa_part_value(term, squares ? "A" : "B")
                                        : term->derived[IPSA_DERIVED_MATRIX];
    const gboolean too_dear = given->implicit ? given->rows * given->cols >
                                                    (size_t)MOST_WRITTEN_OUT * MOST_WRITTEN_OUT * 4
                                              : ipsa_matrix_stored(given) > IPSA_MAX_PIECES;
    g_autoptr(IpsaMatrix) matrix = too_dear ? NULL : ipsa_sparse_of(given, NULL);
    g_autofree IpsaCoefficient *entries = g_new(IpsaCoefficient, term->size);
    sum->lost |= !matrix;
    for (size_t i = 0; matrix && i < matrix->rows; i++) {
        const IpsaSparseRow row = ipsa_part_row(term, matrix, i, entries);
        if (squares)
            ipsa_quadratic_add_square(sum, term->weight, row);
        for (size_t k = 0; !squares && k < row.count; k++)
            ipsa_quadratic_add(sum, term->on[i], entries[k].index,
                               (in_y ? 2 : 1) * term->weight * entries[k].value);
    }
}

/* Whether the bound misses nothing of the built-in terms on some stretch of any line in K: they are
 * affine or piecewise linear, or their curvature fades far out and K is the whole space. */
static gboolean misses_nothing(const IpsaLevel *level)
{
    gboolean flat = TRUE;
    gboolean fades = ipsa_level_is_unconstrained(level);
    for (size_t i = 0; i < level->count; i++) {
        const IpsaPart *term = level->terms[i];
        if (ipsa_part_has(term, IPSA_TRAIT_AFFINE | IPSA_TRAIT_POLYHEDRAL | IPSA_TRAIT_TYPED))
            continue;
        flat = FALSE;
        fades &= ipsa_part_has(term, IPSA_TRAIT_SHARP) || ipsa_part_is(term, "huber") ||
                 ipsa_part_is(term, "logistic") || ipsa_part_is_barrier(term);
    }
    return flat || fades;
}

/* With `least`·I for the affine terms, which must be at least that. */
static IpsaSign sign_with_shift(const IpsaLevel *level, const IpsaQuadratic *rest, double least)
{
    g_autoptr(IpsaQuadratic) sum = ipsa_quadratic_copy(rest);
    for (size_t i = 0; i < sum->size; i++)
        ipsa_quadratic_add(sum, i, i, least);
    const IpsaSign sign = ipsa_quadratic_dominance(sum, &level->region->directions, NULL);
    return sign < IPSA_SIGN_ZERO ? IPSA_SIGN_UNKNOWN : MAX(sign, IPSA_SIGN_NONNEGATIVE);
}

/* Whether the affine terms' Hessian in y is their operator's matrix; or at least, is not negative
 * because each term's is not. */
static double least_in_y(const IpsaLevel *level)
{
    gboolean same = TRUE;
    gboolean convex = TRUE;
    for (size_t i = 0; i < level->count; i++) {
        const IpsaPart *term = level->terms[i];
        same &= !ipsa_part_is(term, "affine");
        if (ipsa_part_has(term, IPSA_TRAIT_AFFINE) && !ipsa_part_has(term, IPSA_TRAIT_CONVEX))
            convex &= ipsa_part_is(term, "affine") &&
                      ipsa_operator_norm_bound(ipsa_part_value(term, "B")) == 0;
    }
    return same ? level->spectrum.least : convex ? 0 : NAN;
}

/* Returns whether the spectrum settles it. */
static gboolean try_spectrum(const IpsaLevel *level, IpsaProperty property,
                             const IpsaQuadratic *rest, IpsaMinorant *minorant)
{
    const gboolean monotone = property == IPSA_PROPERTY_MONOTONE;
    const double least = monotone ? level->spectrum.least : least_in_y(level);
    const gboolean alone = !rest->lost && rest->monomials->len + rest->squares->len == 0;
    if (monotone && alone && (least < 0 || (least == 0 && level->spectrum.certain)) &&
        minorant->affine && misses_nothing(level) && ipsa_region_has_interior(level->region)) {
        minorant->sign = least < 0 ? IPSA_SIGN_NEGATIVE : IPSA_SIGN_ZERO;
        minorant->attained = TRUE;
        return TRUE;
    }
    minorant->sign = least >= 0 || level->spectrum.certain ? sign_with_shift(level, rest, least)
                                                           : IPSA_SIGN_UNKNOWN;
    return minorant->sign != IPSA_SIGN_UNKNOWN;
}

IpsaMinorant ipsa_level_minorant(const IpsaLevel *level, IpsaProperty property)
{
    const IpsaRegion *region = level->region;
    IpsaMinorant minorant = {.affine = TRUE, .continuous = TRUE};
    g_autoptr(IpsaQuadratic) sum = ipsa_quadratic_new(region->dimension);
    for (size_t i = 0; i < level->count; i++) {
        if (ipsa_part_has(level->terms[i], IPSA_TRAIT_TYPED))
            add_typed(level, level->terms[i], property, sum, &minorant);
        else if (ipsa_part_is_barrier(level->terms[i]))
            add_barrier(level, level->terms[i], sum);
    }
    const gboolean large = region->dimension > MOST_WRITTEN_OUT;
    if (large && level->others < level->count && try_spectrum(level, property, sum, &minorant))
        return minorant;
    for (size_t i = 0; i < level->count && !sum->lost; i++)
        if (ipsa_part_has(level->terms[i], IPSA_TRAIT_AFFINE))
            add_affine(level->terms[i], property, sum);
    g_autofree double *direction = g_new(double, region->dimension);
    const gboolean wants_strong = property == IPSA_PROPERTY_MONOTONE && !large;
    minorant.sign = ipsa_quadratic_sign(
        sum, &region->directions, wants_strong ? IPSA_SIGN_POSITIVE : IPSA_SIGN_ZERO, direction);
    const gboolean matters = minorant.sign == IPSA_SIGN_NEGATIVE ||
                             (minorant.sign == IPSA_SIGN_ZERO && level->role == IPSA_ROLE_UPPER &&
                              property == IPSA_PROPERTY_MONOTONE);
    minorant.attained = matters && minorant.affine && misses_nothing(level) &&
                        ipsa_region_extends(region, direction);
    return minorant;
}
