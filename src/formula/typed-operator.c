#include "formula/typed-operator.h"

#include "base/vector.h"
#include "formula/adjoint.h"
#include "formula/compile.h"
#include "formula/compose.h"
#include "formula/logistic.h"
#include "formula/machine.h"
#include "formula/operators.h"

typedef enum {
    ROUTINE_FORMULA,    /* F, φ or h alone */
    ROUTINE_APPLY,      /* A(x), and the witness */
    ROUTINE_LINEARISE,  /* the part of the derivative that serves every direction */
    ROUTINE_DERIVATIVE, /* the rest of it */
    ROUTINE_CURVATURE,  /* the second derivative of h in y alone */
} Routine;

struct IpsaTypedOperator {
    IpsaProgram *program;
    IpsaTypedForm form;
    size_t size;
    gboolean has_kinks;
    /* Slots. */
    int x;
    int y;
    int direction;
    int formula;
    int witness; /* finite where the formula is */
    int applied;
    int derivative;
    int curvature; /* of a bifunction */
};

struct IpsaTypedWork {
    const IpsaTypedOperator *compiled;
    IpsaMachine *machine;
    IpsaMachine *evaluator; /* of ROUTINE_APPLY alone; NULL until it is needed */
    gboolean linearised;
    gboolean partial; /* x was held apart from y */
};

static gboolean all_constants(const IpsaInstruction *instruction, double least, double greatest)
{
    for (size_t i = 0; instruction->constant && i < instruction->size; i++)
        if (!(instruction->constant->data[i] >= least &&
              instruction->constant->data[i] <= greatest))
            return FALSE;
    return instruction->constant != NULL;
}

/* Such a result has corners where two entries, or two eigenvalues, change places. */
static gboolean ranks_entries(IpsaOp op)
{
    return op == IPSA_OP_ROW_MAX || op == IPSA_OP_ROW_LEADER || op == IPSA_OP_ROW_ASCENDING ||
           op == IPSA_OP_ROW_DESCENDING || op == IPSA_OP_EIGEN || op == IPSA_OP_SVD;
}

/* Whether the value at `slot` has a corner that `user`, if there is one, does not round off. */
static gboolean shows_corner(const IpsaProgram *program, int slot, const IpsaInstruction *user)
{
    if (slot == IPSA_NO_SLOT)
        return FALSE;
    const IpsaInstruction *code = &program->code[slot];
    gboolean at_zero =
        code->op == IPSA_OP_ABS || code->op == IPSA_OP_ROW_NORM || code->op == IPSA_OP_HYPOT;
    if (code->op == IPSA_OP_MIN || code->op == IPSA_OP_MAX)
        at_zero = all_constants(&program->code[code->a], 0, 0) ||
                  all_constants(&program->code[code->b], 0, 0);
    else if (!at_zero)
        return ranks_entries(code->op);
    return !(at_zero && user && user->op == IPSA_OP_POWER &&
             all_constants(&program->code[user->b], nextafter(1, 2), INFINITY));
}

static gboolean find_kinks(const IpsaTypedOperator *compiled)
{
    const IpsaProgram *program = compiled->program;
    const gboolean differentiated = compiled->form != IPSA_TYPED_OPERATOR;
    for (int i = 0; i < program->count; i++) {
        const IpsaInstruction *code = &program->code[i];
        if (!(code->routines & (1U << ROUTINE_FORMULA)))
            continue;
        if (ipsa_op_has_steps(code->op))
            return TRUE;
        if (differentiated &&
            (shows_corner(program, code->a, code) || shows_corner(program, code->b, code)))
            return TRUE;
    }
    return differentiated && shows_corner(program, compiled->formula, NULL);
}

