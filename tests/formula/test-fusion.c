/* The machine, with its chains, views and shared memory, beside ipsa_execute on each instruction in
 * turn. */
#include <float.h>

#include "base/vector.h"
#include "formula/adjoint.h"
#include "formula/compile.h"
#include "formula/fold.h"
#include "formula/fusion/chain.h"
#include "formula/kernels/accumulator.h"
#include "formula/machine.h"
#include "formula/typed-operator.h"

enum { BLOCK = IPSA_BLOCK_ENTRIES, LONG = IPSA_LONG_VECTOR, FORMULAS = 40, DEPTH = 4 };

static const size_t sizes[] = {LONG - 1, LONG,      LONG + 1,  LONG + 7,     BLOCK - 1,
                               BLOCK,    BLOCK + 1, BLOCK + 9, 2 * BLOCK + 3};
static const double specials[] = {0, -0.0, 1, -1, 2, NAN, INFINITY, -INFINITY, DBL_MAX, 1e-300};

static GRand *generator;

typedef struct {
    IpsaScope *scope;
    IpsaBuilder *builder;
    int x;
    int result;
} Compiled;

static void clear_compiled(Compiled *compiled)
{
    ipsa_builder_free(compiled->builder);
    ipsa_scope_free(compiled->scope);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Compiled, clear_compiled)

/* With `pulled`, the result is the product of the formula's transposed derivative with x. */
static Compiled compile(const char *text, size_t size, gboolean pulled)
{
    IpsaScope *scope = ipsa_scope_new(size, 1);
    IpsaBuilder *builder = ipsa_builder_new(scope);
    const IpsaValue x = ipsa_build_input(builder, size);
    ipsa_builder_bind(builder, "x", x);
    IpsaValue value = ipsa_compile_text(builder, text);
    if (pulled)
        value = ipsa_pull_back(builder, value, x, 1, &x.slot);
    if (builder->error)
        g_error("%s: %s", text, builder->error->message);
    const int result = ipsa_builder_slot(builder, value);
    ipsa_program_require(builder->program, x.slot, 0);
    ipsa_program_require(builder->program, result, 0);
    return (Compiled){scope, builder, x.slot, result};
}

static double *unfused(const Compiled *compiled, const double *x)
{
    const IpsaInstruction *code = compiled->builder->program->code;
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i <= compiled->result; i++) {
        double *out = g_new0(double, code[i].size + code[i].scratch + 1);
        g_ptr_array_add(values, out);
        if (code[i].a == IPSA_NO_SLOT)
            ipsa_copy(code[i].size, code[i].constant ? code[i].constant->data : x, out);
        else
            ipsa_execute(&code[i], values->pdata[code[i].a],
                         code[i].b == IPSA_NO_SLOT ? NULL : values->pdata[code[i].b], out);
    }
    return g_ptr_array_steal_index(values, (guint)compiled->result);
}

static IpsaMachine *fused_machine(const Compiled *compiled)
{
    const IpsaProgram *program = compiled->builder->program;
    g_autofree gboolean *wanted = g_new0(gboolean, (size_t)program->count);
    wanted[compiled->result] = TRUE;
    return ipsa_machine_new_fused(program, NULL, 1, wanted);
}

static double *fused(const Compiled *compiled, const double *x)
{
    g_autoptr(IpsaMachine) machine = fused_machine(compiled);
    ipsa_machine_move(machine, compiled->x, x);
    /* The second run finds the shared memory used. */
    g_assert_null(ipsa_machine_run(machine, 0, NULL));
    g_assert_null(ipsa_machine_run(machine, 0, NULL));
    return g_memdup2(ipsa_machine_slot(machine, compiled->result),
                     compiled->builder->program->code[compiled->result].size * sizeof(double));
}

static double *random_point(size_t size, gboolean special)
{
    double *x = g_new(double, size);
    for (size_t i = 0; i < size; i++)
        x[i] = special && g_rand_int_range(generator, 0, 4) == 0
                   ? specials[g_rand_int_range(generator, 0, G_N_ELEMENTS(specials))]
                   : g_rand_double_range(generator, -3, 3);
    return x;
}

