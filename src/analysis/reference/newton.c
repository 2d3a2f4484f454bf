#include "analysis/reference/newton.h"

#include <float.h>

#include "analysis/reference/flatness.h"
#include "base/vector.h"

enum {
    MOST_STEPS = 400,
    FEWEST_STEPS = 40,            /* which is all that curved sets need */
    STEPS_TIMES_UNKNOWNS = 20000, /* between those two, larger problems get fewer */
    MOST_HALVINGS = 200,
    MOST_TIGHTENINGS = 12,
    MOST_FAILURES = 5,
    DAMPED_STEPS = 4, /* after each failure, times their count */
    STEADY_STEPS = 6, /* alike and in a row, after which they are lengthened */
    LONGEST_STRIDE = 32,
};

/* Three samples may fall short of the error that they stand for by about this. */
static const double noise_margin = 8;
/* Tangents and normals take several roundings in double precision, and are sampled for one. */
static const double tangent_margin = 4;
/* At a degenerate solution steps shrink only by a factor, which must be below this. */
static const double slowest_rate = 0.95;
/* Steps that shrink are followed to this fraction of x. */
static const double final_step = 1e-11;
/* If x̄ is smaller than this fraction of the first step, that fraction stands for its size. */
static const double least_size = 1e-6;
/* Noise past this fraction of x reaches further than a tangent can vouch for. Near 0, a fraction of
 * the first step stands for x. */
static const double most_noise = 1e-5;
static const double least_noisy_size = 1e-3;
/* A step below this fraction of x is short. */
static const double short_step = 1e-5;
/* Of a step that undoes the last, as at |x|^1.5. Not ½, which would land on the singularity. */
static const double reversal_stride = 0.6;
/* Far from a solution, a tangent may be flat where the term is not. This stiffens it. */
static const double damping = 1e-4;
/* Of a step that ends where there is no derivative, as √x has none at its bound. */
static const double almost_whole = 1 - 0x1p-8;
/* An entry that must stay positive falls by this factor at most. */
static const double steepest_fall = 1.0 / 16;
/* The ends of what can be computed with: for x, and for an operator. */
static const double far_away = 1e60;
static const double faded = 1e-140;

typedef struct {
    IpsaStages *stages;
    size_t d;
    size_t sizes[IPSA_ROLE_COUNT];
    double *points[IPSA_ROLE_COUNT]; /* each piece's unknowns, x first */
    double *trials[IPSA_ROLE_COUNT];
    double *step; /* of x */
    double *last_step;
    double first_length;
    double blur;   /* the greatest noise since the steps became short */
    int failures;  /* of a linearised problem */
    int damped;    /* steps still to be damped after the last */
    int steady;    /* steps in a row that went one way and did not shrink */
    int reversals; /* steps that undid the last */
} Newton;

double ipsa_newton_read(const IpsaStages *stages, double *x)
{
    g_autofree double *noise = g_new(double, stages->d);
    for (size_t i = 0; i < stages->d; i++) {
        const IpsaWide *entry = ipsa_stages_read(stages, IPSA_ROLE_SET, i);
        noise[i] = ipsa_wide_noise(entry);
        x[i] = fabs(entry->value) > noise[i] ? entry->value : 0;
    }
    return noise_margin * ipsa_norm(stages->d, noise) + 2 * DBL_EPSILON * ipsa_norm(stages->d, x);
}

static gboolean expand(const Newton *newton, double *const *points)
{
    GCancellable *cancellable = newton->stages->budget.cancellable;
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++) {
        const IpsaPiece *piece = newton->stages->pieces[role];
        for (guint k = 0; k < piece->smooth->len; k++) {
            if (!ipsa_smooth_expand(piece->smooth->pdata[k], points[role], cancellable))
                return FALSE;
        }
        for (guint k = 0; k < piece->curved->len; k++) {
            if (!ipsa_curved_expand(piece->curved->pdata[k], points[role], cancellable))
                return FALSE;
        }
    }
    return TRUE;
}

