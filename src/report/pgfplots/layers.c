#include "report/pgfplots/layers.h"

#include "base/number.h"
#include "plot/polyline.h"
#include "plot/uprights.h"
#include "report/latex.h"
#include "report/pgfplots/grids.h"

enum { MOST_PATH_POINTS = 1500, MOST_MARKS = 40, CURVE_MARKS = 6 };
enum { UPRIGHT_COLUMNS = 300, STEM_HEAD = 3 };

/* Markers on the points in the plot that lie `spacing` from the one before. */
static void append_marks(const IpsaLayerWriter *writer, IpsaPen pen, const GArray *pixels,
                         double spacing, guint most)
{
    g_autoptr(GArray) marks = ipsa_polyline_new();
    IpsaPoint last = {INFINITY, INFINITY};
    for (guint i = 0; i < pixels->len && marks->len < most; i++) {
        const IpsaPoint point = g_array_index(pixels, IpsaPoint, i);
        if (ipsa_box_contains(writer->frame->area, point) &&
            hypot(point.x - last.x, point.y - last.y) >= spacing) {
            g_array_append_val(marks, point);
            last = point;
        }
    }
    ipsa_pgfplots_append_plot(writer, pen, marks, FALSE, "");
}

static void append_line(const IpsaLayerWriter *writer, const GArray *pixels)
{
    g_autoptr(GArray) line = ipsa_polyline_clip(pixels, writer->frame->area);
    for (int coarseness = 0; coarseness < 7 && line->len > (coarseness ? MOST_PATH_POINTS : 200);
         coarseness++)
        ipsa_polyline_simplify(line, 0.02 * (1 << coarseness));
    ipsa_pgfplots_append_plot(writer, writer->layer->pen, line, TRUE, "");
}

static void append_curve(const IpsaLayerWriter *writer)
{
    const IpsaLayer *layer = writer->layer;
    const IpsaFrame *frame = writer->frame;
    const IpsaPoint *points = ipsa_layer_points(layer);
    g_autoptr(GArray) pixels =
        ipsa_polyline_by_columns(frame, points, layer->points->len, frame->area.width / 300);
    append_line(writer, pixels);
    /* Each run's spacing is its own, so that the markers of equal curves do not pile up. */
    const double spacing = frame->area.width / (CURVE_MARKS - 0.37 * (MAX(layer->id, 0) % 7));
    append_marks(writer, layer->pen, pixels, pixels->len > 25 ? spacing : 0, MOST_MARKS);

    g_array_set_size(pixels, 0);
    for (guint i = 0; frame->y.log && i < layer->points->len; i++) {
        const IpsaPoint foot = {ipsa_scale_to_pixel(&frame->x, points[i].x), frame->y.start - 3};
        if (points[i].y <= 0)
            g_array_append_val(pixels, foot);
    }
    append_marks(writer, (IpsaPen){layer->pen.ink, IPSA_DASH_NONE, IPSA_MARKER_WEDGE, TRUE, 1},
                 pixels, 20, MOST_MARKS);
}

static void append_region(const IpsaLayerWriter *writer, const GArray *corners)
{
    const IpsaBox area = writer->frame->area;
    g_autoptr(GArray) clipped = ipsa_polygon_clip(
        corners, (IpsaBox){area.x - 2, area.y - 2, area.width + 4, area.height + 4});
    if (clipped->len == 0)
        return;
    const IpsaPoint first = g_array_index(clipped, IpsaPoint, 0);
    g_array_append_val(clipped, first);
    ipsa_pgfplots_append_plot(writer, writer->layer->pen, clipped, TRUE,
                              writer->layer->pen.dash == IPSA_DASH_NONE
                                  ? ", draw=none, fill, fill opacity=0.13"
                                  : ", fill, fill opacity=0.13");
}

static void append_ribbon(const IpsaLayerWriter *writer)
{
    const IpsaLayer *layer = writer->layer;
    g_autoptr(GArray) outline =
        ipsa_ribbon_outline(writer->frame, ipsa_layer_points(layer), layer->points->len);
    g_autoptr(GArray) clipped = ipsa_polygon_clip(outline, writer->frame->area);
    ipsa_polyline_simplify(clipped, 0.05);
    g_autofree char *fill = g_strconcat(
        ", draw=none, fill, fill opacity=", ipsa_number(ipsa_ribbon_opacity(writer->theme), 2).text,
        NULL);
    ipsa_pgfplots_append_plot(writer, (IpsaPen){.ink = layer->pen.ink, .dash = IPSA_DASH_NONE},
                              clipped, TRUE, fill);
}