static void check_shape(IpsaBuilder *builder, IpsaTypedForm form, size_t size, IpsaValue value)
{
    const char *hint = ipsa_value_is_vector(value) ? "" : "; was a row added to the column x?";
    if (form != IPSA_TYPED_OPERATOR && !ipsa_value_is_scalar(value))
        ipsa_refuse(builder, IPSA_ERROR_VALUE, "the formula must give one number, not %zu×%zu%s",
                    value.rows, value.cols, *hint ? hint : "; sum(…) adds entries up");
    else if (form == IPSA_TYPED_OPERATOR &&
             (!ipsa_value_is_vector(value) || ipsa_value_size(value) != size))
        ipsa_refuse(builder, IPSA_ERROR_VALUE,
                    "the formula must give %zu entries, one for each of x, not %zu×%zu%s", size,
                    value.rows, value.cols, hint);
}

static void assign_routines(IpsaTypedOperator *compiled)
{
    IpsaProgram *program = compiled->program;
    const int needs[][2] = {
        {compiled->x, ROUTINE_FORMULA},
        {compiled->y, ROUTINE_FORMULA},
        {compiled->formula, ROUTINE_FORMULA},
        {compiled->witness, ROUTINE_APPLY},
        {compiled->applied, ROUTINE_APPLY},
        {compiled->direction, ROUTINE_DERIVATIVE},
        {compiled->derivative, ROUTINE_DERIVATIVE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(needs); i++)
        ipsa_program_require(program, needs[i][0], (unsigned)needs[i][1]);
    if (compiled->form == IPSA_TYPED_BIFUNCTION)
        ipsa_program_require(program, compiled->curvature, ROUTINE_CURVATURE);
    g_autofree gboolean *directed = ipsa_program_dependents(program, 1, &compiled->direction);
    for (int i = 0; i < program->count; i++) {
        unsigned *routines = &program->code[i].routines;
        if (*routines & (1U << ROUTINE_APPLY))
            *routines &= ~(1U << ROUTINE_CURVATURE);
        if (directed[i] || !(*routines & (1U << ROUTINE_DERIVATIVE)))
            continue;
        *routines &= ~(1U << ROUTINE_DERIVATIVE);
        if (!(*routines & (1U << ROUTINE_APPLY)))
            *routines |= 1U << ROUTINE_LINEARISE;
    }
}

/* F, φ or h in the operator's inputs, which the text sees through `map` if there is one. */
static IpsaValue build_formula(IpsaBuilder *builder, const IpsaTypedOperator *compiled,
                               const char *text, IpsaMatrix *map)
{
    const size_t size = map ? map->rows : compiled->size;
    const size_t count = compiled->form == IPSA_TYPED_BIFUNCTION ? 2 : 1;
    const IpsaValue m = map ? ipsa_build_matrix(builder, map) : ipsa_no_value();
    IpsaValue points[] = {ipsa_builder_value(builder, compiled->x),
                          ipsa_builder_value(builder, compiled->y)};
    for (size_t i = 0; i < count; i++) {
        points[i] = map ? ipsa_operate_on_two(builder, IPSA_TOKEN_TIMES, m, points[i]) : points[i];
        ipsa_builder_bind(builder, i == 0 ? "x" : "y", points[i]);
    }
    IpsaValue formula = ipsa_compile_text_at(builder, text, count, points);
    if (compiled->form == IPSA_TYPED_OPERATOR && ipsa_value_is_scalar(formula) && formula.constant)
        formula = ipsa_build_view(builder, formula, size, 1, 0, 0, 0);
    check_shape(builder, compiled->form, size, formula);
    if (!map || compiled->form != IPSA_TYPED_OPERATOR)
        return formula;
    return ipsa_operate_on_two(builder, IPSA_TOKEN_TIMES, ipsa_transpose(builder, m),
                               ipsa_column_of(builder, formula));
}

static IpsaTypedOperator *build_operator(const char *text, IpsaTypedForm form, size_t size,
                                         IpsaMatrix *map, IpsaScope *scope, GError **error)
{
    g_autoptr(IpsaBuilder) builder = ipsa_builder_new(scope);
    IpsaTypedOperator compiled = {
        .form = form, .size = size, .x = ipsa_build_input(builder, size).slot};
    compiled.y = form == IPSA_TYPED_BIFUNCTION ? ipsa_build_input(builder, size).slot : compiled.x;
    const IpsaValue formula = build_formula(builder, &compiled, text, map);

    const IpsaValue applied =
        form == IPSA_TYPED_OPERATOR
            ? formula
            : ipsa_pull_back(builder, formula, ipsa_build_number(builder, 1), 1, &compiled.y);
    const IpsaValue weights = ipsa_build_input(builder, size);
    const IpsaValue direction = ipsa_build_input(builder, size);
    const IpsaValue transposed =
        ipsa_pull_back(builder, applied, weights, compiled.x == compiled.y ? 1 : 2,
                       (int[]){compiled.x, compiled.y});
    const IpsaValue derivative = ipsa_pull_back(builder, transposed, direction, 1, &weights.slot);
    /* The Hessian in y is symmetric, so one pull-back gives its product. */
    const IpsaValue curvature = form == IPSA_TYPED_BIFUNCTION
                                    ? ipsa_pull_back(builder, applied, direction, 1, &compiled.y)
                                    : derivative;
    if (!ipsa_builder_check(builder, error))
        return NULL;

    compiled.direction = direction.slot;
    compiled.formula = ipsa_builder_slot(builder, formula);
    compiled.witness = form == IPSA_TYPED_OPERATOR
                           ? compiled.formula
                           : ipsa_logistic_witness(builder, compiled.formula);
    compiled.applied = ipsa_builder_slot(builder, applied);
    compiled.derivative = ipsa_builder_slot(builder, derivative);
    compiled.curvature = ipsa_builder_slot(builder, curvature);
    compiled.program = g_steal_pointer(&builder->program);
    assign_routines(&compiled);
    compiled.has_kinks = find_kinks(&compiled);
    return g_memdup2(&compiled, sizeof compiled);
}

IpsaTypedOperator *ipsa_typed_new(const char *text, IpsaTypedForm form, size_t size,
                                  IpsaScope *scope, GError **error)
{
    return build_operator(text, form, size, NULL, scope, error);
}

IpsaTypedOperator *ipsa_typed_new_mapped(const char *text, IpsaTypedForm form, IpsaMatrix *map,
                                         IpsaScope *scope, GError **error)
{
    return build_operator(text, form, map->cols, map, scope, error);
}

void ipsa_typed_free(IpsaTypedOperator *compiled)
{
    ipsa_program_free(compiled->program);
    g_free(compiled);
}

gboolean ipsa_typed_has_kinks(const IpsaTypedOperator *compiled)
{
    return compiled->has_kinks;
}

IpsaTypedCode ipsa_typed_code(const IpsaTypedOperator *compiled)
{
    return (IpsaTypedCode){compiled->program, compiled->form,      compiled->size,
                           compiled->x,       compiled->y,         compiled->formula,
                           compiled->applied, compiled->direction, compiled->derivative};
}

static IpsaMachine *machine_for(const IpsaTypedOperator *compiled, unsigned routines)
{
    g_autofree gboolean *wanted = g_new0(gboolean, (size_t)compiled->program->count);
    wanted[compiled->formula] = wanted[compiled->witness] = wanted[compiled->applied] = TRUE;
    if (routines & 1U << ROUTINE_DERIVATIVE)
        wanted[compiled->derivative] = wanted[compiled->curvature] = TRUE;
    return ipsa_machine_new_fused(compiled->program, NULL, routines, wanted);
}

IpsaTypedWork *ipsa_typed_work_new(const IpsaTypedOperator *compiled)
{
    IpsaTypedWork *work = g_new(IpsaTypedWork, 1);
    *work = (IpsaTypedWork){.compiled = compiled, .machine = machine_for(compiled, ~0U)};
    return work;
}

void ipsa_typed_work_free(IpsaTypedWork *work)
{
    g_clear_pointer(&work->evaluator, ipsa_machine_free);
    ipsa_machine_free(work->machine);
    g_free(work);
}

/* Returns the formula's value, if the routine has it. */
static const double *run(IpsaTypedWork *work, Routine routine, const double *x, const double *y)
{
    const IpsaTypedOperator *compiled = work->compiled;
    ipsa_copy(compiled->size, x, ipsa_machine_slot(work->machine, compiled->x));
    if (compiled->y != compiled->x)
        ipsa_copy(compiled->size, y, ipsa_machine_slot(work->machine, compiled->y));
    ipsa_machine_run(work->machine, routine, NULL);
    work->linearised = FALSE;
    return ipsa_machine_slot(work->machine, compiled->formula);
}

/* The slope 1/x is finite where log(x) is not real, and an overflow can leave a false 0. */
static void disown_slope(const IpsaTypedOperator *compiled, double value, double *out)
{
    if (compiled->form != IPSA_TYPED_OPERATOR && !isfinite(value) &&
        ipsa_all_finite(compiled->size, out))
        ipsa_fill(compiled->size, NAN, out);
}

static void apply(IpsaTypedWork *work, const double *x, const double *y, double *out)
{
    const IpsaTypedOperator *compiled = work->compiled;
    run(work, ROUTINE_APPLY, x, y);
    ipsa_copy(compiled->size, ipsa_machine_slot(work->machine, compiled->applied), out);
    disown_slope(compiled, *ipsa_machine_slot(work->machine, compiled->witness), out);
}

void ipsa_typed_apply(IpsaTypedWork *work, const double *x, double *out)
{
    work->partial = FALSE;
    apply(work, x, x, out);
}

void ipsa_typed_evaluate(IpsaTypedWork *work, const double *x, double *out)
{
    const IpsaTypedOperator *compiled = work->compiled;
    if (G_UNLIKELY(!work->evaluator))
        work->evaluator = machine_for(compiled, 1U << ROUTINE_APPLY);
    IpsaMachine *machine = work->evaluator;
    double *const *places = ipsa_machine_places(machine);
    if (ipsa_machine_can_move(machine, compiled->applied))
        ipsa_machine_move(machine, compiled->applied, out);
    ipsa_machine_move(machine, compiled->x, x);
    ipsa_machine_move(machine, compiled->y, x);
    ipsa_machine_run(machine, ROUTINE_APPLY, NULL);
    if (places[compiled->applied] != out)
        ipsa_copy(compiled->size, places[compiled->applied], out);
    disown_slope(compiled, *places[compiled->witness], out);
}

void ipsa_typed_apply_partial(IpsaTypedWork *work, const double *x, const double *y, double *out)
{
    g_assert(work->compiled->form == IPSA_TYPED_BIFUNCTION);
    work->partial = TRUE;
    apply(work, x, y, out);
}

void ipsa_typed_derivative(IpsaTypedWork *work, const double *direction, double *out)
{
    const IpsaTypedOperator *compiled = work->compiled;
    if (!work->linearised && !work->partial)
        ipsa_machine_run(work->machine, ROUTINE_LINEARISE, NULL);
    work->linearised = TRUE;
    ipsa_copy(compiled->size, direction, ipsa_machine_slot(work->machine, compiled->direction));
    ipsa_machine_run(work->machine, work->partial ? ROUTINE_CURVATURE : ROUTINE_DERIVATIVE, NULL);
    const int result = work->partial ? compiled->curvature : compiled->derivative;
    ipsa_copy(compiled->size, ipsa_machine_slot(work->machine, result), out);
}

double ipsa_typed_value(IpsaTypedWork *work, const double *x)
{
    g_assert(work->compiled->form == IPSA_TYPED_GRADIENT);
    return *run(work, ROUTINE_FORMULA, x, x);
}

double ipsa_typed_bifunction(IpsaTypedWork *work, const double *x, const double *y)
{
    const double *at_x = run(work, ROUTINE_FORMULA, x, y);
    const double value = *at_x;
    if (work->compiled->form == IPSA_TYPED_BIFUNCTION)
        return value;
    if (work->compiled->form == IPSA_TYPED_GRADIENT)
        return *run(work, ROUTINE_FORMULA, y, y) - value;
    double sum = 0;
    for (size_t i = 0; i < work->compiled->size; i++)
        sum += at_x[i] * (y[i] - x[i]);
    return sum;
}
