#include "analysis/reference/stages.h"

#include "analysis/reference/solution-set.h"
#include "base/vector.h"

IpsaStages *ipsa_stages_new(const IpsaProblem *problem, GCancellable *cancellable)
{
    IpsaStages *stages = g_new0(IpsaStages, 1);
    stages->d = ipsa_problem_dimension(problem);
    for (IpsaRole role = 0; role < (IpsaRole)IPSA_ROLE_COUNT; role++)
        stages->pieces[role] = ipsa_piece_new(problem, role);
    stages->ray = g_new0(double, stages->d);
    stages->monotone = TRUE;
    stages->budget.cancellable = cancellable;
    return stages;
}

static void forget(IpsaStages *stages)
{
    for (size_t stage = 0; stage < IPSA_STAGES; stage++)
        g_clear_pointer(&stages->sets[stage], ipsa_lcp_free);
    g_clear_pointer(&stages->upper, ipsa_answer_free);
    g_clear_pointer(&stages->nearest, ipsa_answer_free);
}

void ipsa_stages_free(IpsaStages *stages)
{
    forget(stages);
    for (size_t role = 0; role < IPSA_ROLE_COUNT; role++)
        ipsa_piece_free(stages->pieces[role]);
    g_free(stages->ray);
    g_free(stages);
}

gboolean ipsa_stages_are_linear(const IpsaStages *stages)
{
    return ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_SET]) &&
           ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_LOWER]) &&
           ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_UPPER]);
}

size_t ipsa_stages_place(const IpsaStages *stages, IpsaRole role, size_t unknown)
{
    return unknown < stages->d ? unknown : unknown + stages->shifts[role];
}

static IpsaRole level_of(IpsaTier stage)
{
    return stage == IPSA_STAGE_LOWER ? IPSA_ROLE_LOWER : IPSA_ROLE_UPPER;
}

static void add_piece(IpsaStages *stages, IpsaRole role, IpsaLcp *model)
{
    const IpsaPiece *piece = stages->pieces[role];
    stages->shifts[role] = ipsa_lcp_append(model, piece->linear, stages->d, &stages->budget.test);
    for (guint k = 0; k < piece->smooth->len; k++) {
        const IpsaSmooth *smooth = piece->smooth->pdata[k];
        g_autofree size_t *places = g_new(size_t, smooth->size);
        for (size_t i = 0; i < smooth->size; i++) {
            places[i] = ipsa_stages_place(stages, role, smooth->on[i]);
            ipsa_lcp_add_offset(model, places[i], smooth->gradient[i], smooth->weight,
                                smooth->doubts[i]);
        }
        ipsa_smooth_add_slope(smooth, smooth->weight, places, model);
        if (stages->damping > 0)
            ipsa_smooth_add_damping(smooth, stages->damping, places, model);
    }
    for (guint k = 0; k < piece->curved->len; k++) {
        IpsaCurved *curved = piece->curved->pdata[k];
        for (size_t i = 0; i <= curved->size; i++)
            curved->places[i] =
                ipsa_stages_place(stages, role, i < curved->size ? curved->on[i] : curved->bound);
        ipsa_curved_add_cuts(curved, model);
    }
}

/* The curved constraints of this stage's level and of those before it. */
static GPtrArray *curved_until(const IpsaStages *stages, IpsaTier stage)
{
    GPtrArray *all = g_ptr_array_new();
    for (IpsaRole role = 0; role <= level_of(stage); role++)
        g_ptr_array_extend(all, stages->pieces[role]->curved, NULL, NULL);
    return all;
}

static IpsaAnswer *solve_stage(IpsaStages *stages, IpsaTier stage, IpsaLcp *model)
{
    g_autoptr(GPtrArray) curved = curved_until(stages, stage);
    for (guint k = 0; k < curved->len; k++)
        ipsa_curved_add_curvature(curved->pdata[k], stage, model);
    IpsaAnswer *answer = ipsa_lcp_solve(model, &stages->budget);
    for (guint k = 0; answer && answer->kind == IPSA_PROPOSED_POINT && k < curved->len; k++)
        ipsa_curved_read_multiplier(curved->pdata[k], stage, answer);
    return answer;
}

