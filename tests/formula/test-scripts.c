/* Scripts. The expected values are worked out by hand, by MATLAB's rules. */
#include <math.h>

#include "formula/statements/script.h"
#include "formula/typed-operator.h"

static IpsaScope *try_script(const char *text, unsigned *line, GError **error)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    ipsa_define("given", "[1 2 3]", scope, NULL);
    g_autoptr(IpsaCode) code = ipsa_code_parse(text, IPSA_CODE_SCRIPT, line, error);
    return code && ipsa_script_run(code, scope, line, error) ? g_steal_pointer(&scope) : NULL;
}

static IpsaScope *run(const char *text)
{
    g_autoptr(GError) error = NULL;
    unsigned line = 0;
    IpsaScope *scope = try_script(text, &line, &error);
    if (!scope)
        g_error("%s: line %u: %s", text, line, error->message);
    return scope;
}

/* Each case is a script that sets r, and a literal of its value. */
static void check(size_t count, const char *const (*cases)[2])
{
    for (size_t k = 0; k < count; k++) {
        g_autoptr(IpsaScope) scope = run(cases[k][0]);
        g_autoptr(IpsaMatrix) expected = ipsa_evaluate(cases[k][1], scope, NULL);
        const IpsaMatrix *r = ipsa_scope_lookup(scope, "r");
        gboolean same = r->rows == expected->rows && r->cols == expected->cols;
        for (size_t i = 0; same && i < r->rows * r->cols; i++)
            same = ipsa_matrix_at(r, i / r->cols, i % r->cols) == expected->data[i];
        if (!same)
            g_error("%s is not %s", cases[k][0], cases[k][1]);
    }
}

static void test_logic(void)
{
    static const char *const cases[][2] = {
        {"r = [1 < 2, 2 <= 1, 1 == 1, 1 ~= 1, 3 > 2 > 1]", "[1 0 1 0 0]"},
        {"r = 1:3 == 2", "[0 1 0]"},
        {"r = [1 | 0 & 0, ~1 == 2, -~0, ~[1 0], 1 ~0]", "[1 0 -1 0 1 1 1]"},
        {"r = [0 && missing, 1 || missing, [1 1] && 2, [] || 0]", "[0 1 1 0]"},
        {"r = [1; 2] >= [1 2]", "[1 0; 1 1]"},
        {"r = \\begin{bmatrix} 1 & (0 & 1) \\end{bmatrix}", "[1 0]"},
        {"r = 0; if [1 0], r = 1; elseif [], r = 2; elseif [1 2], r = 3; else r = 4; end", "3"},
    };
    check(G_N_ELEMENTS(cases), cases);
}

static void test_indices(void)
{
    static const char *const cases[][2] = {
        {"v = [5 6 7]; m = v > 5; r = [v(m), v(+m + 1), v(~m)]", "[6 7 5 6 6 5]"},
        {"A = [1 2; 3 4]; r = A(A > 1)", "[3; 2; 4]"},
        {"A = [1 2; 3 4]; r = A([false true], :)", "[3 4]"},
        {"I = eye(100000); r = I(2:3, 3)", "[0; 1]"},
        {"r = [1 2; 3 4]; r(r > 2) = [7 8]", "[1 2; 7 8]"},
        {"r = zeros(2); r(:) = 1:4", "[1 3; 2 4]"},
        {"r = zeros(2); r(:, 1) = [5 6]; r(3, 3) = 1", "[5 0 0; 6 0 0; 0 0 1]"},
        {"r = []; r(end + 1) = 7; r(4) = 1", "[7 0 0 1]"},
        {"r = [1; 2]; r(end + 1) = 3", "[1; 2; 3]"},
        {"r(:, 1) = [1 2]; r(:, 2) = 3", "[1 3; 2 3]"},
        {"r = 1:3; r([1 1]) = [8 9]", "[9 2 3]"},
        {"r = [2 3 1]; r(r) = r", "[1 2 3]"},
        {"r = 1:5; r([2 4]) = []; r(r > 4) = []", "[1 3]"},
        {"r = [1 2 3; 4 5 6]; r(:, 2) = []; r(1, :) = []", "[4 6]"},
        {"r = 1:3; r(1) = 0; copy = r; copy(2) = 9; h = @() r; r(3) = 8; r = [r h()]",
         "[0 2 8 0 2 3]"},
        {"kept = given; given(1) = 9; r = [kept given]", "[1 2 3 9 2 3]"},
        {"r = []; for k = 1:2, v = [1 2]; v(k) = 0; r = [r; v]; end", "[0 2; 1 0]"},
        {"r = [[1, 2], [3, 4]]; b = [1; 2]; r = [r, [[b], [b]]]", "[1 2 1 1; 3 4 2 2]"},
    };
    check(G_N_ELEMENTS(cases), cases);
}

