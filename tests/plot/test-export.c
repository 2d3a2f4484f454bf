#include "base/error.h"
#include "plot/embed.h"
#include "plot/picture.h"

#include <gio/gio.h>
#include <math.h>

static const IpsaPage column = {.size = {85, 60, IPSA_UNIT_MILLIMETRE}};

static GBytes *exported(const IpsaFigure *figure, const IpsaPage *page, IpsaPictureFormat format,
                        const char *preset)
{
    g_autoptr(GError) error = NULL;
    GBytes *file = ipsa_picture_render(&figure, 1, page, format, preset, &error);
    g_assert_no_error(error);
    return file;
}

static IpsaFigure *short_curve(void)
{
    return red_curve((const double[]){1, 0.1, 0.01}, 3);
}

static void test_sizes_as_typed(void)
{
    static const char *const cases[][2] = {
        {"800x600", "800x600px"},
        {"85x60mm", "85x60mm"},
        {" 8.5 × 6 cm ", "85x60mm"},
        {"3.5inX2.5IN", "3.5x2.5in"},
        {"0x600", NULL},
        {"800", NULL},
        {"85x60pt", NULL},
        {"85mmx2in", NULL},
        {"8.5x6", NULL},
        {"-8x6", NULL},
        {"8,5x6cm", NULL},
        {"", NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        IpsaSize size;
        g_autofree char *text =
            ipsa_size_parse(cases[i][0], &size, NULL) ? ipsa_size_format(size) : NULL;
        g_assert_cmpstr(text, ==, cases[i][1]);
    }
}

static void test_exact_size_and_opaque(void)
{
    g_autoptr(IpsaFigure) figure = short_curve();
    for (IpsaPictureFormat format = 0; format <= IPSA_PICTURE_PDF; format++) {
        IpsaPage page = column;
        page.dpi = 254;
        page.theme = format == IPSA_PICTURE_SVG ? IPSA_THEME_DARK : IPSA_THEME_LIGHT;
        g_autoptr(GBytes) file = exported(figure, &page, format, NULL);
        g_auto(Picture) picture = picture_render(file, format, 254);
        /* The renderers round a length up, and the PDF states its own to six decimals. */
        const int slack = format != IPSA_PICTURE_PNG;
        g_assert_true(picture.width >= 850 && picture.width <= 850 + slack);
        g_assert_true(picture.height >= 600 && picture.height <= 600 + slack);
        for (int i = 0; i < 850 * 600; i++)
            g_assert_cmphex(picture_pixel(&picture, i % 850, i / 850) >> 24, ==, 255);
        g_assert_cmphex(picture_pixel(&picture, 1, 1), ==,
                        page.theme == IPSA_THEME_DARK ? 0xFF1E1E1E : 0xFFFFFFFF);
        g_assert_cmpint(picture_count_red(&picture, (IpsaBox){0, 0, 850, 600}), >, 1500);
    }
}

static gboolean holds(GBytes *file, const char *text, size_t length)
{
    return memmem(g_bytes_get_data(file, NULL), g_bytes_get_size(file), text, length) != NULL;
}

/* What Poppler reads in a PDF. From 1.18 on, Cairo compresses the dictionaries. */
static char *pdf_info(GBytes *pdf)
{
    g_autoptr(GSubprocess) process =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                         "pdfinfo", "fd://0", NULL);
    g_assert_nonnull(process);
    g_autoptr(GBytes) info = NULL;
    g_assert_true(g_subprocess_communicate(process, pdf, NULL, &info, NULL, NULL));
    g_assert_true(g_subprocess_get_successful(process));
    return g_strndup(g_bytes_get_data(info, NULL), g_bytes_get_size(info));
}

static void test_files_state_their_size(void)
{
    static const char in_mm[] = "width=\"85mm\" height=\"60mm\"";
    static const char in_pixels[] = "width=\"800px\" height=\"600px\"";
    static const char box[] = "/MediaBox [ 0 0 240.944882 170.07874 ]";
    static const char per_metre[] = "pHYs\0\0\x2E\x23\0\0\x2E\x23\1";
    g_autoptr(IpsaFigure) figure = short_curve();
    g_autoptr(GBytes) svg = exported(figure, &column, IPSA_PICTURE_SVG, NULL);
    g_autoptr(GBytes) pixels =
        exported(figure, &(IpsaPage){.size = {800, 600, IPSA_UNIT_PIXEL}}, IPSA_PICTURE_SVG, NULL);
    g_autoptr(GBytes) pdf = exported(figure, &column, IPSA_PICTURE_PDF, NULL);
    g_autoptr(GBytes) png = exported(figure, &column, IPSA_PICTURE_PNG, NULL);
    g_assert_true(holds(svg, in_mm, sizeof in_mm - 1));
    g_assert_true(holds(pixels, in_pixels, sizeof in_pixels - 1));
    g_autofree char *info = pdf_info(pdf);
    g_assert_nonnull(strstr(info, "240.945 x 170.079 pts"));
    g_assert_true(holds(pdf, box, sizeof box - 1) || holds(pdf, "/ObjStm", strlen("/ObjStm")));
    g_assert_true(holds(png, per_metre, sizeof per_metre - 1));
}

