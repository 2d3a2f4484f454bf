/* The table of vectors, as text and as files. */
#include <math.h>

#include "preset/import.h"
#include "preset/scratch.h"
#include "report/scene.h"
#include "report/solution/formats.h"

#define THIRDS                                                                                     \
    "[experiment]\ndimension = 2\niterations = 4\nx0 = [1/3 -4e-20]\nsolution = 0\n[upper]\nkind " \
    "= squared-norm\n[run A]\n" HALVING

static void assert_text(const IpsaVectors *vectors, const char *name, IpsaVectorFormat format,
                        const char *expected)
{
    g_autofree char *text = ipsa_vectors_text(
        vectors, name ? ipsa_vectors_find(vectors, name) : IPSA_ALL_VECTORS, format);
    g_assert_cmpstr(text, ==, expected);
}

static void test_text(void)
{
    g_auto(Scene) scene =
        scene_run(THIRDS "[view]\ncoordinate-names = =a, 50%\nsolution-truth = [inf nan]\n");
    g_autoptr(IpsaVectors) vectors = ipsa_vectors_new(scene.snapshot, 1);
    assert_text(vectors, "x_run1", IPSA_VECTORS_MATLAB,
                "% A, at n = 1\nx_run1 = [0.3333333333333333; -4e-20];\n");
    assert_text(vectors, "truth", IPSA_VECTORS_MATLAB, "truth = [Inf; NaN];\n");
    assert_text(vectors, "xbar", IPSA_VECTORS_NUMPY,
                "import numpy as np\nxbar = np.array([0.0, 0.0])\n");
    assert_text(
        vectors, "x_run1", IPSA_VECTORS_LATEX,
        "\\begin{pmatrix}\n  0.3333333333333333 \\\\\n  -4 \\times 10^{-20}\n\\end{pmatrix}\n");
    assert_text(vectors, "x_run1", IPSA_VECTORS_SPREADSHEET, "0.3333333333333333\n-4e-20\n");
    assert_text(
        vectors, NULL, IPSA_VECTORS_CSV,
        "coordinate,name,xbar,x_run1,truth\n1,\"'=a\",0,0.3333333333333333,inf\n2,50%,0,-4e-20,\n");
    g_autofree char *table = ipsa_vectors_text(vectors, IPSA_ALL_VECTORS, IPSA_VECTORS_LATEX);
    assert_holds(table, "50\\% & $0$");
}

/* The upper level halves x to give z, and the lower halves that: xₙ = 4¹⁻ⁿ and zₙ = 2xₙ. */
static void test_z_is_of_the_same_n(void)
{
    g_auto(Scene) scene =
        scene_run("[experiment]\ndimension = 1\niterations = 5\nx0 = 1\n[upper]\nkind = "
                  "squared-norm\n[lower]\nkind = squared-norm\n[run A]\n" HALVING);
    for (guint64 n = 2; n <= 6; n++) {
        g_autoptr(IpsaVectors) vectors = ipsa_vectors_new(scene.snapshot, n);
        const IpsaVector *x = &vectors->columns[ipsa_vectors_find(vectors, "x_run1")], *z = x + 1;
        g_assert_cmpuint(z->n, ==, n);
        g_assert_cmpfloat_with_epsilon(*x->values, pow(4, 1 - (double)n), 1e-15);
        g_assert_cmpfloat_with_epsilon(*z->values, 2 * pow(4, 1 - (double)n), 1e-15);
    }
}

static IpsaMatrix *read_back(const IpsaVectors *vectors, gssize column, const char *name,
                             const char *variable)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_build_filename(scratch_folder(), name, NULL);
    IpsaVectorFormat format;
    g_assert_true(ipsa_vector_format_of(path, &format, NULL));
    g_autoptr(GBytes) file = ipsa_vectors_render(vectors, column, format, &error);
    g_assert_no_error(error);
    g_assert_true(g_file_set_contents(path, g_bytes_get_data(file, NULL),
                                      (gssize)g_bytes_get_size(file), NULL));
    IpsaMatrix *value = ipsa_import_file(path, (const char *[]){variable, NULL}, NULL, &error);
    g_assert_no_error(error);
    return value;
}

static void test_files_read_back(void)
{
    g_auto(Scene) scene = scene_run(THIRDS "[view]\nimage-rows = 1\n");
    g_autoptr(IpsaVectors) vectors = ipsa_vectors_new(scene.snapshot, 1);
    g_autoptr(IpsaMatrix) table = read_back(vectors, IPSA_ALL_VECTORS, "all.npy", NULL);
    g_assert_cmpfloat(ipsa_matrix_at(table, 0, 1), ==, 1.0 / 3);
    g_assert_cmpfloat(ipsa_matrix_at(table, 1, 0), ==, 0);
    g_autoptr(IpsaMatrix) variable = read_back(vectors, IPSA_ALL_VECTORS, "all.MAT", "x_run1");
    g_assert_cmpfloat(ipsa_matrix_at(variable, 1, 0), ==, -4e-20);
    g_autoptr(IpsaMatrix) image = read_back(vectors, 1, "x.png", NULL);
    g_assert_cmpuint(image->cols, ==, 2);
    g_assert_cmpfloat_with_epsilon(image->data[0], 1.0 / 3, 1e-9);
    g_assert_null(ipsa_vectors_render(vectors, IPSA_ALL_VECTORS, IPSA_VECTORS_PNG, NULL));
}

static void test_names_are_distinct(void)
{
    g_auto(Scene) scene =
        scene_run(THIRDS "[define]\ntruth = [1 2]\nlambda = [3 4]\n[view]\nsolution-truth = [5 "
                         "6]\nsolution-beside = truth, lambda\n");
    g_autoptr(IpsaVectors) vectors = ipsa_vectors_new(scene.snapshot, 1);
    assert_text(vectors, "truth_2", IPSA_VECTORS_MATLAB, "truth_2 = [1; 2];\n");
    assert_text(vectors, "lambda", IPSA_VECTORS_NUMPY,
                "import numpy as np\nlambda_ = np.array([3.0, 4.0])\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/vectors/text", test_text);
    g_test_add_func("/vectors/z-is-of-the-same-n", test_z_is_of_the_same_n);
    g_test_add_func("/vectors/files-read-back", test_files_read_back);
    g_test_add_func("/vectors/names-are-distinct", test_names_are_distinct);
    return g_test_run();
}
