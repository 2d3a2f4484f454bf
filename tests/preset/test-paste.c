/* Matrices as they arrive on the clipboard. */
#include "preset/import.h"
#include "preset/scratch.h"

static void test_forms(void)
{
    static const char *const forms[] = {
        "[2.5 1; -1 3]",
        ">> A = [2.5, 1 % one\r\n -1, 3];",
        "2.5 1; -1 3",
        "A =\n\n    2.5000    1.0000\n   -1.0000    3.0000\n\n",
        "ans =\n\n   1.0e+02 *\n\n    0.0250    0.0100\n   -0.0100    0.0300\n",
        ("A =\n   1.0e+01 *\n  Columns 1 through 1\n\n  0.25\n  -0.1\n\n  Column 2\n\n  0.1\n  "
         "0.3\n"),
        "5/2 1\n-1 3",
        "2×2 Matrix{Float64}:\n  2.5  1.0\n -1.0  3.0",
        "[[ 2.5  1. ]\n [-1.   3. ]]",
        "[[ 2.5e+00\n  1.0e+00]\n [-1.0e+00\n  3.0e+00]]",
        "Out[3]: array([[ 2.5,  1. ],\n       [-1. ,  3. ]], dtype=float32)",
        "A = np.array([\n    [2.5, 1],  # one\n    [-1, 3],\n])",
        "\\begin{bmatrix} 2.5 & 1 \\\\ -1 & 3 \\end{bmatrix}",
        ("\\[\nA=\\begin{pmatrix}\n\\frac{5}{2} & \\sqrt{1} \\\\[2pt]\n-1 & 3 "
         "\\\\\n\\end{pmatrix}.\n\\]"),
        "$\\left(\\begin{array}{cc} 2{,}5 & 1 \\\\ - 1 & 3 \\end{array}\\right)$",
        "\\frac12 \\begin{bmatrix} 5 & -2 \\\\ 2 & 6 \\end{bmatrix}^\\top",
        "2.5 & 1 \\\\\n-1 & 3",
        "2.5\t1\r\n-1\t3\r\n",
        "2,5\t1\n−1\t3\n",
        "\ta\tb\nx\t2.5\t1\ny\t-1\t3\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        GError *error = NULL;
        g_test_message("form %zu", i);
        assert_matrix(ipsa_import_pasted(forms[i], &error), &error, "2.5 1; -1 3");
    }
}

static void test_vectors(void)
{
    static const char *const cases[][2] = {
        {"7", "7"},
        {"1;2;3", "1; 2; 3"},
        {"1, 2", "1 2"},
        {"1\tsqrt(4)\n3\tsqrt(9)", "1 2; 3 3"},
        {"1\t2\tlow\n3\t4\thigh", "1 2; 3 4"},
        {"1/2 1/4\n1 2", "0.5 0.25; 1 2"},
        {"array([1., 2.,\n       3.])", "1 2 3"},
        {"[0.12500000 0.25000000 0.37500000 0.50000000 0.62500000 0.75000000\n 0.87500000]",
         "0.125 0.25 0.375 0.5 0.625 0.75 0.875"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        assert_matrix(ipsa_import_pasted(cases[i][0], &error), &error, cases[i][1]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {" \n", "no numbers"},
        {"[1 2\n 3]", "row"},
        {"1,5\n2,5", "ambiguous"},
        {"1,2,pi\n3,4,pi", "ambiguous"},
        {"1\t2\n\t\n3\t4", "line 2: the row is empty. Mend"},
        {"1,2;3,4", "ambiguous"},
        {"1\t\t3\n4\t5\t6", "empty"},
        {"[[0 1 ... 8 9]\n [1 2 ... 9 0]]", "left entries out"},
        {"\\begin{bmatrix} 1 & \\cdots & 9 \\end{bmatrix}", "dots"},
        {"[1 d]", "depends on d"},
        {"[load(\"a.csv\")]", "load"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        assert_refused(ipsa_import_pasted(cases[i][0], &error), &error, cases[i][1]);
    }
}

static void test_large(void)
{
    enum { ORDER = 400 };
    g_autoptr(GString) text = g_string_new("[");
    for (int i = 0; i < ORDER * ORDER; i++)
        g_string_append_printf(text, "%s%d.5%s", i % ORDER ? " " : "[", i,
                               (i + 1) % ORDER ? "," : "],\n");
    g_autoptr(IpsaMatrix) matrix = ipsa_import_pasted(g_string_append_c(text, ']')->str, NULL);
    g_assert_cmpuint(matrix->rows, ==, ORDER);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, ORDER - 1, ORDER - 1), ==, ORDER * ORDER - 0.5);
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/paste/forms", test_forms);
    g_test_add_func("/paste/vectors", test_vectors);
    g_test_add_func("/paste/refusals", test_refusals);
    g_test_add_func("/paste/large", test_large);
    return g_test_run();
}