static void test_flow(void)
{
    static const char *const cases[][2] = {
        {"r = 0; for k = 1:inf, if k == 2 continue; end, if k > 4 break, end, r += k; end", "8"},
        {"r = []; for c = [1 2; 3 4], r = [r; c]; end", "[1; 3; 2; 4]"},
        {"for k = 3:-1:1, end, r = k", "1"},
        {"r = 1; while r < 50\n r = 3*r\nendwhile", "81"},
        {"r = 1; for i = 1:2, for j = 1:5, if j > i, break, end, r = 2*r; end, end", "8"},
        {"r = 1; return\nr = 2", "1"},
        {"n = 2; start = n; if = 1; r = start + if", "3"},
        {"o.a = 2; o.b.c = 3; r = o.a*o.b.c", "6"},
        {"r = 1 ... more\n + 2\n; a remark\n%{\nr = 0\n%}\n-r;", "3"},
        {"clear all; close all\nformat long\nrng(1); rand('seed', 2); t = tic;\nr = 1;\n"
         "fprintf('%d; (\\n', r); disp(['r''s: ' num2str(r)]), t = toc(t);",
         "1"},
    };
    check(G_N_ELEMENTS(cases), cases);
}

static void test_functions(void)
{
    static const char *const cases[][2] = {
        {"a = 2; f = @(u) a*u; a = 0; r = f(3)", "6"},
        {"twice = @(h, u) h(h(u)); r = [twice(@(v) v + 1, 0), twice(@sqrt, 16)]", "[2 2]"},
        {"add = @(a) @(b) a + b; h = add(1); r = feval(h, 2)", "3"},
        {"s = @(A) size(A); [m, k] = s(ones(2, 3)); [~, i] = max([1 5 2]); r = [m k i]", "[2 3 2]"},
        {"v = 1:3; h = @(k) k; r = v(h(end))", "3"},
        {"r = fact(5)\nfunction y = fact(k)\n if k < 2, y = 1; return, end\n y = k*fact(k - "
         "1);\nend",
         "120"},
        {"v = 1; [a, b] = both(2); r = [a b v]\nfunction [v, w] = both(u, extra)\n v = u; w = "
         "nargin;",
         "[2 1 1]"},
    };
    check(G_N_ELEMENTS(cases), cases);
}