static void append_uprights(const IpsaLayerWriter *writer)
{
    const IpsaLayer *layer = writer->layer;
    const IpsaFrame *frame = writer->frame;
    const double column = frame->area.width / UPRIGHT_COLUMNS;
    g_autoptr(GArray) outline = ipsa_uprights_outline(frame, layer, column);
    const gboolean bars = ipsa_uprights_are_bars(frame, layer, column);
    const IpsaPen pen = ipsa_upright_pen(layer);
    if (pen.dash != IPSA_DASH_NONE)
        ipsa_pgfplots_append_plot(writer, pen, outline, TRUE,
                                  !bars        ? ""
                                  : pen.hollow ? ", fill=white"
                                               : ", fill, fill opacity=0.8");
    g_autoptr(GArray) heads = ipsa_stem_heads(frame, layer, STEM_HEAD);
    append_marks(writer, layer->pen, heads, 0, G_MAXUINT);
}

static void append_arrows(const IpsaLayerWriter *writer, const GArray *ends)
{
    for (guint i = 0; i + 1 < ends->len; i += 2) {
        const IpsaPoint *pair = &g_array_index(ends, IpsaPoint, i);
        if (!ipsa_box_contains(writer->frame->area, pair[0]) ||
            !ipsa_box_contains(writer->frame->area, pair[1]))
            continue;
        g_string_append(writer->tex, "\\draw[-stealth, ");
        ipsa_pgfplots_append_pen(writer->tex, writer->layer->pen, writer->theme, TRUE, FALSE);
        ipsa_pgfplots_append_between(writer, pair[0], " -- ", pair[1]);
    }
}

static void append_band(const IpsaLayerWriter *writer, double top)
{
    const IpsaBox area = writer->frame->area;
    const double right = area.x + area.width, foot = area.y + area.height;
    const IpsaPoint corners[] = {{area.x, top}, {right, top}, {right, foot}, {area.x, foot}};
    if (!(top < foot))
        return;
    g_autoptr(GArray) band = g_array_append_vals(ipsa_polyline_new(), corners, 4);
    append_region(writer, band);
}

void ipsa_pgfplots_append_layer(GString *tex, const IpsaFigure *figure, const IpsaLayer *layer,
                                const IpsaFrame *frame, IpsaTheme theme)
{
    const IpsaLayerWriter writer = {tex, frame, layer, theme};
    g_autoptr(GArray) pixels =
        ipsa_polyline_map(frame, ipsa_layer_points(layer), layer->points->len);

    switch (layer->kind) {
    case IPSA_LAYER_CURVE:
        append_curve(&writer);
        break;
    case IPSA_LAYER_GUIDE:
        append_line(&writer, pixels);
        break;
    case IPSA_LAYER_PATH:
        append_line(&writer, pixels);
        append_marks(&writer, layer->pen, pixels, 5, MOST_MARKS);
        break;
    case IPSA_LAYER_MARKS:
        append_marks(&writer, layer->pen, pixels, 0, G_MAXUINT);
        break;
    case IPSA_LAYER_REGION:
        append_region(&writer, pixels);
        break;
    case IPSA_LAYER_BAND:
        append_band(&writer, g_array_index(pixels, IpsaPoint, 0).y);
        break;
    case IPSA_LAYER_RIBBON:
        append_ribbon(&writer);
        break;
    case IPSA_LAYER_ARROWS:
        append_arrows(&writer, pixels);
        break;
    case IPSA_LAYER_OUTLINE:
    case IPSA_LAYER_SHADING:
    case IPSA_LAYER_HEAT:
        if (layer->kind != IPSA_LAYER_OUTLINE || !figure->colour.label.text)
            ipsa_pgfplots_append_grid(&writer, figure->colour.log);
        if (layer->kind == IPSA_LAYER_OUTLINE)
            ipsa_pgfplots_append_outline(&writer);
        break;
    case IPSA_LAYER_STEMS:
    case IPSA_LAYER_BARS:
        append_uprights(&writer);
        break;
    case IPSA_LAYER_CURSOR:
    case IPSA_LAYER_IMAGE:
        break;
    }
}

void ipsa_pgfplots_append_captions(GString *tex, const IpsaFigure *figure, const IpsaFrame *frame,
                                   IpsaTheme theme)
{
    for (size_t i = 0; i < frame->caption_count; i++) {
        const IpsaLayerWriter writer = {tex, frame,
                                        ipsa_figure_layer(figure, frame->captions[i].layer), theme};
        const IpsaBox box = frame->captions[i].box;
        g_string_append(tex,
                        writer.layer->kind == IPSA_LAYER_BAND ? "\\node[scale=0.85, " : "\\node[");
        ipsa_pgfplots_append_colour(tex, ipsa_ink_colour(writer.layer->pen.ink, theme));
        g_string_append(tex, "] at ");
        ipsa_pgfplots_append_point(
            &writer, (IpsaPoint){box.x + box.width / 2, box.y + box.height / 2}, "axis cs:");
        g_string_append(tex, " {");
        ipsa_latex_append(tex, &writer.layer->caption);
        g_string_append(tex, "};\n");
    }
}
