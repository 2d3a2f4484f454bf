#include "engine/resolvents/josephy.h"

#include "base/number.h"
#include "base/vector.h"
#include "engine/resolvents/tuning.h"
#include "engine/test-vector.h"

struct IpsaJosephy {
    IpsaSum *sum;
    IpsaLagrangian *lagrangian;
    double *z;
    double *anchor;
    double *last_anchor;
    double *value;     /* of the typed terms at the anchor */
    double *step;      /* z − anchor */
    double *predicted; /* the typed terms' change along the step, if they were linear */
    double *growth;    /* the same for the identity and all smooth terms */
    double *trial;
    double *trial_value;
    /* The fraction of z below which the typed terms are not resolved, and how often the anchor has
     * been moved by that much. */
    double resolution;
    size_t perturbations;
    double *remainder; /* by how much the typed terms at the trial differ from the prediction */
};

IpsaJosephy *ipsa_josephy_new(IpsaSum *sum, IpsaLagrangian *lagrangian, double *z)
{
    const size_t d = sum->d;
    double *memory = g_new0(double, 9 * d);
    IpsaJosephy *self = g_new(IpsaJosephy, 1);
    *self = (IpsaJosephy){
        .sum = sum,
        .lagrangian = lagrangian,
        .z = z,
        .anchor = memory,
        .value = memory + d,
        .step = memory + 2 * d,
        .predicted = memory + 3 * d,
        .growth = memory + 4 * d,
        .trial = memory + 5 * d,
        .trial_value = memory + 6 * d,
        .remainder = memory + 7 * d,
        .last_anchor = memory + 8 * d,
    };
    ipsa_lagrangian_set_anchor(lagrangian, self->anchor, self->value);
    return self;
}

void ipsa_josephy_free(IpsaJosephy *josephy)
{
    g_free(josephy->anchor);
    g_free(josephy);
}

/* Of the typed terms as they were last evaluated. */
static gboolean has_derivative(const IpsaSum *sum, const IpsaWorkspace *workspace)
{
    double *image = sum->own + sum->d;
    ipsa_fill_test_vector(workspace->size, sum->own);
    ipsa_typed_derivative(workspace->compiled, sum->own, image);
    return ipsa_all_finite(workspace->size, image);
}

const IpsaPart *ipsa_josephy_undefined_at(IpsaJosephy *josephy, const double *x, double ceiling)
{
    const IpsaSum *sum = josephy->sum;
    for (guint k = 0; k < sum->typed->len; k++) {
        IpsaWorkspace *workspace = sum->typed->pdata[k];
        ipsa_gather(workspace->part, x, sum->own);
        ipsa_workspace_operator(workspace, sum->own, josephy->remainder);
        if (!(ipsa_norm(workspace->size, josephy->remainder) < ceiling) ||
            !has_derivative(sum, workspace))
            return workspace->part;
    }
    return NULL;
}

static void evaluate(IpsaSum *sum, const double *x, double *value)
{
    ipsa_fill(sum->d, 0, value);
    ipsa_sum_add_operators(sum, sum->typed, x, value);
}

static void try_length(const IpsaJosephy *self, double length)
{
    const size_t d = self->sum->d;
    for (size_t i = 0; i < d; i++)
        self->trial[i] = length == 1 ? self->z[i] : self->anchor[i] + length * self->step[i];
    evaluate(self->sum, self->trial, self->trial_value);
    for (size_t i = 0; i < d; i++)
        self->remainder[i] = self->trial_value[i] - self->value[i] - length * self->predicted[i];
}

static gboolean trial_is_defined(const IpsaJosephy *self)
{
    const IpsaSum *sum = self->sum;
    gboolean defined = ipsa_all_finite(sum->d, self->trial_value);
    for (guint k = 0; defined && k < sum->typed->len; k++)
        defined = has_derivative(sum, sum->typed->pdata[k]);
    return defined;
}