static void assert_alike(const char *text, size_t size, const double *got, const double *expected,
                         double tolerance)
{
    for (size_t i = 0; i < size; i++) {
        const gboolean alike = isfinite(expected[i])
                                   ? fabs(got[i] - expected[i]) <= tolerance * fabs(expected[i])
                                   : got[i] == expected[i] || (isnan(got[i]) && isnan(expected[i]));
        if (!alike)
            g_error("%s at entry %zu of %zu is %a, not %a", text, i + 1, size, got[i], expected[i]);
    }
}

/* Each # is a smaller formula. These round just as ipsa_execute does. */
static void write_formula(GString *text, int depth)
{
    static const char *const leaves[] = {"x", "x", "(x + (1:d)'/d)", "[0; x(1:d-1)]",
                                         "[x(2:d); 1]"};
    static const char *const forms[] = {
        "(# + #)",        "(# - #)",        "(#.*#)",        "(#./#)",
        "(3*# - #)",      "(# - #*x(2))",   "(# + #.*#)",    "(#.^2 - #)",
        "(2 - #)",        "(x(1)./#)",      "(#/3)",         "(-#)",
        "abs(#)",         "sqrt(#)",        "sign(#)",       "(#.^-1)",
        "max(#, 0.5)",    "min(#, 1 + #)",  "double(# > #)", "double(# ~= #)",
        "double(1 >= #)", "floor(#)",       "mod(#, #)",     "hypot(2, #)",
        "cumsum(#)",      "flipud(#)",      "[diff(#); 2]",  "[1; diff(#, 2); max(#)]",
        "(#*min(#))",     "circshift(#, 5)"};
    const char *form = depth == 0 ? leaves[g_rand_int_range(generator, 0, G_N_ELEMENTS(leaves))]
                                  : forms[g_rand_int_range(generator, 0, G_N_ELEMENTS(forms))];
    for (; *form; form++) {
        if (*form == '#')
            write_formula(text, g_rand_int_range(generator, MAX(depth - 2, 0), depth));
        else
            g_string_append_c(text, *form);
    }
}

static gboolean rounds_otherwise(const Compiled *compiled)
{
    const IpsaProgram *program = compiled->builder->program;
    for (int i = 0; i < program->count; i++)
        if (program->code[i].op == IPSA_OP_ROW_SUM ||
            (program->code[i].op == IPSA_OP_POWER &&
             program->code[program->code[i].b].constant->data[0] == -2))
            return TRUE;
    return FALSE;
}

static void test_random_formulas(void)
{
    for (size_t k = 0; k < FORMULAS * G_N_ELEMENTS(sizes); k++) {
        const size_t size = sizes[k % G_N_ELEMENTS(sizes)];
        g_autoptr(GString) text = g_string_new(NULL);
        write_formula(text, DEPTH);
        g_autofree double *x = random_point(size, k % 2 == 0);
        for (gboolean pulled = FALSE; pulled <= TRUE; pulled++) {
            g_auto(Compiled) compiled = compile(text->str, size, pulled);
            /* Long sums and general powers round otherwise, and have tests of their own. */
            if (rounds_otherwise(&compiled))
                continue;
            g_autofree double *expected = unfused(&compiled, x);
            g_autofree double *got = fused(&compiled, x);
            assert_alike(text->str, size, got, expected, 0);
        }
    }
}

static void test_long_series(void)
{
    g_autoptr(GString) text = g_string_new("x");
    for (int k = 1; k < 50; k++)
        g_string_append_printf(text, k % 2 ? " + %d*x" : " - x./(x + %d)", k);
    g_auto(Compiled) compiled = compile(text->str, BLOCK + 1, FALSE);
    g_autofree double *x = random_point(BLOCK + 1, TRUE);
    g_autofree double *expected = unfused(&compiled, x);
    g_autofree double *got = fused(&compiled, x);
    assert_alike("a long sum", BLOCK + 1, got, expected, 0);
}