static gboolean moves(const IpsaStages *stages, IpsaRole role, size_t size, const size_t *on,
                      const IpsaWide *ray)
{
    for (size_t i = 0; i < size; i++) {
        if (ray[ipsa_stages_place(stages, role, on[i])].value != 0)
            return TRUE;
    }
    return FALSE;
}

static double read_ray(IpsaStages *stages, const IpsaWide *ray)
{
    for (size_t i = 0; i < stages->d; i++)
        stages->ray[i] = ray[i].value;
    const double length = ipsa_norm(stages->d, stages->ray);
    for (size_t i = 0; length > 0 && i < stages->d; i++)
        stages->ray[i] /= length;
    return length;
}

static gboolean is_symmetric(const IpsaPiece *piece)
{
    gboolean symmetric;
    g_array_unref(ipsa_lcp_symmetric_part(piece->linear, &symmetric));
    return symmetric;
}

/* A ray of the linearised problem is one of the problem if it meets nothing that is curved. */
static IpsaOutcome judge_ray(IpsaStages *stages, IpsaTier stage, const IpsaLcp *model,
                             const IpsaWide *ray)
{
    const IpsaRole level = level_of(stage);
    gboolean tightened = FALSE;
    gboolean doubtful = FALSE;
    gboolean has_domain = FALSE;
    for (IpsaRole role = 0; role <= level; role++) {
        const IpsaPiece *piece = stages->pieces[role];
        for (guint k = 0; k < piece->curved->len; k++) {
            IpsaCurved *curved = piece->curved->pdata[k];
            tightened |= ipsa_curved_blocks(curved, stage, model, ray);
            doubtful |= role < level && moves(stages, role, curved->size, curved->on, ray) &&
                        level == IPSA_ROLE_UPPER && curved->multipliers[IPSA_STAGE_LOWER] > 0;
        }
        for (guint k = 0; k < piece->smooth->len; k++) {
            const IpsaSmooth *smooth = piece->smooth->pdata[k];
            doubtful |= moves(stages, role, smooth->size, smooth->on, ray);
            has_domain |= role == level && ipsa_smooth_is_positive(smooth);
        }
    }
    if (tightened)
        return IPSA_OUTCOME_TIGHTENED;
    const gboolean exact_set =
        level == IPSA_ROLE_LOWER || (ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_LOWER]) &&
                                     ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_SET]));
    if (read_ray(stages, ray) == 0)
        return has_domain && exact_set ? IPSA_OUTCOME_OUTSIDE : IPSA_OUTCOME_UNSOLVED;
    /* Without symmetry the slope along a ray depends on x, which Newton's method has yet to find.
     */
    doubtful |= !exact_set && !(is_symmetric(stages->pieces[IPSA_ROLE_LOWER]) &&
                                is_symmetric(stages->pieces[IPSA_ROLE_UPPER]));
    return doubtful ? IPSA_OUTCOME_UNSOLVED : IPSA_OUTCOME_RAY;
}

