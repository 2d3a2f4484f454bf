/* Delimited text, Matrix Market and LIBSVM. An expectation that begins with ! is part of a
 * refusal. */
#include "preset/import.h"
#include "preset/loading.h"

static void check_variable(const char *const cases[][2], size_t count, const char *variable)
{
    for (size_t i = 0; i < count; i++) {
        g_test_message("case %zu", i);
        assert_loads(scratch_write("data", cases[i][0], -1), variable, cases[i][1]);
    }
}

static void check(const char *const cases[][2], size_t count)
{
    check_variable(cases, count, NULL);
}

static void test_layouts(void)
{
    static const char *const layouts[] = {
        "2.5,1\n-1,3",
        "2.5, 1,\r-1, 3,\r",
        "\ufefffirst;second\r\n2,5;1\r\n-1;3\r\n\r\n",
        "2,5\t1\n−1\t3\n",
        "   2.5000000e+00   1.0000000e+00\n  -1.0000000D+00   3.0000000e+00\n",
        "2,5 1\n-1 3\n",
        "2.5 1;\n-1 3;\n",
        "| a | b |\n| 2.5 | 1 |\n| -1 | 3 |\n",
        "\"2,5\",\"1\"\n\"-1\",\"3\"\n",
        "sep=:\n2.5:1\n-1:3\n",
        "Costs; 2024, by firm\n,\nx1,x2\n2.5,1\n\n-1,3\n# end\n",
        "Matrix A of 2024\n2.5 1 # first row\n-1 3\n",
        "Co\xfbts;;\n;2,5;1\n;-1;3\n",
        ",0,1\n0,2.5,1\n1,-1,3\n",
        "\"\",\"V1\",\"V2\"\n\"1\",2.5,1\n\"2\",-1,3\n",
        "firm,a,b\nFirm one,2.5,1\nFirm two,-1,3\n",
        "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 2.5 1\n -1 3\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++)
        check((const char *const[][2]){{layouts[i], "2.5 1; -1 3"}}, 1);
}

static void test_commas(void)
{
    static const char *const cases[][2] = {
        {"1,5\n2,5\n", "!line 1: “1,5” is ambiguous"},
        {"sep=,\n1,5\n2,5\n", "1 5; 2 5"},
        {"sep=;\n1,5\n2,5\n", "1.5; 2.5"},
        {"a,b\n1,5\n2,5\n", "1 5; 2 5"},
        {"1,5\n2,-5\n", "1 5; 2 -5"},
        {"1,5,0\n2,5,0\n", "1 5 0; 2 5 0"},
        {"1,5\n2\n3,25\n", "1.5; 2; 3.25"},
        {"1,5\n2,05\n", "1.5; 2.05 ?ambiguous"},
        {"1,5\n2,5\n3", "!ambiguous"},
        {"1,234\t2\n", "!thousands"},
        {"1,234\t2.5\n", "1234 2.5"},
        {"1,234;2\n", "1.234 2"},
        {"1.234;2\n", "1.234 2"},
        {"1.234;2.345,5\n", "1234 2345.5"},
        {"1\u00a0234,5;1'000\n", "1234.5 1000"},
        {"2.5;1\n2,5;1\n", "!line 2, column 1: “2,5” has a decimal comma"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_damage(void)
{
    static const char *const cases[][2] = {
        {"", "!empty"},
        {"only words\nhere\n", "!no row of numbers"},
        {"1 2 3\n4 5 6\n7 8", "!line 3: the row has 2 numbers, but the row on line 1 has 3; is"},
        {"2 2\n1 2 3\n", "!line 2: the row has 3"},
        {"1,2,3\n4,,6\n", "!line 2, column 2: the cell is empty"},
        {"1,x2,3\n4,5,6\n", "!line 1, column 2"},
        {"x1,2,3\n4,5,6\n", "!line 1, column 1"},
        {"1.2.3\n4\n", "!line 1, column 1"},
        {"#DIV/0!;2\n3;4\n", "!line 1, column 1"},
        {"1 2\n3 4\nTotal 10\n", "!line 3, column 1"},
        {"1 2\nmore rows\n3 4\n", "!line 2, column 1"},
        {"1 1e999\n", "!not a number"},
        {"1 1+2i\n", "!not a number"},
        {"1 2\n3 aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", "!“aaaaaaaaaaaaaaaaaaaaaaaa…”"},
        {"x\n２\n1\n", "!line 2, column 1"},
        {"x\nabout 2.5\n1\n", "!line 2, column 1"},
        {"x\n1\n\"\"\n2\n", "!line 3: the row is empty"},
        {"MATLAB 5", "!line 1"},
        {"-Inf NaN\n", "-inf nan"},
        {"PK\x03\x04 sheet", "!damaged or cut short"},
        {"#\n# name: A\n# type: scalar\n1\n# name: B\n# type: scalar\n2\n",
         "!holds A (1×1), B (1×1)"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

#define BANNER "%%MatrixMarket matrix "

static void test_market(void)
{
    static const char *const cases[][2] = {
        {BANNER "array real general\n% c\n\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5; 2 4 6"},
        {BANNER "array integer symmetric\r\n2 2\r\n1\r\n2\r\n3", "1 2; 2 3"},
        {BANNER "array real skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2; 1 0 -3; 2 3 0"},
        {BANNER "COORDINATE Real General\n2 2 3\n1 1 5\n1 2 1\n1 2 .5\n", "5 1.5; 0 0"},
        {BANNER "coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "0 -3; 3 0"},
        {BANNER "coordinate pattern symmetric\n2 2 2\n1 1\n1 2\n", "1 1; 1 0"},
        {BANNER "coordinate real symmetric\n2 2 2\n2 1 3\n1 2 3\n", "!both sides"},
        {BANNER "coordinate real skew-symmetric\n2 2 1\n1 1 3\n", "!zero diagonal"},
        {BANNER "coordinate real general\n2 2 2\n1 1 1\n", "!cut short"},
        {BANNER "coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "!line 4: there are more"},
        {BANNER "coordinate real general\n2 2 1\n0 1 1\n", "!line 3: an entry's row is 0"},
        {BANNER "coordinate real general\n2 2 2\n1 1\n2 2 1\n", "!value is missing"},
        {BANNER "coordinate complex general\n1 1 1\n1 1 1 1\n", "!complex"},
        {BANNER "coordinate real symmetric\n2 3 0\n", "!cannot be symmetric"},
        {BANNER "array real general\n1000000 1000000\n", "!limit"},
        {BANNER "coordinate real general\n100000 100000 30000000\n1 2 1\n", "!limit"},
        {BANNER "coordinate real symmetric\n3 3 3\n2 1 4\n1 3 5\n2 1 2\n", "0 6 5; 6 0 0; 5 0 0"},
        {"% mine\n" BANNER "coordinate real general\n2 2 1\n1 1 1\n", "!must come first"},
        {BANNER "array real\n1 1\n1\n", "!banner"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_large_diagonal(void)
{
    const char *text = BANNER "coordinate real symmetric\n100000 100000 2\n1 1 4\n99999 99999 7\n";
    g_autoptr(IpsaMatrix) matrix = load_data(scratch_write("a.mtx", text, -1), NULL, NULL);
    g_assert_cmpuint(ipsa_matrix_stored(matrix), ==, 100000);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, 99998, 99998), ==, 7);
}

static void test_large_sparse(void)
{
    const char *text = BANNER "coordinate real skew-symmetric\n100000 100000 2\n9 1 4\n9 1 3\n";
    g_autoptr(IpsaMatrix) matrix = load_data(scratch_write("a.mtx", text, -1), NULL, NULL);
    g_assert_cmpuint(ipsa_matrix_stored(matrix), ==, 2);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, 8, 0), ==, 7);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, 0, 8), ==, -7);
}

static void test_libsvm(void)
{
    static const char *const features[][2] = {
        {"+1 1:0.5 3:-2\n-1\n2 2:1e3", "0.5 0 -2; 0 0 0; 0 1000 0"},
        {"\ufeff# made today\r\n\r\n1 qid:7 2:4\t3:0 # first\r\n0 qid:7 1:5#second\r\n",
         "0 4 0; 5 0 0"},
        {"1 1:3\n1 0:2\n", "0 3; 2 0"},
        {"1 1:1\n\n1 3:1 2:1\n", "!line 3: the index 2 follows 3"},
        {"1 2:1 2:1\n", "!line 1: the index 2 follows 2"},
        {"1 1:1\n1 2:", "!line 2: “2:” stands where a feature"},
        {"1 1:0,5\n", "!“1:0,5” stands"},
        {"1 -1:5\n", "!“-1:5” stands"},
        {"1,2 1:5\n", "!line 1: “1,2” stands where the label"},
        {"1:5 2:1\n", "!where the label"},
        {"1 18446744073709551617:1\n", "!limit"},
        {"1\n2\n", "!no LIBSVM file"},
    };
    check_variable(features, G_N_ELEMENTS(features), "features");
    check_variable((const char *const[][2]){{features[0][0], "1; -1; 2"}}, 1, "labels");
    check((const char *const[][2]){{"1\n1 1:5\n-1\n", "!it is a LIBSVM file"}}, 1);
}

static void test_libsvm_stays_sparse(void)
{
    const char *path = scratch_write("wide.txt", "1 20000000:3\n-1 5:1\n", -1);
    g_autoptr(IpsaMatrix) matrix = load_data(path, "features", NULL);
    g_assert_cmpuint(ipsa_matrix_stored(matrix), ==, 2);
    g_assert_cmpfloat(ipsa_matrix_at(matrix, 0, 19999999), ==, 3);

    g_autoptr(GPtrArray) variables = ipsa_import_variables(path, &(const char *){NULL}, NULL);
    g_assert_cmpuint(variables->len, ==, 2);
    const IpsaImportVariable *first = variables->pdata[0];
    g_assert_cmpstr(first->name, ==, "features");
    g_assert_cmpuint(first->cols, ==, 20000000);
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/delimited/layouts", test_layouts);
    g_test_add_func("/delimited/commas", test_commas);
    g_test_add_func("/delimited/damage", test_damage);
    g_test_add_func("/market/forms", test_market);
    g_test_add_func("/market/large-diagonal", test_large_diagonal);
    g_test_add_func("/market/large-sparse", test_large_sparse);
    g_test_add_func("/libsvm/forms", test_libsvm);
    g_test_add_func("/libsvm/stays-sparse", test_libsvm_stays_sparse);
    return g_test_run();
}