/* Sets the trial points, and returns whether the tangents hold that far. */
static gboolean try_stride(Newton *newton, double stride)
{
    gboolean foreseen = TRUE;
    for (IpsaRole role = 0; role < (IpsaRole)IPSA_ROLE_COUNT; role++) {
        const double *point = newton->points[role];
        double *trial = newton->trials[role];
        for (size_t i = 0; i < newton->sizes[role]; i++) {
            const IpsaWide *entry = ipsa_stages_read(newton->stages, role, i);
            const double target = fabs(entry->value) > ipsa_wide_noise(entry) ? entry->value : 0;
            trial[i] = stride == 1 ? target : point[i] + stride * (target - point[i]);
        }
        const GPtrArray *terms = newton->stages->pieces[role]->smooth;
        for (guint k = 0; k < terms->len; k++) {
            const IpsaSmooth *smooth = terms->pdata[k];
            for (size_t i = 0; ipsa_smooth_is_positive(smooth) && i < smooth->size; i++)
                trial[smooth->on[i]] =
                    fmax(trial[smooth->on[i]], steepest_fall * point[smooth->on[i]]);
        }
        for (guint k = 0; k < terms->len; k++)
            foreseen = foreseen && ipsa_smooth_foresees(terms->pdata[k], trial);
    }
    return foreseen;
}

static gboolean advance(Newton *newton, double stride)
{
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
        if (!try_stride(newton, stride)) {
            stride /= 2;
            continue;
        }
        if (expand(newton, newton->trials)) {
            if (newton->first_length == 0)
                newton->first_length = ipsa_distance(newton->d, newton->trials[IPSA_ROLE_SET],
                                                     newton->points[IPSA_ROLE_SET]);
            for (size_t role = 0; role < IPSA_ROLE_COUNT; role++)
                ipsa_copy(newton->sizes[role], newton->trials[role], newton->points[role]);
            return TRUE;
        }
        if (!expand(newton, newton->points))
            return FALSE;
        stride = stride == 1 ? almost_whole : stride / 2;
    }
    return FALSE;
}

static double choose_stride(Newton *newton)
{
    const double length = ipsa_norm(newton->d, newton->step);
    const double last_length = ipsa_norm(newton->d, newton->last_step);
    const double cosine =
        ipsa_dot(newton->d, newton->step, newton->last_step) / length / last_length;
    newton->steady = cosine > 0.99 && length > 0.98 * last_length ? newton->steady + 1 : 0;
    const gboolean reversed = cosine < -0.5 && length > last_length / 2;
    newton->reversals += reversed;
    if (reversed || newton->reversals > 2)
        return reversal_stride;
    if (newton->steady > STEADY_STEPS && newton->reversals + newton->failures == 0)
        return MIN(newton->steady - STEADY_STEPS, LONGEST_STRIDE);
    return 1;
}

static double move_of(const Newton *newton, IpsaRole role, size_t i)
{
    const IpsaWide *target = ipsa_stages_read(newton->stages, role, i);
    const double move = fabs(target->value - newton->points[role][i]);
    return move > noise_margin * (ipsa_wide_noise(target) + DBL_EPSILON * fabs(target->value))
               ? move
               : 0;
}

/* A short step alone shows nothing: beside a pole, steps are short and grow. */
static gboolean has_settled(const Newton *newton, double size)
{
    for (size_t i = 0; i < newton->d; i++) {
        const double move = move_of(newton, IPSA_ROLE_SET, i);
        const double rate = newton->step[i] / newton->last_step[i];
        const gboolean negligible = move <= DBL_EPSILON * size && !(rate > 1 && isfinite(rate));
        if (move > 0 && !negligible && !(move <= final_step * size && fabs(rate) <= slowest_rate))
            return FALSE;
    }
    for (IpsaRole role = 0; role < (IpsaRole)IPSA_ROLE_COUNT; role++) {
        const IpsaPiece *piece = newton->stages->pieces[role];
        for (guint k = 0; k < piece->curved->len; k++) {
            const IpsaCurved *curved = piece->curved->pdata[k];
            for (size_t i = 0; i < curved->size; i++) {
                if (move_of(newton, role, curved->on[i]) > final_step * (size + curved->length))
                    return FALSE;
            }
        }
        for (guint k = 0; k < piece->smooth->len; k++) {
            const IpsaSmooth *smooth = piece->smooth->pdata[k];
            for (size_t i = 0; smooth->sort == IPSA_SMOOTH_BARRIER && i < smooth->size; i++) {
                if (move_of(newton, role, smooth->on[i]) > smooth->at[i] / 2)
                    return FALSE;
            }
        }
    }
    return TRUE;
}

