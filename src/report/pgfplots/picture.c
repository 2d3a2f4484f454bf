#include "report/pgfplots/picture.h"

#include "report/latex.h"
#include "report/pgfplots/axes.h"
#include "report/pgfplots/images.h"
#include "report/pgfplots/layers.h"
#include "report/pgfplots/legend.h"

#include <math.h>

#define FONT_SIZE 8

/* TeX's letters are wider than the painter's, so its layout is made for larger ones. */
#define WIDER_LETTERS 1.1

/* TikZ has no filled star. */
static const char pentagram[] =
    "\\pgfdeclareplotmark{pentagram}{\\pgfpathmoveto{\\pgfpointpolar{90}{1.2\\pgfplotmarksize}}%\n"
    "  \\foreach\\a in {0,72,...,288}{%\n"
    "    \\pgfpathlineto{\\pgfpointpolar{126+\\a}{0.5\\pgfplotmarksize}}%\n"
    "    \\pgfpathlineto{\\pgfpointpolar{162+\\a}{1.2\\pgfplotmarksize}}}%\n"
    "  \\pgfpathclose\\pgfusepathqfillstroke}\n";

typedef struct {
    IpsaSheet *printed; /* as in a PDF: it gives the limits and ticks */
    IpsaSheet *roomy;   /* with the same limits, and room for TeX's letters */
    double font_size;
    IpsaTheme theme;
} Layout;

static IpsaSheet *lay_out(const IpsaFigure *const *figures, size_t count, const IpsaPage *page,
                          const IpsaLook *look)
{
    const IpsaSize inches = ipsa_page_size_in(page, IPSA_UNIT_INCH);
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(nowhere);
    IpsaSheet *sheet =
        ipsa_sheet_paint(figures, count, cr, 72 * inches.width, 72 * inches.height, look);
    cairo_destroy(cr);
    cairo_surface_destroy(nowhere);
    return sheet;
}

static Layout layout_of(const IpsaFigure *const *figures, size_t count, const IpsaPage *page)
{
    IpsaLook look = ipsa_page_look(page, count);
    Layout layout = {.printed = lay_out(figures, count, page, &look)};
    layout.font_size = page->font_size > 0 ? page->font_size : FONT_SIZE;
    /* A document's paper is white, whatever the style. */
    layout.theme = page->theme == IPSA_THEME_DARK ? IPSA_THEME_LIGHT : page->theme;

    g_autofree IpsaFigure *copies = g_new(IpsaFigure, count);
    g_autofree const IpsaFigure **pinned = g_new(const IpsaFigure *, count);
    for (size_t i = 0; i < count; i++) {
        copies[i] = *figures[i];
        if (copies[i].equal_scales && !ipsa_figure_is_of_images(figures[i])) {
            copies[i].limits = ipsa_frame_limits(&layout.printed->panels[i].frame);
            copies[i].equal_scales = FALSE;
        }
        pinned[i] = &copies[i];
    }
    look.font_size = WIDER_LETTERS * layout.font_size;
    look.one_legend = TRUE;
    layout.roomy = lay_out(pinned, count, page, &look);
    /* Small panels have room only for smaller letters, which TeX has in whole points. */
    if (layout.roomy->font_size < look.font_size)
        layout.font_size = fmax(floor(layout.roomy->font_size / WIDER_LETTERS), 1);
    return layout;
}

static void append_node(GString *tex, const char *options, IpsaPoint at, const IpsaLabel *label)
{
    if (!label->text)
        return;
    g_string_append_printf(tex, "\\node[inner sep=0pt, %s] at (%sbp,%sbp) {", options,
                           ipsa_number(round(at.x), 6).text, ipsa_number(-round(at.y), 6).text);
    ipsa_latex_append(tex, label);
    g_string_append(tex, "};\n");
}

/* The largest box of that `shape` at the top of `room`. */
static IpsaBox shaped_like(IpsaBox room, IpsaBox shape)
{
    const double scale = fmin(room.width / shape.width, room.height / shape.height);
    return (IpsaBox){room.x + (room.width - scale * shape.width) / 2, room.y, scale * shape.width,
                     scale * shape.height};
}

