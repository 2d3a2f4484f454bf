#include "engine/oracle.h"

#include "engine/operations.h"
#include "engine/resolvents/resolvent.h"

enum { WITH_F = 1, WITH_G = 2, SORTS = 4 };

static const double half_the_digits = 1e-8;
/* The square of a length from which a solver's own products may overflow. */
static const double near_overflow = 1e280;

struct IpsaOracle {
    IpsaProblem *problem;
    size_t d;
    IpsaMonitor monitor;
    IpsaResolvent *resolvents[SORTS];
    IpsaSum *levels[IPSA_ROLE_COUNT]; /* for their operators */
    IpsaWorkspace
        *soles[IPSA_ROLE_COUNT]; /* a level's only term, if it is typed and acts on x itself */
    double *image;
};

IpsaOracle *ipsa_oracle_new(IpsaProblem *problem, GCancellable *cancellable)
{
    IpsaOracle *oracle = g_new0(IpsaOracle, 1);
    oracle->problem = ipsa_problem_ref(problem);
    oracle->d = ipsa_problem_dimension(problem);
    oracle->monitor.cancellable = cancellable ? g_object_ref(cancellable) : NULL;
    oracle->image = g_new0(double, oracle->d);
    return oracle;
}

void ipsa_oracle_free(IpsaOracle *oracle)
{
    for (size_t sort = 0; sort < SORTS; sort++)
        g_clear_pointer(&oracle->resolvents[sort], ipsa_resolvent_free);
    for (size_t level = 0; level < IPSA_ROLE_COUNT; level++)
        g_clear_pointer(&oracle->levels[level], ipsa_sum_free);
    g_clear_object(&oracle->monitor.cancellable);
    ipsa_problem_unref(oracle->problem);
    g_free(oracle->image);
    g_free(oracle);
}

static IpsaResolvent *resolvent_for(IpsaOracle *oracle, unsigned sort)
{
    if (G_UNLIKELY(!oracle->resolvents[sort])) {
        const unsigned roles = IPSA_WITH(IPSA_ROLE_SET) |
                               (sort & WITH_F ? IPSA_WITH(IPSA_ROLE_LOWER) : 0) |
                               (sort & WITH_G ? IPSA_WITH(IPSA_ROLE_UPPER) : 0);
        oracle->resolvents[sort] = ipsa_resolvent_new(oracle->problem, roles, &oracle->monitor);
    }
    return oracle->resolvents[sort];
}

gboolean ipsa_oracle_resolve(IpsaOracle *oracle, double s, double t, const double *v, double *out)
{
    if (G_UNLIKELY(!(s >= 0 && t >= 0 && s + t < INFINITY)))
        return ipsa_give_up(&oracle->monitor, "a resolvent's step is %s",
                            s < 0 || t < 0 ? "negative" : "not finite");
    const unsigned sort = (s > 0 ? WITH_F : 0U) | (t > 0 ? WITH_G : 0U);
    if (G_LIKELY(ipsa_dot(oracle->d, v, v) < near_overflow))
        return ipsa_resolvent_solve(resolvent_for(oracle, sort), s, t, v, out);
    /* A run that has blown up is to end as diverged, not as failed. */
    if (ipsa_all_finite(oracle->d, v) &&
        ipsa_resolvent_solve(resolvent_for(oracle, sort), s, t, v, out))
        return TRUE;
    ipsa_fill(oracle->d, NAN, out);
    return !g_cancellable_is_cancelled(oracle->monitor.cancellable);
}

gboolean ipsa_oracle_is_direct(IpsaOracle *oracle)
{
    const unsigned roles =
        IPSA_WITH(IPSA_ROLE_SET) | IPSA_WITH(IPSA_ROLE_LOWER) | IPSA_WITH(IPSA_ROLE_UPPER);
    g_autoptr(IpsaSum) sum = ipsa_sum_new(oracle->problem, roles, &oracle->monitor);
    return ipsa_closed_form.fits(sum) || ipsa_factored.fits(sum) || ipsa_fourier.fits(sum);
}

gboolean ipsa_oracle_has_closed_forms(IpsaOracle *oracle)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        g_autoptr(IpsaSum) sum = ipsa_sum_new(
            oracle->problem, IPSA_WITH(IPSA_ROLE_SET) | IPSA_WITH(level), &oracle->monitor);
        if (!ipsa_closed_form.fits(sum))
            return FALSE;
    }
    return TRUE;
}

