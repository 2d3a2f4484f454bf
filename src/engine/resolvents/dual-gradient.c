/* One term φ(Mx), with diagonal affine terms and boxes, where the user accepts a rough answer: the
 * accelerated proximal gradient method on the dual (Beck and Teboulle, IEEE Trans. Image Process.
 * 18, 2009). An iteration costs two products with M and no factorisation, which suits images. The
 * duality gap bounds the error; if it closes too slowly, the next strategy takes over. */
#include "base/vector.h"
#include "engine/operations.h"
#include "engine/resolvents/resolvent.h"
#include "linear/operator.h"

enum {
    INERTIA = 4, /* the momentum is 1 − this/n; from 3 on, the dual's error falls as 1/n² */
    ITERATIONS_PER_CHECK = 12, /* a check costs about one iteration */
    MOST_ITERATIONS = 6000,    /* about the cost of Newton's method on an image */
};

/* The gap falls like a power of the iterations, so finer answers are left to Newton's method. */
static const double finest_tolerance = 1e-5;

typedef struct {
    IpsaResolvent base;
    IpsaWorkspace *term;
    size_t rows; /* of M */
    /* The warm start: the multiplier, over the term's weight. It is a subgradient of φ. */
    double *dual;
    double *previous;
    double *ahead; /* extrapolated from those two */
    double *image;
    double *anchor; /* where `dual` is a subgradient */
    /* Coordinate by coordinate, z = clamp((target − weight·Mᵀdual)/curvature). */
    double *target;
    double *curvature;
    double *lower;
    double *upper;
    double *z;
    double *mean; /* of the recent z, whose objective falls much faster than theirs */
} DualGradient;

static gboolean is_box(const IpsaPart *part)
{
    return part->role == IPSA_ROLE_SET && part->kind->operations->scalar_prox && !part->varies;
}

/* A term with a domain, or a set, has no finite gap until the very end. */
static gboolean is_finite_everywhere(const IpsaPart *part)
{
    return part->role != IPSA_ROLE_SET && part->kind->traits & IPSA_TRAIT_SHARP;
}

static IpsaWorkspace *find_term(const IpsaSum *sum)
{
    IpsaWorkspace *found = NULL;
    for (guint k = 0; k < sum->proximal->len; k++) {
        IpsaWorkspace *workspace = sum->proximal->pdata[k];
        if (is_box(workspace->part))
            continue;
        if (found || !workspace->inner || !is_finite_everywhere(workspace->inner->part))
            return NULL;
        found = workspace;
    }
    return found;
}

static gboolean fits(const IpsaSum *sum)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level] && sum->levels[level]->order > 0)
            return FALSE;
    }
    const IpsaWorkspace *term = find_term(sum);
    const double norm = term ? ipsa_operator_norm_bound(term->part->map) : 0;
    return ipsa_problem_tolerance(sum->problem) >= finest_tolerance && sum->typed->len == 0 &&
           norm > 0 && isfinite(norm);
}

static void find_corner(const IpsaSum *sum, double direction, double *corner)
{
    ipsa_fill(sum->d, direction * G_MAXDOUBLE, corner);
    for (guint k = 0; k < sum->proximal->len; k++) {
        IpsaWorkspace *workspace = sum->proximal->pdata[k];
        if (!is_box(workspace->part))
            continue;
        ipsa_gather(workspace->part, corner, sum->own);
        ipsa_workspace_prox(workspace, 1, sum->own, sum->own);
        ipsa_scatter(workspace->part, sum->own, corner);
    }
}

static void init(IpsaResolvent *resolvent)
{
    DualGradient *self = (DualGradient *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    self->term = find_term(sum);
    resolvent->warm_size = self->rows = self->term->inner->size;
    resolvent->warm = self->dual = g_new0(double, 5 * self->rows + 6 * sum->d);
    self->previous = self->dual + self->rows;
    self->ahead = self->previous + self->rows;
    self->image = self->ahead + self->rows;
    self->anchor = self->image + self->rows;
    self->target = self->anchor + self->rows;
    self->curvature = self->target + sum->d;
    self->lower = self->curvature + sum->d;
    self->upper = self->lower + sum->d;
    self->z = self->upper + sum->d;
    self->mean = self->z + sum->d;
    find_corner(sum, -1, self->lower);
    find_corner(sum, 1, self->upper);
    resolvent->fallback = ipsa_resolvent_new_after(resolvent);
}

static void clear(IpsaResolvent *resolvent)
{
    g_free(resolvent->warm);
}

/* Returns the least curvature. */
static double load(const DualGradient *self, const double *v)
{
    const IpsaSum *sum = self->base.sum;
    ipsa_copy(sum->d, v, self->target);
    ipsa_fill(sum->d, 1, self->curvature);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        const IpsaAffine *affine = sum->levels[level];
        if (affine) {
            ipsa_add_scaled(sum->d, sum->weights[level], affine->diagonal, self->curvature);
            ipsa_add_scaled(sum->d, -sum->weights[level], affine->offset, self->target);
        }
    }
    double least = INFINITY;
    for (size_t i = 0; i < sum->d; i++) {
        least = MIN(least, self->curvature[i]);
        self->z[i] = CLAMP(self->target[i] / self->curvature[i], self->lower[i], self->upper[i]);
    }
    ipsa_copy(sum->d, self->z, self->mean);
    return least;
}