static void accept_trial(const IpsaJosephy *self)
{
    ipsa_copy(self->sum->d, self->trial, self->anchor);
    ipsa_copy(self->sum->d, self->trial_value, self->value);
}

/* Evaluates at x with each entry changed by up to `fraction` of itself. `x` may be the trial. */
static void try_near(IpsaJosephy *self, const double *x, double fraction)
{
    const size_t d = self->sum->d;
    const size_t first = d * self->perturbations++;
    for (size_t i = 0; i < d; i++)
        self->trial[i] = x[i] * (1 + fraction * ipsa_test_entry(first + i));
    evaluate(self->sum, self->trial, self->trial_value);
}

/* The slope of √|r| has no bound at 0, which may be just where the answer is. The terms are then
 * linearised a little way off. FALSE if they are not defined there. */
static gboolean anchor_near(IpsaJosephy *self, const double *x)
{
    try_near(self, x, self->resolution / IPSA_RESOLUTION_GROWTH);
    const gboolean defined = trial_is_defined(self);
    if (defined)
        accept_trial(self);
    return defined;
}

/* Moves the anchor as far along the step as the linearisation is a fair guide. For a gradient the
 * test ensures that the potential falls. */
static gboolean move_anchor(IpsaJosephy *self, gboolean unconditionally)
{
    const size_t d = self->sum->d;
    const double expected = fabs(ipsa_dot(d, self->growth, self->step));
    double length = 1;
    for (int pass = 0; pass < IPSA_JOSEPHY_HALVINGS; pass++) {
        const gboolean defined = trial_is_defined(self);
        const double excess = ipsa_dot(d, self->remainder, self->step);
        const gboolean fair = unconditionally || excess <= (1.5 - length) * expected;
        if (fair && defined) {
            accept_trial(self);
            return TRUE;
        }
        if (fair && ipsa_all_finite(d, self->trial_value) && anchor_near(self, self->trial))
            return TRUE;
        length = !defined && pass == 0 ? IPSA_TO_THE_BOUNDARY : length / 2;
        try_length(self, length);
    }
    return FALSE;
}

/* Beside a singularity Newton's steps are short though the answer is far. They measure the error
 * only where the prediction came true, up to `noise`. */
static gboolean model_holds(const IpsaJosephy *self, double noise)
{
    const double *weights = self->sum->weights;
    const double unit = weights[IPSA_ROLE_LOWER] + weights[IPSA_ROLE_UPPER];
    for (size_t i = 0; i < self->sum->d; i++) {
        const double miss = fabs(self->remainder[i]);
        const double rounding = noise + IPSA_FORMULA_ROUNDING * (unit + fabs(self->value[i]));
        if (isfinite(miss) && miss > rounding + IPSA_MODEL_ERROR * fabs(self->predicted[i]))
            return FALSE;
    }
    return TRUE;
}

/* How much the typed terms change over the resolution. Where their slope has no bound, no model is
 * better than that. Leaves them evaluated at z. */
static double noise_of_terms(IpsaJosephy *self)
{
    double noise = 0;
    for (size_t sample = 0; sample < IPSA_NOISE_SAMPLES; sample++) {
        try_near(self, self->anchor, self->resolution);
        noise = fmax(noise, ipsa_distance(self->sum->d, self->trial_value, self->value));
    }
    try_length(self, 1);
    return isfinite(noise) ? noise : 0;
}

/* Where the slope at the anchor is too steep for double precision, it is less so further off. */
static gboolean solve_linearised(IpsaJosephy *self, const double *v, gboolean warm)
{
    while (!ipsa_lagrangian_solve(self->lagrangian, v, warm)) {
        const double stiffness = ipsa_lagrangian_stiffness(self->lagrangian);
        self->resolution *= IPSA_RESOLUTION_GROWTH;
        if (!ipsa_lagrangian_is_too_steep(self->lagrangian) ||
            self->resolution > ipsa_sum_tolerance(self->sum, stiffness) ||
            !anchor_near(self, self->anchor))
            return FALSE;
        ipsa_copy(self->sum->d, self->anchor, self->z);
    }
    return TRUE;
}

