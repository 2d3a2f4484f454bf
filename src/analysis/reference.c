#include "analysis/reference.h"

#include "analysis/reference/estimate.h"
#include "analysis/reference/evenness.h"
#include "analysis/reference/forms.h"
#include "analysis/reference/search.h"
#include "base/number.h"
#include "base/vector.h"
#include "engine/oracle.h"

/* The dimensions up to which the penalty path is followed with an inner solver: for a guess, and
 * where nothing else applies. */
enum { LARGEST_GUESSED = 200, LARGEST_ESTIMATED = 2500 };

/* The verified search takes tens of kilobytes for each coordinate, and the path a few vectors. */
enum { LARGEST_SEARCHED_FIRST = 5000 };

/* For the second path: no power of 2, so that it shares no point with the first. */
static const double other_unit = 2.7;

static const char *const obstacles[] = {
    [IPSA_OBSTACLE_FOREIGN] = "no check is known for one of its sets or terms",
    [IPSA_OBSTACLE_TOO_LARGE] = "the problem is too large to check",
    [IPSA_OBSTACLE_UNEVEN] = "it cannot be checked, and its data are too unequal for an estimate",
    [IPSA_OBSTACLE_NOT_MONOTONE] = "the problem is not monotone, so there may be other solutions",
    [IPSA_OBSTACLE_KINKS] = "a formula has kinks",
    [IPSA_OBSTACLE_ABSORBED] = "part of a formula is lost to rounding or underflow",
    [IPSA_OBSTACLE_NEWTON] = "Newton’s method did not settle on a point",
    [IPSA_OBSTACLE_UNSOLVED] = "the problem is too ill-conditioned for its size",
    [IPSA_OBSTACLE_CLOSE_CALL] = "the answer hangs on the last digits of the data",
};

const char *ipsa_evidence_name(IpsaEvidence evidence)
{
    static const char *const names[] = {
        [IPSA_EVIDENCE_NONE] = "none",
        [IPSA_EVIDENCE_OPTIMALITY] = "optimality",
        [IPSA_EVIDENCE_TWO_POINTS] = "two-points",
        [IPSA_EVIDENCE_RAY] = "ray",
        [IPSA_EVIDENCE_ESCAPE] = "escape",
        [IPSA_EVIDENCE_DOMAIN] = "domain",
        [IPSA_EVIDENCE_EXTRAPOLATION] = "extrapolation",
    };
    return names[evidence];
}

static IpsaReference *blank(void)
{
    IpsaReference *reference = g_new(IpsaReference, 1);
    *reference = (IpsaReference){.status = IPSA_REFERENCE_NOT_FOUND, .accuracy = NAN};
    return reference;
}

static char *describe(const IpsaReference *reference, size_t d, IpsaObstacle obstacle)
{
    const gboolean lower = reference->level == IPSA_ROLE_LOWER;
    const char *level = lower ? "the lower level" : "the upper level";
    const char *set = lower ? "K" : "the lower level’s solutions";
    switch (reference->evidence) {
    case IPSA_EVIDENCE_OPTIMALITY:
        if (reference->accuracy == 0)
            return g_strdup("The solution is 0. The optimality conditions of both levels were "
                            "checked there, and leave no other point.");
        return g_strdup_printf("The solution was computed to about %s. The optimality conditions "
                               "of both levels were checked there, and leave no other point.",
                               ipsa_number(reference->accuracy, 1).text);
    case IPSA_EVIDENCE_TWO_POINTS:
        return g_strdup_printf(
            "The solution is not unique, so there is no one point to measure an error from. Two "
            "points %s apart both meet the optimality conditions.",
            ipsa_number(ipsa_distance(d, reference->x, reference->witness), 2).text);
    case IPSA_EVIDENCE_RAY:
        return g_strdup_printf(
            "The problem has no solution: %s improves for ever along a ray in %s.", level, set);
    case IPSA_EVIDENCE_ESCAPE:
        return g_strdup_printf("The problem has no solution: %s goes on improving along a ray in "
                               "%s, as far as double precision reaches.",
                               level, set);
    case IPSA_EVIDENCE_DOMAIN:
        return g_strdup_printf("The problem has no solution: %s is undefined on all of %s.", level,
                               set);
    case IPSA_EVIDENCE_EXTRAPOLATION:
        if (reference->status == IPSA_REFERENCE_NOT_UNIQUE)
            return g_strdup_printf("The solution appears not unique, so there is no one point to "
                                   "measure an error from. That is not verified: %s.",
                                   obstacles[obstacle]);
        return g_strdup_printf("The solution was estimated to about %s, from two penalty paths "
                               "that agree. It is not verified: %s.",
                               ipsa_number(reference->accuracy, 1).text, obstacles[obstacle]);
    default:
        return g_strdup_printf("The solution was not found: %s.", obstacles[obstacle]);
    }
}

/* Whether the search does not apply. Where it applies and fails, the path would mislead. */
static gboolean is_out_of_scope(IpsaObstacle obstacle)
{
    return obstacle == IPSA_OBSTACLE_FOREIGN || obstacle == IPSA_OBSTACLE_TOO_LARGE ||
           obstacle == IPSA_OBSTACLE_NOT_MONOTONE || obstacle == IPSA_OBSTACLE_KINKS;
}