/* A product with the user's own matrix is as good as the matrix. But one that was added up from
 * several terms, or is AᵀA, has rounding of its own, which shows where the product cancels. */
static gboolean shows_rounding(const IpsaSum *sum, const IpsaAffine *affine, const double *v,
                               const double *image)
{
    const IpsaWorkspace *first = sum->affine->pdata[0];
    return (sum->affine->len > 1 || ipsa_affine_term_rows(first->part)) &&
           !(affine->block && affine->block->implicit) &&
           ipsa_norm(sum->d, image) < half_the_digits * affine->size * ipsa_norm(sum->d, v);
}

static IpsaWorkspace *sole_typed_term(const IpsaSum *sum)
{
    if (sum->typed->len != 1 || sum->affine->len + sum->proximal->len > 0)
        return NULL;
    IpsaWorkspace *workspace = sum->typed->pdata[0];
    return ipsa_part_is_on_all(workspace->part, sum->d) ? workspace : NULL;
}

void ipsa_oracle_operator(IpsaOracle *oracle, IpsaRole level, const double *v, double *out)
{
    if (G_UNLIKELY(!oracle->levels[level])) {
        oracle->levels[level] = ipsa_sum_new(oracle->problem, IPSA_WITH(level), &oracle->monitor);
        ipsa_sum_weigh(oracle->levels[level], 1, 1);
        oracle->soles[level] = sole_typed_term(oracle->levels[level]);
    }
    if (G_UNLIKELY(v == out)) {
        ipsa_copy(oracle->d, v, oracle->image);
        v = oracle->image;
    }
    const IpsaWorkspace *sole = oracle->soles[level];
    if (sole) {
        ipsa_typed_evaluate(sole->compiled, v, out);
        if (sole->part->weight != 1)
            ipsa_scale(oracle->d, sole->part->weight, out, out);
        return;
    }
    IpsaSum *sum = oracle->levels[level];
    const IpsaAffine *affine = sum->levels[level];
    if (affine)
        ipsa_affine_apply(affine, v, out, sum->own);
    if (!affine || (affine->size > IPSA_LARGE_AFFINE && shows_rounding(sum, affine, v, out))) {
        ipsa_fill(oracle->d, 0, out);
        ipsa_sum_add_operators(sum, sum->affine, v, out);
    }
    if (sum->typed->len + sum->proximal->len > 0) {
        ipsa_sum_add_operators(sum, sum->typed, v, out);
        ipsa_sum_add_operators(sum, sum->proximal, v, out);
    }
}

double ipsa_oracle_residual(IpsaOracle *oracle, double s, double t, const double *v)
{
    if (!ipsa_oracle_resolve(oracle, s, t, v, oracle->image))
        return NAN;
    return ipsa_distance(oracle->d, v, oracle->image);
}

const char *ipsa_oracle_failure(const IpsaOracle *oracle)
{
    return oracle->monitor.failure;
}

/* The tallies; and for each sort, a byte that says whether it is set up, and then its warm starts.
 */
GBytes *ipsa_oracle_save(const IpsaOracle *oracle)
{
    GByteArray *saved = g_byte_array_new();
    g_byte_array_append(saved, (const guint8 *)oracle->monitor.tallies,
                        sizeof oracle->monitor.tallies);
    for (size_t sort = 0; sort < SORTS; sort++) {
        const guint8 used = oracle->resolvents[sort] != NULL;
        g_byte_array_append(saved, &used, 1);
        for (const IpsaResolvent *link = oracle->resolvents[sort]; link; link = link->fallback) {
            if (link->warm)
                g_byte_array_append(saved, (const guint8 *)link->warm,
                                    (guint)(link->warm_size * sizeof(double)));
        }
    }
    return g_byte_array_free_to_bytes(saved);
}

void ipsa_oracle_restore(IpsaOracle *oracle, GBytes *saved)
{
    const guint8 *next = g_bytes_get_data(saved, NULL);
    memcpy(oracle->monitor.tallies, next, sizeof oracle->monitor.tallies);
    next += sizeof oracle->monitor.tallies;
    for (unsigned sort = 0; sort < SORTS; sort++) {
        if (!*next++) {
            g_clear_pointer(&oracle->resolvents[sort], ipsa_resolvent_free);
            continue;
        }
        for (IpsaResolvent *link = resolvent_for(oracle, sort); link; link = link->fallback) {
            if (link->warm)
                memcpy(link->warm, next, link->warm_size * sizeof(double));
            next += link->warm_size * sizeof(double);
        }
    }
}
