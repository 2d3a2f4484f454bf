/* NumPy and MATLAB files. */
#include <matio.h>
#include <string.h>

#include "preset/import.h"
#include "preset/loading.h"
#include "preset/packing.h"

static const char *write_npy(const char *descr, gboolean fortran, const char *shape,
                             const char *data, size_t size)
{
    g_autoptr(GBytes) file = npy_bytes(descr, fortran, shape, data, size);
    return scratch_write_bytes("a.npy", file);
}

static void test_npy(void)
{
    static const struct {
        const char *descr;
        gboolean fortran;
        const char *shape;
        const char *data;
        size_t size;
        const char *expected; /* after a !, part of a refusal */
    } cases[] = {
        {"|i1", FALSE, "(2, 3)", "\1\2\3\4\5\xff", 6, "1 2 3; 4 5 -1"},
        {"|u1", TRUE, "(2, 3)", "\1\2\3\4\5\xff", 6, "1 3 5; 2 4 255"},
        {"|i1", TRUE, "(2, 1, 2)", "\1\2\3\4", 4, "1 3; 2 4"},
        {"|b1", FALSE, "(2,)", "\1\0", 2, "1; 0"},
        {">i2", FALSE, "()", "\xff\xfe", 2, "-2"},
        {"<u4", FALSE, "(1L,)", "\0\0\0\x80", 4, "2147483648"},
        {"<i8", FALSE, "(1,)", "\xfd\xff\xff\xff\xff\xff\xff\xff", 8, "-3"},
        {"<f2", FALSE, "(3,)", "\0\xc1\0\x02\0\x7c", 6, "-2.5; 3.0517578125e-5; inf"},
        {">f4", FALSE, "(1,)", "\x40\x20\0\0", 4, "2.5"},
        {"<f8", FALSE, "(1,)", "\0\0\0\0\0\0\x04\x40", 8, "2.5"},
        {">f8", FALSE, "(1,)", "\x40\x04\0\0\0\0\0\0", 8, "2.5"},
        {"<c16", FALSE, "(1,)", "", 0, "!complex"},
        {"|O", FALSE, "(1,)", "", 0, "!Python objects"},
        {"<f8", FALSE, "(0, 3)", "", 0, "!empty"},
        {"<f8", FALSE, "(2, 2, 2)", "", 0, "!more than two dimensions"},
        {"<f8", FALSE, "(4294967296, 4294967296)", "", 0, "!limit"},
        {"|i1", FALSE, "(1,)", "\1\2", 2, "!more data follows"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        assert_loads(write_npy(cases[i].descr, cases[i].fortran, cases[i].shape, cases[i].data,
                               cases[i].size),
                     NULL, cases[i].expected);
    }
}

#define SIX_ZEROS "\0\0\0\0\0\0"
#define X87 SIX_ZEROS "\0\xa0\0\xc0"                 /* −2.5 */
#define QUADRUPLE SIX_ZEROS SIX_ZEROS "\0\x40\0\xc0" /* the same */
#define FIVES "\x55\x55\x55\x55\x55\x55\x55"

static void test_long_doubles(void)
{
    static const char *const cases[][3] = {
        {"<f16", X87 SIX_ZEROS, "-2.5"},
        {"<f16", X87 "\x9c\x41\xfc\x7f\0\0", "-2.5"},
        {"<f16", QUADRUPLE, "-2.5"},
        {">f16", "\xc0\0\x40\0" SIX_ZEROS SIX_ZEROS, "-2.5"},
        {"<f16", "\xab\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xfd\x3f" SIX_ZEROS, "0.333333333333333"},
        {"<f16", FIVES FIVES "\xfd\x3f", "0.333333333333333"},
        {"<f16", SIX_ZEROS SIX_ZEROS "\0\0\xff\x7f", "inf"},
        {"<f16", SIX_ZEROS "\0\xc0\xff\x7f" SIX_ZEROS, "nan"},
        {"<f16", SIX_ZEROS SIX_ZEROS "\0\0\0\0", "0"},
        {"<f16", X87 "\0\0\0\x40\0\xc0", "!which machine's"},
        /* POWER's pair of doubles. */
        {"<f16", SIX_ZEROS "\x04\x40" SIX_ZEROS "\0\0", "!which machine's"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        assert_loads(write_npy(cases[i][0], FALSE, "(1,)", cases[i][1], 16), NULL, cases[i][2]);
    }
    assert_loads(write_npy("<f12", FALSE, "(1,)", X87 "\1\2", 12), NULL, "-2.5");
}

static const struct {
    enum mat_ft version;
    enum matio_compression compression;
} versions[] = {
    {MAT_FT_MAT4, MAT_COMPRESSION_NONE},
    {MAT_FT_MAT5, MAT_COMPRESSION_NONE},
    {MAT_FT_MAT5, MAT_COMPRESSION_ZLIB},
    {MAT_FT_MAT73, MAT_COMPRESSION_NONE},
};

static void put(mat_t *file, matvar_t *variable, size_t version)
{
    g_assert_cmpint(Mat_VarWrite(file, variable, versions[version].compression), ==, 0);
    Mat_VarFree(variable);
}

/* NULL if this matio cannot write the version. */
static const char *write_mat(size_t version, gboolean crowded)
{
    const char *path = scratch_path("a.mat");
    mat_t *file = Mat_CreateVer(path, NULL, versions[version].version);
    if (!file)
        return NULL;
    size_t size[] = {2, 3};
    double values[] = {1, 2, 3, 4, 5, 6.5};
    put(file, Mat_VarCreate("M", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, size, values, 0), version);
    if (crowded) {
        gint16 whole[] = {1, 2, 3, 4, 5, -6};
        mat_uint32_t rows[] = {1, 0};
        mat_uint32_t starts[] = {0, 1, 1, 2};
        mat_sparse_t sparse = {2, rows, 2, starts, 4, 2, values};
        mat_complex_split_t parts = {values, values};
        put(file, Mat_VarCreate("W", MAT_C_INT16, MAT_T_INT16, 2, size, whole, 0), version);
        put(file, Mat_VarCreate("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, size, &sparse, 0), version);
        put(file, Mat_VarCreate("Z", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, size, &parts, MAT_F_COMPLEX),
            version);
    }
    Mat_Close(file);
    return path;
}

static void test_mat(void)
{
    for (size_t version = 0; version < G_N_ELEMENTS(versions); version++) {
        GError *error = NULL;
        const char *path = write_mat(version, FALSE);
        if (!path)
            continue;
        assert_matrix(load_data(path, NULL, &error), &error, "1 3 5; 2 4 6.5");
        write_mat(version, TRUE);
        assert_matrix(load_data(path, "W", &error), &error, "1 3 5; 2 4 -6");
        assert_matrix(load_data(path, "S", &error), &error, "0 0 2; 1 0 0");
        assert_refused(load_data(path, "Z", &error), &error, "Z is complex");
        assert_refused(load_data(path, "m", &error), &error, "no variable m in it, only M");
        assert_refused(load_data(path, NULL, &error), &error, "name a variable");

        g_autoptr(GPtrArray) variables = ipsa_import_variables(path, &(const char *){NULL}, &error);
        g_assert_cmpuint(variables->len, ==, 3);
        const IpsaImportVariable *first = variables->pdata[0];
        g_assert_cmpstr(first->name, ==, "M");
        g_assert_cmpuint(first->cols, ==, 3);
    }
}

static GBytes *contents_of(const char *path)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    return g_bytes_new(g_mapped_file_get_contents(file), g_mapped_file_get_length(file));
}

static void test_appended(void)
{
    enum { HEADER_SIZE = 128 };
    for (size_t version = 0; versions[version].version != MAT_FT_MAT73; version++) {
        g_autoptr(GBytes) stale = contents_of(write_mat(version, FALSE));
        const char *path = scratch_path("b.mat");
        mat_t *file = Mat_CreateVer(path, NULL, versions[version].version);
        put(file,
            Mat_VarCreate("M", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 1}, &(double){7}, 0),
            version);
        Mat_Close(file);
        g_autoptr(GBytes) fresh = contents_of(path);
        const size_t skipped = version == 0 ? 0 : HEADER_SIZE;
        GByteArray *array = g_bytes_unref_to_array(g_steal_pointer(&stale));
        g_byte_array_append(array, (const guint8 *)g_bytes_get_data(fresh, NULL) + skipped,
                            (guint)(g_bytes_get_size(fresh) - skipped));
        g_autoptr(GBytes) both = g_byte_array_free_to_bytes(array);
        g_autoptr(GBytes) packed = gzip_bytes(both);
        assert_loads(scratch_write_bytes("both.mat", both), "M", "7");
        assert_loads(scratch_write_bytes("both.mat.gz", packed), NULL, "7");
    }
}

static void test_nothing_usable(void)
{
    const char *path = scratch_path("a.mat");
    mat_t *file = Mat_CreateVer(path, NULL, MAT_FT_MAT5);
    size_t size[] = {1, 1, 2};
    double values[] = {1, 2};
    put(file, Mat_VarCreateStruct("s", 2, size, (const char *[]){"a"}, 1), 1);
    put(file, Mat_VarCreate("t", MAT_C_CHAR, MAT_T_UINT8, 2, size, (char[]){"x"}, 0), 1);
    put(file, Mat_VarCreate("N", MAT_C_DOUBLE, MAT_T_DOUBLE, 3, size, values, 0), 1);
    Mat_Close(file);
    assert_loads(path, NULL, "!only s (a structure), t (text), N (of more than two dimensions)");
}

/* Of 8-bit numbers, and with its entries by row, as SciPy writes those of a CSR matrix. */
static void test_version_4_sparse(void)
{
#define SPARSE_HEADER(columns) "\x34\0\0\0\3\0\0\0" columns "\0\0\0\0\0\0\0\2\0\0\0S\0"
    static const char real[] = SPARSE_HEADER("\3") "\1\2\2"
                                                   "\3\1\3"
                                                   "\7\6\0";
    static const char outside[] = SPARSE_HEADER("\3") "\1\3\2"
                                                      "\3\1\3"
                                                      "\7\6\0";
    static const char imaginary[] = SPARSE_HEADER("\4") "\1\2\2"
                                                        "\3\1\3"
                                                        "\7\6\0"
                                                        "\1\1\0";
    assert_loads(scratch_write("a.mat", real, sizeof real - 1), NULL, "0 0 7; 6 0 0");
    assert_loads(scratch_write("a.mat", outside, sizeof outside - 1), NULL, "!damaged");
    assert_loads(scratch_write("a.mat", imaginary, sizeof imaginary - 1), NULL, "!S (complex)");
}

/* Octave marks it as a full logical matrix. */
static void test_sparse_logical_of_octave(void)
{
    enum { CLASS_PLACE = 144, LOGICAL = 2 };
    const char *path = scratch_path("a.mat");
    mat_t *file = Mat_CreateVer(path, NULL, MAT_FT_MAT5);
    mat_sparse_t sparse = {1, (mat_uint32_t[]){1}, 1, (mat_uint32_t[]){0, 1}, 2, 1, &(double){1}};
    put(file, Mat_VarCreate("S", MAT_C_SPARSE, MAT_T_DOUBLE, 2, (size_t[]){2, 1}, &sparse, 0), 1);
    Mat_Close(file);
    g_autoptr(GByteArray) bytes = g_bytes_unref_to_array(contents_of(path));
    memcpy(bytes->data + CLASS_PLACE, &(guint32){LOGICAL << 8 | MAT_C_UINT8}, sizeof(guint32));
    assert_loads(scratch_write("a.mat", (const char *)bytes->data, bytes->len), NULL,
                 "!sparse logical");
}

static void assert_every_cut_refused(const char *path, const char *name)
{
    g_autofree char *data = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &data, &size, NULL));
    for (gsize kept = 0; kept < size; kept += 1 + size / 400) {
        GError *error = NULL;
        const char *cut = scratch_write(name, data, (gssize)kept);
        assert_refused(load_data(cut, NULL, &error), &error, name);
    }
}

