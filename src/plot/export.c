#include "plot/export.h"

#include "base/error.h"
#include "base/number.h"
#include "plot/embed.h"
#include "plot/sheet.h"
#include "plot/svg.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#define POINTS_PER_INCH 72.0
#define MILLIMETRES_PER_INCH 25.4
#define SMALLEST_SIDE 32
#define LARGEST_SIDE 32767
#define MOST_PIXELS 2e8
#define LARGEST_INCHES 200

const char *const ipsa_unit_names[] = {"px", "mm", "in"};

static gboolean read_length(const char **text, double *length)
{
    /* Only digits reach strtod, which would take "0x600" as hexadecimal. */
    const char *start = *text + strspn(*text, " ");
    const size_t digits = strspn(start, "0123456789.");
    g_autofree char *number = g_strndup(start, digits);
    char *end;
    *length = g_ascii_strtod(number, &end);
    *text = start + digits + strspn(start + digits, " ");
    return digits > 0 && !*end && *length > 0 && isfinite(*length);
}

static gboolean skip(const char **text, const char *word)
{
    if (g_ascii_strncasecmp(*text, word, strlen(word)) != 0)
        return FALSE;
    *text += strlen(word);
    *text += strspn(*text, " ");
    return TRUE;
}

/* The unit at `text` and its multiple, or 0 if there is none. */
static double read_unit(const char **text, IpsaUnit *unit)
{
    for (size_t i = 0; i < G_N_ELEMENTS(ipsa_unit_names); i++) {
        if (skip(text, ipsa_unit_names[i])) {
            *unit = (IpsaUnit)i;
            return 1;
        }
    }
    if (!skip(text, "cm"))
        return 0;
    *unit = IPSA_UNIT_MILLIMETRE;
    return 10;
}

gboolean ipsa_size_parse(const char *text, IpsaSize *size, GError **error)
{
    IpsaSize read = {0};
    IpsaUnit first_unit = IPSA_UNIT_PIXEL;
    const char *at = text;
    gboolean good = read_length(&at, &read.width);
    const double first_multiple = read_unit(&at, &first_unit);
    good = good && (skip(&at, "x") || skip(&at, "×")) && read_length(&at, &read.height);
    const double multiple = read_unit(&at, &read.unit);
    if (!good || *at ||
        (first_multiple > 0 && (first_unit != read.unit || first_multiple != multiple)))
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "“%.40s” is not a size; write it as 800x600, 85x60mm or 3.5x2.5in", text);
    if (read.unit == IPSA_UNIT_PIXEL &&
        (read.width != floor(read.width) || read.height != floor(read.height)))
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "“%.40s” is not a whole number of pixels; add mm or in for a length",
                         text);
    *size = (IpsaSize){read.width * fmax(multiple, 1), read.height * fmax(multiple, 1), read.unit};
    return TRUE;
}

char *ipsa_size_format(IpsaSize size)
{
    return g_strconcat(ipsa_number(size.width, 9).text, "x", ipsa_number(size.height, 9).text,
                       ipsa_unit_names[size.unit], NULL);
}

static double per_inch(const IpsaPage *page, IpsaUnit unit)
{
    if (unit != IPSA_UNIT_PIXEL)
        return unit == IPSA_UNIT_INCH ? 1 : MILLIMETRES_PER_INCH;
    if (page->dpi > 0)
        return page->dpi;
    return page->size.unit == IPSA_UNIT_PIXEL ? 96 : 300;
}

IpsaSize ipsa_page_size_in(const IpsaPage *page, IpsaUnit unit)
{
    const double factor = per_inch(page, unit) / per_inch(page, page->size.unit);
    const IpsaSize size = {page->size.width * factor, page->size.height * factor, unit};
    return unit == IPSA_UNIT_PIXEL ? (IpsaSize){round(size.width), round(size.height), unit} : size;
}

/* 8 points in a journal's columns; on a larger panel, in proportion. */
static double suited_font_size(const IpsaPage *page, double width, double height, size_t count)
{
    const double side = sqrt(width * height / (double)count);
    const double size = page->size.unit == IPSA_UNIT_PIXEL ? side / 42 : fmin(side / 24, 9);
    return fmax(fmax(size, side / 48), page->size.unit == IPSA_UNIT_PIXEL ? 8.5 : 8);
}

static IpsaSize size_in_points(const IpsaPage *page)
{
    const IpsaSize inches = ipsa_page_size_in(page, IPSA_UNIT_INCH);
    return (IpsaSize){.width = inches.width * POINTS_PER_INCH,
                      .height = inches.height * POINTS_PER_INCH};
}

IpsaLook ipsa_page_look(const IpsaPage *page, size_t count)
{
    const IpsaSize size = size_in_points(page);
    const double font_size =
        page->font_size > 0 ? page->font_size
                            : floor(2 * suited_font_size(page, size.width, size.height, count)) / 2;
    /* Half a line's width, as a power of two so that coordinates are short to write. */
    const double detail =
        fmin(exp2(round(log2(16 / font_size))), 8000 / fmax(size.width, size.height));
    return (IpsaLook){.theme = page->theme,
                      .font_size = font_size,
                      .serif = page->serif,
                      .printed = TRUE,
                      .detail = detail};
}

