/* Sparse and implicit matrices in formulas: they give what full ones give, and stay small. */
#include "base/vector.h"
#include "formula/functions.h"
#include "formula/statements/script.h"
#include "formula/typed-operator.h"

static const char full[] =
    "A = [4 0 1 0; 0 3 0 0; -2 0 5 1; 0 0 0 2]; B = [0 1 0 0; 0 0 0 0; 2 0 -5 0; 0 7 0 0];"
    "W = A(1:3, :); v = [1; -2; 3; 5]; h = [1 2 0; 0 3 1; 4 0 0];"
    "C = full(convolution(h, 2, 2)); D = full(cosine(2, 2));";
static const char thin[] =
    "A = sparse(A); B = sparse(B); W = sparse(W); C = convolution(h, 2, 2); D = cosine(2, 2);";

/* NULL if it is refused. */
static IpsaScope *try_script(const char *first, const char *second, const char *third)
{
    g_autofree char *text = g_strjoin("\n", first, second, third, NULL);
    g_autoptr(IpsaScope) scope = ipsa_scope_new(4, 1);
    unsigned line = 0;
    g_autoptr(IpsaCode) code = ipsa_code_parse(text, IPSA_CODE_SCRIPT, &line, NULL);
    return ipsa_script_run(code, scope, &line, NULL) ? g_steal_pointer(&scope) : NULL;
}

static gboolean agree(IpsaMatrix *a, IpsaMatrix *b)
{
    g_autoptr(IpsaMatrix) first = ipsa_matrix_dense(a, NULL);
    g_autoptr(IpsaMatrix) second = ipsa_matrix_dense(b, NULL);
    gboolean same = a->rows == b->rows && a->cols == b->cols;
    for (size_t k = 0; same && k < a->rows * a->cols; k++)
        same = first->data[k] == second->data[k] ||
               (isnan(first->data[k]) && isnan(second->data[k])) ||
               fabs(first->data[k] - second->data[k]) < 1e-12 * (1 + fabs(first->data[k]));
    return same;
}

/* Returns whether r stayed structured. */
static gboolean compare(const char *statement)
{
    g_autoptr(IpsaScope) dense = try_script(full, "", statement);
    g_autoptr(IpsaScope) sparse = try_script(full, thin, statement);
    if (dense && (!sparse || !agree(ipsa_scope_lookup(dense, "r"), ipsa_scope_lookup(sparse, "r"))))
        g_error("%s differs", statement);
    return sparse && ipsa_matrix_is_structured(ipsa_scope_lookup(sparse, "r"));
}

static void test_structure_is_kept(void)
{
    static const char *const statements[] = {
        "r = A + 2*B' - eye(4)",
        "r = -A*B/3",
        "r = A^3",
        "r = diag(v)*A*diag(v)",
        "r = A.*B",
        "r = A.^2./v",
        "r = v'.*abs(A)",
        "r = A > 1 | B < 0",
        "r = max(A, 0)",
        "r = kron(W, [1 2; 0 3])",
        "r = [A, B; W, zeros(3, 4)]",
        "r = blkdiag(W, v, 2)",
        "r = repmat(W, 2, 1)",
        "r = diff(A, 2)",
        "r = diff(W, 1, 2)",
        "r = triu(A, 1) + tril(B)",
        "r = A([3 1 1], v > 0)",
        "r = A; r(:, 2) = []",
        "r = A; r(2, 4) = 6; r(1, 1) = 0; r(2, 2) = 1",
        "r = A; r([1 3], :) = 0; r([2 2], 1:2) = [1 2; 3 4]; r(3:4, 3:4) = B(3:4, 1:2)",
        "r = C'*C + 2*eye(4)",
        "r = D(1:3, :)*C - W",
        "r = [C; D]'/2",
        "r = [A, -D]",
        "r = diff(D)",
        "r = A\\B",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(statements); i++)
        if (!compare(statements[i]))
            g_error("%s is full", statements[i]);
}

static void test_values_agree(void)
{
    static const char *const statements[] = {
        "r = [A*v, A\\v, C*v, D'*v, (v'*B)', (v'/A)', B\\v]",
        "r = A + 1",
        "r = A*hilb(4) - hilb(4)*C",
        "r = ~A",
        "r = A(A > 1)",
        "r = [A(3, 1), A(7), D(2, 2), A(2, :), C(:, 1)']",
        "r = A; r(5, 5) = 1",
        "r = A./B",
        "[i, j, s] = find(W); r = [i, j, s]",
        "r = [max(W, [], 2); min(W, [], 'all'); sum(W, 2); mean(W, 'all')]",
        "r = [norm(W, 1), norm(W, inf), norm(W, 'fro'), norm(C), diag(W, 1)']",
        "r = 0; for c = A, r = 2*r + c; end",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(statements); i++)
        compare(statements[i]);
    static const char *const arguments[] = {"A", "W", "A, B", "A, 2", "2, A", "C"};
    for (const IpsaFunction *const *function = ipsa_functions(); *function; function++) {
        for (size_t i = 0; i < G_N_ELEMENTS(arguments); i++) {
            g_autofree char *call = g_strdup_printf("r = %s(%s)", (*function)->name, arguments[i]);
            if (!g_str_equal((*function)->name, "issparse"))
                compare(call);
        }
    }
}

