/* What holds for every function of the registry. */
#include <string.h>

#include "formula/formula.h"
#include "formula/functions.h"
#include "formula/typed-operator.h"

/* docs/functions.md has one row for each function, and no other. */
static void test_manual(void)
{
    g_autofree char *page = NULL;
    g_assert_true(g_file_get_contents(
        g_test_get_filename(G_TEST_DIST, "..", "docs", "functions.md", NULL), &page, NULL, NULL));
    const char *tables = strstr(page, "\n## The functions\n");
    g_assert_nonnull(tables);
    size_t count = 0;
    for (const IpsaFunction *const *entry = ipsa_functions(); *entry; entry++, count++) {
        const IpsaFunction *function = *entry;
        g_assert_true(ipsa_function_named(function->name) == function);
        g_assert_nonnull(strstr(function->forms, function->name));
        g_autoptr(GString) help = g_string_new(function->help);
        g_string_replace(help, "*", "\\*", 0);
        g_autofree char *row = g_strdup_printf("\n| `%s` | %s |\n", function->forms, help->str);
        if (!strstr(tables, row))
            g_test_fail_printf("docs/functions.md lacks the row %s", g_strstrip(row));
    }
    g_auto(GStrv) rows = g_strsplit(tables, "\n| `", -1);
    g_assert_cmpuint(g_strv_length(rows) - 1, ==, count);
}

static char *random_call(const IpsaFunction *function, GRand *random)
{
    static const char *const arguments[] = {
        "x",           "x'",
        "x*x'",        "[x 2*x]",
        "x(1)",        "diag(x)",
        "0",           "1",
        "2",           "2",
        "-1",          "0.5",
        "NaN",         "Inf",
        "1e300",       "[]",
        "zeros(0, 3)", "zeros(2, 0)",
        "[2 3]",       "eye(3)",
        "[1 2; 3 4]",  "[1 NaN; 0 Inf]",
        "ones(3)",     "true(3, 1)",
        "'all'",       "'econ'",
        "'descend'",
    };
    GString *text = g_string_new(NULL);
    g_string_printf(text, "sum(%s(", function->name);
    const int count = g_rand_int_range(random, (int)function->least,
                                       (int)MIN(function->most, MAX(function->least, 3)) + 1);
    for (int k = 0; k < count; k++)
        g_string_append_printf(text, "%s%s", k > 0 ? ", " : "",
                               arguments[g_rand_int_range(random, 0, G_N_ELEMENTS(arguments))]);
    return g_string_free(g_string_append(text, "), 'all')"), FALSE);
}

/* Whatever its arguments, a call gives a value or an error; and the same value if they vary. */
static void test_any_arguments(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(IpsaScope) scope = ipsa_scope_new(3, 1);
    g_autoptr(IpsaMatrix) x = ipsa_evaluate("[1; 3; 2]", scope, NULL);
    ipsa_scope_define(scope, "x", x);
    for (const IpsaFunction *const *function = ipsa_functions(); *function; function++) {
        const int trials = ((*function)->most > 1 ? 400 : 60) * (g_test_thorough() ? 20 : 1);
        for (int trial = 0; trial < trials; trial++) {
            g_autofree char *text = random_call(*function, random);
            g_autoptr(GError) error = NULL;
            g_autoptr(IpsaMatrix) value = ipsa_evaluate(text, scope, &error);
            g_assert_true((value == NULL) == (error != NULL));
            g_autofree char *repeated = g_strdup_printf("%s*[1; 1; 1]", text);
            g_autoptr(IpsaTypedOperator) compiled =
                ipsa_typed_new(repeated, IPSA_TYPED_OPERATOR, 3, scope, NULL);
            if (!compiled)
                continue;
            g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
            double out[3];
            ipsa_typed_apply(work, x->data, out);
            if (value && !((*function)->traits & IPSA_FUNCTION_RANDOM) &&
                ABS(out[0] - value->data[0]) > 1e-9 * (1 + ABS(out[0])))
                g_error("%s is %g if x is fixed, and %g if it varies", text, value->data[0],
                        out[0]);
            ipsa_typed_derivative(work, x->data, out);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/registry/manual", test_manual);
    g_test_add_func("/registry/any-arguments", test_any_arguments);
    return g_test_run();
}
