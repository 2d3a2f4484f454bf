/* Tables as pandas, R and spreadsheets write them, and the choices that `load` takes. */
#include "preset/import.h"
#include "preset/loading.h"

typedef struct {
    const char *text;
    const char *expected; /* as for assert_loads */
    const char *words;
} Case;

static void check(const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_test_message("case %zu", i);
        assert_loads(scratch_write("data", cases[i].text, -1), cases[i].words, cases[i].expected);
    }
}

static void check_all(const char *const *texts, size_t count, const char *expected)
{
    for (size_t i = 0; i < count; i++)
        check(&(Case){texts[i], expected, NULL}, 1);
}

static void test_ordinary_tables(void)
{
    static const char *const texts[] = {
        "\"a\" \"b\"\n\"1\" 2.5 1\n\"2\" -1 3\n",
        "\"a\",\"b\"\n\"17\",2.5,1\n\"4\",-1,3\n",
        "\"1\" \"2\"\n\"1\" 2,5 1\n\"2\" -1 3\n",
        "V1 V2\n7 2.5 1\n9 -1 3\n",
        "a\tb\n1\t2.5\t1\n2\t-1\t3\n",
        "\"k\" \"a\" \"b\"\n\"1\" \"x \\\"y\\\" z\" 2.5 1\n\"2\" \"w\" -1 3\n",
        "     0  1\n0  2.5  1\n1 -1.0  3\n",
        ",2020,2021\nNorth,2.5,1\nSouth,-1,3\n",
        ",,0,1\na,x,2.5,1\na,y,-1,3\n",
        ",a,b\n2020-01-31,2.5,1\n2020-02-29,-1,3\n",
        "date,0,1\n2020-01-01 00:00:00+01:00,2.5,1\n2020-01-01 01:00:00+01:00,-1,3\n",
        "31.01.2020;2,5;1\n29.02.2020;-1;3\n",
        "1/31/20 10:00 2.5 1\n2/29/20 11:00 -1 3\n",
        "1 days,2.5,1\n2 days,-1,3\n",
        "a,b,note\n2.5,1,\"odd, no?\"\n-1,3,see table 3; or not\n",
        "2.5,1,first\n-1,3,\n",
        "2.5, 1, see note 3\n-1, 3, see note 4\n",
        "2.5 1 a good run\n-1 3 poor\n",
        "a,kind,b\n2.5,low,1\n-1,high,3\n",
        "a,b\n2.5,TRUE\n-1,3\n",
        "a,b\n2.5,1\n-1,3\n,\nSource: a survey of 2020,\n",
        "\"unit\r\ncost\",b\r\n2.5,1\r\n-1,3\r\n",
        "\"North\n# 1\n\n7,8\",2.5,1\n\"South \"\"2\"\"\n\",-1,3\n",
        "\"Costs\n5\" pipe,2.5,1\nShare % of all,-1,3\n",
        "Matrix A\n2.5 1\n-1 3\n",
    };
    check_all(texts, G_N_ELEMENTS(texts), "2.5 1; -1 3");
}

static void test_series(void)
{
    static const char *const texts[] = {
        ",0\n0,2\n1,-1\n",
        ",cost\n5,2\n3,-1\n",
        "\t0\nNorth works\t2\nSouth works\t-1\n",
        "month,0\n2020-01,2\n2020-02,-1\n",
        "\"x\"\n\"1\" 2\n\"2\" -1\n",
        "x\n1 2\n2 -1\n",
    };
    check_all(texts, G_N_ELEMENTS(texts), "2; -1");
}