static void append_plot(GString *tex, const IpsaFigure *figure, const Layout *layout, size_t index)
{
    const IpsaSheetPanel *printed = &layout->printed->panels[index];
    const IpsaFrame *frame = &layout->roomy->panels[index].frame;
    const IpsaBox area =
        figure->equal_scales ? shaped_like(frame->area, printed->frame.area) : frame->area;
    g_string_append_printf(
        tex,
        "\\begin{axis}[\n  at={(%sbp,%sbp)}, anchor=north west, scale only axis, width=%sbp, "
        "height=%sbp,\n"
        "  ticks as painted, tick pos=left, grid=major, grid style={black!10}, "
        "unbounded coords=jump,\n",
        ipsa_number(area.x, 6).text, ipsa_number(-area.y, 6).text, ipsa_number(area.width, 6).text,
        ipsa_number(area.height, 6).text);
    ipsa_pgfplots_append_axis(tex, 'x', &figure->x, &frame->x, &printed->ticks.x);
    ipsa_pgfplots_fit_labels(tex, &frame->x, &printed->ticks.x,
                             layout->font_size * frame->area.width / area.width);
    ipsa_pgfplots_append_axis(tex, 'y', &figure->y, &frame->y, &printed->ticks.y);
    if (frame->entry_count > 0)
        ipsa_pgfplots_append_legend_place(tex, frame, layout->font_size);
    for (guint i = 0; i < figure->layers->len; i++)
        if (ipsa_figure_layer(figure, i)->kind == IPSA_LAYER_HEAT)
            ipsa_pgfplots_append_colour_bar(tex, &figure->colour,
                                            &ipsa_figure_layer(figure, i)->grid,
                                            &printed->ticks.colour, layout->theme);
    g_string_append(tex, "]\n");
    if (frame->entry_count > 0)
        ipsa_pgfplots_append_keys(tex, figure, layout->roomy->shared, layout->theme);
    for (guint i = 0; i < figure->layers->len; i++)
        if (!ipsa_figure_layer(figure, i)->hidden)
            ipsa_pgfplots_append_layer(tex, figure, ipsa_figure_layer(figure, i), frame,
                                       layout->theme);
    ipsa_pgfplots_append_captions(tex, figure, frame, layout->theme);
    g_string_append(tex, "\\end{axis}\n");
}

static void append_words(GString *tex, const IpsaFigure *figure, IpsaSheetPanel *panel)
{
    const IpsaBox part = panel->part;
    const double middle = panel->frame.area.x + panel->frame.area.width / 2;
    append_node(tex, "anchor=north", (IpsaPoint){middle, part.y + 3}, &figure->title);
    g_autofree char *wrapped = g_strdup_printf(
        "anchor=south, scale=0.8, align=flush center, text width=%ldbp", lround(part.width / 0.85));
    append_node(tex, wrapped, (IpsaPoint){part.x + part.width / 2, part.y + part.height - 3},
                &figure->note);
    append_node(tex, "anchor=north west", (IpsaPoint){part.x, part.y + 3},
                &(IpsaLabel){*panel->tag ? panel->tag : NULL, FALSE});
}

char *ipsa_pgfplots(const IpsaFigure *const *figures, size_t count, const IpsaPage *page)
{
    const Layout layout = layout_of(figures, count, page);
    GString *tex = g_string_new("% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16}.\n");
    g_string_append_printf(tex, "\\begin{tikzpicture}[font=\\fontsize{%s}{%s}\\selectfont]\n",
                           ipsa_number(layout.font_size, 4).text,
                           ipsa_number(1.2 * layout.font_size, 4).text);
    g_string_append(tex, pentagram);
    ipsa_pgfplots_define_tick_style(tex, layout.font_size);
    if (layout.roomy->shared->len > 0)
        ipsa_pgfplots_append_shared_legend(tex, layout.roomy, layout.theme);
    for (size_t i = 0; i < count; i++) {
        IpsaSheetPanel *panel = &layout.roomy->panels[i];
        if (ipsa_figure_is_of_images(figures[i]))
            ipsa_pgfplots_append_images(tex, figures[i], &panel->frame);
        else
            append_plot(tex, figures[i], &layout, i);
        append_words(tex, figures[i], panel);
    }
    ipsa_sheet_free(layout.printed);
    ipsa_sheet_free(layout.roomy);
    return g_string_free(g_string_append(tex, "\\end{tikzpicture}\n"), FALSE);
}
