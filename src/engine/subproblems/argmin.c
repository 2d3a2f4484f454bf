#include "engine/subproblems/argmin.h"

#include "base/number.h"
#include "engine/operations.h"
#include "engine/registry.h"
#include "engine/subproblems/values.h"
#include "engine/test-vector.h"
#include "linear/gram.h"

enum { CURVATURE_STEPS = 30 }; /* of conjugate gradients, in search of negative curvature */

/* A term whose h(a, ·) is not its own φ has a stand-in, which borrows all else from it. */
typedef struct {
    IpsaPart part;
    double *fixed; /* a, for a typed bifunction */
} StandIn;

struct IpsaArgmin {
    IpsaMonitor *monitor;
    IpsaRole level;
    size_t d;
    GPtrArray *stand_ins;
    IpsaTermValues *linear; /* the terms whose slope at u = 0 is taken off v */
    IpsaConstrained *constrained;
    IpsaSum *smooth; /* the objective's terms, for their curvature */
    double *origin;  /* d entries, as are the rest */
    double *shifted;
    double *residual;
    double *direction;
    double *image;
};

static void free_stand_in(gpointer data)
{
    StandIn *stand_in = data;
    for (size_t i = 0; i < G_N_ELEMENTS(stand_in->part.derived); i++)
        g_clear_pointer(&stand_in->part.derived[i], ipsa_matrix_unref);
    g_free(stand_in->fixed);
    g_free(stand_in);
}

static StandIn *add_stand_in(const IpsaArgmin *argmin, const IpsaPart *term, const char *kind)
{
    StandIn *stand_in = g_new0(StandIn, 1);
    stand_in->part = (IpsaPart){
        .kind = ipsa_kind_find(term->role, kind, NULL),
        .role = term->role,
        .name = term->name,
        .size = term->size,
        .on = term->on,
        .weight = term->weight,
        .compiled = term->compiled,
    };
    g_ptr_array_add(argmin->stand_ins, stand_in);
    return stand_in;
}

/* uᵀBu, as twice the quadratic term of B's symmetric part. */
static IpsaPart *stand_in_quadratic(const IpsaArgmin *argmin, const IpsaPart *term, GError **error)
{
    IpsaPart *part = &add_stand_in(argmin, term, "quadratic")->part;
    part->weight *= 2;
    part->derived[IPSA_DERIVED_OFFSET] = ipsa_matrix_new(term->size, 1, NULL);
    part->derived[IPSA_DERIVED_MATRIX] =
        ipsa_operator_symmetric_part(ipsa_term_quadratic_part(term), error);
    return part->derived[IPSA_DERIVED_MATRIX] ? part : NULL;
}

static IpsaPart *stand_in_typed(const IpsaArgmin *argmin, const IpsaPart *term)
{
    StandIn *stand_in = add_stand_in(argmin, term, "smooth");
    stand_in->part.fixed = stand_in->fixed = g_new0(double, term->size);
    return &stand_in->part;
}

IpsaArgmin *ipsa_argmin_new(IpsaProblem *problem, IpsaRole level, size_t count,
                            const IpsaSetForm *forms, IpsaMonitor *monitor, GError **error)
{
    const size_t d = ipsa_problem_dimension(problem);
    g_autoptr(IpsaArgmin) argmin = g_new(IpsaArgmin, 1);
    *argmin = (IpsaArgmin){.monitor = monitor, .level = level, .d = d};
    argmin->stand_ins = g_ptr_array_new_with_free_func(free_stand_in);
    argmin->origin = g_new0(double, 5 * d);
    argmin->shifted = argmin->origin + d;
    argmin->residual = argmin->shifted + d;
    argmin->direction = argmin->residual + d;
    argmin->image = argmin->direction + d;

    g_autoptr(GPtrArray) terms = g_ptr_array_new();
    g_autoptr(GPtrArray) linear = g_ptr_array_new();
    g_autoptr(GPtrArray) objective = g_ptr_array_new();
    ipsa_problem_list(problem, level, terms);
    for (guint k = 0; k < terms->len; k++) {
        IpsaPart *term = terms->pdata[k];
        const IpsaDependence dependence = ipsa_term_dependence(term);
        if (dependence == IPSA_DEPENDENCE_QUADRATIC) {
            g_ptr_array_add(linear, term);
            if (!ipsa_term_quadratic_part(term))
                continue;
            term = stand_in_quadratic(argmin, term, error);
        } else if (dependence == IPSA_DEPENDENCE_TYPED) {
            term = stand_in_typed(argmin, term);
        }
        if (!term)
            return NULL;
        g_ptr_array_add(objective, term);
    }
    argmin->linear = ipsa_term_values_new(linear, d);
    argmin->constrained = ipsa_constrained_new(problem, objective, count, forms, monitor, error);
    if (!argmin->constrained)
        return NULL;
    argmin->smooth =
        ipsa_sum_new(ipsa_constrained_problem(argmin->constrained), IPSA_WITH(level), monitor);
    return g_steal_pointer(&argmin);
}

