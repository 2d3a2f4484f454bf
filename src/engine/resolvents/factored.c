/* Affine terms over the whole space: (I + sM_f + tM_g)z = v − s·q_f − t·q_g, from the shared
 * decomposition of one level's block. What else acts on its support must be a multiple of I. */
#include <float.h>

#include "base/vector.h"
#include "engine/resolvents/refine.h"

typedef struct {
    IpsaResolvent base;
    IpsaRole level; /* the factored one */
    IpsaRole other;
    const IpsaDecomposition *factors;
    double *rest;   /* the part of the level's q that they do not hold; NULL for 0 */
    gboolean whole; /* they hold all there is, but for a multiple of I */
    double *start;  /* d entries */
    double *right;  /* on the support, as is the next */
    double *block;
    double *for_refinement;
    double *for_factors;
} Factored;

static IpsaRole factored_level(const IpsaSum *sum)
{
    const IpsaAffine *lower = sum->levels[IPSA_ROLE_LOWER];
    return lower && lower->order > 0 ? IPSA_ROLE_LOWER : IPSA_ROLE_UPPER;
}

static IpsaRole opposite(IpsaRole level)
{
    return level == IPSA_ROLE_LOWER ? IPSA_ROLE_UPPER : IPSA_ROLE_LOWER;
}

static gboolean fits(const IpsaSum *sum)
{
    const IpsaAffine *affine = sum->levels[factored_level(sum)];
    const IpsaAffine *other = sum->levels[opposite(factored_level(sum))];
    return ipsa_sum_is_affine(sum) && affine && affine->factors &&
           ipsa_affine_is_uniform_on(affine, affine) &&
           (!other || (other->order == 0 && ipsa_affine_is_uniform_on(other, affine)));
}

static const char *describe(const IpsaSum *sum)
{
    static const char *const phrases[] = {
        [IPSA_BY_EIGENVALUES] = "one eigendecomposition, for all steps",
        [IPSA_BY_HESSENBERG] = "one Hessenberg reduction, for all steps",
        [IPSA_BY_SINGULAR_VALUES] = "one singular value decomposition, for all steps",
        [IPSA_BY_ORTHOGONALITY] = "a closed form for orthonormal rows",
    };
    return phrases[ipsa_factors_kind(sum->levels[factored_level(sum)]->factors)];
}

