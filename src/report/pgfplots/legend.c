#include "report/pgfplots/legend.h"

#include "base/number.h"
#include "report/latex.h"
#include "report/pgfplots/writer.h"

#include <math.h>

static void append_key(GString *tex, const IpsaLayer *layer, IpsaTheme theme)
{
    g_string_append(tex, "\\addlegendimage{");
    ipsa_pgfplots_append_pen(tex, layer->pen, theme, layer->kind != IPSA_LAYER_MARKS, TRUE);
    if (layer->kind == IPSA_LAYER_BARS)
        g_string_append(tex, layer->pen.hollow ? ", area legend, fill=white"
                                               : ", area legend, fill, fill opacity=0.8");
    else if (layer->kind == IPSA_LAYER_REGION || layer->kind == IPSA_LAYER_BAND ||
             layer->kind == IPSA_LAYER_SHADING)
        g_string_append(tex, ", area legend, fill, fill opacity=0.2");
    else if (layer->kind == IPSA_LAYER_RIBBON)
        g_string_append(tex, ", area legend, draw opacity=0, fill, fill opacity=0.2");
    else if (layer->kind == IPSA_LAYER_OUTLINE)
        g_string_append(tex, ", area legend, fill, fill opacity=0.1");
    else if (layer->kind == IPSA_LAYER_ARROWS)
        g_string_append(tex, ", -stealth");
    g_string_append(tex, "}\n\\addlegendentry{{");
    ipsa_latex_append(tex, &layer->label);
    g_string_append(tex, "}}\n");
}

void ipsa_pgfplots_append_keys(GString *tex, const IpsaFigure *figure, const GPtrArray *shared,
                               IpsaTheme theme)
{
    for (gboolean scenery = FALSE; scenery <= TRUE; scenery++) {
        for (guint i = 0; i < figure->layers->len; i++) {
            const IpsaLayer *layer = ipsa_figure_layer(figure, i);
            if ((layer->id < 0) == scenery && layer->label.text && !layer->hidden &&
                !ipsa_layer_is_among(layer, shared))
                append_key(tex, layer, theme);
        }
    }
}

static size_t legend_columns(const IpsaFrame *frame)
{
    size_t columns = 0;
    for (size_t i = 0; i < frame->entry_count; i++)
        columns += frame->entries[i].box.y == frame->entries[0].box.y;
    return MAX(columns, 1);
}

void ipsa_pgfplots_append_legend_place(GString *tex, const IpsaFrame *frame, double font_size)
{
    const IpsaBox area = frame->area, legend = frame->legend;
    double wrapped = 0;
    for (size_t i = 0; i < frame->entry_count; i++) {
        const IpsaBox entry = frame->entries[i].box;
        wrapped =
            entry.height > 2 * font_size ? fmax(wrapped, legend.width - 3.5 * font_size) : wrapped;
    }
    /* TeX's letters have other widths, so the legend is held by the sides nearest the axes. */
    const double before = legend.x - area.x, after = area.x + area.width - legend.x - legend.width;
    const double over = legend.y - area.y, under = area.y + area.height - legend.y - legend.height;
    const gboolean right = before >= area.width, above = over < -1 && !right;
    const gboolean west = right || before < after - 1, east = !right && after < before - 1;
    const gboolean south = above || under < over;
    const double x = above ? area.width / 2 : before + (west ? 0 : east ? 1 : 0.5) * legend.width;
    const double y = above ? area.height + 2 : under + (south ? 0 : legend.height);
    g_string_append_printf(
        tex,
        "  legend cell align=left, legend columns=%zu, legend style={column sep=2pt},\n"
        "  legend style={at={(%s,%s)}, anchor=%s%s, draw=%s, inner sep=1.5pt, row sep=-2pt},\n",
        legend_columns(frame), ipsa_number(x / area.width, 3).text,
        ipsa_number(y / area.height, 3).text, south ? "south" : "north",
        above  ? ""
        : west ? " west"
        : east ? " east"
               : "",
        above || right ? "none" : "black!22");
    if (wrapped > 0)
        g_string_append_printf(
            tex, "  legend columns=1, legend style={nodes={text width=%ldpt, text depth=}},\n",
            lround(wrapped));
}

/* It hangs from an axis of its own, which is not drawn. */
void ipsa_pgfplots_append_shared_legend(GString *tex, const IpsaSheet *sheet, IpsaTheme theme)
{
    const IpsaBox box = sheet->legend.legend;
    g_string_append_printf(
        tex,
        "\\begin{axis}[\n  at={(%sbp,0bp)}, anchor=north, hide axis, scale only axis, width=10bp, "
        "height=10bp,\n  xmin=0, xmax=1, ymin=0, ymax=1, legend cell align=left, legend "
        "columns=%zu,\n"
        "  legend style={at={(0.5,1)}, anchor=north, draw=none, inner sep=1.5pt, row sep=-2pt,\n"
        "    /tikz/every even column/.append style={column sep=6pt}},\n]\n",
        ipsa_number(box.x + box.width / 2, 6).text, legend_columns(&sheet->legend));
    for (guint i = 0; i < sheet->shared->len; i++)
        append_key(tex, sheet->shared->pdata[i], theme);
    g_string_append(tex, "\\end{axis}\n");
}