/* The count chooses among the widths of register that the processor has. */
static void check_update(IpsaUpdate update, IpsaOp op, gboolean swapped, size_t count)
{
    g_autofree double *x = random_point(5 * count, TRUE);
    const double *a = x + count;
    const double *b = a + count;
    double *expected = x + 3 * count;
    double *got = expected + count;
    for (IpsaTermShape shape = IPSA_TERM_VECTOR; shape < IPSA_TERM_SHAPES; shape++) {
        for (size_t i = 0; i < count; i++) {
            const double terms[] = {a[i], a[0], a[i] * b[i], a[0] * b[i]};
            expected[i] = swapped ? ipsa_op_apply(op, terms[shape], x[i])
                                  : ipsa_op_apply(op, x[i], terms[shape]);
        }
        const IpsaAccumulation series[] = {{IPSA_UPDATE_LOAD, IPSA_TERM_VECTOR, x, x},
                                           {update, shape, a, b}};
        ipsa_accumulate(G_N_ELEMENTS(series), series, count, got);
        assert_alike("an update", count, got, expected, 0);
    }
}

static void test_updates(void)
{
    for (size_t count = 17; count < 300; count *= 2) {
        check_update(IPSA_UPDATE_ADD, IPSA_OP_ADD, FALSE, count);
        check_update(IPSA_UPDATE_SUBTRACT, IPSA_OP_SUBTRACT, FALSE, count);
        check_update(IPSA_UPDATE_SUBTRACT_FROM, IPSA_OP_SUBTRACT, TRUE, count);
        check_update(IPSA_UPDATE_MULTIPLY, IPSA_OP_MULTIPLY, FALSE, count);
        check_update(IPSA_UPDATE_DIVIDE, IPSA_OP_DIVIDE, FALSE, count);
        check_update(IPSA_UPDATE_DIVIDE_INTO, IPSA_OP_DIVIDE, TRUE, count);
        check_update(IPSA_UPDATE_MIN, IPSA_OP_MIN, FALSE, count);
        check_update(IPSA_UPDATE_MAX, IPSA_OP_MAX, FALSE, count);
        check_update(IPSA_UPDATE_IF_FINITE, IPSA_OP_IF_FINITE, FALSE, count);
    }
}

static void test_elementary_functions(void)
{
    static const char *const texts[] = {
        "exp(x)", "exp(200*x)", "expm1(x)", "log(x)",  "log1p(x)",     "sin(x)",
        "cos(x)", "sin(1e9*x)", "atan(x)",  "tanh(x)", "x.^0",         "x.^0.5",
        "x.^1",   "x.^3",       "x.^4",     "x.^-2",   "x.^1.7",       "x.^5",
        "2.5.^x", "x.^x",       "0.^x",     "(-1).^x", "x.^flipud(x)", "abs(x).^(100*x)"};
    for (size_t k = 0; k < G_N_ELEMENTS(texts) * G_N_ELEMENTS(sizes); k++) {
        const size_t size = sizes[k % G_N_ELEMENTS(sizes)];
        const char *text = texts[k / G_N_ELEMENTS(sizes)];
        g_auto(Compiled) compiled = compile(text, size, FALSE);
        g_autofree double *x = random_point(size, TRUE);
        g_autofree double *expected = unfused(&compiled, x);
        g_autofree double *got = fused(&compiled, x);
        assert_alike(text, size, got, expected, 3 * DBL_EPSILON);
    }
}

static void test_whole_powers_are_exact(void)
{
    g_auto(Compiled) compiled = compile("2.^x + 0*x.^x", LONG, FALSE);
    double x[LONG];
    for (int i = 0; i < LONG; i++)
        x[i] = i;
    g_autofree double *got = fused(&compiled, x);
    for (int i = 0; i < LONG; i++)
        g_assert_cmpfloat(got[i], ==, ldexp(1, i));
}

