/* Octave's text format. */
#include "preset/loading.h"

#define VARIABLE(name, type) "# name: " name "\n# type: " type "\n"
#define SIZE(rows, columns) "# rows: " #rows "\n# columns: " #columns "\n"
#define RANGE "double_range\n# base, limit, increment\n"

static void test_types(void)
{
    static const char *const cases[][2] = {
        {"scalar\n-2.5\n", "-2.5"},
        {"global bool\n1\n", "1"},
        {"float scalar\n0.1\n", "0.100000001490116"},
        {"matrix\n" SIZE(2, 2) " 1 NA\n -Inf 4\n", "1 nan; -inf 4"},
        {"int8 matrix\n# ndims: 2\n 2 3\n 1\n 4\n 2\n 5\n 3\n 6\n", "1 2 3; 4 5 6"},
        {RANGE "0 0.29999999999999999 0.10000000000000001\n", "0 0.1 0.2 0.3"},
        {RANGE "5 -2 -2\n", "5 3 1 -1"},
        {"diagonal matrix\n" SIZE(2, 3) "2\n7\n", "2 0 0; 0 7 0"},
        {"permutation matrix\n# size: 3\n# orient: c\n2\n3\n1\n", "0 0 1; 1 0 0; 0 1 0"},
        {"sparse bool matrix\n# nnz: 2\n" SIZE(2, 3) "1 2 1\n2 3 1\n", "0 1 0; 0 0 1"},
        {"lazy_index\n" VARIABLE("index_value", "matrix") SIZE(1, 2) " 2 3\n", "2 3"},
        {"sparse complex matrix\n# nnz: 1\n" SIZE(1, 1) "1 1 (0,1)\n", "!only A (complex)"},
        {"matrix\n# ndims: 3\n 1 1 2\n 1\n 1\n", "!more than two dimensions"},
        {"matrix\n" SIZE(0, 0), "!A (empty)"},
        {"matrix\n" SIZE(2, 2) " 1 2\n 3", "!line 7: the numbers of A are damaged or cut short"},
        {"matrix\n" SIZE(1, 2) " 1 2\n 3 4\n", "!damaged"},
        {"sparse matrix\n# nnz: 1\n" SIZE(2, 2) "3 1 5\n", "!damaged"},
        {RANGE "1 1e12 1\n", "!limit"},
        /* Not Octave's, but rows under comments. */
        {"matrix\n1;2\n", "1 2"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("# Created\n# name: A\n# type: ", cases[i][0], NULL);
        g_test_message("case %zu", i);
        assert_loads(scratch_write("a.mat", text, -1), NULL, cases[i][1]);
    }
}

static void test_workspace(void)
{
    static const char *const variables[] = {
        VARIABLE("A", "scalar") "1\n",
        VARIABLE("A", "scalar") "2\n",
        VARIABLE("c", "cell") SIZE(1, 1),
        VARIABLE("<cell-element>", "scalar struct") "# ndims: 2\n 1 1\n# length: 1\n",
        VARIABLE("A", "scalar") "3\n",
        VARIABLE("h", "function handle") "@<anonymous>\n@(x) A * x\n# length: 1\n",
        VARIABLE("A", "scalar") "4\n",
        VARIABLE("s", "string") "# elements: 1\n# length: 26\n" VARIABLE("A", "scalar") "5\n",
        VARIABLE("z", "scalar") "6\n",
        NULL,
    };
    g_autofree char *text = g_strjoinv("\n\n", (char **)variables);
    const char *path = scratch_write("octave-workspace", text, -1);
    assert_loads(path, "A", "2");
    assert_loads(path, "z", "6");
    assert_loads(path, "c", "!c is a cell array");
    assert_loads(path, NULL, "!it holds A (1×1), z (1×1); name a variable");
    assert_loads(path, "A|header", "!\"header\" chooses nothing");
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/octave/types", test_types);
    g_test_add_func("/octave/workspace", test_workspace);
    return g_test_run();
}
