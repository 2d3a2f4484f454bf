#include "report/pgfplots/writer.h"

#include "report/pgfplots/axes.h"

#include <math.h>

void ipsa_pgfplots_append_colour(GString *tex, IpsaColour colour)
{
    g_string_append_printf(tex, "color={rgb,255:red,%ld;green,%ld;blue,%ld}",
                           lround(255 * colour.red), lround(255 * colour.green),
                           lround(255 * colour.blue));
}

void ipsa_pgfplots_append_pen(GString *tex, IpsaPen pen, IpsaTheme theme, gboolean line,
                              gboolean marks)
{
    static const char *const dashes[] = {"solid",
                                         "densely dashed",
                                         "densely dashdotted",
                                         "densely dotted",
                                         "dash pattern=on 8pt off 2pt",
                                         "densely dashdotdotted"};
    static const char *const markers[] = {"none",      "*", "square*", "triangle*", "diamond*",
                                          "triangle*", "+", "x",       "pentagram"};
    const double weight = pen.weight > 0 ? pen.weight : 1;
    ipsa_pgfplots_append_colour(tex, ipsa_ink_colour(pen.ink, theme));
    g_string_append_printf(tex, ", line width=%spt, line join=round, %s",
                           ipsa_number(0.9 * weight, 3).text,
                           line && pen.dash != IPSA_DASH_NONE ? dashes[pen.dash] : "only marks");
    if (marks && pen.marker != IPSA_MARKER_NONE)
        g_string_append_printf(
            tex, ", mark=%s, mark size=%spt, mark options={solid, line width=0.6pt%s%s}",
            markers[pen.marker],
            ipsa_number((pen.marker > IPSA_MARKER_SQUARE ? 2.1 : 1.5) * weight, 3).text,
            pen.hollow ? ", fill=white" : "",
            pen.marker == IPSA_MARKER_WEDGE ? ", rotate=180" : "");
    else
        g_string_append(tex, ", mark=none");
}

void ipsa_pgfplots_append_point(const IpsaLayerWriter *writer, IpsaPoint pixel, const char *system)
{
    g_string_append_printf(writer->tex, "(%s%s,%s)", system,
                           ipsa_pgfplots_coordinate(&writer->frame->x, pixel.x).text,
                           ipsa_pgfplots_coordinate(&writer->frame->y, pixel.y).text);
}

void ipsa_pgfplots_append_plot(const IpsaLayerWriter *writer, IpsaPen pen, const GArray *pixels,
                               gboolean line, const char *more)
{
    if (pixels->len == 0 ||
        (line ? pen.dash == IPSA_DASH_NONE && !*more : pen.marker == IPSA_MARKER_NONE))
        return;
    g_string_append(writer->tex, "\\addplot[forget plot, ");
    if (pen.dash == IPSA_DASH_NONE && line)
        ipsa_pgfplots_append_colour(writer->tex, ipsa_ink_colour(pen.ink, writer->theme));
    else
        ipsa_pgfplots_append_pen(writer->tex, pen, writer->theme, line, !line);
    g_string_append_printf(writer->tex, "%s] coordinates {", more);
    for (guint i = 0; i < pixels->len; i++) {
        g_string_append(writer->tex, i % 3 == 0 ? "\n  " : " ");
        ipsa_pgfplots_append_point(writer, g_array_index(pixels, IpsaPoint, i), "");
    }
    g_string_append(writer->tex, "\n};\n");
}

void ipsa_pgfplots_append_between(const IpsaLayerWriter *writer, IpsaPoint from, const char *link,
                                  IpsaPoint to)
{
    g_string_append(writer->tex, "] ");
    ipsa_pgfplots_append_point(writer, from, "axis cs:");
    g_string_append(writer->tex, link);
    ipsa_pgfplots_append_point(writer, to, "axis cs:");
    g_string_append(writer->tex, ";\n");
}
