/* A large sum of smooth terms and of parts with a closed form, at a moderate step: forward-backward
 * steps on G(z) = z − v + the smooth terms. Their lengths are Barzilai and Borwein's (IMA J. Numer.
 * Anal. 8, 1988), taken by turns as by Frassoldati, Zanni and Zanghirati (J. Ind. Manag. Optim. 4,
 * 2008). Nothing is factored, and G is evaluated only at points of K.
 *
 * Such steps need not converge. But each yields an element of the whole operator at its end, whose
 * length bounds the error; if that falls too slowly, the next strategy takes over. */
#include "base/simd.h"
#include "base/vector.h"
#include "engine/resolvents/resolvent.h"
#include "engine/resolvents/tuning.h"

/* The beginning of the warm start. */
typedef struct {
    double warm;    /* 1 once there is an answer */
    double pause;   /* the solves that were left to the fallback after the last failure */
    double waiting; /* those of them that are yet to come */
} Memory;

typedef struct {
    IpsaResolvent base;
    GPtrArray *smooth; /* the proximal terms of the sum that are taken forward */
    IpsaResolvent *backward;
    Memory *memory;
    double *answer; /* the last one */

    double *vectors; /* the next five */
    double *z;
    double *force; /* G(z) */
    double *last_z;
    double *last_force;
    double *residual;
} ForwardBackward;

/* How one solve is going. */
typedef struct {
    double step;
    double short_steps[IPSA_SHORT_STEPS_KEPT];
    double stiffness; /* the inverse of the shortest step so far */
    double error;
    double least_error;
    size_t reviewed; /* the step at which that last fell by IPSA_FORWARD_GAIN */
    double reviewed_error;
} Progress;

static gboolean goes_forward(const IpsaPart *part)
{
    return part->role != IPSA_ROLE_SET && !ipsa_part_has_prox(part) && ipsa_part_is_smooth(part);
}

static IpsaSum *backward_parts(const IpsaSum *sum)
{
    IpsaSum *parts = ipsa_sum_new(sum->problem, 0, sum->monitor);
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = ((const IpsaWorkspace *)sum->proximal->pdata[k])->part;
        if (!goes_forward(part))
            ipsa_sum_add(parts, part);
    }
    return parts;
}

static gboolean fits(const IpsaSum *sum)
{
    if (sum->d <= IPSA_SMALL_NEWTON)
        return FALSE;
    g_autoptr(IpsaSum) parts = backward_parts(sum);
    return ipsa_closed_form.fits(parts);
}

