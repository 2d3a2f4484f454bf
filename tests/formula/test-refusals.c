/* What formulas refuse, and what they then say. */
#include <string.h>

#include "base/error.h"
#include "formula/formula.h"
#include "formula/typed-operator.h"

static void check_refusal(const char *text, const char *fragment)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(IpsaMatrix) v = ipsa_evaluate("[1; 2; 3]", scope, NULL);
    ipsa_scope_define(scope, "v", v);
    g_autoptr(GError) error = NULL;
    g_assert_null(ipsa_evaluate(text, scope, &error));
    if (!strstr(error->message, fragment))
        g_error("%.60s: “%s” lacks “%s”", text, error->message, fragment);
}

static void test_messages(void)
{
    static const char *const cases[][2] = {
        {"1/2n", "write 1/(2*n) or (1/2)*n (at character 4)"},
        {"3 + 1/2(n + 1)", "1/(2*(n + 1)) or (1/2)*(n + 1)"},
        {"d^-2n", "d^(-2*n) or (d^-2)*n"},
        {"√2n", "√(2*n) or (√2)*n"},
        {"2^3^2", "2^(3^2) or (2^3)^2"},
        {"0,1", "write 0.1"},
        {"2*(0,5 + d)", "write 0.5"},
        {"1,000", "or 1000"},
        {" % nothing", "empty"},
        {"1 +", "ends where a value"},
        {"π + (1", "“(” is never closed (at character 5)"},
        {"[1 2", "“[” is never closed"},
        {"[1 2)", "found “)”"},
        {"[1,,2]", "found “,”"},
        {"1 2", "expected an operator"},
        {"1; 2", "rows go inside"},
        {"1 = 2", "to compare, write =="},
        {"load(\"a)", "quote is never closed"},
        {"\xff", "UTF-8"},
        {"[1 2\n 3]", "row 2 has 1 entry, but the row above has 2 (at character 2 of the"},
        {"[[1, 2], [3]]", "row 2"},
        {"[v 1]", "3 and 1"},
        {"sqtr(2)", "did you mean “sqrt”"},
        {"n", "only in schedules"},
        {"sqrt(1, 2)", "takes 1 argument"},
        {"sqrt(-1)", "not a real number"},
        {"(-8)^(1/3)", "not a real number"},
        {"v + [1; 2]", "3×1 and 2×1"},
        {"v*v", ".*"},
        {"v^2", ".^"},
        {"1/v", "./"},
        {"[1 2; 2 4]^-1", "singular"},
        {"v(0)", "from 1"},
        {"v(1.5)", "not 1.5"},
        {"v(4)", "past the 3 entries of v"},
        {"v(1, 2)", "columns"},
        {"d(d + 1)", "d*("},
        {"end", "only in an index"},
        {"zeros(1.5)", "whole number"},
        {"max(1, 2, 3)", "max([a, b, c])"},
        {"load(\"a.csv\")", "cannot be loaded"},
        {"zeros(1e6, 1e6)", "limit"},
        {"ones(1e300, 0)", "limit"},
        {"1:inf", "limit"},
        {"eye(1e5) + 1", "limit"},
        {"(1:1e5)'*(1:1e5)", "limit"},
        {"diag(1, 1e18)", "limit"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_refusal(cases[i][0], cases[i][1]);
}

static void check_repeated(const char *first, const char *piece, size_t count, const char *fragment)
{
    g_autoptr(GString) text = g_string_new(first);
    for (size_t i = 0; i < count; i++)
        g_string_append(text, piece);
    check_refusal(text->str, fragment);
}

static void test_limits(void)
{
    const char *const openings[] = {"(", "[", "sqrt(", "√", "2^(", "\\frac{"};
    for (size_t i = 0; i < G_N_ELEMENTS(openings); i++)
        check_repeated("", openings[i], 100000, "limit of 100 levels");
    check_repeated("1", "+1", 100000, "limit of 2000 operations");
    check_repeated("1", "'", 100000, "limit of 2000 operations");
    check_repeated("[", "d ", 600000, "limit of 500000 parts");
    check_refusal("[zeros(5000) zeros(5000) zeros(5000) zeros(5000) zeros(5000) zeros(5000)]",
                  "memory limit");
    g_autoptr(GString) costly = g_string_new("0");
    for (int i = 0; i < 50; i++)
        g_string_append(costly, " + 0*diag(zeros(5000), 5000)'*ones(0, 1)");
    check_refusal(costly->str, "work limit");
}

static void test_cancel(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    ipsa_scope_set_cancellable(scope, cancellable);
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(ipsa_evaluate("rand(3000)^9", scope, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(G_USEC_PER_SEC / 20);
    g_cancellable_cancel(cancellable);
    return NULL;
}

/* The program also has to end cleanly while the factorisation goes on. */
static void test_cancel_factorisation(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(IpsaMatrix) matrix = ipsa_evaluate("rand(2000)", scope, NULL);
    ipsa_scope_define(scope, "A", matrix);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    ipsa_scope_set_cancellable(scope, cancellable);
    g_autoptr(IpsaMatrix) finished =
        ipsa_evaluate("det(eye(300) + triu(ones(300), 1))", scope, NULL);
    g_assert_cmpfloat(finished->data[0], ==, 1);
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(ipsa_evaluate("abseig(A)", scope, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_thread_join(thread);
}

static void append_random(GString *text, GRand *random, int depth)
{
    static const char *const forms[] = {
        "x",          "x",         "2",
        "0",          "[]",        "-1",
        "x'",         "eye(3)",    "(1:0)",
        "[1 2; 3 4]", /* leaves */
        "(@+@)",      "(@*@)",     "(@/@)",
        "(@\\@)",     "(@^@)",     "(@.*@)",
        "(@.^@)",     "[@ @]",     "[@;@]",
        "(@)'",       "(@:@)",     "x(@)",
        "x(@,@)",     "sum(@)",    "sum(@,@)",
        "max(@)",     "min(@,@)",  "max(@,[],@)",
        "norm(@)",    "norm(@,@)", "diag(@)",
        "diag(@,@)",  "diff(@)",   "diff(@,@,@)",
        "cumsum(@)",  "dot(@,@)",  "toeplitz(@,@)",
        "ones(@,@)",  "eye(@,@)",  "linspace(@,@,@)",
        "abs(@)",     "exp(@)",
    };
    const int count = depth == 0 ? 10 : (int)G_N_ELEMENTS(forms);
    for (const char *c = forms[g_rand_int_range(random, 0, count)]; *c; c++) {
        if (*c == '@')
            append_random(text, random, depth - 1);
        else
            g_string_append_c(text, *c);
    }
}

/* Whatever the shapes, a formula gives a value or an error, as a constant and as a typed operator.
 */
static void test_any_shapes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(IpsaMatrix) x = ipsa_evaluate("[1; 2; 3]", scope, NULL);
    ipsa_scope_define(scope, "x", x);
    for (int trial = 0; trial < 20000; trial++) {
        g_autoptr(GString) text = g_string_new("sum(sum(");
        append_random(text, random, 1 + trial % 3);
        g_string_append(text, "))");
        g_autoptr(GError) error = NULL;
        g_autoptr(IpsaMatrix) value = ipsa_evaluate(text->str, scope, &error);
        g_assert_true((value == NULL) == (error != NULL));
        g_autoptr(IpsaTypedOperator) compiled =
            ipsa_typed_new(text->str, IPSA_TYPED_GRADIENT, 3, scope, NULL);
        if (!compiled)
            continue;
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        double out[3];
        ipsa_typed_apply(work, x->data, out);
        ipsa_typed_derivative(work, x->data, out);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/refusals/messages", test_messages);
    g_test_add_func("/refusals/limits", test_limits);
    g_test_add_func("/refusals/cancel", test_cancel);
    g_test_add_func("/refusals/any-shapes", test_any_shapes);
    g_test_add_func("/refusals/cancel-factorisation", test_cancel_factorisation);
    return g_test_run();
}
