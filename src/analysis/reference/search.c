#include "analysis/reference/search.h"

#include "analysis/reference/newton.h"
#include "base/vector.h"

enum {
    LARGEST_RESTARTED = 60, /* the dimension up to which typed terms are solved from either side */
    MOST_ADOPTIONS = 3,
};

/* Ratios of a number to its noise. A true zero passes 32 about once in 30,000 times. Where a number
 * falls between the doubtful ones, the problem is solved again with the decision the other way. */
static const double usual_threshold = 0x1p8;
static const double doubtful_zero = 0x1p5;
static const double low_threshold = 0x1p4;
static const double high_threshold = 0x1p12;
/* Past this many, the two lowest of those ratios are raised. */
static const double many_unknowns = 1000;
/* Operations on tableaux: several seconds' worth. */
static const double most_work = 6e7;
/* Of a start beside a solution, relative to it. */
static const double restart_push = 0x1p-7;
/* Points are distinct if they are this many times their accuracies apart. */
static const double distinct = 32;
/* A disagreement times this is taken as the accuracy, unless that is this fraction of x. */
static const double disagreement_margin = 5;
static const double useless_accuracy = 0.3;

typedef struct {
    IpsaStages *stages;
    size_t d;
    const double *anchor;
    IpsaOutcome outcome;
    double *x;
    double accuracy;
    double *other; /* a second solution, or NULL */
} Attempt;

static void clear_attempt(Attempt *attempt)
{
    g_clear_pointer(&attempt->stages, ipsa_stages_free);
    g_free(attempt->x);
    g_free(attempt->other);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, clear_attempt)

static gboolean any_smooth(const IpsaStages *stages, gboolean (*has)(const IpsaSmooth *smooth))
{
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++) {
        const IpsaPiece *piece = stages->pieces[role];
        for (guint k = 0; k < piece->smooth->len; k++) {
            if (has(piece->smooth->pdata[k]))
                return TRUE;
        }
        for (guint k = 0; k < piece->curved->len; k++) {
            const IpsaCurved *curved = piece->curved->pdata[k];
            if (curved->smooth && has(curved->smooth))
                return TRUE;
        }
    }
    return FALSE;
}

static gboolean is_typed(const IpsaSmooth *smooth)
{
    return smooth->compiled != NULL;
}

static gboolean has_kinks(const IpsaSmooth *smooth)
{
    return smooth->compiled && ipsa_typed_has_kinks(ipsa_smooth_formula(smooth));
}

static gboolean absorbs(const IpsaSmooth *smooth)
{
    return smooth->absorbs;
}

static gboolean is_too_large(const IpsaSmooth *smooth)
{
    return smooth->too_large;
}

static IpsaObstacle obstacle_of(const IpsaStages *stages)
{
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++) {
        if (stages->pieces[role]->too_large)
            return IPSA_OBSTACLE_TOO_LARGE;
        if (stages->pieces[role]->foreign)
            return IPSA_OBSTACLE_FOREIGN;
    }
    return stages->budget.too_large || any_smooth(stages, is_too_large) ? IPSA_OBSTACLE_TOO_LARGE
           : !stages->monotone                                          ? IPSA_OBSTACLE_NOT_MONOTONE
                                                                        : IPSA_OBSTACLE_NONE;
}

static void push(const Attempt *attempt, double fraction, double *pushed)
{
    const double size = ipsa_norm(attempt->d, attempt->x);
    const double length = fraction * (size > distinct * attempt->accuracy ? size : 1);
    for (size_t i = 0; i < attempt->d; i++)
        pushed[i] = attempt->x[i] + length * ipsa_scatter_of(i) / sqrt((double)attempt->d);
}

/* Whether the solution chosen last differs from `first` in some entry, by more than its noise. */
static gboolean has_moved(IpsaStages *stages, const IpsaWide *first)
{
    for (size_t i = 0; i < stages->d; i++) {
        if (ipsa_wide_compare(ipsa_stages_read(stages, IPSA_ROLE_SET, i), &first[i],
                              &stages->budget.test) != 0)
            return TRUE;
    }
    return FALSE;
}

/* A convex set is one point if two points on opposite sides of it, in a direction of no structure,
 * both have it as their nearest. Returns the side on which the linearised problem has another
 * solution, which is then the chosen one; 0 if on neither; NaN on failure. */