static void test_alignment_is_irrelevant(void)
{
    const size_t size = 2 * BLOCK + 3;
    const char *text = "exp(x)/sum(x) + abs(x).^1.3*norm(x) - (x'*sin(x))*x";
    g_auto(Compiled) compiled = compile(text, size, FALSE);
    g_autofree double *x = random_point(size, FALSE);
    g_autofree double *expected = fused(&compiled, x);
    g_autofree double *room = g_new(double, size + 8);
    for (size_t shift = 0; shift < 8; shift++) {
        ipsa_copy(size, x, room + shift);
        g_autofree double *got = fused(&compiled, room + shift);
        g_assert_cmpmem(got, size * sizeof(double), expected, size * sizeof(double));
    }
}

/* 1 + 2ᵖ + … + countᵖ, for p = 1 or 2. */
static double power_sum(size_t count, int power)
{
    const double n = (double)count;
    return power == 1 ? n * (n + 1) / 2 : n * (n + 1) * (2 * n + 1) / 6;
}

/* Whole numbers add up exactly in any order. */
static void test_long_sums(void)
{
    double x[3 * LONG];
    const double zeros[3 * LONG] = {0};
    for (size_t size = 1; size <= G_N_ELEMENTS(x); size++) {
        x[size - 1] = (double)size;
        g_assert_cmpfloat(ipsa_long_sum(size, x), ==, power_sum(size, 1));
        g_assert_cmpfloat(ipsa_dot(size, x, x), ==, power_sum(size, 2));
        g_assert_cmpfloat(ipsa_squared_distance(size, x, zeros), ==, ipsa_dot(size, x, x));
        g_assert_true(ipsa_all_finite(size, x));
        for (size_t i = 0; i < size; i++) {
            x[i] = i % 2 ? NAN : -INFINITY;
            g_assert_false(ipsa_all_finite(size, x));
            x[i] = (double)i + 1;
        }
    }
}

static size_t planned_vectors(const char *text)
{
    const size_t size = 16 * (size_t)BLOCK;
    g_auto(Compiled) compiled = compile(text, size, FALSE);
    const IpsaProgram *program = compiled.builder->program;
    g_autofree gboolean *wanted = g_new0(gboolean, (size_t)program->count);
    IpsaPlan *plan = ipsa_plan_new(program, 1, wanted);
    const size_t vectors = plan->memory / size;
    ipsa_plan_free(plan);
    return vectors;
}

static void test_temporaries_take_no_memory(void)
{
    g_assert_cmpuint(planned_vectors("[0; x(1:d-1)].^2 + x.*[x(2:d); 0] + exp(x)/sum(x)"), ==, 1);
    g_assert_cmpuint(planned_vectors("cumsum(cumsum(cumsum(cumsum(cumsum(2*x) + x))))"), ==, 3);
}

/* φ = Σ x⁴/4 + Σ (xᵢ₊₁ − xᵢ)²/2, whose routines leave values for each other. */
static void test_long_operator(void)
{
    const size_t size = BLOCK + 9;
    g_autoptr(IpsaScope) scope = ipsa_scope_new(size, 1);
    g_autoptr(IpsaTypedOperator) typed =
        ipsa_typed_new("sum(x.^4)/4 + sum(diff(x).^2)/2", IPSA_TYPED_GRADIENT, size, scope, NULL);
    g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(typed);
    g_autofree double *x = random_point(size, FALSE);
    g_autofree double *v = random_point(size, FALSE);
    g_autofree double *applied = g_new(double, size);
    g_autofree double *evaluated = g_new(double, size);
    g_autofree double *derivative = g_new(double, size);
    ipsa_typed_apply(work, x, applied);
    ipsa_typed_evaluate(work, x, evaluated);
    ipsa_typed_derivative(work, x, derivative);
    ipsa_typed_derivative(work, v, derivative);
    assert_alike("the gradient", size, evaluated, applied, 0);
    for (size_t i = 0; i < size; i++) {
        const size_t before = i > 0 ? i - 1 : i;
        const size_t after = MIN(i + 1, size - 1);
        g_assert_cmpfloat_with_epsilon(applied[i], pow(x[i], 3) + 2 * x[i] - x[before] - x[after],
                                       1e-13);
        g_assert_cmpfloat_with_epsilon(derivative[i],
                                       (3 * x[i] * x[i] + 2) * v[i] - v[before] - v[after], 1e-13);
    }
}

