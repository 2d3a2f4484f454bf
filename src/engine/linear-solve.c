#include "engine/linear-solve.h"

#include <glpk.h>
#include <setjmp.h>

#include "base/vector.h"

/* GLPK's own are 1e-7, which would show in a run's iterates. */
static const double simplex_tolerance = 1e-11;
/* What the check allows, relative to the summands; and, where they vanish, to the whole of x. */
static const double check_tolerance = 1e-9;
static const double check_floor = 1e-11;
/* A vertex at 0 is found to within the rounding of its neighbours. */
static const double least_scale = 1e-3;
/* In units of x: a bound that probably stands for ∞. */
static const double far_bound = 1e5;

enum {
    /* Entries touched between looks at the cancellable. A time limit would break replay. */
    WORK_PER_LOOK = 4000000,
    LEAST_PIVOTS_PER_LOOK = 8,
    PIVOTS_PER_UNKNOWN = 200, /* past which the method is cycling */
};

typedef struct {
    const IpsaLinearProgram *program;
    const double *c;
    GCancellable *cancellable;
    size_t rows;
    size_t columns;
    double *x;
    double *y;
    double *row_sizes; /* a power of 2 near the greatest magnitude in each row */
    /* GLPK's arrays, which count from 1. */
    int *entry_rows;
    int *entry_columns;
    double *entry_values;
    double unit; /* of x, in the last attempt */
} Solve;

static IpsaBounds bounds_at(const GArray *bounds, size_t index)
{
    return g_array_index(bounds, IpsaBounds, index);
}

static int type_of(IpsaBounds bounds)
{
    if (isinf(bounds.lower))
        return isinf(bounds.upper) ? GLP_FR : GLP_UP;
    return isinf(bounds.upper) ? GLP_LO : bounds.lower == bounds.upper ? GLP_FX : GLP_DB;
}

static void load(const Solve *solve, glp_prob *lp)
{
    const IpsaLinearProgram *program = solve->program;
    glp_add_cols(lp, (int)solve->columns);
    for (size_t j = 0; j < solve->columns; j++) {
        const IpsaBounds bounds = bounds_at(program->columns, j);
        glp_set_col_bnds(lp, (int)j + 1, type_of(bounds), bounds.lower, bounds.upper);
    }
    if (solve->rows > 0)
        glp_add_rows(lp, (int)solve->rows);
    for (size_t i = 0; i < solve->rows; i++) {
        const IpsaBounds given = bounds_at(program->rows, i);
        const IpsaBounds bounds = {given.lower / solve->row_sizes[i],
                                   given.upper / solve->row_sizes[i]};
        glp_set_row_bnds(lp, (int)i + 1, type_of(bounds), bounds.lower, bounds.upper);
    }
    glp_load_matrix(lp, (int)program->entries->len, solve->entry_rows, solve->entry_columns,
                    solve->entry_values);
}

/* GLPK's tolerances are absolute, so x is measured in the geometric mean of the bounds: those of
 * the rows alone if they are `preferred`. Returns the least of the columns' units. */
static double choose_unit(const Solve *solve, glp_prob *lp, gboolean preferred)
{
    double exponents = 0;
    double count = 0;
    for (size_t k = 0; k < solve->rows + solve->columns; k++) {
        const gboolean row = k < solve->rows;
        if (k == solve->rows && preferred && count > 0)
            break;
        const IpsaBounds bounds = row ? bounds_at(solve->program->rows, k)
                                      : bounds_at(solve->program->columns, k - solve->rows);
        const double factor = row ? glp_get_rii(lp, (int)k + 1) / solve->row_sizes[k]
                                  : 1 / glp_get_sjj(lp, (int)(k - solve->rows) + 1);
        const double size = factor * fmax(isinf(bounds.lower) ? 0 : fabs(bounds.lower),
                                          isinf(bounds.upper) ? 0 : fabs(bounds.upper));
        if (isnormal(size)) {
            exponents += logb(size);
            count++;
        }
    }
    const double unit = exp2(round(exponents / fmax(count, 1)));
    for (int i = 1; i <= (int)solve->rows; i++)
        glp_set_rii(lp, i, glp_get_rii(lp, i) / unit);
    double least = INFINITY;
    for (int j = 1; j <= (int)solve->columns; j++) {
        glp_set_sjj(lp, j, glp_get_sjj(lp, j) * unit);
        least = fmin(least, glp_get_sjj(lp, j));
    }
    return least;
}