static void test_pdf_has_an_old_version_and_no_date(void)
{
    g_autoptr(IpsaFigure) figure = short_curve();
    g_autoptr(GBytes) pdf = exported(figure, &column, IPSA_PICTURE_PDF, NULL);
    g_assert_cmpmem(g_bytes_get_data(pdf, NULL), 8, "%PDF-1.5", 8);
    g_autofree char *info = pdf_info(pdf);
    g_assert_null(strstr(info, "CreationDate"));
}

/* How many pixels are dark in one picture and light in the other. */
static int count_opposites(const Picture *one, const Picture *other)
{
    int count = 0;
    for (int y = 0; y < one->height; y++)
        for (int x = 0; x < one->width; x++)
            count += abs((int)(picture_pixel(one, x, y) & 255) -
                         (int)(picture_pixel(other, x, y) & 255)) > 220;
    return count;
}

static void test_svg_keeps_labels_as_text(void)
{
    static const char title[] = ">50% &amp; &lt;b&gt; </text>";
    g_autoptr(IpsaFigure) figure = short_curve();
    ipsa_label_set_mathematics(&figure->y.label, "Error ‖x_{n+1} − x^2‖ of the mean");
    ipsa_label_set_text(&figure->x.label,
                        "A label too long for its two lines, which has to be wrapped and is then "
                        "cut short with an ellipsis, since it goes on and on and on and on and on");
    IpsaPage page = column;
    g_autoptr(GBytes) outlines = exported(figure, &page, IPSA_PICTURE_SVG, NULL);
    page.svg_text = TRUE;
    g_autoptr(GBytes) text = exported(figure, &page, IPSA_PICTURE_SVG, NULL);
    g_assert_false(holds(outlines, "<text", 5));
    g_assert_false(holds(text, "glyph", 5));
    g_auto(Picture) expected = picture_render(outlines, IPSA_PICTURE_SVG, 200);
    g_auto(Picture) picture = picture_render(text, IPSA_PICTURE_SVG, 200);
    g_assert_cmpint(count_opposites(&picture, &expected), <, 50);

    ipsa_label_set_text(&figure->title, "50% & <b>\x01");
    g_autoptr(GBytes) titled = exported(figure, &page, IPSA_PICTURE_SVG, NULL);
    g_assert_true(holds(titled, title, sizeof title - 1));
}

static void test_impossible_sizes_are_refused(void)
{
    g_autoptr(IpsaFigure) curve = short_curve();
    const IpsaFigure *figure = curve;
    g_autoptr(GError) large = NULL;
    g_autoptr(GError) small = NULL;
    g_assert_null(ipsa_picture_render(&figure, 1,
                                      &(IpsaPage){.size = {32768, 100, IPSA_UNIT_PIXEL}},
                                      IPSA_PICTURE_PNG, NULL, &large));
    g_assert_error(large, IPSA_ERROR, IPSA_ERROR_LIMIT);
    g_assert_null(ipsa_picture_render(&figure, 1, &(IpsaPage){.size = {85, 6, IPSA_UNIT_PIXEL}},
                                      IPSA_PICTURE_SVG, NULL, &small));
    g_assert_error(small, IPSA_ERROR, IPSA_ERROR_VALUE);
}