/* Finds the z that goes with a multiplier, and its image Mz. */
static void respond(const DualGradient *self, const double *dual)
{
    const IpsaSum *sum = self->base.sum;
    const size_t *on = self->term->part->on;
    const double weight = ipsa_sum_weight(sum, self->term);
    double *own = sum->own;
    ipsa_workspace_map(self->term, TRUE, dual, own);
    for (size_t k = 0; k < self->term->size; k++) {
        const size_t i = on[k];
        const double free = (self->target[i] - weight * own[k]) / self->curvature[i];
        const double raised = MAX(free, self->lower[i]);
        own[k] = self->z[i] = MIN(raised, self->upper[i]);
    }
    ipsa_workspace_map(self->term, FALSE, own, self->image);
}

/* Iteration n, from 0. `t` is the inverse of the dual step. */
static void iterate(const DualGradient *self, double t, int n)
{
    const double fraction = INERTIA / (n + (double)INERTIA);
    const double momentum = 1 - fraction;
    IpsaWorkspace *inner = self->term->inner;
#pragma omp simd
    for (size_t i = 0; i < self->rows; i++) {
        self->ahead[i] = self->dual[i] + momentum * (self->dual[i] - self->previous[i]);
        self->previous[i] = self->dual[i];
    }
    respond(self, self->ahead);
#pragma omp simd
    for (size_t i = 0; i < self->base.sum->d; i++)
        self->mean[i] += fraction * (self->z[i] - self->mean[i]);
    ipsa_add_scaled(self->rows, t, self->ahead, self->image);
    ipsa_workspace_prox(inner, t, self->image, self->anchor);
    ipsa_scale(self->rows, 1 / t, inner->move, self->dual);
}

/* The objective at the mean, less the least value of the Lagrangian, which is at z. There φ is
 * replaced by its tangent at the anchor. */
static double duality_gap(const DualGradient *self)
{
    const IpsaSum *sum = self->base.sum;
    IpsaWorkspace *inner = self->term->inner;
    const IpsaPart *part = self->term->part;
    respond(self, self->dual);
    double tilt = ipsa_dot(self->rows, self->dual, self->anchor) -
                  ipsa_dot(self->rows, self->dual, self->image);
    ipsa_gather(part, self->mean, sum->own);
    ipsa_workspace_map(self->term, FALSE, sum->own, self->image);
    tilt += ipsa_workspace_value(inner, self->image) - ipsa_workspace_value(inner, self->anchor);
    double gap = ipsa_sum_weight(sum, self->term) * tilt;
    for (size_t i = 0; i < sum->d; i++) {
        const double middle = (self->mean[i] + self->z[i]) / 2;
        gap += (self->mean[i] - self->z[i]) * (self->curvature[i] * middle - self->target[i]);
    }
    return fabs(gap);
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    const DualGradient *self = (const DualGradient *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    const double curvature = load(self, v);
    const double norm = ipsa_operator_norm_bound(self->term->part->map);
    const double t = ipsa_sum_weight(sum, self->term) * norm * norm / curvature;
    const double length = ipsa_norm(sum->d, v);
    ipsa_copy(self->rows, self->dual, self->previous);
    for (int n = 0; n < MOST_ITERATIONS && t > 0; n++) {
        if (g_cancellable_is_cancelled(sum->monitor->cancellable))
            return ipsa_give_up(sum->monitor, IPSA_CANCELLED);
        iterate(self, t, n);
        if (n % ITERATIONS_PER_CHECK != 0)
            continue;
        /* The squares of the errors of z and of the mean add up to at most twice this one's, which
         * therefore bounds that of the point half way. */
        const double error = sqrt(duality_gap(self) / curvature);
        if (!isfinite(error))
            break;
        if (error <=
            ipsa_problem_tolerance(sum->problem) * fmax(length, ipsa_norm(sum->d, self->z))) {
            for (size_t i = 0; i < sum->d; i++)
                out[i] = (self->z[i] + self->mean[i]) / 2;
            return TRUE;
        }
    }
    ipsa_fill(self->rows, 0, self->dual);
    return ipsa_resolvent_delegate(resolvent->fallback, sum, v, out);
}

static const char *describe(G_GNUC_UNUSED const IpsaSum *sum)
{
    return "accelerated gradient steps on the dual, until the duality gap meets the tolerance";
}

const IpsaStrategy ipsa_dual_gradient = {fits, sizeof(DualGradient), init, clear, solve, describe};
