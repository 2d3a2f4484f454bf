/* Any sum over any K. It starts from the last answer; if that fails it starts afresh; and its last
 * resort is to follow the resolvent from a short step, where it is near the projection, up to the
 * step that was asked for. */
#include "base/vector.h"
#include "engine/resolvents/josephy.h"
#include "engine/resolvents/resolvent.h"
#include "engine/resolvents/tuning.h"
#include "engine/test-vector.h"

typedef struct {
    IpsaResolvent base;
    IpsaPenalties *penalties;
    IpsaLagrangian *lagrangian;
    IpsaJosephy *josephy; /* NULL without typed terms */
    size_t state_size;
    /* The warm start. */
    double *last_step; /* s + t; 0 if there was none */
    double *state;
    double *domain_point; /* a point of K where the typed terms are defined */

    double *v;
    double *saved; /* a copy of the state */
} General;

static gboolean fits(G_GNUC_UNUSED const IpsaSum *sum)
{
    return TRUE;
}

static void init(IpsaResolvent *resolvent)
{
    General *self = (General *)resolvent;
    IpsaSum *sum = resolvent->sum;
    const gboolean typed = sum->typed->len > 0;
    self->penalties = ipsa_penalties_new(sum);
    self->state_size = sum->d + self->penalties->count;
    resolvent->warm_size = 1 + self->state_size + (typed ? sum->d : 0);
    resolvent->warm = self->last_step = g_new0(double, resolvent->warm_size);
    self->state = self->last_step + 1;
    self->domain_point = self->state + self->state_size;
    self->v = g_new0(double, sum->d + self->state_size);
    self->saved = self->v + sum->d;
    self->lagrangian = ipsa_lagrangian_new(self->penalties, self->state);
    self->josephy = typed ? ipsa_josephy_new(sum, self->lagrangian, self->state) : NULL;
}

static void clear(IpsaResolvent *resolvent)
{
    General *self = (General *)resolvent;
    g_clear_pointer(&self->josephy, ipsa_josephy_free);
    ipsa_lagrangian_free(self->lagrangian);
    ipsa_penalties_free(self->penalties);
    g_free(self->v);
    g_free(resolvent->warm);
}

/* Points to project onto K in the search for one where the typed terms are defined. */
static void make_candidate(const General *self, int number, double *point)
{
    static const double levels[] = {1, 0, 0.1, 10, -1, 1e-3, 1e3};
    const size_t d = self->base.sum->d;
    const double spread = 1 + ipsa_norm(d, self->v);
    for (size_t i = 0; i < d; i++) {
        if (number == 0)
            point[i] = self->v[i];
        else if (number <= (int)G_N_ELEMENTS(levels))
            point[i] = levels[number - 1];
        else
            point[i] = spread * ipsa_test_entry((size_t)number * d + i);
    }
}

/* Tries each projection, and their mean, which tends to lie inside K. */
static gboolean find_domain_point(General *self, double ceiling)
{
    const IpsaSum *sum = self->base.sum;
    g_autoptr(IpsaResolvent) projection =
        ipsa_resolvent_new_of_roles(&self->base, IPSA_WITH(IPSA_ROLE_SET));
    double *point = self->saved;
    const IpsaPart *undefined = NULL;
    ipsa_fill(sum->d, 0, self->domain_point);
    for (int number = 0; number < IPSA_START_CANDIDATES; number++) {
        make_candidate(self, number, point);
        if (!ipsa_resolvent_solve(projection, 0, 0, point, point))
            return FALSE;
        for (size_t i = 0; i < sum->d; i++)
            self->domain_point[i] += (point[i] - self->domain_point[i]) / (number + 1);
        if (!ipsa_josephy_undefined_at(self->josephy, self->domain_point, ceiling))
            return TRUE;
        undefined = ipsa_josephy_undefined_at(self->josephy, point, ceiling);
        if (!undefined) {
            ipsa_copy(sum->d, point, self->domain_point);
            return TRUE;
        }
    }
    return ipsa_give_up(sum->monitor,
                        "no point of K was found where %s has a finite value and derivative",
                        undefined->name);
}

