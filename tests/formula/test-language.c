/* What formulas give. Expected values are written as rows×cols and the entries row by row. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "formula/formula.h"

typedef struct {
    const char *text;
    size_t rows;
    size_t cols;
    double entries[9];
} Case;

static const Case operators[] = {
    {"[-2^2; (-1)^2; 2^-1; 1/2*4; 1 - 2 - 3]", 5, 1, {-4, 1, 0.5, 2, -4}},
    {"- -3 + +2", 1, 1, {5}},
    {"2./[1 2].^2", 1, 2, {2, 0.5}},
    {"2.^[1 2]'", 2, 1, {2, 4}},
    {"1.e1 + .5 + 2. + 1E-1", 1, 1, {12.6}},
    {"[1; 2] + [10 20 30]", 2, 3, {11, 21, 31, 12, 22, 32}},
    {"A .* [1 10]", 2, 2, {1, 20, 3, 40}},
    {"A - [1; 2]", 2, 2, {0, 1, 1, 2}},
    {"A*A'", 2, 2, {5, 11, 11, 25}},
    {"v'*v", 1, 1, {1400}},
    {"A^3", 2, 2, {37, 54, 81, 118}},
    {"A^0", 2, 2, {1, 0, 0, 1}},
    {"A^-1", 2, 2, {-2, 1, 1.5, -0.5}},
    {"A\\[5; 11]", 2, 1, {1, 2}},
    {"[7 10]/A", 1, 2, {1, 2}},
    {"1:d + 1", 1, 4, {1, 2, 3, 4}},
    {"0:0.1:0.3", 1, 4, {0, 0.1, 0.2, 0.3}},
    {"5:-2:0", 1, 3, {5, 3, 1}},
    {"1:0", 1, 0, {0}},
    {"sum(ones(20)*(1:20)')", 1, 1, {4200}},
    {"sum((1:20)*ones(20, 30))", 1, 1, {6300}},
    {"sum(sum(ones(9, 8)*ones(8, 7)))", 1, 1, {504}},
};

static const Case brackets[] = {
    {"[1 -2, 1 - 2, +3 .5 1e-3]", 1, 6, {1, -2, -1, 3, 0.5, 0.001}},
    {"[1-2 1- 2 d (1) 2 *3 (1 -2)]", 1, 6, {-1, -1, 3, 1, 6, -1}},
    {"[v' v(1) -v(2)']", 1, 5, {10, 20, 30, 10, -20}},
    {"[2d 2 d]", 1, 3, {6, 2, 3}},
    {"[1 2 % first\n - 3 4;\n];", 2, 2, {1, 2, -3, 4}},
    {"[1 2 ... more\r\n 3]", 1, 3, {1, 2, 3}},
    {"[1, 2,\n 3, 4]", 2, 2, {1, 2, 3, 4}},
    {"[A [5; 6]; 7:9]", 3, 3, {1, 2, 5, 3, 4, 6, 7, 8, 9}},
    {"[[1; 2], [3; 4]]", 2, 2, {1, 3, 2, 4}},
    {"[[1 2] [3 4]]", 1, 4, {1, 2, 3, 4}},
    {"[[], 1, zeros(1, 0); 2]", 2, 1, {1, 2}},
    {"[]", 0, 0, {0}},
};

static const Case pasted[] = {
    {"[1 − 1/4; (√3 − 1)/4; 2·π; 3²]", 4, 1, {0.75, 0.1830127018922193, 2 * G_PI, 9}},
    {"[2×3\u00a0−1 10⁻² 1e−2 1/∞]", 1, 5, {6, -1, 0.01, 0.01, 0}},
    {"2d^2 + 2(d + 1) + 2√4 + 1/2*4d", 1, 1, {36}},
    {"[[1, 2], [3, 4]]", 2, 2, {1, 2, 3, 4}},
    {"[[1.  2.]\n [3. -4.]]", 2, 2, {1, 2, 3, -4}},
    {"array([[1,\n 2],\n [3,\n 4]])", 2, 2, {1, 2, 3, 4}},
    {"[[1], [2]]", 2, 1, {1, 2}},
    {"\\begin{bmatrix} 1 & -2 \\\\\n 3 -1 & 4 \\\\ \\end{bmatrix}", 2, 2, {1, -2, 2, 4}},
    {"\\frac{1}{2}\\begin{pmatrix}\\sqrt{4} & 10^{-1}\\end{pmatrix}", 1, 2, {1, 0.05}},
};

static const Case indexing[] = {
    {"v(2:d)", 2, 1, {20, 30}},
    {"v(end:-1:end - 1)'", 1, 2, {30, 20}},
    {"v(min(end, 7))", 1, 1, {30}},
    {"v(A(end) - 1)", 1, 1, {30}},
    {"v([1 2; 3 1])", 2, 2, {10, 20, 30, 10}},
    {"A(:)", 4, 1, {1, 3, 2, 4}},
    {"A(2:3)", 1, 2, {3, 2}},
    {"A(2, :)", 1, 2, {3, 4}},
    {"A(:, end)", 2, 1, {2, 4}},
    {"A([2 1], [2 2])", 2, 2, {4, 4, 2, 2}},
};

static const Case functions[] = {
    {"[sqrt(4) exp(0) log(1) log2(8) log10(1000) abs(-1) sign(-2)]", 1, 7, {2, 1, 0, 3, 3, 1, -1}},
    {"[sin(pi/6) cos(0) tan(pi/4) atan(inf) tanh(0)]", 1, 5, {0.5, 1, 1, G_PI / 2, 0}},
    {"[floor(-1.5) ceil(-1.5)]", 1, 2, {-2, -1}},
    {"mod([-1 1 5 0.3 6], [3 -3 0 0.1 3])", 1, 5, {2, -2, 5, 0, 0}},
    {"[max(v) min(v') max(A) min(A, [], 2)' max(0/0, 1)]", 1, 7, {30, 10, 3, 4, 1, 3, 1}},
    {"max(A, 2.5)", 2, 2, {2.5, 2.5, 3, 4}},
    {"[sum(A) sum(A, 2)' sum(v') sum([]) sum(1:0)]", 1, 7, {4, 6, 3, 7, 60, 0, 0}},
    {"[cumsum(A) cumsum(A, 2)]", 2, 4, {1, 2, 1, 3, 4, 6, 3, 7}},
    {"[diff([1 4 9]) diff([1 4 9], 2) diff(A) diff(A, 1, 2)']", 1, 7, {3, 5, 2, 2, 2, 1, 1}},
    {"[dot(v, 1:3) dot(A, A)]", 1, 3, {140, 10, 20}},
    {"[norm([3 -4]) norm([3 -4], 1) norm([3 -4], inf) norm([1 1], 3)^3]", 1, 4, {5, 7, 4, 2}},
    {"[norm(A) norm(A, 1) norm(A, Inf) norm(A, 'fro')^2]", 1, 4, {5.464985704219043, 6, 7, 30}},
    {"norm([3e200 4e200])/1e200", 1, 1, {5}},
    {"[zeros(2, 1) ones(2) eye(2, 1)]", 2, 4, {0, 1, 1, 1, 0, 1, 1, 0}},
    {"ones([1 2])", 1, 2, {1, 1}},
    {"diag([1 2], 1) + diag([3 4], -1)", 3, 3, {0, 1, 0, 3, 0, 2, 0, 4, 0}},
    {"[diag(A); diag(A, 1); diag(A, -1); diag(diag(v))]", 7, 1, {1, 4, 2, 3, 10, 20, 30}},
    {"[linspace(0, 1, 3) linspace(1, 2, 1)]", 1, 4, {0, 0.5, 1, 2}},
    {"toeplitz([2 -1 0])", 3, 3, {2, -1, 0, -1, 2, -1, 0, -1, 2}},
    {"toeplitz([1 2], [9 3 4])", 2, 3, {1, 3, 4, 2, 1, 3}},
    {"[eye(2) + 1, cos(0*eye(2))]", 2, 4, {2, 1, 1, 1, 1, 2, 1, 1}},
    {"[diag([1 2])*A, A*diag([1 2])]", 2, 4, {1, 2, 1, 4, 6, 8, 3, 8}},
    {"[eye(2).^0, diag([2 4])\\A]", 2, 4, {1, 1, 0.5, 1, 1, 1, 0.75, 1}},
};

static IpsaMatrix *evaluate(const char *text, IpsaScope *scope)
{
    g_autoptr(GError) error = NULL;
    IpsaMatrix *value = ipsa_evaluate(text, scope, &error);
    if (!value)
        g_error("%s: %s", text, error->message);
    return value;
}

static void define(IpsaScope *scope, const char *name, const char *text)
{
    g_autoptr(IpsaMatrix) value = evaluate(text, scope);
    ipsa_scope_define(scope, name, value);
}

static void check_cases(size_t count, const Case *cases)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    define(scope, "A", "[1 2; 3 4]");
    define(scope, "v", "[10; 20; 30]");
    for (const Case *c = cases; c < cases + count; c++) {
        g_test_message("%s", c->text);
        g_autoptr(IpsaMatrix) value = evaluate(c->text, scope);
        g_assert_cmpuint(value->rows, ==, c->rows);
        g_assert_cmpuint(value->cols, ==, c->cols);
        for (size_t k = 0; k < c->rows * c->cols; k++)
            g_assert_cmpfloat_with_epsilon(ipsa_matrix_at(value, k / c->cols, k % c->cols),
                                           c->entries[k], 1e-14 * (1 + fabs(c->entries[k])));
    }
}

static void test_values(void)
{
    check_cases(G_N_ELEMENTS(operators), operators);
    check_cases(G_N_ELEMENTS(brackets), brackets);
    check_cases(G_N_ELEMENTS(pasted), pasted);
    check_cases(G_N_ELEMENTS(indexing), indexing);
    check_cases(G_N_ELEMENTS(functions), functions);
}

static void test_diagonals_stay_small(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(100000, 1);
    define(scope, "D", "(2*eye(d) + diag(1:d)/2 - eye(d)')^2*sqrt(eye(d)) .* ones(d, 1)");
    const IpsaMatrix *matrix = ipsa_scope_lookup(scope, "D");
    g_assert_cmpint(matrix->layout, ==, IPSA_LAYOUT_DIAGONAL);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, 3, 3), ==, 9);
    g_autoptr(IpsaMatrix) one = evaluate("max(D^-1*(D*ones(d, 1)))*norm(D)/max(sum(D))", scope);
    g_assert_cmpfloat_with_epsilon(one->data[0], 1, 1e-15);
}

static void test_large_literal(void)
{
    g_autoptr(GString) text = g_string_new("[");
    for (int i = 0; i < 1000; i++)
        for (int j = 0; j < 1000; j++)
            g_string_append_printf(text, "%d%s", j - i, j == 999 ? "\n" : " ");
    g_autoptr(IpsaScope) scope = ipsa_scope_new(1, 1);
    g_autoptr(IpsaMatrix) value = evaluate(g_string_append_c(text, ']')->str, scope);
    g_assert_cmpuint(value->rows, ==, 1000);
    g_assert_cmpfloat(ipsa_matrix_at(value, 999, 1), ==, -998);
}

static double draw(guint32 seed, const char *before, const char *key)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(1, seed);
    define(scope, "other", before);
    ipsa_scope_restart_random(scope, key);
    g_autoptr(IpsaScope) copy = ipsa_scope_copy(scope);
    g_autoptr(IpsaMatrix) value = evaluate("rand + randn", scope);
    g_autoptr(IpsaMatrix) again = evaluate("rand + randn", copy);
    g_assert_cmpfloat(value->data[0], ==, again->data[0]);
    return value->data[0];
}

static void test_random_streams(void)
{
    g_assert_cmpfloat(draw(1, "1", "A"), ==, draw(1, "rand(5)", "A"));
    g_assert_cmpfloat(draw(1, "1", "A"), !=, draw(1, "1", "B"));
    g_assert_cmpfloat(draw(1, "1", "A"), !=, draw(2, "1", "A"));
    g_autoptr(IpsaScope) scope = ipsa_scope_new(100000, 7);
    g_autoptr(IpsaMatrix) moments = evaluate("[sum(rand(d, 1)) sum(randn(d, 1).^2)]/d", scope);
    g_assert_cmpfloat_with_epsilon(moments->data[0], 0.5, 0.01);
    g_assert_cmpfloat_with_epsilon(moments->data[1], 1, 0.02);
}

static IpsaMatrix *load_length(gpointer weight, const char *path, const char *const *words,
                               G_GNUC_UNUSED GError **error)
{
    return ipsa_matrix_new_scalar((double)strlen(path) +
                                  *(const double *)weight * g_strv_length((char **)words));
}

static void test_names_and_files(void)
{
    const char *text = "a*load(\"50% \"\"a\"\".csv\") + a*load('b\\c.mat', 'B', 'C')";
    g_autoptr(IpsaFormula) formula = ipsa_formula_parse(text, NULL);
    g_assert_cmpstrv(ipsa_formula_names(formula), ((const char *[]){"a", "load", NULL}));
    g_assert_false(ipsa_formula_is_random(formula));
    const IpsaFileReference *files = ipsa_formula_mentions(formula)->files;
    g_assert_null(files[2].path);
    g_assert_cmpstr(files[0].path, ==, "50% \"a\".csv");
    g_assert_cmpstrv(files[1].words, ((const char *[]){"B", "C", NULL}));
    g_assert_cmpstr(files[1].path, ==, "b\\c.mat");

    g_autoptr(IpsaScope) scope = ipsa_scope_new(1, 1);
    define(scope, "a", "1");
    static const IpsaLoader loader = {load_length, NULL};
    double *weight = g_atomic_rc_box_dup(sizeof *weight, &(double){50});
    ipsa_scope_set_loader(scope, &loader, weight);
    g_atomic_rc_box_release(weight);
    g_autoptr(IpsaMatrix) value = evaluate(text, scope);
    g_assert_cmpfloat(value->data[0], ==, 118);
    g_assert_true(ipsa_name_is_valid("α_1"));
    g_assert_false(ipsa_name_is_valid("1a") || ipsa_name_is_valid("a b") || ipsa_name_is_valid(""));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formula/values", test_values);
    g_test_add_func("/formula/diagonals-stay-small", test_diagonals_stay_small);
    g_test_add_func("/formula/large-literal", test_large_literal);
    g_test_add_func("/formula/random-streams", test_random_streams);
    g_test_add_func("/formula/names-and-files", test_names_and_files);
    return g_test_run();
}