static gboolean explain(const IpsaJosephy *self, double error)
{
    for (guint k = 0; k < self->sum->typed->len; k++) {
        const IpsaPart *part = ((const IpsaWorkspace *)self->sum->typed->pdata[k])->part;
        if (ipsa_typed_has_kinks(part->compiled))
            return ipsa_give_up(self->sum->monitor,
                                "the inner solver missed its tolerance, perhaps at a kink of %s: "
                                "a typed formula must be differentiable, and the catalogue has "
                                "terms for norms and maxima",
                                part->name);
    }
    return ipsa_give_up(
        self->sum->monitor,
        "the inner solver missed its tolerance, with an error near %s: " IPSA_TYPED_FAULT,
        ipsa_number(error, 1).text);
}

gboolean ipsa_josephy_solve(IpsaJosephy *josephy, const double *v, gboolean warm)
{
    IpsaSum *sum = josephy->sum;
    const size_t d = sum->d;
    ipsa_copy(d, josephy->z, josephy->anchor);
    evaluate(sum, josephy->anchor, josephy->value);

    josephy->resolution = IPSA_NEGLIGIBLE_STEP;
    josephy->perturbations = 0;

    double norm = INFINITY;
    double shortest = INFINITY;
    for (int pass = 0, stalls = 0, negligible = 0; pass < IPSA_JOSEPHY_STEPS; pass++) {
        if (!solve_linearised(josephy, v, warm || pass > 0))
            return FALSE;
        ipsa_subtract(d, josephy->z, josephy->anchor, josephy->step);
        ipsa_fill(d, 0, josephy->predicted);
        ipsa_sum_add_typed_derivative(sum, josephy->step, josephy->predicted);
        ipsa_sum_smooth_derivative(sum, josephy->step, josephy->growth);
        try_length(josephy, 1);

        /* z is the exact resolvent of v + remainder, and resolvents do not expand distances. */
        const double length = fmax(ipsa_norm(d, josephy->z), ipsa_norm(d, v));
        const double target = fmax(IPSA_TARGET, ipsa_problem_tolerance(sum->problem) / 2);
        if (ipsa_norm(d, josephy->remainder) <= target * length)
            return TRUE;

        const double scale = fmax(length, IPSA_FORMULA_SCALE);
        norm = ipsa_norm(d, josephy->step);
        stalls = norm < shortest / 2 ? 0 : stalls + 1;
        shortest = fmin(shortest, norm);
        negligible = norm <= josephy->resolution * scale ? negligible + 1 : 0;
        const double stiffness = ipsa_lagrangian_stiffness(josephy->lagrangian);
        const double noise = negligible >= IPSA_NEGLIGIBLE_STEPS ? noise_of_terms(josephy) : 0;
        const gboolean good =
            norm <= ipsa_sum_tolerance(sum, stiffness) * scale && model_holds(josephy, noise);
        const gboolean done = good && (negligible > 0 || stalls >= IPSA_STALLS);
        if (done && ipsa_all_finite(d, josephy->trial_value))
            return TRUE;
        ipsa_copy(d, josephy->anchor, josephy->last_anchor);
        if (!move_anchor(josephy, good))
            break;
        /* Right on a point of infinite slope, the derivative is taken as 0 and no step is fair. */
        const gboolean stuck = ipsa_distance(d, josephy->anchor, josephy->last_anchor) <=
                               IPSA_ROUNDING * ipsa_norm(d, josephy->anchor);
        if ((negligible > 0 || stuck) && !done && !anchor_near(josephy, josephy->anchor))
            evaluate(sum, josephy->anchor, josephy->value);
        if (done) {
            ipsa_copy(d, josephy->anchor, josephy->z);
            return TRUE;
        }
    }
    return explain(josephy, norm);
}