/* A walk that starts at so far a bound would lose the answer in its rounding. */
static void drop_far_bounds(const Solve *solve, glp_prob *lp)
{
    for (size_t j = 0; j < solve->columns; j++) {
        const double far = far_bound * glp_get_sjj(lp, (int)j + 1);
        const IpsaBounds given = bounds_at(solve->program->columns, j);
        const IpsaBounds bounds = {given.lower < -far ? -INFINITY : given.lower,
                                   given.upper > far ? INFINITY : given.upper};
        glp_set_col_bnds(lp, (int)j + 1, type_of(bounds), bounds.lower, bounds.upper);
    }
}

/* Returns the number by which c was divided. */
static double set_objective(const Solve *solve, glp_prob *lp)
{
    double size = G_MINDOUBLE;
    for (size_t j = 0; j < solve->columns; j++)
        size = fmax(size, fabs(solve->c[j]) * glp_get_sjj(lp, (int)j + 1));
    for (size_t j = 0; j < solve->columns; j++)
        glp_set_obj_coef(lp, (int)j + 1, solve->c[j] / size);
    return size;
}

static gboolean is_boxed(glp_prob *lp)
{
    for (int j = 1; j <= glp_get_num_cols(lp); j++) {
        if (glp_get_col_type(lp, j) != GLP_DB && glp_get_col_type(lp, j) != GLP_FX)
            return FALSE;
    }
    return TRUE;
}

static IpsaLinearStatus pivot(const Solve *solve, glp_prob *lp)
{
    const size_t unknowns = MAX(solve->rows + solve->columns, 1);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    /* Then any basis will start the dual method, whose long steps pass many bounds at once. */
    if (is_boxed(lp)) {
        settings.meth = GLP_DUALP;
        settings.r_test = GLP_RT_FLIP;
    }
    settings.tol_bnd = settings.tol_dj = simplex_tolerance;
    settings.it_lim = (int)MAX(WORK_PER_LOOK / (solve->program->entries->len + 10 * unknowns),
                               LEAST_PIVOTS_PER_LOOK);
    int outcome = GLP_EITLIM;
    while (outcome == GLP_EITLIM && !g_cancellable_is_cancelled(solve->cancellable) &&
           (size_t)glp_get_it_cnt(lp) < PIVOTS_PER_UNKNOWN * unknowns)
        outcome = glp_simplex(lp, &settings);
    const int status = outcome == 0 ? glp_get_status(lp) : GLP_UNDEF;
    if (outcome == GLP_EBOUND || status == GLP_NOFEAS)
        return IPSA_LINEAR_EMPTY;
    return status == GLP_OPT     ? IPSA_LINEAR_OPTIMAL
           : status == GLP_UNBND ? IPSA_LINEAR_UNBOUNDED
                                 : IPSA_LINEAR_UNSOLVED;
}

static IpsaLinearStatus propose(Solve *solve, gboolean equilibrate)
{
    glp_prob *lp = glp_create_prob();
    load(solve, lp);
    if (equilibrate)
        glp_scale_prob(lp, GLP_SF_GM | GLP_SF_EQ | GLP_SF_2N);
    solve->unit = choose_unit(solve, lp, equilibrate);
    if (equilibrate)
        drop_far_bounds(solve, lp);
    const double size = set_objective(solve, lp);
    const IpsaLinearStatus status = pivot(solve, lp);
    for (size_t j = 0; j < solve->columns; j++) {
        const IpsaBounds bounds = bounds_at(solve->program->columns, j);
        const double value = glp_get_col_prim(lp, (int)j + 1);
        solve->x[j] = CLAMP(value, bounds.lower, bounds.upper);
    }
    for (size_t i = 0; i < solve->rows; i++)
        solve->y[i] = glp_get_row_dual(lp, (int)i + 1) * size / solve->row_sizes[i];
    glp_delete_prob(lp);
    return status;
}

static void escape(void *landing)
{
    longjmp(*(jmp_buf *)landing, 1);
}

static int swallow(G_GNUC_UNUSED void *data, G_GNUC_UNUSED const char *text)
{
    return TRUE;
}

/* GLPK aborts on a fault unless its hook jumps out, and its memory belongs to the calling thread,
 * which a run may leave between steps. */
static IpsaLinearStatus propose_safely(Solve *solve, gboolean equilibrate)
{
    jmp_buf landing;
    volatile IpsaLinearStatus status = IPSA_LINEAR_UNSOLVED;
    glp_term_hook(swallow, NULL);
    glp_error_hook(escape, (void *)&landing);
    if (setjmp(landing) == 0)
        status = propose(solve, equilibrate);
    glp_free_env();
    return status;
}