/* The expected values are Octave's, or closed forms. */
static void test_known_values(void)
{
    static const char *const cases[][2] = {
        {"r = sparse([1 2 1], [1 3 1], [1 2 3], 2, 4)", "[4 0 0 0; 0 0 2 0]"},
        {"r = spdiags([1 4; 2 5; 3 6], [-1 1], 3, 3)", "[0 5 0; 1 0 6; 0 2 0]"},
        {"r = spdiags([1; 2], 1, 2, 3)", "[0 1 0; 0 0 2]"},
        {"r = conv2([1 2; 3 4], [1 1; 0 2])", "[1 3 2; 3 9 8; 0 6 8]"},
        {"r = conv2([1 2; 3 4], [1 1; 0 2], 'same')", "[9 8; 6 8]"},
        {"r = conv2([1 2; 3 4], [1 1; 0 2], 'valid')", "9"},
        {"r = convolution([0; 0; 1], 3, 1)*[1; 2; 3]", "[3; 1; 2]"},
        {"r = dct2([1 2; 3 4])", "[5 -1; -2 0]"},
        {"X = hilb(3)*[1 2; 0 1; 4 4]; r = idct2(reshape(cosine(3, 2)*X(:), 3, 2)) - X",
         "zeros(3, 2)"},
        {"k = 60; T = spdiags(ones(k, 1)*[-1 2 -1], -1:1, k, k); L = kron(T, speye(k)) + "
         "kron(speye(k), T);"
         "r = [norm(L), eigs(L, 1)]",
         "4 + 4*cos(pi/61)*[1 1]"},
        {"k = 1e5; T = spdiags([-1 4 -1], -1:1, k, k); u = T\\(T*ones(k, 1)); r = [nnz(T'*T), "
         "u(7)]",
         "[499994 1]"},
        {"r = abs(nnz(sprandn(1e4, 1e5, 1e-4)) - 1e5) < 2000", "1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(IpsaScope) scope = try_script(cases[i][0], "", "");
        g_autoptr(IpsaMatrix) expected = scope ? ipsa_evaluate(cases[i][1], scope, NULL) : NULL;
        if (!scope || !agree(ipsa_scope_lookup(scope, "r"), expected))
            g_error("%s is not %s", cases[i][0], cases[i][1]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"speye(1e5) + 1", "limit"},
        {"sparse(3, 1, 1, 2, 2)", "from 1 to the size"},
        {"sprand(1e6, 1e6, 0.5)", "limit"},
        {"convolution([1 1], 4, 4)", "odd sides"},
        {"speye(3)*speye(4)", "cannot multiply"},
        {"kron(speye(1e4), speye(1e4))", "limit"},
    };
    g_autoptr(IpsaScope) scope = ipsa_scope_new(4, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(ipsa_evaluate(cases[i][0], scope, &error));
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

static void test_derivatives(void)
{
    const char *text =
        "sum(exp(x(1)*W*x/9)) + norm(C*(A\\x))^4 + sum(sum(dct2(conv2(x*x', h)).^3))/1e3";
    const double x[] = {0.3, -0.1, 0.2, 0.5};
    double results[2][8];
    for (int k = 0; k < 2; k++) {
        g_autoptr(IpsaScope) scope = try_script(full, k ? thin : "", "");
        g_autoptr(IpsaTypedOperator) compiled =
            ipsa_typed_new(text, IPSA_TYPED_GRADIENT, 4, scope, NULL);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        ipsa_typed_apply(work, x, results[k]);
        ipsa_typed_derivative(work, x, results[k] + 4);
        const double rise = ipsa_typed_bifunction(work, (double[]){0.3, -0.1, 0.2, 0.5 - 1e-5},
                                                  (double[]){0.3, -0.1, 0.2, 0.5 + 1e-5});
        g_assert_cmpfloat_with_epsilon(results[k][3], rise / 2e-5, 1e-6);
    }
    g_assert_cmpfloat(ipsa_distance(8, results[0], results[1]), <, 1e-12);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/structured/structure-is-kept", test_structure_is_kept);
    g_test_add_func("/structured/values-agree", test_values_agree);
    g_test_add_func("/structured/known-values", test_known_values);
    g_test_add_func("/structured/refusals", test_refusals);
    g_test_add_func("/structured/derivatives", test_derivatives);
    return g_test_run();
}