static IpsaOutcome solve_level(IpsaStages *stages, IpsaTier stage)
{
    stages->level = level_of(stage);
    g_autoptr(IpsaLcp) model = ipsa_lcp_copy(stages->sets[stage]);
    add_piece(stages, level_of(stage), model);
    stages->monotone &= ipsa_lcp_is_monotone(model);
    if (!stages->monotone && ipsa_stages_are_linear(stages))
        return IPSA_OUTCOME_UNSOLVED;
    if (model->empty && !stages->sets[stage]->empty &&
        (stage == IPSA_STAGE_LOWER || ipsa_piece_is_linear(stages->pieces[IPSA_ROLE_LOWER])))
        return IPSA_OUTCOME_OUTSIDE;
    g_autoptr(IpsaAnswer) answer = solve_stage(stages, stage, model);
    if (!answer)
        return IPSA_OUTCOME_UNSOLVED;
    if (answer->kind == IPSA_PROPOSED_RAY)
        return judge_ray(stages, stage, model, answer->z);

    g_autofree size_t *rows = g_new(size_t, ipsa_lcp_size(model));
    stages->sets[stage + 1] = ipsa_solution_set(model, answer, &stages->budget.test, rows);
    g_autoptr(GPtrArray) all = curved_until(stages, stage);
    for (guint k = 0; k < all->len; k++) {
        const GArray *cuts = ((IpsaCurved *)all->pdata[k])->rows;
        for (guint cut = 0; cut < cuts->len; cut++) {
            size_t *row = &g_array_index(cuts, size_t, cut);
            *row = *row == IPSA_NO_ROW ? IPSA_NO_ROW : rows[*row];
        }
    }
    if (stage == IPSA_STAGE_UPPER)
        stages->upper = g_steal_pointer(&answer);
    return IPSA_OUTCOME_SOLVED;
}

IpsaOutcome ipsa_stages_solve(IpsaStages *stages)
{
    forget(stages);
    stages->monotone = TRUE;
    stages->sets[IPSA_STAGE_LOWER] = ipsa_lcp_new(stages->d);
    add_piece(stages, IPSA_ROLE_SET, stages->sets[IPSA_STAGE_LOWER]);
    const IpsaOutcome outcome = solve_level(stages, IPSA_STAGE_LOWER);
    return outcome == IPSA_OUTCOME_SOLVED ? solve_level(stages, IPSA_STAGE_UPPER) : outcome;
}

gboolean ipsa_stages_pin_x(const IpsaStages *stages)
{
    for (size_t i = 0; i < stages->d; i++) {
        if (!ipsa_unknown(stages->sets[IPSA_STAGE_NEAREST], i)->fixed)
            return FALSE;
    }
    return TRUE;
}

gboolean ipsa_stages_choose(IpsaStages *stages, const double *anchor)
{
    g_clear_pointer(&stages->nearest, ipsa_answer_free);
    if (ipsa_stages_pin_x(stages))
        return TRUE;
    g_autoptr(IpsaLcp) model = ipsa_lcp_copy(stages->sets[IPSA_STAGE_NEAREST]);
    for (size_t i = 0; i < stages->d; i++) {
        ipsa_lcp_add_entry(model, i, i, 1, 1, 0);
        ipsa_unknown(model, i)->offset = ipsa_wide_exact(-anchor[i]);
    }
    stages->nearest = solve_stage(stages, IPSA_STAGE_NEAREST, model);
    return stages->nearest && stages->nearest->kind == IPSA_PROPOSED_POINT;
}

const IpsaWide *ipsa_stages_read(const IpsaStages *stages, IpsaRole role, size_t unknown)
{
    const IpsaAnswer *answer = stages->nearest ? stages->nearest : stages->upper;
    return &answer->z[ipsa_stages_place(stages, role, unknown)];
}

double ipsa_stages_support(IpsaStages *stages, IpsaRole level, const double *direction)
{
    const IpsaTier stage = level == IPSA_ROLE_LOWER ? IPSA_STAGE_LOWER : IPSA_STAGE_UPPER;
    g_autoptr(IpsaLcp) model = ipsa_lcp_copy(stages->sets[stage]);
    for (size_t i = 0; i < stages->d; i++)
        ipsa_lcp_add_offset(model, i, -direction[i], 1, 0);
    g_autoptr(IpsaAnswer) answer = ipsa_lcp_solve(model, &stages->budget);
    if (!answer)
        return NAN;
    if (answer->kind == IPSA_PROPOSED_RAY)
        return read_ray(stages, answer->z) > 0 ? INFINITY : NAN;
    IpsaWide support = {0};
    for (size_t i = 0; i < stages->d; i++)
        ipsa_wide_add_product(&support, -1, &ipsa_unknown(model, i)->offset, &answer->z[i]);
    ipsa_wide_settle(&support, &stages->budget.test);
    return support.value;
}