/* A sum, and the sum of its summands' magnitudes. */
typedef struct {
    double value;
    double size;
} Sum;

static void add_to(Sum *sum, double summand)
{
    sum->value += summand;
    sum->size += fabs(summand);
}

/* What could be gained by going with `force` to a bound, or by `scale` if there is none. */
static double gain(double force, double at, IpsaBounds bounds, double scale)
{
    const double bound = force > 0 ? bounds.lower : bounds.upper;
    return fabs(force) * fmin(fabs(at - bound), isinf(bound) ? scale : INFINITY);
}

/* x must meet the rows, and the duality gap of x and y must vanish. */
static gboolean is_optimal(const Solve *solve)
{
    const IpsaLinearProgram *program = solve->program;
    g_autofree Sum *activities = g_new0(Sum, solve->rows + solve->columns);
    Sum *forces = activities + solve->rows;
    for (guint k = 0; k < program->entries->len; k++) {
        const IpsaEntry entry = g_array_index(program->entries, IpsaEntry, k);
        add_to(&activities[entry.row], entry.value * solve->x[entry.column]);
        add_to(&forces[entry.column], -entry.value * solve->y[entry.row]);
    }
    const double scale = ipsa_norm(solve->columns, solve->x) + least_scale * solve->unit;
    double gap = 0;
    double allowed = check_floor * scale * ipsa_norm(solve->columns, solve->c);
    for (size_t i = 0; i < solve->rows; i++) {
        const IpsaBounds bounds = bounds_at(program->rows, i);
        const double at = activities[i].value;
        const double row_scale = scale * solve->row_sizes[i];
        if (!(fmax(bounds.lower - at, at - bounds.upper) <=
              check_tolerance * activities[i].size + check_floor * row_scale))
            return FALSE;
        gap += gain(solve->y[i], at, bounds, row_scale);
    }
    for (size_t j = 0; j < solve->columns; j++) {
        add_to(&forces[j], solve->c[j]);
        allowed += check_tolerance * forces[j].size * fabs(solve->x[j]);
        if (fabs(forces[j].value) > check_tolerance * forces[j].size)
            gap += gain(forces[j].value, solve->x[j], bounds_at(program->columns, j), scale);
    }
    return gap <= allowed;
}

static IpsaLinearStatus attempt(Solve *solve, gboolean equilibrate)
{
    const IpsaLinearStatus status = propose_safely(solve, equilibrate);
    return status == IPSA_LINEAR_OPTIMAL && !is_optimal(solve) ? IPSA_LINEAR_UNSOLVED : status;
}

IpsaLinearStatus ipsa_linear_solve(const IpsaLinearProgram *program, const double *c,
                                   GCancellable *cancellable, double *x, double *multipliers)
{
    const size_t rows = program->rows->len;
    const size_t count = program->entries->len;
    g_autofree double *row_sizes = g_new0(double, rows + 1);
    g_autofree int *entry_rows = g_new0(int, count + 1);
    g_autofree int *entry_columns = g_new0(int, count + 1);
    g_autofree double *entry_values = g_new0(double, count + 1);
    for (size_t k = 0; k < count; k++) {
        const IpsaEntry entry = g_array_index(program->entries, IpsaEntry, k);
        row_sizes[entry.row] = fmax(row_sizes[entry.row], fabs(entry.value));
    }
    for (size_t i = 0; i < rows; i++)
        row_sizes[i] = row_sizes[i] > 0 ? exp2(logb(row_sizes[i])) : 1;
    for (size_t k = 0; k < count; k++) {
        const IpsaEntry entry = g_array_index(program->entries, IpsaEntry, k);
        entry_rows[k + 1] = (int)entry.row + 1;
        entry_columns[k + 1] = (int)entry.column + 1;
        entry_values[k + 1] = entry.value / row_sizes[entry.row];
    }
    Solve solve = {program,     c,         cancellable, rows,          program->columns->len, x,
                   multipliers, row_sizes, entry_rows,  entry_columns, entry_values,          1};

    /* The first way undoes unequal units and overlooks bounds that stand for ∞, but numbers that
     * are only rounding error mislead it. */
    const IpsaLinearStatus first = attempt(&solve, TRUE);
    if (first == IPSA_LINEAR_OPTIMAL || g_cancellable_is_cancelled(cancellable))
        return first;
    const IpsaLinearStatus second = attempt(&solve, FALSE);
    return second == IPSA_LINEAR_OPTIMAL || second == first ? second : IPSA_LINEAR_UNSOLVED;
}