static gboolean solve_from_state(General *self, gboolean warm)
{
    if (!self->josephy)
        return ipsa_lagrangian_solve(self->lagrangian, self->v, warm);
    const size_t d = self->base.sum->d;
    double *z = self->state;
    /* An answer on the edge of the domain will not do as a start, but a point just inside will. */
    if (ipsa_josephy_undefined_at(self->josephy, z, INFINITY)) {
        for (size_t i = 0; i < d; i++)
            z[i] += IPSA_STEP_INSIDE * (self->domain_point[i] - z[i]);
        if (ipsa_josephy_undefined_at(self->josephy, z, INFINITY))
            ipsa_copy(d, self->domain_point, z);
    }
    return ipsa_josephy_solve(self->josephy, self->v, warm);
}

static gboolean solve_afresh(General *self)
{
    ipsa_fill(self->state_size, 0, self->state);
    ipsa_copy(self->base.sum->d, self->josephy ? self->domain_point : self->v, self->state);
    return solve_from_state(self, FALSE);
}

/* Multipliers grow about as the step does. */
static gboolean solve_from_last(General *self, double growth)
{
    const size_t d = self->base.sum->d;
    ipsa_scale(self->state_size - d, growth, self->state + d, self->state + d);
    return solve_from_state(self, TRUE);
}

static gboolean solve_by_stages(General *self)
{
    IpsaSum *sum = self->base.sum;
    const double s = sum->weights[IPSA_ROLE_LOWER];
    const double t = sum->weights[IPSA_ROLE_UPPER];
    double fraction = IPSA_FIRST_STAGE / (1 + s + t + ipsa_sum_affine_size(sum));
    ipsa_sum_weigh(sum, fraction * s, fraction * t);
    if (s + t == 0 || !solve_afresh(self))
        return FALSE;

    double growth = IPSA_STAGE_GROWTH;
    for (int stage = 0;
         fraction < 1 && growth > IPSA_LEAST_STAGE_GROWTH && stage < IPSA_MOST_STAGES; stage++) {
        const double next = fmin(fraction * growth, 1);
        ipsa_copy(self->state_size, self->state, self->saved);
        ipsa_sum_weigh(sum, next * s, next * t);
        if (solve_from_last(self, next / fraction)) {
            fraction = next;
        } else {
            ipsa_copy(self->state_size, self->saved, self->state);
            growth = sqrt(next / fraction);
        }
    }
    return fraction == 1;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    General *self = (General *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    const double step =
        fmax(sum->weights[IPSA_ROLE_LOWER] + sum->weights[IPSA_ROLE_UPPER], G_MINDOUBLE);
    const double last_step = *self->last_step;
    ipsa_copy(sum->d, v, self->v);
    *self->last_step = 0;

    gboolean solved = last_step > 0 && solve_from_last(self, step / last_step);
    if (!solved && (!self->josephy || find_domain_point(self, IPSA_MODERATE_VALUE) ||
                    find_domain_point(self, INFINITY)))
        solved = solve_afresh(self) || solve_by_stages(self);
    if (solved) {
        *self->last_step = step;
        ipsa_copy(sum->d, self->state, out);
    } else if (ipsa_norm(sum->d, self->v) > IPSA_OVERFLOWING) {
        ipsa_fill(sum->d, NAN, out);
        return TRUE;
    }
    return solved;
}

static const char *describe(const IpsaSum *sum)
{
    if (sum->proximal->len == 0)
        return "Newton’s method";
    return sum->typed->len > 0 ? "Newton’s method and an augmented Lagrangian"
                               : "an augmented Lagrangian";
}

const IpsaStrategy ipsa_general = {fits, sizeof(General), init, clear, solve, describe};