static void test_transposes_are_not_copied(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(IpsaMatrix) matrix = ipsa_evaluate("[1 2 3; 4 5 6]", scope, NULL);
    ipsa_scope_define(scope, "A", matrix);
    g_autoptr(IpsaBuilder) builder = ipsa_builder_new(scope);
    ipsa_builder_bind(builder, "x", ipsa_build_input(builder, 3));
    ipsa_compile_text(builder, "x(1)*A'*(A*x)");
    g_assert_no_error(builder->error);
    for (int i = 0; i < builder->program->count; i++)
        if (builder->program->code[i].size == 6)
            g_assert_true(builder->program->code[i].constant == matrix);
    g_autoptr(IpsaMatrix) product = ipsa_evaluate("[A'*[1; 10], sparse(A)'*[1; 10]]", scope, NULL);
    assert_alike("A'*v", 6, product->data, (double[]){41, 41, 52, 52, 63, 63}, 0);
}

/* With A(i, j) = i + 10j. */
static void test_tall_products(void)
{
    for (size_t rows = 255; rows < 261; rows++) {
        for (size_t cols = 2; cols < 11; cols++) {
            g_autoptr(IpsaScope) scope = ipsa_scope_new(1, 1);
            g_autofree char *text = g_strdup_printf("(1:%zu)' + 10*(1:%zu)", rows, cols);
            g_autoptr(IpsaMatrix) matrix = ipsa_evaluate(text, scope, NULL);
            ipsa_scope_define(scope, "A", matrix);
            g_autoptr(IpsaMatrix) across = ipsa_evaluate("A*(1:size(A, 2))'", scope, NULL);
            g_autoptr(IpsaMatrix) down = ipsa_evaluate("A'*(1:size(A, 1))'", scope, NULL);
            for (size_t i = 1; i <= rows; i++)
                g_assert_cmpfloat(across->data[i - 1], ==,
                                  (double)i * power_sum(cols, 1) + 10 * power_sum(cols, 2));
            for (size_t j = 1; j <= cols; j++)
                g_assert_cmpfloat(down->data[j - 1], ==,
                                  power_sum(rows, 2) + 10 * (double)j * power_sum(rows, 1));
        }
    }
}

static void test_large_constants(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(1, 1);
    g_autoptr(IpsaMatrix) tall = ipsa_evaluate("(reshape(1:2e5, 5e4, 4) - 1)'", scope, NULL);
    for (size_t i = 0; i < tall->rows * tall->cols; i++)
        g_assert_cmpfloat(tall->data[i], ==, (double)i);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    const size_t size = tall->rows * tall->cols;
    g_autofree double *out = g_new0(double, size);
    ipsa_fold(&(IpsaInstruction){IPSA_OP_NEGATE, .size = size, .a_size = size}, tall->data, NULL,
              out, cancellable);
    g_assert_cmpfloat(out[size - 1], ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autoptr(GRand) seeded =
        g_rand_new_with_seed(g_test_thorough() ? (guint32)g_test_rand_int() : 1);
    generator = seeded;
    g_test_add_func("/fusion/random-formulas", test_random_formulas);
    g_test_add_func("/fusion/long-series", test_long_series);
    g_test_add_func("/fusion/updates", test_updates);
    g_test_add_func("/fusion/elementary-functions", test_elementary_functions);
    g_test_add_func("/fusion/whole-powers", test_whole_powers_are_exact);
    g_test_add_func("/fusion/alignment", test_alignment_is_irrelevant);
    g_test_add_func("/fusion/long-sums", test_long_sums);
    g_test_add_func("/fusion/memory", test_temporaries_take_no_memory);
    g_test_add_func("/fusion/typed-operator", test_long_operator);
    g_test_add_func("/fusion/transposes", test_transposes_are_not_copied);
    g_test_add_func("/fusion/tall-products", test_tall_products);
    g_test_add_func("/fusion/large-constants", test_large_constants);
    return g_test_run();
}