static void test_cut_short(void)
{
    assert_every_cut_refused(write_npy("<i2", FALSE, "(2, 2)", "\1\0\2\0\3\0\4\0", 8), "cut.npy");
    for (size_t version = 0; version < G_N_ELEMENTS(versions); version++) {
        const char *path = write_mat(version, FALSE);
        if (path)
            assert_every_cut_refused(path, "cut.mat");
    }
}

static void test_damaged_compression(void)
{
    g_autofree char *data = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(write_mat(2, FALSE), &data, &size, NULL));
    for (gsize at = size - 16; at < size; at++) {
        GError *error = NULL;
        data[at] ^= 0x15;
        const char *path = scratch_write("bad.mat", data, (gssize)size);
        assert_refused(load_data(path, NULL, &error), &error, "damaged");
        data[at] ^= 0x15;
    }
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/binary/npy", test_npy);
    g_test_add_func("/binary/mat", test_mat);
    g_test_add_func("/binary/long-doubles", test_long_doubles);
    g_test_add_func("/binary/appended", test_appended);
    g_test_add_func("/binary/nothing-usable", test_nothing_usable);
    g_test_add_func("/binary/version-4-sparse", test_version_4_sparse);
    g_test_add_func("/binary/sparse-logical-of-octave", test_sparse_logical_of_octave);
    g_test_add_func("/binary/cut-short", test_cut_short);
    g_test_add_func("/binary/damaged-compression", test_damaged_compression);
    return g_test_run();
}