/* Whether a barrier is solved over a set on all of which one of its entries is 0. */
static gboolean misses_domain(Newton *newton, IpsaRole level)
{
    IpsaStages *stages = newton->stages;
    const GPtrArray *terms = stages->pieces[level]->smooth;
    for (guint k = 0; k < terms->len; k++) {
        const IpsaSmooth *smooth = terms->pdata[k];
        for (size_t i = 0; smooth->sort == IPSA_SMOOTH_BARRIER && i < smooth->size; i++) {
            const size_t entry = smooth->on[i];
            if (entry >= newton->d || smooth->at[i] > newton->first_length / far_away)
                continue;
            g_autofree double *direction = g_new0(double, newton->d);
            direction[entry] = 1;
            return ipsa_stages_support(stages, level, direction) <= 0;
        }
    }
    return FALSE;
}

/* Whether steady steps have reached the end of the doubles for this level's terms. */
static gboolean is_spent(const Newton *newton, IpsaRole level)
{
    const GPtrArray *terms = newton->stages->pieces[level]->smooth;
    for (guint k = 0; newton->steady > STEADY_STEPS && k < terms->len; k++) {
        const IpsaSmooth *smooth = terms->pdata[k];
        for (size_t i = 0; i < smooth->size; i++) {
            if (fabs(smooth->at[i]) > far_away ||
                (smooth->gradient[i] != 0 && fabs(smooth->gradient[i]) < faded))
                return TRUE;
        }
    }
    return FALSE;
}

/* Whether the level's set is unbounded along the step, and in each entry that the step moves. */
static gboolean has_room(Newton *newton, IpsaRole level)
{
    IpsaStages *stages = newton->stages;
    const double length = ipsa_norm(newton->d, newton->step);
    g_autofree double *direction = g_new0(double, 2 * newton->d);
    double *axis = direction + newton->d;
    for (size_t i = 0; i < newton->d; i++) {
        if (fabs(newton->step[i]) <= final_step * length)
            continue;
        direction[i] = axis[i] = newton->step[i] / length;
        if (!isinf(ipsa_stages_support(stages, level, axis)))
            return FALSE;
        axis[i] = 0;
    }
    const gboolean room = isinf(ipsa_stages_support(stages, level, direction)) != 0;
    ipsa_copy(newton->d, direction, stages->ray);
    return room;
}

/* SOLVED if there is nothing against going on. */
static IpsaOutcome look_ahead(Newton *newton)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        newton->stages->level = level;
        if (misses_domain(newton, level))
            return IPSA_OUTCOME_OUTSIDE;
        if (is_spent(newton, level))
            return has_room(newton, level) ? IPSA_OUTCOME_ESCAPING : IPSA_OUTCOME_UNSOLVED;
    }
    return IPSA_OUTCOME_SOLVED;
}

static IpsaOutcome solve_linearised(IpsaStages *stages, const double *anchor)
{
    IpsaOutcome outcome = IPSA_OUTCOME_TIGHTENED;
    for (int pass = 0; pass < MOST_TIGHTENINGS && outcome == IPSA_OUTCOME_TIGHTENED; pass++) {
        stages->budget.test = (IpsaZeroTest){stages->budget.test.threshold, 0, INFINITY, FALSE};
        outcome = ipsa_stages_solve(stages);
    }
    if (outcome == IPSA_OUTCOME_SOLVED && !ipsa_stages_choose(stages, anchor))
        return IPSA_OUTCOME_UNSOLVED;
    return outcome == IPSA_OUTCOME_TIGHTENED ? IPSA_OUTCOME_UNSOLVED : outcome;
}

/* Where curved sets only touch, a cut's noise moves x more and more, until what is left of its
 * slack passes for 0. The noise then collapses, and the steps end short of the solution. */
static double hidden_by_touching(Newton *newton, double noise, double size)
{
    const IpsaStages *stages = newton->stages;
    guint curved = 0;
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++)
        curved += stages->pieces[role]->curved->len;
    const gboolean is_short = ipsa_norm(newton->d, newton->step) <= short_step * size;
    newton->blur = is_short && curved > 0 ? fmax(newton->blur, noise) : 0;
    const double threshold = stages->budget.test.threshold;
    return newton->blur > threshold * noise ? threshold * newton->blur : 0;
}

