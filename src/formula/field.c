#include "formula/field.h"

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

struct IpsaField {
    IpsaProgram *program;
    IpsaFieldForm form;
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

struct IpsaFieldWork {
    const IpsaField *field;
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

static gboolean find_kinks(const IpsaField *field)
{
    const IpsaProgram *program = field->program;
    const gboolean differentiated = field->form != IPSA_FIELD_OPERATOR;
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
    return differentiated && shows_corner(program, field->formula, NULL);
}

static void check_shape(IpsaBuilder *builder, IpsaFieldForm form, size_t size, IpsaValue value)
{
    const char *hint = ipsa_value_is_vector(value) ? "" : "; was a row added to the column x?";
    if (form != IPSA_FIELD_OPERATOR && !ipsa_value_is_scalar(value))
        ipsa_refuse(builder, IPSA_ERROR_VALUE, "the formula must give one number, not %zu×%zu%s",
                    value.rows, value.cols, *hint ? hint : "; sum(…) adds entries up");
    else if (form == IPSA_FIELD_OPERATOR &&
             (!ipsa_value_is_vector(value) || ipsa_value_size(value) != size))
        ipsa_refuse(builder, IPSA_ERROR_VALUE,
                    "the formula must give %zu entries, one for each of x, not %zu×%zu%s", size,
                    value.rows, value.cols, hint);
}

static void assign_routines(IpsaField *field)
{
    IpsaProgram *program = field->program;
    const int needs[][2] = {
        {field->x, ROUTINE_FORMULA},
        {field->y, ROUTINE_FORMULA},
        {field->formula, ROUTINE_FORMULA},
        {field->witness, ROUTINE_APPLY},
        {field->applied, ROUTINE_APPLY},
        {field->direction, ROUTINE_DERIVATIVE},
        {field->derivative, ROUTINE_DERIVATIVE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(needs); i++)
        ipsa_program_require(program, needs[i][0], (unsigned)needs[i][1]);
    if (field->form == IPSA_FIELD_BIFUNCTION)
        ipsa_program_require(program, field->curvature, ROUTINE_CURVATURE);
    g_autofree gboolean *directed = ipsa_program_dependents(program, 1, &field->direction);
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

/* F, φ or h in the field's inputs, which the text sees through `map` if there is one. */
static IpsaValue build_formula(IpsaBuilder *builder, const IpsaField *field, const char *text,
                               IpsaMatrix *map)
{
    const size_t size = map ? map->rows : field->size;
    const size_t count = field->form == IPSA_FIELD_BIFUNCTION ? 2 : 1;
    const IpsaValue m = map ? ipsa_build_matrix(builder, map) : ipsa_no_value();
    IpsaValue points[] = {ipsa_builder_value(builder, field->x),
                          ipsa_builder_value(builder, field->y)};
    for (size_t i = 0; i < count; i++) {
        points[i] = map ? ipsa_operate_on_two(builder, IPSA_TOKEN_TIMES, m, points[i]) : points[i];
        ipsa_builder_bind(builder, i == 0 ? "x" : "y", points[i]);
    }
    IpsaValue formula = ipsa_compile_text_at(builder, text, count, points);
    if (field->form == IPSA_FIELD_OPERATOR && ipsa_value_is_scalar(formula) && formula.constant)
        formula = ipsa_build_view(builder, formula, size, 1, 0, 0, 0);
    check_shape(builder, field->form, size, formula);
    if (!map || field->form != IPSA_FIELD_OPERATOR)
        return formula;
    return ipsa_operate_on_two(builder, IPSA_TOKEN_TIMES, ipsa_transpose(builder, m),
                               ipsa_column_of(builder, formula));
}

static IpsaField *build_field(const char *text, IpsaFieldForm form, size_t size, IpsaMatrix *map,
                              IpsaScope *scope, GError **error)
{
    g_autoptr(IpsaBuilder) builder = ipsa_builder_new(scope);
    IpsaField field = {.form = form, .size = size, .x = ipsa_build_input(builder, size).slot};
    field.y = form == IPSA_FIELD_BIFUNCTION ? ipsa_build_input(builder, size).slot : field.x;
    const IpsaValue formula = build_formula(builder, &field, text, map);

    const IpsaValue applied =
        form == IPSA_FIELD_OPERATOR
            ? formula
            : ipsa_pull_back(builder, formula, ipsa_build_number(builder, 1), 1, &field.y);
    const IpsaValue weights = ipsa_build_input(builder, size);
    const IpsaValue direction = ipsa_build_input(builder, size);
    const IpsaValue transposed = ipsa_pull_back(
        builder, applied, weights, field.x == field.y ? 1 : 2, (int[]){field.x, field.y});
    const IpsaValue derivative = ipsa_pull_back(builder, transposed, direction, 1, &weights.slot);
    /* The Hessian in y is symmetric, so one pull-back gives its product. */
    const IpsaValue curvature = form == IPSA_FIELD_BIFUNCTION
                                    ? ipsa_pull_back(builder, applied, direction, 1, &field.y)
                                    : derivative;
    if (!ipsa_builder_check(builder, error))
        return NULL;

    field.direction = direction.slot;
    field.formula = ipsa_builder_slot(builder, formula);
    field.witness =
        form == IPSA_FIELD_OPERATOR ? field.formula : ipsa_logistic_witness(builder, field.formula);
    field.applied = ipsa_builder_slot(builder, applied);
    field.derivative = ipsa_builder_slot(builder, derivative);
    field.curvature = ipsa_builder_slot(builder, curvature);
    field.program = g_steal_pointer(&builder->program);
    assign_routines(&field);
    field.has_kinks = find_kinks(&field);
    return g_memdup2(&field, sizeof field);
}

IpsaField *ipsa_field_new(const char *text, IpsaFieldForm form, size_t size, IpsaScope *scope,
                          GError **error)
{
    return build_field(text, form, size, NULL, scope, error);
}

IpsaField *ipsa_field_new_mapped(const char *text, IpsaFieldForm form, IpsaMatrix *map,
                                 IpsaScope *scope, GError **error)
{
    return build_field(text, form, map->cols, map, scope, error);
}

void ipsa_field_free(IpsaField *field)
{
    ipsa_program_free(field->program);
    g_free(field);
}

gboolean ipsa_field_has_kinks(const IpsaField *field)
{
    return field->has_kinks;
}

IpsaFieldCode ipsa_field_code(const IpsaField *field)
{
    return (IpsaFieldCode){field->program, field->form,      field->size,
                           field->x,       field->y,         field->formula,
                           field->applied, field->direction, field->derivative};
}

static IpsaMachine *machine_for(const IpsaField *field, unsigned routines)
{
    g_autofree gboolean *wanted = g_new0(gboolean, (size_t)field->program->count);
    wanted[field->formula] = wanted[field->witness] = wanted[field->applied] = TRUE;
    if (routines & 1U << ROUTINE_DERIVATIVE)
        wanted[field->derivative] = wanted[field->curvature] = TRUE;
    return ipsa_machine_new_fused(field->program, NULL, routines, wanted);
}

IpsaFieldWork *ipsa_field_work_new(const IpsaField *field)
{
    IpsaFieldWork *work = g_new(IpsaFieldWork, 1);
    *work = (IpsaFieldWork){.field = field, .machine = machine_for(field, ~0U)};
    return work;
}

void ipsa_field_work_free(IpsaFieldWork *work)
{
    g_clear_pointer(&work->evaluator, ipsa_machine_free);
    ipsa_machine_free(work->machine);
    g_free(work);
}

/* Returns the formula's value, if the routine has it. */
static const double *run(IpsaFieldWork *work, Routine routine, const double *x, const double *y)
{
    const IpsaField *field = work->field;
    ipsa_copy(field->size, x, ipsa_machine_slot(work->machine, field->x));
    if (field->y != field->x)
        ipsa_copy(field->size, y, ipsa_machine_slot(work->machine, field->y));
    ipsa_machine_run(work->machine, routine, NULL);
    work->linearised = FALSE;
    return ipsa_machine_slot(work->machine, field->formula);
}

/* The slope 1/x is finite where log(x) is not real, and an overflow can leave a false 0. */
static void disown_slope(const IpsaField *field, double value, double *out)
{
    if (field->form != IPSA_FIELD_OPERATOR && !isfinite(value) && ipsa_all_finite(field->size, out))
        ipsa_fill(field->size, NAN, out);
}

static void apply(IpsaFieldWork *work, const double *x, const double *y, double *out)
{
    const IpsaField *field = work->field;
    run(work, ROUTINE_APPLY, x, y);
    ipsa_copy(field->size, ipsa_machine_slot(work->machine, field->applied), out);
    disown_slope(field, *ipsa_machine_slot(work->machine, field->witness), out);
}

void ipsa_field_apply(IpsaFieldWork *work, const double *x, double *out)
{
    work->partial = FALSE;
    apply(work, x, x, out);
}

void ipsa_field_evaluate(IpsaFieldWork *work, const double *x, double *out)
{
    const IpsaField *field = work->field;
    if (G_UNLIKELY(!work->evaluator))
        work->evaluator = machine_for(field, 1U << ROUTINE_APPLY);
    IpsaMachine *machine = work->evaluator;
    double *const *places = ipsa_machine_places(machine);
    if (ipsa_machine_can_move(machine, field->applied))
        ipsa_machine_move(machine, field->applied, out);
    ipsa_machine_move(machine, field->x, x);
    ipsa_machine_move(machine, field->y, x);
    ipsa_machine_run(machine, ROUTINE_APPLY, NULL);
    if (places[field->applied] != out)
        ipsa_copy(field->size, places[field->applied], out);
    disown_slope(field, *places[field->witness], out);
}

void ipsa_field_apply_partial(IpsaFieldWork *work, const double *x, const double *y, double *out)
{
    g_assert(work->field->form == IPSA_FIELD_BIFUNCTION);
    work->partial = TRUE;
    apply(work, x, y, out);
}

void ipsa_field_derivative(IpsaFieldWork *work, const double *direction, double *out)
{
    const IpsaField *field = work->field;
    if (!work->linearised && !work->partial)
        ipsa_machine_run(work->machine, ROUTINE_LINEARISE, NULL);
    work->linearised = TRUE;
    ipsa_copy(field->size, direction, ipsa_machine_slot(work->machine, field->direction));
    ipsa_machine_run(work->machine, work->partial ? ROUTINE_CURVATURE : ROUTINE_DERIVATIVE, NULL);
    const int result = work->partial ? field->curvature : field->derivative;
    ipsa_copy(field->size, ipsa_machine_slot(work->machine, result), out);
}

double ipsa_field_value(IpsaFieldWork *work, const double *x)
{
    g_assert(work->field->form == IPSA_FIELD_GRADIENT);
    return *run(work, ROUTINE_FORMULA, x, x);
}

double ipsa_field_bifunction(IpsaFieldWork *work, const double *x, const double *y)
{
    const double *at_x = run(work, ROUTINE_FORMULA, x, y);
    const double value = *at_x;
    if (work->field->form == IPSA_FIELD_BIFUNCTION)
        return value;
    if (work->field->form == IPSA_FIELD_GRADIENT)
        return *run(work, ROUTINE_FORMULA, y, y) - value;
    double sum = 0;
    for (size_t i = 0; i < work->field->size; i++)
        sum += at_x[i] * (y[i] - x[i]);
    return sum;
}
