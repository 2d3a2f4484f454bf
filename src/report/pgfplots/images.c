#include "report/pgfplots/images.h"

#include "base/number.h"
#include "plot/image.h"
#include "plot/mosaic.h"
#include "report/latex.h"

#include <math.h>

/* Of all the images together: each takes two tokens of TeX's memory, several times over. */
#define MOST_PIXELS 300000.0

enum { LINE_PIXELS = 48 };

static IpsaNumberText length_of(double points)
{
    return ipsa_number(round(100 * points) / 100, 8);
}

/* As an inline image of the PDF page. */
static void append_pixels(GString *tex, const IpsaImage *image, IpsaCrop crop, size_t shrink,
                          IpsaBox box)
{
    const size_t width = MAX(crop.columns / shrink, 1), height = MAX(crop.rows / shrink, 1);
    g_autofree guint8 *greys = ipsa_image_resample(image, crop, width, height);
    g_string_append_printf(tex,
                           "\\csname pgfsys@invoke\\endcsname{q %s 0 0 %s %s %s cm\n"
                           "BI /W %zu /H %zu /BPC 8 /CS /G /F /AHx ID",
                           length_of(box.width).text, length_of(box.height).text,
                           length_of(box.x).text, length_of(-box.y - box.height).text, width,
                           height);
    for (size_t i = 0; i < width * height; i++)
        g_string_append_printf(tex, i % LINE_PIXELS == 0 ? "\n%02x" : "%02x", greys[i]);
    g_string_append(tex, "> EI Q}\n");
}

static void append_words(GString *tex, const IpsaLabel *label, const char *side, IpsaBox box,
                         double y)
{
    if (!label->text)
        return;
    g_string_append_printf(
        tex, "\\node[%s, inner sep=2pt, text height=1.6ex, text depth=0.4ex] at (%sbp,%sbp) {",
        side, length_of(box.x + box.width / 2).text, length_of(-y).text);
    ipsa_latex_append(tex, label);
    g_string_append(tex, "};\n");
}

void ipsa_pgfplots_append_images(GString *tex, const IpsaFigure *figure, const IpsaFrame *frame)
{
    const IpsaCrop crop = ipsa_image_crop(&ipsa_figure_layer(figure, 0)->image, figure->limits);
    const double pixels = (double)(crop.columns * crop.rows * figure->layers->len);
    const size_t shrink = (size_t)ceil(sqrt(pixels / MOST_PIXELS));
    g_string_append(tex, "% The images need an engine that writes PDF.\n");
    if (shrink > 1)
        g_string_append_printf(
            tex, "%% To fit TeX's memory, each pixel is the mean of %zu by %zu.\n", shrink, shrink);
    for (guint i = 0, position = 0; i < figure->layers->len; i++) {
        const IpsaLayer *layer = ipsa_figure_layer(figure, i);
        if (layer->hidden)
            continue;
        const IpsaBox box = ipsa_mosaic_tile(frame, position++);
        if (layer->image.greys)
            append_pixels(tex, &layer->image, crop, shrink, box);
        g_string_append_printf(
            tex, "\\draw[black!50, line width=0.3pt] (%sbp,%sbp) rectangle +(%sbp,%sbp);\n",
            length_of(box.x).text, length_of(-box.y).text, length_of(box.width).text,
            length_of(-box.height).text);
        append_words(tex, &layer->label, "above", box, box.y);
        append_words(tex, &layer->caption, "below", box, box.y + box.height);
    }
}
