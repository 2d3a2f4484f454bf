/* PNG and JPEG images, written here by the libraries' own encoders. */
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include "preset/loading.h"

enum { SIDE = 16 };

typedef struct {
    guint32 rows;
    guint32 cols;
    int depth;
    int colour;
    int interlace;
} Layout;

/* Without `samples`, only the start of the file is written. */
static const char *write_png(Layout layout, const void *samples)
{
    static const png_color palette[] = {{255, 0, 0}, {51, 51, 51}};
    const char *path = scratch_path("image");
    FILE *file = fopen(path, "wbe");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, layout.cols, layout.rows, layout.depth, layout.colour, layout.interlace,
                 0, 0);
    png_set_gAMA(png, info, 0.7);
    if (layout.colour == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, G_N_ELEMENTS(palette));
    png_write_info(png, info);
    for (int pass = png_set_interlace_handling(png); samples && pass > 0; pass--) {
        for (size_t i = 0; i < layout.rows; i++)
            png_write_row(png, (const guint8 *)samples + i * png_get_rowbytes(png, info));
    }
    if (samples)
        png_write_end(png, NULL);
    else
        png_write_chunk(png, (const guint8 *)"IDAT", NULL, 0);
    png_destroy_write_struct(&png, &info);
    fclose(file);
    return path;
}

static void test_png_kinds(void)
{
    static const struct {
        Layout layout;
        const char *samples;
        const char *expected;
    } cases[] = {
        {{2, 3, 8, PNG_COLOR_TYPE_GRAY, 0}, "\x00\x33\x66\x99\xcc\xff", "0 0.2 0.4; 0.6 0.8 1"},
        {{2, 3, 1, PNG_COLOR_TYPE_GRAY, 0}, "\xa0\x40", "1 0 1; 0 1 0"},
        {{1, 2, 4, PNG_COLOR_TYPE_GRAY, 0}, "\x3c", "0.2 0.8"},
        {{3, 1, 8, PNG_COLOR_TYPE_RGB, 0}, "\xff\0\0\0\xff\0\0\0\xff", "0.299; 0.587; 0.114"},
        {{1, 2, 8, PNG_COLOR_TYPE_PALETTE, 0}, "\1\0", "0.2 0.299"},
        {{1, 3, 8, PNG_COLOR_TYPE_GRAY_ALPHA, 0}, "\0\0\0\x33\x33\xff", "1 0.8 0.2"},
        {{1, 2, 8, PNG_COLOR_TYPE_RGBA, 0}, "\xff\0\0\xff\0\0\0\0", "0.299 1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        const char *path = write_png(cases[i].layout, cases[i].samples);
        assert_matrix(load_data(path, NULL, &error), &error, cases[i].expected);
    }
}

static void test_png_is_exact(void)
{
    guint8 bytes[SIDE * SIDE];
    guint16 words[SIDE * SIDE];
    for (guint k = 0; k < SIDE * SIDE; k++) {
        bytes[k] = (guint8)k;
        words[k] = GUINT16_TO_BE(251 * k + 1);
    }
    for (int interlace = 0; interlace <= PNG_INTERLACE_ADAM7; interlace++) {
        g_autoptr(IpsaMatrix) narrow = load_data(
            write_png((Layout){SIDE, SIDE, 8, PNG_COLOR_TYPE_GRAY, interlace}, bytes), NULL, NULL);
        g_autoptr(IpsaMatrix) wide = load_data(
            write_png((Layout){SIDE, SIDE, 16, PNG_COLOR_TYPE_GRAY, interlace}, words), NULL, NULL);
        for (guint k = 0; k < SIDE * SIDE; k++) {
            g_assert_cmpfloat(narrow->data[k], ==, k / 255.0);
            g_assert_cmpfloat(wide->data[k], ==, (251 * k + 1) / 65535.0);
        }
    }
}

/* Its top half is of one colour and its bottom half black. */
static const char *write_jpeg(J_COLOR_SPACE space, int channels, const char *colour)
{
    const char *path = scratch_path("image");
    FILE *file = fopen(path, "wbe");
    struct jpeg_error_mgr handlers;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&handlers)};
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, file);
    jpeg.image_height = SIDE;
    jpeg.image_width = SIDE / 2;
    jpeg.input_components = channels;
    jpeg.in_color_space = space;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 100, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    for (int i = 0; i < SIDE; i++) {
        JSAMPLE row[SIDE * 2] = {0};
        for (int k = 0; i < SIDE / 2 && k < SIDE * 2; k++)
            row[k] = (JSAMPLE)colour[k % channels];
        jpeg_write_scanlines(&jpeg, (JSAMPROW[]){row}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    fclose(file);
    return path;
}

static void test_jpeg(void)
{
    g_autoptr(IpsaMatrix) grey = load_data(write_jpeg(JCS_GRAYSCALE, 1, "\x33"), NULL, NULL);
    g_assert_cmpuint(grey->rows, ==, SIDE);
    g_assert_cmpuint(grey->cols, ==, SIDE / 2);
    g_assert_cmpfloat(ipsa_matrix_at(grey, 0, 0), ==, 0.2);
    g_assert_cmpfloat(ipsa_matrix_at(grey, SIDE - 1, 0), ==, 0);

    g_autoptr(IpsaMatrix) green = load_data(write_jpeg(JCS_RGB, 3, "\0\xff\0"), NULL, NULL);
    g_assert_cmpfloat(ipsa_matrix_at(green, 0, 0), ==, round(0.587 * 255) / 255);

    GError *error = NULL;
    assert_refused(load_data(write_jpeg(JCS_CMYK, 4, "abcd"), NULL, &error), &error, "CMYK");
}

static void check_cut_anywhere(const char *path)
{
    enum { LONGEST_MARK = 4 };
    g_autofree char *whole = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &whole, &size, NULL));
    for (gssize kept = LONGEST_MARK; kept < (gssize)size; kept += 3) {
        GError *error = NULL;
        assert_refused(load_data(scratch_write("cut", whole, kept), NULL, &error), &error,
                       "damaged");
    }
}

static void test_refusals(void)
{
    check_cut_anywhere(write_png((Layout){2, 2, 8, PNG_COLOR_TYPE_GRAY, 0}, "abcd"));
    check_cut_anywhere(write_jpeg(JCS_GRAYSCALE, 1, "\x33"));

    GError *error = NULL;
    const char *huge = write_png((Layout){900000, 900000, 8, PNG_COLOR_TYPE_GRAY, 0}, NULL);
    assert_refused(load_data(huge, NULL, &error), &error, "limit");
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/images/png-kinds", test_png_kinds);
    g_test_add_func("/images/png-is-exact", test_png_is_exact);
    g_test_add_func("/images/jpeg", test_jpeg);
    g_test_add_func("/images/refusals", test_refusals);
    return g_test_run();
}
