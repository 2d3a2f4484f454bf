#include "report/view-page.h"

#include <math.h>

/* In millimetres: a journal's columns, and the parts of a page of panels. */
enum {
    SINGLE_WIDTH = 85,
    DOUBLE_WIDTH = 175,
    LOWEST_ROW = 45,
    TALLEST_ROW = 62,
    LEGEND_HEIGHT = 6,
    IMAGE_WORDS = 8
};

/* The most images in a row of one column, and of two. */
enum { SINGLE_IMAGES = 3, DOUBLE_IMAGES = 5 };

#define PANEL_SHAPE 0.92 /* height over width, with the title and labels */

static IpsaSize column_size(IpsaPlot figure, int columns)
{
    if (figure >= IPSA_PLOT_BOTH)
        return (IpsaSize){columns == 1 ? SINGLE_WIDTH : DOUBLE_WIDTH, columns == 1 ? 130 : 72,
                          IPSA_UNIT_MILLIMETRE};
    return (IpsaSize){columns == 1 ? SINGLE_WIDTH : DOUBLE_WIDTH, columns == 1 ? 65 : 110,
                      IPSA_UNIT_MILLIMETRE};
}

/* How many the solution figure is likely to show; 0 if that is not the figure, or has none. */
static size_t count_images(const IpsaKeyReader *reader, const IpsaDocument *document,
                           const IpsaView *view)
{
    const IpsaSolutionStyle style = view->solution.style;
    if (view->figure != IPSA_PLOT_SOLUTION || !ipsa_key_text(reader, "image-rows") ||
        (style != IPSA_SOLUTION_AUTOMATIC && style != IPSA_SOLUTION_IMAGES))
        return 0;
    size_t count = ipsa_key_text(reader, "solution-given") ? 2 : 1;
    IPSA_FOR_SECTIONS (run, document, IPSA_SECTION_RUN) {
        count++;
    }
    return count;
}

/* For square images in whole rows. */
static double height_of_images(size_t count, int columns, double width)
{
    const double rows = ceil((double)count / (columns == 1 ? SINGLE_IMAGES : DOUBLE_IMAGES));
    const double side = fmin(width / ceil((double)count / rows), TALLEST_ROW);
    return round(rows * (side + IMAGE_WORDS) + LEGEND_HEIGHT);
}

void ipsa_view_read_page(const IpsaKeyReader *reader, const IpsaDocument *document, IpsaView *view)
{
    static const char *const widths[] = {"single", "double", NULL};
    IpsaPage *page = &view->page;
    const char *size = ipsa_key_text(reader, "size");
    const size_t images = count_images(reader, document, view);
    view->columns = size ? ipsa_word_position(widths, size) + 1 : 0;
    if (view->columns == 0 && !(size && ipsa_size_parse(size, &page->size, NULL))) {
        view->columns = view->figure >= IPSA_PLOT_BOTH || images > 2 ? 2 : 1;
        if (size)
            ipsa_key_refuse(
                reader, "size",
                "single, double, or a size such as 800x600 (in whole pixels), 85x60mm or "
                "3.5x2.5in");
    }
    view->sized = size != NULL;
    if (view->columns > 0)
        page->size = column_size(view->figure, view->columns);
    if (view->columns > 0 && images > 0)
        page->size.height = height_of_images(images, view->columns, page->size.width);
    page->dpi = ipsa_key_number(reader, "dpi", 10, 4800);
    page->font_size = ipsa_key_number(reader, "font-size", 3, 100);
    page->serif =
        ipsa_key_word(reader, "font", (const char *const[]){"sans", "serif", NULL}, 0) == 1;
    page->svg_text = ipsa_key_switch(reader, "svg-text", FALSE);
    page->theme = ipsa_key_word(reader, "style", ipsa_theme_names, IPSA_THEME_LIGHT);
}

IpsaPage ipsa_view_page(const IpsaView *view, size_t panels)
{
    IpsaPage page = view->page;
    if (view->figure != IPSA_PLOT_CURVES || view->columns == 0 || panels < 2)
        return page;
    const gboolean wide = view->columns == 2 || !view->sized;
    const double count = (double)panels;
    const double across = !wide ? (panels < 4 ? 1 : 2) : panels < 4 ? count : ceil(sqrt(count));
    page.size.width = wide ? DOUBLE_WIDTH : SINGLE_WIDTH;
    const double row = CLAMP(PANEL_SHAPE * page.size.width / across, LOWEST_ROW, TALLEST_ROW);
    page.size.height = round(LEGEND_HEIGHT + ceil(count / across) * row);
    return page;
}