static void paint_in_look(const IpsaPage *page, const IpsaFigure *const *figures, size_t count,
                          cairo_t *cr, double width, const IpsaLook *look)
{
    const IpsaSize size = size_in_points(page);
    cairo_save(cr);
    cairo_scale(cr, width / size.width, width / size.width);
    ipsa_sheet_free(ipsa_sheet_paint(figures, count, cr, size.width, size.height, look));
    cairo_restore(cr);
}

void ipsa_page_paint(const IpsaPage *page, const IpsaFigure *const *figures, size_t count,
                     cairo_t *cr, double width)
{
    const IpsaLook look = ipsa_page_look(page, count);
    paint_in_look(page, figures, count, cr, width, &look);
}

gboolean ipsa_page_check(const IpsaPage *page, gboolean raster, GError **error)
{
    const IpsaSize pixels = ipsa_page_size_in(page, IPSA_UNIT_PIXEL);
    const IpsaSize inches = ipsa_page_size_in(page, IPSA_UNIT_INCH);
    g_autofree char *size = ipsa_size_format(page->size);

    const double least = raster || page->size.unit == IPSA_UNIT_PIXEL
                             ? fmin(pixels.width, pixels.height)
                             : fmin(inches.width, inches.height) * 96;
    if (!(least >= SMALLEST_SIDE))
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "a figure of %s is too small: each side needs at least %d pixels", size,
                         SMALLEST_SIDE);
    if (raster && (fmax(pixels.width, pixels.height) > LARGEST_SIDE ||
                   pixels.width * pixels.height > MOST_PIXELS))
        return ipsa_fail(error, IPSA_ERROR_LIMIT,
                         "a PNG of %s × %s pixels is past the limit of 32,767 a side and 200 "
                         "million in all; lower the size or the resolution, or choose SVG or PDF",
                         ipsa_number(pixels.width, 9).text, ipsa_number(pixels.height, 9).text);
    if (!raster && fmax(inches.width, inches.height) > LARGEST_INCHES)
        return ipsa_fail(error, IPSA_ERROR_LIMIT,
                         "a page of %s is past the limit of %d inches a side", size,
                         LARGEST_INCHES);
    return TRUE;
}

static cairo_status_t collect(void *file, const unsigned char *data, unsigned int length)
{
    g_string_append_len(file, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *surface_new(IpsaPictureFormat format, IpsaSize size, GString *file)
{
    if (format == IPSA_PICTURE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)size.width, (int)size.height);
    if (format == IPSA_PICTURE_SVG)
        return cairo_svg_surface_create_for_stream(collect, file, size.width, size.height);
    cairo_surface_t *pdf =
        cairo_pdf_surface_create_for_stream(collect, file, size.width, size.height);
    /* Newer Cairos write 1.7, which pdflatex warns of. */
    cairo_pdf_surface_restrict_to_version(pdf, CAIRO_PDF_VERSION_1_5);
    cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATOR, "IPSA Studio " IPSA_VERSION);
    /* With no date, the same figure is the same file. */
    cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return pdf;
}

GBytes *ipsa_picture_render(const IpsaFigure *const *figures, size_t count, const IpsaPage *page,
                            IpsaPictureFormat format, const char *preset, GError **error)
{
    if (!ipsa_page_check(page, format == IPSA_PICTURE_PNG, error))
        return NULL;
    g_autoptr(GString) file = g_string_new(NULL);
    const IpsaSize size = format == IPSA_PICTURE_PNG ? ipsa_page_size_in(page, IPSA_UNIT_PIXEL)
                                                     : size_in_points(page);
    cairo_surface_t *surface = surface_new(format, size, file);
    cairo_t *cr = cairo_create(surface);
    /* Rounding to whole pixels can leave a sliver beyond the page. */
    const IpsaColour paper = ipsa_ink_colour(IPSA_PAPER_INK, page->theme);
    cairo_set_source_rgb(cr, paper.red, paper.green, paper.blue);
    cairo_paint(cr);
    g_autoptr(GString) labels = g_string_new(NULL);
    IpsaLook look = ipsa_page_look(page, count);
    look.svg_text = format == IPSA_PICTURE_SVG && page->svg_text ? labels : NULL;
    paint_in_look(page, figures, count, cr, size.width, &look);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (status == CAIRO_STATUS_SUCCESS && format == IPSA_PICTURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, collect, file);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_FILE, "the figure could not be drawn: %s",
                    cairo_status_to_string(status));
        return NULL;
    }
    if (format == IPSA_PICTURE_PNG)
        ipsa_png_add_resolution(file, per_inch(page, IPSA_UNIT_PIXEL));
    if (format == IPSA_PICTURE_SVG)
        ipsa_svg_finish(file, page->size.width, page->size.height, ipsa_unit_names[page->size.unit],
                        labels->str);
    if (preset && format != IPSA_PICTURE_PDF)
        ipsa_embed_preset(file, preset);
    return g_string_free_to_bytes(g_steal_pointer(&file));
}
