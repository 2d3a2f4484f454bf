#include "engine/sets/sublevel-newton.h"

#include <float.h>

#include "base/vector.h"
#include "engine/resolvents/krylov.h"

enum {
    MOST_STEPS = 100,       /* of either Newton's method; each mostly takes fewer than ten */
    MOST_HALVINGS = 60,     /* by then a step is lost in rounding */
    MOST_BISECTIONS = 1100, /* the range of a double's exponent */
    VECTORS = 6,
};

static const double settled = 1e-11;  /* a step this short leaves an error near its square */
static const double accepted = 1e-10; /* the relative residual of any resolvent */
static const double rounding = 16 * DBL_EPSILON;

struct IpsaSublevelNewton {
    IpsaWorkspace *workspace;
    IpsaTypedWork *phi;
    size_t size;
    IpsaKrylov system; /* I + μ∇²φ, where φ was last differentiated */
    double mu;
    double noise; /* below this length, the rounding of φ may hide a step */
    double *gradient;
    double *residual; /* z − u + μ∇φ(z) */
    double *step;
    double *trial;
    double *drift; /* −dz/dμ */
};

static void multiply(gpointer data, const double *x, double *out)
{
    const IpsaSublevelNewton *self = data;
    ipsa_typed_derivative(self->phi, x, out);
    for (size_t i = 0; i < self->size; i++)
        out[i] = x[i] + self->mu * out[i];
}

IpsaSublevelNewton *ipsa_sublevel_newton_new(IpsaWorkspace *workspace, IpsaTypedWork *phi)
{
    const size_t size = workspace->size;
    double *memory = g_new0(double, VECTORS *size + ipsa_krylov_scratch_size(size, TRUE));
    double *ones = memory + (VECTORS - 1) * size;
    ipsa_fill(size, 1, ones);
    IpsaSublevelNewton *self = g_new(IpsaSublevelNewton, 1);
    *self = (IpsaSublevelNewton){
        .workspace = workspace,
        .phi = phi,
        .size = size,
        .system = {.size = size,
                   .symmetric = TRUE,
                   .multiply = multiply,
                   .data = self,
                   .diagonal = ones,
                   .scratch = ones + size},
        .gradient = memory,
        .residual = memory + size,
        .step = memory + 2 * size,
        .trial = memory + 3 * size,
        .drift = memory + 4 * size,
    };
    return self;
}

void ipsa_sublevel_newton_free(IpsaSublevelNewton *newton)
{
    g_free(newton->gradient);
    g_free(newton);
}

/* A rough solution still leads downhill, and the answer is checked at the end. */
static void solve(IpsaSublevelNewton *self, const double *b, double *x)
{
    self->system.cancellable = self->workspace->cancellable;
    ipsa_krylov_solve(&self->system, b, x, MOST_STEPS + 4 * self->size);
}

/* Returns the residual's norm, which is not finite outside the domain of φ. */
static double visit(IpsaSublevelNewton *self, const double *z)
{
    ipsa_typed_apply(self->phi, z, self->gradient);
    for (size_t i = 0; i < self->size; i++)
        self->residual[i] = z[i] - self->workspace->u[i] + self->mu * self->gradient[i];
    return ipsa_norm(self->size, self->residual);
}

static double tolerance(const IpsaSublevelNewton *self)
{
    return settled * ipsa_norm(self->size, self->workspace->z) + self->noise;
}

/* The objective is convex, so it has fallen wherever it still slopes down. */
static gboolean take_step(IpsaSublevelNewton *self, double *residual)
{
    double *z = self->workspace->z;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        ipsa_copy(self->size, z, self->trial);
        ipsa_add_scaled(self->size, -ldexp(1, -halvings), self->step, self->trial);
        const double reached = visit(self, self->trial);
        if (reached <= *residual / 2 ||
            (isfinite(reached) && ipsa_dot(self->size, self->residual, self->step) >= 0)) {
            ipsa_copy(self->size, self->trial, z);
            *residual = reached;
            return TRUE;
        }
    }
    return FALSE;
}

/* Takes z to z(μ). */
static gboolean find_proximal_point(IpsaSublevelNewton *self)
{
    double *z = self->workspace->z;
    const double floor = rounding * ipsa_norm(self->size, self->workspace->u);
    double residual = visit(self, z);
    for (int pass = 0; pass < MOST_STEPS && isfinite(residual); pass++) {
        if (residual <= floor)
            return TRUE;
        solve(self, self->residual, self->step);
        const double length = ipsa_norm(self->size, self->step);
        if (!(length > 0) || g_cancellable_is_cancelled(self->workspace->cancellable))
            return FALSE;
        if (length <= tolerance(self)) {
            ipsa_add_scaled(self->size, -1, self->step, z);
            return TRUE;
        }
        if (!take_step(self, &residual))
            return FALSE;
    }
    return FALSE;
}