void ipsa_argmin_free(IpsaArgmin *argmin)
{
    g_clear_pointer(&argmin->smooth, ipsa_sum_free);
    g_clear_pointer(&argmin->constrained, ipsa_constrained_free);
    g_clear_pointer(&argmin->linear, ipsa_term_values_free);
    g_ptr_array_unref(argmin->stand_ins);
    g_free(argmin->origin);
    g_free(argmin);
}

/* The least eigenvalue of the quadratic terms' Hessian, or 0 if it cannot outweigh ½‖u − v‖². */
static double quadratic_curvature(const IpsaArgmin *argmin, double t)
{
    const IpsaSum *sum = argmin->smooth;
    IpsaAffine *affine = sum->levels[argmin->level];
    gboolean convex = TRUE;
    for (guint k = 0; k < sum->affine->len; k++)
        convex &= (((const IpsaWorkspace *)sum->affine->pdata[k])->part->kind->traits &
                   IPSA_TRAIT_CONVEX) != 0;
    return convex || t * affine->size < 1 ? 0 : ipsa_affine_spectrum(affine).least;
}

/* The curvature of the smooth terms at u along a direction in which they outweigh ½‖u − v‖², or 0
 * if conjugate gradients meet none. */
static double typed_curvature(const IpsaArgmin *argmin, double t, const double *u)
{
    IpsaSum *sum = argmin->smooth;
    const size_t d = argmin->d;
    double *residual = argmin->residual;
    double *direction = argmin->direction;
    ipsa_sum_weigh(sum, t, t);
    ipsa_sum_add_operators(sum, sum->typed, u, argmin->image);
    for (size_t i = 0; i < d; i++)
        residual[i] = direction[i] = ipsa_test_entry(i);
    double square = ipsa_dot(d, residual, residual);
    for (size_t step = 0; step < MIN(d, CURVATURE_STEPS) && square > 1e-20; step++) {
        ipsa_sum_smooth_derivative(sum, direction, argmin->image);
        const double bend = ipsa_dot(d, direction, argmin->image);
        if (!isfinite(bend) || g_cancellable_is_cancelled(argmin->monitor->cancellable))
            break;
        if (bend <= 0)
            return (bend / ipsa_dot(d, direction, direction) - 1) / t;
        ipsa_add_scaled(d, -square / bend, argmin->image, residual);
        const double next = ipsa_dot(d, residual, residual);
        for (size_t i = 0; i < d; i++)
            direction[i] = residual[i] + next / square * direction[i];
        square = next;
    }
    return 0;
}

static gboolean refuse_curvature(const IpsaArgmin *argmin, double curvature, double t)
{
    return ipsa_give_up(argmin->monitor,
                        "%s(a, ·) is not convex: its curvature of %s outweighs ½‖u − v‖² at a "
                        "step of %s",
                        argmin->level == IPSA_ROLE_LOWER ? "f" : "g",
                        ipsa_number(curvature, 3).text, ipsa_number(t, 6).text);
}

gboolean ipsa_argmin_solve(IpsaArgmin *argmin, const double *const *operands, const double *a,
                           const double *v, double t, double *out)
{
    const size_t d = argmin->d;
    if (!ipsa_all_finite(d, a)) {
        ipsa_fill(d, NAN, out);
        return TRUE;
    }
    for (guint k = 0; k < argmin->stand_ins->len; k++) {
        const StandIn *stand_in = argmin->stand_ins->pdata[k];
        if (stand_in->fixed)
            ipsa_gather(&stand_in->part, a, stand_in->fixed);
    }
    ipsa_term_values_slope(argmin->linear, a, argmin->origin, argmin->shifted);
    for (size_t i = 0; i < d; i++)
        argmin->shifted[i] = v[i] - t * argmin->shifted[i];

    const gboolean typed = argmin->smooth->typed->len > 0;
    double curvature = typed ? 0 : quadratic_curvature(argmin, t);
    if (t * curvature <= -1)
        return refuse_curvature(argmin, curvature, t);
    const gboolean solved =
        ipsa_constrained_solve(argmin->constrained, operands, t, t, argmin->shifted, out);
    /* The solver finds a stationary point, which need not be a minimiser. */
    curvature = typed && t > 0 ? typed_curvature(argmin, t, solved ? out : a) : 0;
    return curvature < 0 ? refuse_curvature(argmin, curvature, t) : solved;
}

IpsaOracle *ipsa_argmin_oracle(const IpsaArgmin *argmin)
{
    return ipsa_constrained_oracle(argmin->constrained);
}