static gboolean affords_path(IpsaProblem *problem, IpsaObstacle obstacle)
{
    const size_t d = ipsa_problem_dimension(problem);
    if (!is_out_of_scope(obstacle))
        return obstacle != IPSA_OBSTACLE_CLOSE_CALL && d <= LARGEST_GUESSED;
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    return d <= LARGEST_ESTIMATED || ipsa_oracle_is_direct(oracle);
}

/* Takes the estimate as the answer if one in other units agrees with it. */
static void confirm(IpsaProblem *problem, IpsaEstimate *first, GCancellable *cancellable,
                    IpsaReference *reference)
{
    const size_t d = ipsa_problem_dimension(problem);
    g_auto(IpsaEstimate) second = ipsa_estimate(problem, other_unit, cancellable);
    if (!second.x || first->many != second.many || first->offset > 3 * first->accuracy)
        return;
    const double apart = ipsa_distance(d, first->x, second.x);
    if (!first->many && apart > 3 * (first->accuracy + second.accuracy))
        return;
    reference->status = first->many ? IPSA_REFERENCE_NOT_UNIQUE : IPSA_REFERENCE_FOUND;
    reference->evidence = IPSA_EVIDENCE_EXTRAPOLATION;
    reference->accuracy = first->many ? first->accuracy : fmax(first->accuracy, apart);
    reference->x = g_steal_pointer(&first->x);
    g_clear_pointer(&reference->guess, g_free);
}

/* The path proposes a start for Newton's method, an estimate, or at least a guess. */
static IpsaObstacle follow_path(IpsaProblem *problem, const double *anchor, IpsaObstacle obstacle,
                                GCancellable *cancellable, IpsaReference *reference)
{
    g_auto(IpsaEstimate) estimate = ipsa_estimate(problem, 1, cancellable);
    if (!estimate.x)
        return obstacle;
    if (obstacle != IPSA_OBSTACLE_FOREIGN && obstacle != IPSA_OBSTACLE_TOO_LARGE &&
        obstacle != IPSA_OBSTACLE_UNSOLVED) {
        g_clear_pointer(&reference->guess, g_free);
        obstacle = ipsa_search(problem, anchor, estimate.x, cancellable, reference);
    }
    if (is_out_of_scope(obstacle) &&
        !ipsa_forces_are_even(problem, estimate.length, obstacle == IPSA_OBSTACLE_FOREIGN))
        obstacle = IPSA_OBSTACLE_UNEVEN;
    if (is_out_of_scope(obstacle))
        confirm(problem, &estimate, cancellable, reference);
    if (reference->status == IPSA_REFERENCE_NOT_FOUND && !reference->guess)
        reference->guess = g_steal_pointer(&estimate.x);
    return obstacle;
}

/* Not with the kinds that have no form: their long steps need dense derivatives. */
static gboolean is_cheaper_to_estimate(IpsaProblem *problem)
{
    if (ipsa_problem_dimension(problem) <= LARGEST_SEARCHED_FIRST || !ipsa_forms_cover(problem))
        return FALSE;
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    return ipsa_oracle_has_closed_forms(oracle);
}

static IpsaObstacle search_or_estimate(IpsaProblem *problem, const double *anchor,
                                       GCancellable *cancellable, IpsaReference *reference)
{
    if (is_cheaper_to_estimate(problem)) {
        const IpsaObstacle obstacle =
            follow_path(problem, anchor, IPSA_OBSTACLE_TOO_LARGE, cancellable, reference);
        if (reference->status != IPSA_REFERENCE_NOT_FOUND ||
            g_cancellable_is_cancelled(cancellable))
            return obstacle;
        g_clear_pointer(&reference->guess, g_free);
        return ipsa_search(problem, anchor, NULL, cancellable, reference);
    }
    const IpsaObstacle obstacle = ipsa_search(problem, anchor, NULL, cancellable, reference);
    return obstacle && !g_cancellable_is_cancelled(cancellable) && affords_path(problem, obstacle)
               ? follow_path(problem, anchor, obstacle, cancellable, reference)
               : obstacle;
}

IpsaReference *ipsa_reference_find_near(IpsaProblem *problem, const double *anchor,
                                        GCancellable *cancellable)
{
    g_autoptr(IpsaReference) reference = blank();
    const IpsaObstacle obstacle = search_or_estimate(problem, anchor, cancellable, reference);
    if (g_cancellable_is_cancelled(cancellable)) {
        IpsaReference *cancelled = blank();
        cancelled->note = g_strdup("The search for the solution was cancelled.");
        return cancelled;
    }
    reference->note = describe(reference, ipsa_problem_dimension(problem), obstacle);
    return g_steal_pointer(&reference);
}

IpsaReference *ipsa_reference_find(IpsaProblem *problem, GCancellable *cancellable)
{
    g_autofree double *origin = g_new0(double, ipsa_problem_dimension(problem));
    return ipsa_reference_find_near(problem, origin, cancellable);
}

void ipsa_reference_free(IpsaReference *reference)
{
    g_free(reference->x);
    g_free(reference->note);
    g_free(reference->witness);
    g_free(reference->guess);
    g_free(reference);
}