static void init(IpsaResolvent *resolvent)
{
    ForwardBackward *self = (ForwardBackward *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    self->smooth = g_ptr_array_new();
    for (guint k = 0; k < sum->proximal->len; k++)
        if (goes_forward(((const IpsaWorkspace *)sum->proximal->pdata[k])->part))
            g_ptr_array_add(self->smooth, sum->proximal->pdata[k]);
    self->backward =
        ipsa_resolvent_new_of(resolvent->choose, &ipsa_closed_form, backward_parts(sum));
    resolvent->fallback = ipsa_resolvent_new_after(resolvent);

    resolvent->warm_size = sizeof(Memory) / sizeof(double) + sum->d;
    resolvent->warm = g_new0(double, resolvent->warm_size);
    self->memory = (Memory *)resolvent->warm;
    self->answer = (double *)(self->memory + 1);
    const size_t room = ipsa_whole_lines(sum->d);
    self->z = self->vectors = ipsa_vector_new(5 * room);
    self->force = self->z + room;
    self->last_z = self->force + room;
    self->last_force = self->last_z + room;
    self->residual = self->last_force + room;
}

static void clear(IpsaResolvent *resolvent)
{
    ForwardBackward *self = (ForwardBackward *)resolvent;
    g_ptr_array_unref(self->smooth);
    ipsa_resolvent_free(self->backward);
    ipsa_vector_free(self->vectors);
    g_free(resolvent->warm);
}

static gboolean update_force(const ForwardBackward *self, const double *v)
{
    IpsaSum *sum = self->base.sum;
    ipsa_subtract(sum->d, self->z, v, self->force);
    ipsa_sum_add_affine_plainly(sum, self->z, self->force);
    ipsa_sum_add_operators(sum, sum->typed, self->z, self->force);
    ipsa_sum_add_operators(sum, self->smooth, self->z, self->force);
    for (guint k = 0; k < self->smooth->len; k++)
        if (((const IpsaWorkspace *)self->smooth->pdata[k])->unsolved)
            return FALSE;
    return TRUE;
}

/* Sets z, and G there. */
static gboolean step_back_from(const ForwardBackward *self, const double *point, double step,
                               const double *v)
{
    const IpsaSum *sum = self->base.sum;
    return ipsa_dot(sum->d, point, point) < IPSA_OVERFLOWING &&
           ipsa_resolvent_solve(self->backward, step * sum->weights[IPSA_ROLE_LOWER],
                                step * sum->weights[IPSA_ROLE_UPPER], point, self->z) &&
           update_force(self, v);
}

static void exchange(double **a, double **b)
{
    double *held = *a;
    *a = *b;
    *b = held;
}

/* Leaves the changes of z and of G in last_z and last_force, and sets the error. */
static gboolean take_step(ForwardBackward *self, const double *v, Progress *progress)
{
    const size_t d = self->base.sum->d;
    exchange(&self->z, &self->last_z);
    exchange(&self->force, &self->last_force);
    ipsa_copy(d, self->last_z, self->residual);
    ipsa_add_scaled(d, -progress->step, self->last_force, self->residual);
    if (!step_back_from(self, self->residual, progress->step, v))
        return FALSE;
    ipsa_subtract(d, self->z, self->last_z, self->last_z);
    ipsa_subtract(d, self->force, self->last_force, self->last_force);
    ipsa_scale(d, 1 / progress->step, self->last_z, self->residual);
    progress->error = ipsa_distance(d, self->last_force, self->residual);
    progress->least_error = fmin(progress->least_error, progress->error);
    progress->stiffness = fmax(progress->stiffness, 1 / progress->step);
    return TRUE;
}

/* FALSE if G has not grown along the last step as it must where the terms are monotone. */
static gboolean choose_step(const ForwardBackward *self, size_t n, Progress *progress)
{
    const IpsaSum *sum = self->base.sum;
    const double growth = ipsa_dot(sum->d, self->last_z, self->last_force);
    const double long_step = ipsa_dot(sum->d, self->last_z, self->last_z) / growth;
    const double short_step = growth / ipsa_dot(sum->d, self->last_force, self->last_force);
    progress->short_steps[n % IPSA_SHORT_STEPS_KEPT] = short_step;
    progress->step = short_step;
    if (ipsa_sum_is_symmetric(sum) && short_step > IPSA_STEPS_AGREE * long_step)
        progress->step = long_step;
    else if (ipsa_sum_is_symmetric(sum))
        for (size_t k = 0; k < MIN(n + 1, IPSA_SHORT_STEPS_KEPT); k++)
            progress->step = fmin(progress->step, progress->short_steps[k]);
    return long_step > 0 && long_step < IPSA_LONGEST_FORWARD_STEP;
}

/* Whether a large part that couples its coordinates is at work. Newton's method then has no cheap
 * preconditioner. */
static gboolean newton_is_slow(const ForwardBackward *self)
{
    const GPtrArray *parts = self->backward->sum->proximal;
    for (guint k = 0; k < parts->len; k++) {
        const IpsaWorkspace *workspace = parts->pdata[k];
        if (workspace->size > IPSA_FEW_COLUMNS &&
            !(workspace->part->kind->traits & IPSA_TRAIT_SEPARABLE) &&
            ipsa_norm(workspace->size, workspace->move) > 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean keeps_pace(const ForwardBackward *self, size_t n, Progress *progress)
{
    if (progress->least_error < progress->reviewed_error / IPSA_FORWARD_GAIN) {
        progress->reviewed_error = progress->least_error;
        progress->reviewed = n;
    }
    const double steps = (double)(n - progress->reviewed);
    const double stiffness = fmax(progress->stiffness, 1 / progress->step);
    if (steps < IPSA_STEPS_PER_GAIN && stiffness < IPSA_STIFF_FORWARD)
        return TRUE;
    return steps < IPSA_ROOTS_PER_GAIN * sqrt(stiffness) && stiffness < IPSA_STIFFEST_FORWARD &&
           newton_is_slow(self);
}

/* What rounding may have left out of the error, where z has this scale. */
static double rounding(const ForwardBackward *self, double stiffness, double scale)
{
    return IPSA_ROUNDING * (stiffness * scale + ipsa_norm(self->base.sum->d, self->force));
}

/* Rounding is mostly far less than its bound, so an error that still falls is followed below it. */
static gboolean has_converged(const ForwardBackward *self, size_t n, const Progress *progress,
                              double scale)
{
    const double aim = fmax(IPSA_TARGET, ipsa_problem_tolerance(self->base.sum->problem) / 2);
    const double stalled = fmin((double)(n + 1 - progress->reviewed) / IPSA_STEPS_PER_GAIN, 1);
    return progress->error <=
           fmax(aim * scale, stalled * rounding(self, progress->stiffness, scale));
}

static gboolean iterate(ForwardBackward *self, const double *v)
{
    const IpsaSum *sum = self->base.sum;
    const double length = ipsa_norm(sum->d, v);
    Progress progress = {IPSA_FIRST_FORWARD_STEP, .least_error = INFINITY,
                         .reviewed_error = INFINITY};
    if (!step_back_from(self, self->memory->warm > 0 ? self->answer : v, progress.step, v))
        return FALSE;
    for (size_t n = 0; take_step(self, v, &progress); n++) {
        const double scale = fmax(length, ipsa_norm(sum->d, self->z));
        const double stiffness = fmax(1 + ipsa_sum_affine_size(sum), progress.stiffness);
        if (has_converged(self, n, &progress, scale))
            return progress.error + rounding(self, stiffness, scale) <=
                   scale * ipsa_sum_tolerance(sum, stiffness);
        if (g_cancellable_is_cancelled(sum->monitor->cancellable) ||
            !choose_step(self, n, &progress) || !keeps_pace(self, n, &progress))
            break;
    }
    return FALSE;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    ForwardBackward *self = (ForwardBackward *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    Memory *memory = self->memory;
    const gboolean tried = memory->waiting == 0;
    if (tried && iterate(self, v)) {
        memory->pause = 0;
        ipsa_copy(sum->d, self->z, out);
    } else {
        if (tried)
            memory->pause = fmin(2 * memory->pause + 1, IPSA_LONGEST_PAUSE);
        memory->waiting = tried ? memory->pause - 1 : memory->waiting - 1;
        if (!ipsa_resolvent_delegate(resolvent->fallback, sum, v, out))
            return FALSE;
    }
    memory->warm = 1;
    ipsa_copy(sum->d, out, self->answer);
    return TRUE;
}

static const char *describe(const IpsaSum *sum)
{
    return sum->typed->len > 0
               ? "forward-backward steps, or by Newton’s method where those are slow"
               : "forward-backward steps, or by an augmented Lagrangian where those are slow";
}

const IpsaStrategy ipsa_forward_backward = {fits,    sizeof(ForwardBackward), init, clear, solve,
                                            describe};