static void test_spike_in_a_million_noisy_steps(void)
{
    enum { COUNT = 1000000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autofree double *values = g_new(double, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        values[i] = i == COUNT / 3 ? 1 : g_rand_double_range(random, 1e-8, 1e-6);
    g_autoptr(IpsaFigure) figure = red_curve(values, COUNT);
    figure->limits.y = (IpsaInterval){1e-9, 1.5};
    for (IpsaPictureFormat format = 0; format <= IPSA_PICTURE_PDF; format++) {
        g_autoptr(GBytes) file =
            exported(figure, &(IpsaPage){.size = {800, 600, IPSA_UNIT_PIXEL}}, format, NULL);
        g_assert_cmpuint(g_bytes_get_size(file), <, 100000);
        g_auto(Picture) picture = picture_render(file, format, 96);
        g_assert_cmpint(picture_count_red(&picture, (IpsaBox){0, 0, 800, 28}), >, 0);
        g_assert_cmpint(picture_count_red(&picture, (IpsaBox){0, 0, 800, 15}), ==, 0);
    }
}

/* Rasterised lines, shading and heat maps are pictures inside a vector file. */
static void test_formats_agree(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    g_autoptr(IpsaFigure) figure = ipsa_figure_new();
    figure->limits = (IpsaLimits){{0, 3}, {0.2, 2}};
    IpsaLayer *heat = ipsa_figure_add(figure, IPSA_LAYER_HEAT, red_pen);
    IpsaLayer *shading = ipsa_figure_add(figure, IPSA_LAYER_SHADING, red_pen);
    const double values[] = {0, 1, 0.7, 0.3};
    memcpy(ipsa_layer_set_grid(heat, 2, 2, (IpsaLimits){{1, 2}, {0, 2}}), values, sizeof values);
    memcpy(ipsa_layer_set_grid(shading, 2, 2, (IpsaLimits){{2, 3}, {0, 2}}), values, sizeof values);
    IpsaLayer *path = ipsa_figure_add(figure, IPSA_LAYER_PATH, red_pen);
    for (int i = 0; i < 20000; i++)
        ipsa_layer_add_point(path, g_rand_double(random), g_rand_double(random));

    const IpsaPage page = {.size = {480, 360, IPSA_UNIT_PIXEL}};
    g_autoptr(GBytes) png = exported(figure, &page, IPSA_PICTURE_PNG, NULL);
    g_auto(Picture) expected = picture_render(png, IPSA_PICTURE_PNG, 96);
    for (IpsaPictureFormat format = IPSA_PICTURE_SVG; format <= IPSA_PICTURE_PDF; format++) {
        g_autoptr(GBytes) file = exported(figure, &page, format, NULL);
        g_auto(Picture) picture = picture_render(file, format, 96);
        double difference = 0;
        for (int i = 0; i < 480 * 360; i++)
            difference += abs((int)(picture_pixel(&picture, i % 480, i / 480) >> 8 & 255) -
                              (int)(picture_pixel(&expected, i % 480, i / 480) >> 8 & 255));
        g_assert_cmpfloat(difference / (480 * 360), <, 4);
    }
}

static void test_picture_carries_its_preset(void)
{
    static const char preset[] = "[run 50% & <α> ]]> --]\n  notes\t\x01\r\n";
    g_autoptr(IpsaFigure) figure = short_curve();
    for (IpsaPictureFormat format = 0; format <= IPSA_PICTURE_PDF; format++) {
        g_autoptr(GBytes) file =
            exported(figure, &(IpsaPage){.size = {64, 48, IPSA_UNIT_PIXEL}}, format, preset);
        g_auto(Picture) picture = picture_render(file, format, 96);
        g_assert_cmpint(picture.width, ==, 64);
        g_assert_true(ipsa_is_picture(file));
        g_autofree char *text = ipsa_embedded_preset(file, NULL);
        g_assert_cmpstr(text, ==, format == IPSA_PICTURE_PDF ? NULL : preset);
        for (size_t size = 0; size < 500; size++) {
            g_autoptr(GBytes) start = g_bytes_new(g_bytes_get_data(file, NULL), size);
            g_autoptr(GError) error = NULL;
            g_autofree char *part = ipsa_embedded_preset(start, &error);
            g_assert_true(part ? g_str_equal(part, preset) : error != NULL);
        }
    }
}

static void test_damaged_preset_is_refused(void)
{
    g_autoptr(IpsaFigure) figure = short_curve();
    size_t size;
    char *data =
        g_bytes_unref_to_data(exported(figure, &column, IPSA_PICTURE_PNG, "alpha = 0.1"), &size);
    *(char *)memmem(data, size, "0.1", 3) = '9';
    g_autoptr(GBytes) damaged = g_bytes_new_take(data, size);
    g_autoptr(GError) error = NULL;
    g_assert_null(ipsa_embedded_preset(damaged, &error));
    g_assert_nonnull(strstr(error->message, "damaged"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/sizes-as-typed", test_sizes_as_typed);
    g_test_add_func("/export/exact-size-and-opaque", test_exact_size_and_opaque);
    g_test_add_func("/export/files-state-their-size", test_files_state_their_size);
    g_test_add_func("/export/pdf-has-an-old-version-and-no-date",
                    test_pdf_has_an_old_version_and_no_date);
    g_test_add_func("/export/svg-keeps-labels-as-text", test_svg_keeps_labels_as_text);
    g_test_add_func("/export/impossible-sizes-are-refused", test_impossible_sizes_are_refused);
    g_test_add_func("/export/spike-in-a-million-noisy-steps", test_spike_in_a_million_noisy_steps);
    g_test_add_func("/export/formats-agree", test_formats_agree);
    g_test_add_func("/export/picture-carries-its-preset", test_picture_carries_its_preset);
    g_test_add_func("/export/damaged-preset-is-refused", test_damaged_preset_is_refused);
    return g_test_run();
}