static double find_open_side(Attempt *attempt)
{
    IpsaStages *stages = attempt->stages;
    if (ipsa_stages_pin_x(stages))
        return 0;
    g_autofree IpsaWide *first = g_new(IpsaWide, attempt->d);
    g_autofree double *pushed = g_new(double, attempt->d);
    for (size_t i = 0; i < attempt->d; i++)
        first[i] = *ipsa_stages_read(stages, IPSA_ROLE_SET, i);
    for (int side = 1; side >= -1; side -= 2) {
        push(attempt, side, pushed);
        if (!ipsa_stages_choose(stages, pushed))
            return NAN;
        if (has_moved(stages, first))
            return side;
    }
    return 0;
}

static gboolean is_apart(const Attempt *attempt, const double *x, double accuracy)
{
    return ipsa_distance(attempt->d, x, attempt->x) > distinct * (accuracy + attempt->accuracy);
}

typedef enum { RETURNED, ANOTHER, ADOPTED, LOST } Excursion;

/* Seeks the solution nearest to a point beside x. A typed formula may be flat on one side of x,
 * which no tangent at x shows; then x was no solution, if the search from there ends elsewhere. */
static Excursion look_beside(Attempt *attempt, double side, gboolean restart)
{
    g_autofree double *pushed = g_new(double, attempt->d);
    g_autofree double *found = g_new(double, attempt->d);
    double accuracy = NAN;
    push(attempt, side * restart_push, pushed);
    if (ipsa_newton_solve(attempt->stages, restart ? pushed : attempt->x, pushed, found,
                          &accuracy) != IPSA_OUTCOME_SOLVED)
        return LOST;
    if (!is_apart(attempt, found, accuracy))
        return RETURNED;
    if (restart) {
        if (ipsa_newton_solve(attempt->stages, found, attempt->anchor, pushed, &accuracy) !=
            IPSA_OUTCOME_SOLVED)
            return LOST;
        if (is_apart(attempt, pushed, accuracy)) {
            ipsa_copy(attempt->d, pushed, attempt->x);
            attempt->accuracy = accuracy;
            return ADOPTED;
        }
    }
    attempt->other = g_steal_pointer(&found);
    return ANOTHER;
}

/* FALSE if it cannot be told whether there is a second solution. */
static gboolean seek_other(Attempt *attempt)
{
    IpsaStages *stages = attempt->stages;
    const gboolean restart = attempt->d <= LARGEST_RESTARTED && any_smooth(stages, is_typed);
    for (int round = 0; round <= MOST_ADOPTIONS; round++) {
        const double side = find_open_side(attempt);
        if (isnan(side) || (side == 0 && !restart))
            return side == 0;
        if (ipsa_stages_are_linear(stages)) {
            attempt->other = g_new(double, attempt->d);
            ipsa_newton_read(stages, attempt->other);
            return TRUE;
        }
        const IpsaZeroTest record = stages->budget.test;
        Excursion excursion = RETURNED;
        gboolean lost = FALSE;
        for (int turn = 1; turn >= -1 && excursion != ANOTHER && excursion != ADOPTED; turn -= 2) {
            excursion = look_beside(attempt, turn, restart);
            if (excursion == LOST && side != 0 && restart)
                excursion = look_beside(attempt, turn, FALSE);
            lost |= excursion == LOST;
        }
        if (excursion != ADOPTED) {
            stages->budget.test = record;
            stages->monotone = TRUE;
            return excursion == ANOTHER || side == 0 || !lost;
        }
    }
    return FALSE;
}

/* The point of K's bounds that is nearest to `value` in every entry, but positive if a barrier
 * needs that. */
static void make_start(const IpsaStages *stages, double value, double *start)
{
    const gboolean positive = any_smooth(stages, ipsa_smooth_is_positive);
    for (size_t i = 0; i < stages->d; i++) {
        const IpsaUnknown *unknown = ipsa_unknown(stages->pieces[IPSA_ROLE_SET]->linear, i);
        start[i] = fmin(fmax(value, unknown->lower.value), unknown->upper.value);
        if (positive && start[i] <= 0)
            start[i] = value;
    }
}