static IpsaOutcome iterate(Newton *newton, const double *anchor, double *x, double *accuracy)
{
    const size_t d = newton->d;
    IpsaPiece *const *pieces = newton->stages->pieces;
    const gboolean smooth =
        pieces[IPSA_ROLE_LOWER]->smooth->len + pieces[IPSA_ROLE_UPPER]->smooth->len > 0;
    const size_t most =
        smooth ? CLAMP(STEPS_TIMES_UNKNOWNS / d, FEWEST_STEPS, MOST_STEPS) : FEWEST_STEPS;
    gboolean settled_before = FALSE;
    for (size_t count = 0; count < most; count++) {
        newton->stages->damping = newton->damped > 0 ? damping : 0;
        IpsaOutcome outcome = solve_linearised(newton->stages, anchor);
        if (outcome == IPSA_OUTCOME_UNSOLVED && smooth && newton->damped == 0 &&
            ++newton->failures <= MOST_FAILURES) {
            newton->damped = DAMPED_STEPS * newton->failures;
            continue;
        }
        if (outcome != IPSA_OUTCOME_SOLVED)
            return outcome;
        const double noise = ipsa_newton_read(newton->stages, x);
        ipsa_copy(d, newton->step, newton->last_step);
        ipsa_subtract(d, x, newton->points[IPSA_ROLE_SET], newton->step);
        const double length = ipsa_norm(d, newton->step);
        const double size = fmax(ipsa_norm(d, x), least_size * newton->first_length);
        /* A first step that overshot makes any other look short; the tangents then do not hold. */
        const gboolean settled = newton->damped == 0 && has_settled(newton, size) &&
                                 (length <= final_step * ipsa_norm(d, x) || try_stride(newton, 1));
        newton->damped -= newton->damped > 0;
        const double hidden = hidden_by_touching(newton, noise, size);
        if (settled && settled_before) {
            *accuracy = tangent_margin * noise + hidden + length / (1 - slowest_rate);
            const double unit = fmax(size, least_noisy_size * newton->first_length);
            const gboolean clear = noise <= most_noise * unit || unit == 0;
            return clear && ipsa_flatness_is_real(newton->stages) ? outcome : IPSA_OUTCOME_UNSOLVED;
        }
        settled_before = settled;
        const double stride = choose_stride(newton);
        outcome = newton->stages->damping > 0 ? outcome : look_ahead(newton);
        if (outcome != IPSA_OUTCOME_SOLVED)
            return outcome;
        if (!advance(newton, stride))
            break;
    }
    return IPSA_OUTCOME_UNSOLVED;
}

IpsaOutcome ipsa_newton_solve(IpsaStages *stages, const double *start, const double *anchor,
                              double *x, double *accuracy)
{
    const size_t d = stages->d;
    if (ipsa_stages_are_linear(stages)) {
        const IpsaOutcome outcome = !stages->upper ? solve_linearised(stages, anchor)
                                    : ipsa_stages_choose(stages, anchor) ? IPSA_OUTCOME_SOLVED
                                                                         : IPSA_OUTCOME_UNSOLVED;
        if (outcome == IPSA_OUTCOME_SOLVED)
            *accuracy = ipsa_newton_read(stages, x);
        return outcome;
    }
    g_autofree double *steps = g_new0(double, 2 * d);
    Newton newton = {.stages = stages, .d = d, .step = steps, .last_step = steps + d};
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++) {
        newton.sizes[role] = ipsa_lcp_size(stages->pieces[role]->linear);
        newton.points[role] = g_new0(double, 2 * newton.sizes[role]);
        newton.trials[role] = newton.points[role] + newton.sizes[role];
        ipsa_copy(d, start, newton.points[role]);
        ipsa_piece_complete(stages->pieces[role], newton.points[role]);
    }
    const IpsaOutcome outcome = expand(&newton, newton.points)
                                    ? iterate(&newton, anchor, x, accuracy)
                                    : IPSA_OUTCOME_UNSOLVED;
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++)
        g_free(newton.points[role]);
    return outcome;
}