static void init(IpsaResolvent *resolvent)
{
    Factored *self = (Factored *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    self->level = factored_level(sum);
    self->other = opposite(self->level);
    const IpsaAffine *affine = sum->levels[self->level];
    self->start = g_new0(double, (1 + IPSA_REFINE_VECTORS) * sum->d + 2 * affine->order);
    self->right = self->start + sum->d;
    self->block = self->right + affine->order;
    self->for_refinement = self->block + affine->order;

    self->rest = g_memdup2(affine->linear, sum->d * sizeof(double));
    for (size_t i = 0; affine->square && i < affine->order; i++)
        self->rest[affine->support[i]] = 0;
    if (ipsa_norm(sum->d, self->rest) == 0)
        g_clear_pointer(&self->rest, g_free);
    self->whole = !self->rest && !sum->levels[self->other] && affine->order == sum->d;
}

static void clear(IpsaResolvent *resolvent)
{
    Factored *self = (Factored *)resolvent;
    g_free(self->for_factors);
    g_free(self->start);
    g_free(self->rest);
}

/* The coefficient of zᵢ that does not come from the block. */
static inline double shift_at(const Factored *self, size_t i)
{
    const IpsaSum *sum = self->base.sum;
    const IpsaAffine *other = sum->levels[self->other];
    return 1 + sum->weights[self->level] * sum->levels[self->level]->diagonal[i] +
           (other ? sum->weights[self->other] * other->diagonal[i] : 0);
}

static inline IpsaShift shift_of(const Factored *self, gboolean with_offsets)
{
    const IpsaSum *sum = self->base.sum;
    const double step = sum->weights[self->level];
    return (IpsaShift){shift_at(self, sum->levels[self->level]->support[0]), step,
                       with_offsets ? step : 0};
}

/* out = (I + sM_f + tM_g)⁻¹(b − the offsets, if `by` has them); `out` and `b` must differ. */
static inline void solve_system(const Factored *self, IpsaShift by, gboolean with_offsets,
                                const double *b, double *out)
{
    if (self->whole) {
        ipsa_decomposition_solve(self->factors, by, b, out, self->for_factors);
        return;
    }
    const IpsaSum *sum = self->base.sum;
    const IpsaAffine *affine = sum->levels[self->level];
    const IpsaAffine *other = sum->levels[self->other];
    ipsa_copy(sum->d, b, out);
    if (other && with_offsets)
        ipsa_add_scaled(sum->d, -sum->weights[self->other], other->offset, out);
    if (self->rest && with_offsets)
        ipsa_add_scaled(sum->d, -by.offset, self->rest, out);
    for (size_t i = 0; i < affine->order; i++)
        self->right[i] = out[affine->support[i]];
    ipsa_decomposition_solve(self->factors, by, self->right, self->block, self->for_factors);
    for (size_t i = 0; affine->order < sum->d && i < sum->d; i++)
        out[i] /= shift_at(self, i);
    for (size_t i = 0; i < affine->order; i++)
        out[affine->support[i]] = self->block[i];
}

static void correct(IpsaResolvent *resolvent, const double *b, double *out)
{
    const Factored *self = (const Factored *)resolvent;
    solve_system(self, shift_of(self, FALSE), FALSE, b, out);
}

static inline gboolean is_definite(const IpsaDecomposition *factors, IpsaShift by)
{
    return factors->basis && factors->least >= 0 && by.shift > 0;
}

/* Whether the error is known to be small without a residual. Rounding is magnified by the ratio of
 * the eigenvalues that were kept, or by its root if they came from A. What was taken for 0 is
 * magnified by the step. */
static gboolean is_trusted(const Factored *self, IpsaShift by, const double *v, const double *z)
{
    const IpsaSum *sum = self->base.sum;
    const IpsaDecomposition *factors = self->factors;
    if (!is_definite(factors, by))
        return ipsa_linear_condition(sum, v, z) <= IPSA_TRUSTED_CONDITION;
    const double greatest = by.shift + by.step * factors->greatest;
    if (G_LIKELY(greatest <= IPSA_TRUSTED_CONDITION * by.shift))
        return TRUE;
    const double ratio = greatest / (by.shift + by.step * factors->least_nonzero);
    if (!((factors->kind == IPSA_BY_EIGENVALUES ? ratio : sqrt(ratio)) <= IPSA_TRUSTED_CONDITION))
        return FALSE;
    const double scale = fmax(ipsa_norm(sum->d, z), ipsa_norm(sum->d, v));
    const size_t order = self->whole ? 0 : factors->order;
    const double doubt = by.step * (factors->doubt * scale + factors->offset_doubt) +
                         4 * DBL_EPSILON * ipsa_norm(order, self->right);
    return doubt / (by.shift + by.step * factors->least) <=
           ipsa_sum_tolerance(sum, by.step * factors->greatest) * scale;
}

static gboolean await_factors(Factored *self)
{
    const IpsaSum *sum = self->base.sum;
    self->factors =
        ipsa_factors_await(sum->levels[self->level]->factors, sum->monitor->cancellable);
    if (!self->factors)
        return ipsa_give_up(sum->monitor, g_cancellable_is_cancelled(sum->monitor->cancellable)
                                              ? IPSA_CANCELLED
                                              : "the matrix could not be factored");
    self->for_factors = g_new0(double, ipsa_decomposition_scratch(self->factors));
    return TRUE;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    Factored *self = (Factored *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    if (G_UNLIKELY(!self->factors) && !await_factors(self))
        return FALSE;
    if (G_UNLIKELY(v == out)) {
        ipsa_copy(sum->d, v, self->start);
        v = self->start;
    }
    const IpsaShift by = shift_of(self, TRUE);
    solve_system(self, by, TRUE, v, out);
    if (G_LIKELY(is_trusted(self, by, v, out)))
        return TRUE;
    /* Taking a small eigenvalue for 0 can only lengthen a correction. */
    if (ipsa_refine(resolvent, correct, is_definite(self->factors, by), v, out,
                    self->for_refinement))
        return TRUE;
    /* Factors for this one step are not upset by the units of the coordinates. */
    if (!resolvent->fallback)
        resolvent->fallback = ipsa_resolvent_new_with(resolvent, &ipsa_structured);
    return ipsa_resolvent_delegate(resolvent->fallback, sum, v, out);
}

const IpsaStrategy ipsa_factored = {fits, sizeof(Factored), init, clear, solve, describe};