/* Proximal steps of growing length. One that fails may still have made headway. */
gboolean ipsa_sublevel_newton_enter(IpsaSublevelNewton *newton, double *x)
{
    const size_t size = newton->size;
    ipsa_typed_apply(newton->phi, x, newton->gradient);
    const double slope = ipsa_norm(size, newton->gradient);
    double level = ipsa_typed_value(newton->phi, x);
    newton->mu = (level > 0 ? level / slope : 1) / slope;
    for (int pass = 0; pass < MOST_STEPS && level >= 0; pass++) {
        newton->mu *= 4;
        ipsa_copy(size, x, newton->workspace->u);
        ipsa_copy(size, x, newton->workspace->z);
        find_proximal_point(newton);
        const double reached = ipsa_typed_value(newton->phi, newton->workspace->z);
        if (!(reached < level))
            break;
        level = reached;
        ipsa_copy(size, newton->workspace->z, x);
    }
    return level < 0;
}

/* Starts z a little inside where the way from `inside` to u leaves the set. */
static void start_at_boundary(IpsaSublevelNewton *self, const double *inside)
{
    const double *u = self->workspace->u;
    double *z = self->workspace->z;
    ipsa_copy(self->size, inside, z);
    double low = 0;
    double high = 1;
    for (int pass = 0; pass < MOST_BISECTIONS && high - low > fmin(low, 1 - high) / 8; pass++) {
        const double fraction = (low + high) / 2;
        if (fraction == low || fraction == high)
            break;
        for (size_t i = 0; i < self->size; i++)
            self->trial[i] = inside[i] + fraction * (u[i] - inside[i]);
        const gboolean within = ipsa_typed_value(self->phi, self->trial) <= 0;
        *(within ? &low : &high) = fraction;
        if (within)
            ipsa_copy(self->size, self->trial, z);
    }
    ipsa_typed_apply(self->phi, z, self->gradient);
    self->mu = ipsa_distance(self->size, u, z) / ipsa_norm(self->size, self->gradient);
    self->noise = rounding * ipsa_distance(self->size, z, inside);
}

/* z is the exact projection of u + the residual on a set that is within φ/‖∇φ‖ of the true one. */
static gboolean verify(IpsaSublevelNewton *self)
{
    IpsaWorkspace *workspace = self->workspace;
    const double level = ipsa_typed_value(self->phi, workspace->z);
    const double residual = visit(self, workspace->z);
    const double scale =
        fmax(ipsa_norm(self->size, workspace->u), ipsa_norm(self->size, workspace->z));
    const double allowed = accepted * scale + self->noise;
    ipsa_scale(self->size, self->mu, self->gradient, workspace->move);
    return residual <= allowed && fabs(level) <= allowed * ipsa_norm(self->size, self->gradient);
}

gboolean ipsa_sublevel_newton_project(IpsaSublevelNewton *newton, const double *inside)
{
    const size_t size = newton->size;
    double *z = newton->workspace->z;
    start_at_boundary(newton, inside);
    double low = 0;
    double high = INFINITY;
    for (int pass = 0; pass < MOST_STEPS && find_proximal_point(newton); pass++) {
        const double level = ipsa_typed_value(newton->phi, z);
        *(level > 0 ? &low : &high) = newton->mu;
        ipsa_typed_apply(newton->phi, z, newton->gradient);
        solve(newton, newton->gradient, newton->drift);
        const double change = level / ipsa_dot(size, newton->gradient, newton->drift);
        if (fabs(change) * ipsa_norm(size, newton->drift) <= tolerance(newton) ||
            fabs(change) <= 4 * rounding * newton->mu) {
            ipsa_add_scaled(size, -fmax(change, -newton->mu), newton->drift, z);
            newton->mu = fmax(newton->mu + change, 0);
            return verify(newton);
        }
        const double next = newton->mu + change;
        newton->mu = next > low && next < high ? next : low > 0 ? sqrt(low) * sqrt(high) : high / 4;
    }
    return FALSE;
}

/* B − B∇φ(B∇φ)ᵀ/⟨∇φ, B∇φ⟩, with B = (I + μ∇²φ)⁻¹. The normal part is taken out first, so that the
 * error of the solve is not left in it. */
void ipsa_sublevel_newton_derivative(IpsaSublevelNewton *newton, const double *direction,
                                     double *out)
{
    const size_t size = newton->size;
    const double weight = ipsa_dot(size, newton->gradient, newton->drift);
    ipsa_copy(size, direction, newton->trial);
    ipsa_add_scaled(size, -ipsa_dot(size, newton->drift, direction) / weight, newton->gradient,
                    newton->trial);
    solve(newton, newton->trial, out);
    ipsa_add_scaled(size, -ipsa_dot(size, newton->gradient, out) / weight, newton->drift, out);
}