static IpsaObstacle try_threshold(Attempt *attempt, const IpsaProblem *problem, const double *start,
                                  double threshold, GCancellable *cancellable)
{
    IpsaStages *stages = attempt->stages = ipsa_stages_new(problem, cancellable);
    attempt->d = stages->d;
    attempt->x = g_new0(double, attempt->d);
    attempt->outcome = IPSA_OUTCOME_UNSOLVED;
    if (obstacle_of(stages))
        return obstacle_of(stages);
    stages->budget.test.threshold = threshold;
    stages->budget.work = most_work;
    const gboolean linear = ipsa_stages_are_linear(stages);
    g_autofree double *own = g_new(double, attempt->d);
    const gboolean smooth = stages->pieces[IPSA_ROLE_LOWER]->smooth->len +
                                stages->pieces[IPSA_ROLE_UPPER]->smooth->len >
                            0;
    for (int value = 0; value < (smooth && !start ? 2 : 1); value++) {
        make_start(stages, value, own);
        attempt->outcome = ipsa_newton_solve(stages, start ? start : own, attempt->anchor,
                                             attempt->x, &attempt->accuracy);
        if (attempt->outcome != IPSA_OUTCOME_UNSOLVED)
            break;
    }
    if (obstacle_of(stages))
        return obstacle_of(stages);
    if (attempt->outcome == IPSA_OUTCOME_SOLVED ? seek_other(attempt)
                                                : attempt->outcome != IPSA_OUTCOME_UNSOLVED)
        return IPSA_OBSTACLE_NONE;
    return linear                          ? IPSA_OBSTACLE_UNSOLVED
           : any_smooth(stages, absorbs)   ? IPSA_OBSTACLE_ABSORBED
           : any_smooth(stages, has_kinks) ? IPSA_OBSTACLE_KINKS
                                           : IPSA_OBSTACLE_NEWTON;
}

/* Whether a solve with another threshold leaves the first standing, perhaps with less accuracy. */
static gboolean withstands(Attempt *first, const IpsaProblem *problem, double threshold)
{
    const gboolean solved = first->outcome == IPSA_OUTCOME_SOLVED;
    g_auto(Attempt) second = {.anchor = first->anchor};
    if (try_threshold(&second, problem, solved ? first->x : NULL, threshold,
                      first->stages->budget.cancellable))
        return TRUE;
    if (solved != (second.outcome == IPSA_OUTCOME_SOLVED) || !first->other != !second.other)
        return FALSE;
    const double apart = ipsa_distance(first->d, first->x, second.x);
    /* With more zeros, a point may just be blurred by what they dropped. */
    if (!solved ||
        apart <= fmax(first->accuracy, threshold > usual_threshold ? second.accuracy : 0))
        return TRUE;
    const double size = ipsa_norm(first->d, first->x);
    const gboolean both_zero = size <= first->accuracy && apart <= second.accuracy;
    first->accuracy = disagreement_margin * apart;
    return both_zero || first->accuracy <= useless_accuracy * size;
}

static void report(Attempt *attempt, IpsaReference *reference)
{
    if (attempt->outcome == IPSA_OUTCOME_SOLVED) {
        reference->status = attempt->other ? IPSA_REFERENCE_NOT_UNIQUE : IPSA_REFERENCE_FOUND;
        reference->evidence = attempt->other ? IPSA_EVIDENCE_TWO_POINTS : IPSA_EVIDENCE_OPTIMALITY;
        reference->x = g_steal_pointer(&attempt->x);
        reference->accuracy = attempt->accuracy;
        reference->witness = g_steal_pointer(&attempt->other);
        return;
    }
    reference->status = IPSA_REFERENCE_NONE;
    reference->level = attempt->stages->level;
    reference->evidence = attempt->outcome == IPSA_OUTCOME_RAY       ? IPSA_EVIDENCE_RAY
                          : attempt->outcome == IPSA_OUTCOME_OUTSIDE ? IPSA_EVIDENCE_DOMAIN
                                                                     : IPSA_EVIDENCE_ESCAPE;
    if (attempt->outcome != IPSA_OUTCOME_OUTSIDE)
        reference->witness = g_steal_pointer(&attempt->stages->ray);
}

/* The greatest ratio among many true zeros grows like the cube root of their number. */
static double luck_of(const IpsaStages *stages)
{
    const IpsaLcp *last = stages->sets[IPSA_STAGE_NEAREST];
    return last ? cbrt(fmax(1, (double)ipsa_lcp_size(last) / many_unknowns)) : 1;
}

IpsaObstacle ipsa_search(const IpsaProblem *problem, const double *anchor, const double *start,
                         GCancellable *cancellable, IpsaReference *reference)
{
    g_auto(Attempt) attempt = {.anchor = anchor};
    IpsaObstacle obstacle = try_threshold(&attempt, problem, start, usual_threshold, cancellable);
    const IpsaZeroTest *test = &attempt.stages->budget.test;
    const double luck = luck_of(attempt.stages);
    if (!obstacle &&
        ((test->greatest_zero > luck * doubtful_zero &&
          !withstands(&attempt, problem, luck * low_threshold)) ||
         (test->least_nonzero < high_threshold && !withstands(&attempt, problem, high_threshold))))
        obstacle = IPSA_OBSTACLE_CLOSE_CALL;
    if (!obstacle)
        report(&attempt, reference);
    else if (attempt.outcome == IPSA_OUTCOME_SOLVED)
        reference->guess = g_steal_pointer(&attempt.x);
    return obstacle;
}