static void test_refusals(void)
{
    static const struct {
        const char *text;
        unsigned line;
        const char *fragment;
    } cases[] = {
        {"a = 1\nif a\n b = 2", 2, "“if” has no “end”"},
        {"a = 1\nend", 2, "has no “if”"},
        {"a = (1 +\nb = 2", 1, "never closed"},
        {"a = 1 +\nb = 2", 1, "the line ends"},
        {"a = 1;\nif a = 1, end", 2, "write =="},
        {"break", 1, "outside any loop"},
        {"a = b\nb = 1", 1, "“b” is used before"},
        {"a = 1\nb = cov(a)", 2, "“cov”: it is missing"},
        {"a = quadprog(1)", 1, "project"},
        {"a = nrom(1)", 1, "did you mean “norm”"},
        {"system('ls')", 1, "only computes"},
        {"a = [1 2\n3]", 2, "row 2 has 1 entry"},
        {"v = 1:3; v(1:2) = 1:3", 1, "is 1×2, but is given a value of 1×3"},
        {"A = eye(2); A(7) = 1", 1, "cannot make it grow"},
        {"A = eye(2); A(1, 1) = []", 1, "whole rows or columns"},
        {"v = 1; v(0) = 1", 1, "whole number from 1"},
        {"v = 1; v(1e9) = 1", 1, "limit"},
        {"if NaN, end", 1, "NaN"},
        {"h = @(u) u + c;\nc = 1; h(1)", 2, "in h, “c” is used before"},
        {"h = @(u) u; a = h + 1", 1, "h is a function"},
        {"[a, b] = sqrt(4)", 1, "gives 1 value"},
        {"\nassert(d == 2, 'plane')", 2, "false: plane"},
        {"a = f(1)\nfunction y = f(u)\ny = [u u]*[u u];", 1, "in f, at line 3"},
        {"a = f(1)\nfunction y = f(u)\ny = f(u);", 1, "limit"},
        {"h = @(u) u; for k = 1:1000, h = @(u) h(u); end", 1, "limit"},
        {"a = zeros(5000);\nb = zeros(5000); c = zeros(5000);\n"
         "e = zeros(5000); f = zeros(5000);\ng = zeros(5000);",
         4, "memory limit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        unsigned line = 0;
        g_assert_null(try_script(cases[i].text, &line, &error));
        if (line != cases[i].line || !strstr(error->message, cases[i].fragment))
            g_error("%s: line %u: %s", cases[i].text, line, error->message);
    }
}

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(1000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

static void test_cancelling(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    unsigned line = 0;
    g_autoptr(IpsaCode) code =
        ipsa_code_parse("a = 1; while 1, end", IPSA_CODE_SCRIPT, &line, NULL);
    ipsa_scope_set_cancellable(scope, cancellable);
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    g_assert_false(ipsa_script_run(code, scope, &line, &error));
    g_thread_join(thread);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_null(ipsa_scope_lookup(scope, "a"));
}

/* Each formula is Σ xᵢ³ over the positive xᵢ, or its gradient. */
static void test_typed_terms(void)
{
    static const struct {
        const char *text;
        IpsaTypedForm form;
    } cases[] = {
        {"sum(x(x > 0).^3)", IPSA_TYPED_GRADIENT},
        {"@(u) phi(u)", IPSA_TYPED_GRADIENT},
        {"phi", IPSA_TYPED_GRADIENT},
        {"@(u, w) phi(w) - phi(u)", IPSA_TYPED_BIFUNCTION},
        {"slopes(x)", IPSA_TYPED_OPERATOR},
    };
    g_autoptr(IpsaScope) scope = run("phi = @(v) sum((v > 0).*v.^3);\n"
                                     "function s = slopes(v)\n"
                                     "  for i = 1:length(v), s(i) = 3*v(i)^2; end\n"
                                     "  s(v < 0) = 0;\n"
                                     "end");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(IpsaTypedOperator) compiled =
            ipsa_typed_new(cases[i].text, cases[i].form, 3, scope, &error);
        g_assert_no_error(error);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        double out[3];
        ipsa_typed_apply(work, (const double[]){1, -1, 2}, out);
        g_assert_true(out[0] == 3 && out[1] == 0 && out[2] == 12);
        ipsa_typed_derivative(work, (const double[]){1, 1, 1}, out);
        g_assert_true(out[0] == 6 && out[1] == 0 && out[2] == 12);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scripts/logic", test_logic);
    g_test_add_func("/scripts/indices", test_indices);
    g_test_add_func("/scripts/flow", test_flow);
    g_test_add_func("/scripts/functions", test_functions);
    g_test_add_func("/scripts/refusals", test_refusals);
    g_test_add_func("/scripts/cancelling", test_cancelling);
    g_test_add_func("/scripts/typed-terms", test_typed_terms);
    return g_test_run();
}