static void test_headers(void)
{
    static const Case cases[] = {
        {"0,1,2\n4,5,6\n", "0 1 2; 4 5 6 ?line 1 may be a header", NULL},
        {"0,1,2\n4,5,6\n", "4 5 6", "header"},
        {"0,1,2\n4,5,6\n", "0 1 2; 4 5 6", "no header"},
        {"0\n1.5\n2.5\n", "0; 1.5; 2.5 ?header", NULL},
        {"firm,2020,2021\nNorth,1,2\n", "2020 2021; 1 2 ?header", NULL},
        {"\"1\",\"2\"\n4.5,5\n", "4.5 5 ?header", NULL},
        {"1,2,3\n4,5,6\n", "1 2 3; 4 5 6", NULL},
        {"a,b,c\n0,1,2\n4,5,6\n", "0 1 2; 4 5 6", "header"},
        {"a,2020,b\n4,5,6\n", "!load(\"…\", \"header\")", NULL},
        {"a,2020,b\n4,5,6\n", "4 5 6", "header"},
        {"2 3\n1 2 3\n4 5 6\n", "1 2 3; 4 5 6", "header"},
        {",0.1,0.5\n10,1,2\n", "!line 1, column 1: the cell is empty", NULL},
        {",0.1,0.5\n10,1,2\n", "1 2", "header"},
        {",2,3\n4,5,6\n7,8,9\n", "!line 1, column 1: the cell is empty", NULL},
        {",2,3\n1,5,6\n2,8,9\n", "5 6; 8 9 ?header", NULL},
        {"Year,2024,\nNorth,1,2\nSouth,3,4\n", "!line 1, column 3: the cell is empty", "no header"},
        {"North,,2\nSouth,3,4\n", "3 4 ?line 1 may be a title", NULL},
        {"1,2,3\n", "!\"no header\" contradicts \"header\"", "header|no header"},
        {"1,2,3\n", "!\"A\" is no way to read one", "A"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_first_columns(void)
{
    static const Case cases[] = {
        {"a b\n1 5 6\n2 7 8\n", "5 6; 7 8 ?one cell short", NULL},
        {"Cost matrix\n1 5 6\n2 7 8\n", "1 5 6; 2 7 8", "no index"},
        {"Matrix A\n1 2 3\n4 5 6\n", "1 2 3; 4 5 6", NULL},
        {"\"1\" 5\n\"2\" 7\n", "5; 7 ?only number the rows", NULL},
        {"id,a\n1,5.5\n2,7\n", "1 5.5; 2 7", NULL},
        {"id,a\n1,5.5\n2,7\n", "5.5; 7", "index"},
        {"age,a\n0-4,5\n5-9,7\n", "!load(\"…\", \"index\")", NULL},
        {"age,a\n0-4,5\n5-9,7\n", "5; 7", "index"},
        {"a,b\n1,5 kg\n2,7 kg\n", "!line 2, column 2: “5 kg” is not a number", NULL},
        {"a,b\n1,5%\n2,7%\n", "!“5%” is not a number", NULL},
        {"a,b\n\"x\ny\",5\nz,oops\nw,7\n", "!line 4, column 2", NULL},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_commas(void)
{
    static const Case cases[] = {
        {"year,month\n2020,01\n2021,12\n", "2020 1; 2021 12", NULL},
        {"a,b\n1,5\n2\n3,25\n", "!line 3: the row has 1 number", NULL},
        {"price\n1,5\n2,05\n", "1.5; 2.05", NULL},
        {"price\n1,5\n2,25\n", "1.5; 2.25 ?ambiguous", NULL},
        {"1,5\n2,25\n", "1.5; 2.25", "decimal comma"},
        {"1,5\n2,25\n", "1 5; 2 25", "decimal point"},
        {"1,234\t2\n", "1.234 2", "decimal comma"},
        {"1,234\t2\n", "1234 2", "decimal point"},
        {"Firm 1,5\nFirm 2,25\n", "5; 25 ?by the comma, or by a space", NULL},
        {"1,5 good\n2,25 poor\n", "1.5; 2.25 ?by the comma, or by a space", NULL},
        {"North 1,5\nSouth 2,25\n", "1.5; 2.25", "decimal comma"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_gaps(void)
{
    static const Case cases[] = {
        {"1.5,2\n,\n3,4\n", "!line 2: the row is empty", NULL},
        {"1\t2\n\t\n3\t4\n", "!line 2: the row is empty", NULL},
        {"a;1;2\nb;;\nc;3;4\n", "!line 2: the row is empty", NULL},
        {"1.5,2\n,\n3,4\n", "1.5 2; 3 4", "skip gaps"},
        {"1.5,2\n,\n3,4\n", "1.5 2; nan nan; 3 4", "keep gaps|empty as NaN"},
        {"a,b\n,\n1,2\n", "1 2 ?line 2: the row is empty", NULL},
        {"a,b\n1,2\n,\n", "1 2 ?line 3: the row is empty", NULL},
        {"1\n2\n\n4\n", "1; 2; 4 ?line 3: the row is empty", NULL},
        {"1\n\n2\n\n4\n\n", "1; 2; 4", NULL},
        {"a,b,c\n1,,3\n4,,6\n", "1 3; 4 6 ?whole column is empty", NULL},
        {"a,b,c\n1,,3\n4,,6\n", "1 0 3; 4 0 6", "keep gaps|empty as 0"},
        {"firm,a,b\nNorth,,2\nSouth,3,4\n", "!line 2, column 2: the cell is empty", NULL},
        {"firm;a;b\nNorth;;2\nSouth;3;\n", "0 2; 3 0", "empty as 0"},
        {"a b\n1 NA\n3 4\n", "1 nan; 3 4", "empty as NaN"},
    };
    check(cases, G_N_ELEMENTS(cases));
}

static void test_readings(void)
{
    const char *path = scratch_write("a.csv", "0,1\n2,5\n", -1);
    g_autofree char *doubt = NULL;
    g_autoptr(GPtrArray) readings = ipsa_import_readings(path, NULL, &doubt);
    static const char *const expected[][2] = {{"decimal comma", "0.1; 2.5"},
                                              {"decimal point|header", "2 5"},
                                              {"decimal point|no header", "0 1; 2 5"}};
    g_assert_true(g_str_has_prefix(doubt, "line 1: “0,1” is ambiguous"));
    g_assert_cmpuint(readings->len, ==, G_N_ELEMENTS(expected));
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        const IpsaImportReading *reading = readings->pdata[i];
        g_autofree char *words = g_strjoinv("|", reading->words);
        g_assert_cmpstr(words, ==, expected[i][0]);
        assert_matrix(ipsa_matrix_ref(reading->corner), &(GError *){NULL}, expected[i][1]);
        assert_loads(path, words, expected[i][1]);
    }

    g_autofree char *none = NULL;
    g_autoptr(GPtrArray) plain = ipsa_import_readings(scratch_write("b", "1 2\n", -1), NULL, &none);
    g_assert_cmpuint(plain->len, ==, 0);
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/tables/ordinary", test_ordinary_tables);
    g_test_add_func("/tables/series", test_series);
    g_test_add_func("/tables/headers", test_headers);
    g_test_add_func("/tables/first-columns", test_first_columns);
    g_test_add_func("/tables/commas", test_commas);
    g_test_add_func("/tables/gaps", test_gaps);
    g_test_add_func("/tables/readings", test_readings);
    return g_test_run();
}
