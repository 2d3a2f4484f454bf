#include "report/pgfplots/axes.h"

#include "plot/range.h"
#include "report/latex.h"

/* Five digits place a point to a fraction of a line's width on an axis that spans this much of its
 * greatest value, or this much in natural logarithms. */
#define NARROWEST_LINEAR 0.1
#define NARROWEST_LOG 1.0

/* In points: pgfplots measures a logarithmic axis from where 1 would be, which TeX must reach. */
#define FARTHEST_ONE 8000

/* pgfplots rescales a linear axis by a power of ten, which it fails to do far beyond this. */
#define LARGEST_LINEAR 1e100

/* Beyond this, the margin around a plot may hold values that are no double. */
#define LARGEST_LOG 1e250

#define PER_CENT 100

/* In ems, of Computer Modern at 8 points. A script has so much of the full width. */
#define DIGIT_WIDTH 0.53
#define POINT_WIDTH 0.3
#define SIGN_WIDTH 0.83
#define SCRIPT_WIDTH 0.87
#define LABEL_GAP 0.3

enum { DIGITS = 9, COLOUR_STOPS = 8 };

static gboolean suits_tex(const IpsaScale *scale)
{
    const double low = scale->range.low, high = scale->range.high;
    if (scale->log) {
        const double span = log(high) - log(low), farthest = fmax(-log(low), log(high));
        return farthest < log(LARGEST_LOG) && span >= NARROWEST_LOG &&
               (farthest + 1) * fabs(scale->end - scale->start) / span < FARTHEST_ONE;
    }
    const double size = fmax(fabs(low), fabs(high));
    return size > 1 / LARGEST_LINEAR && size < LARGEST_LINEAR &&
           high - low >= NARROWEST_LINEAR * size;
}

static IpsaNumberText per_cent_at(const IpsaScale *scale, double pixel)
{
    const double fraction = (pixel - scale->start) / (scale->end - scale->start);
    /* Adding 0 takes the sign from −0. */
    return ipsa_number(round(1e6 * fraction) / 1e6 * PER_CENT + 0.0, DIGITS);
}

IpsaNumberText ipsa_pgfplots_coordinate(const IpsaScale *scale, double pixel)
{
    return suits_tex(scale) ? ipsa_number(ipsa_scale_to_value(scale, pixel), DIGITS)
                            : per_cent_at(scale, pixel);
}

/* `rescaled` is NULL for an axis that has its true values. */
static void append_place(GString *tex, size_t index, double value, const IpsaScale *rescaled)
{
    const IpsaNumberText place = rescaled
                                     ? per_cent_at(rescaled, ipsa_scale_to_pixel(rescaled, value))
                                     : ipsa_number(value, DIGITS);
    g_string_append_printf(tex, "%s%s", index > 0 ? "," : "", place.text);
}

static void append_ticks(GString *tex, char name, const IpsaTicks *ticks, const IpsaScale *rescaled)
{
    g_string_append_printf(tex, "  %ctick={", name);
    for (size_t i = 0; i < ticks->count; i++)
        append_place(tex, i, ticks->major[i].value, rescaled);
    g_string_append_printf(tex, "},\n  %cticklabels={", name);
    for (size_t i = 0; i < ticks->count; i++) {
        IpsaTick tick = ticks->major[i];
        const IpsaLabel label = ipsa_tick_label(&tick);
        g_string_append(tex, i > 0 ? ",{" : "{");
        if (!tick.crowded_out)
            ipsa_latex_append(tex, &label);
        g_string_append_c(tex, '}');
    }
    g_string_append_printf(tex, "},\n  minor %ctick={", name);
    for (size_t i = 0; i < ticks->minor_count; i++)
        append_place(tex, i, ticks->minor[i], rescaled);
    g_string_append(tex, "},\n");
}

static void append_title(GString *tex, char name, const IpsaAxis *axis, const char *origin)
{
    g_string_append_printf(tex, "  %clabel={", name);
    ipsa_latex_append(tex, &axis->label);
    if (*origin) {
        g_autofree char *remark = ipsa_origin_remark(axis, origin);
        ipsa_latex_append(tex, &(IpsaLabel){remark, TRUE});
    }
    g_string_append(tex, "},\n");
}

/* A name wraps in the room between two ticks. */
static void append_name_style(GString *tex, const IpsaScale *scale, const IpsaTicks *ticks)
{
    g_string_append(tex, "  xmajorgrids=false,\n");
    if (ticks->count > 1)
        g_string_append_printf(
            tex, "  xticklabel style={align=flush center, inner xsep=0pt, text width=%ldbp},\n",
            lround(0.9 * (ipsa_scale_to_pixel(scale, ticks->major[1].value) -
                          ipsa_scale_to_pixel(scale, ticks->major[0].value))));
}

/* Of a number's label in Computer Modern, in ems. */
static double width_in_tex(const char *label)
{
    double width = 0, size = 1;
    for (const char *at = label; *at; at = g_utf8_next_char(at)) {
        if (*at == '^')
            size = SCRIPT_WIDTH;
        else if (*at != '{' && *at != '}')
            width += size * (*at == '.'             ? POINT_WIDTH
                             : g_ascii_isdigit(*at) ? DIGIT_WIDTH
                                                    : SIGN_WIDTH);
    }
    return width;
}

void ipsa_pgfplots_fit_labels(GString *tex, const IpsaScale *scale, const IpsaTicks *ticks,
                              double em)
{
    double factor = 1;
    const IpsaTick *before = NULL;
    for (const IpsaTick *tick = ticks->major; tick < ticks->major + ticks->count; tick++) {
        if (tick->name || tick->crowded_out)
            continue;
        if (before) {
            const double room =
                ipsa_scale_to_pixel(scale, tick->value) - ipsa_scale_to_pixel(scale, before->value);
            const double widths = width_in_tex(before->label) + width_in_tex(tick->label);
            factor = fmin(factor, room / (em * (widths / 2 + LABEL_GAP)));
        }
        before = tick;
    }
    if (factor < 1)
        g_string_append_printf(tex, "  xticklabel style={scale=%s},\n",
                               ipsa_number(factor, 2).text);
}

void ipsa_pgfplots_define_tick_style(GString *tex, double font_size)
{
    /* The labels are as small and tight as the painter's, since they have only as much room. */
    g_string_append_printf(
        tex,
        "\\pgfplotsset{ticks as painted/.style={tick align=outside, scaled ticks=false,\n"
        "  major tick length=%spt, minor tick length=%spt, label style={inner sep=%spt},\n"
        "  tick label style={scale=0.92, inner sep=%spt, execute at begin "
        "node={\\medmuskip=0mu}}}}\n",
        ipsa_number(0.36 * font_size, 2).text, ipsa_number(0.2 * font_size, 2).text,
        ipsa_number(0.2 * font_size, 2).text, ipsa_number(0.28 * font_size, 2).text);
}

void ipsa_pgfplots_append_axis(GString *tex, char name, const IpsaAxis *axis,
                               const IpsaScale *scale, const IpsaTicks *ticks)
{
    const gboolean true_values = suits_tex(scale);
    const IpsaInterval range = true_values ? scale->range : (IpsaInterval){0, PER_CENT};
    if (!true_values)
        g_string_append_printf(tex, "  %% %c is in per cent of the %s axis from %s to %s.\n", name,
                               scale->log ? "logarithmic" : "linear",
                               ipsa_number_exact(scale->range.low).text,
                               ipsa_number_exact(scale->range.high).text);
    g_string_append_printf(tex, "  %cmode=%s, %cmin=%s, %cmax=%s,\n", name,
                           true_values && scale->log ? "log" : "normal", name,
                           ipsa_number(range.low, DIGITS).text, name,
                           ipsa_number(range.high, DIGITS).text);
    append_title(tex, name, axis, ticks->origin);
    if (*ticks->origin)
        g_string_append_printf(tex, "  %clabel style={align=flush center, text width=%ldbp},\n",
                               name, lround(fabs(scale->end - scale->start)));
    if (axis->names)
        append_name_style(tex, scale, ticks);
    append_ticks(tex, name, ticks, true_values ? NULL : scale);
}

void ipsa_pgfplots_append_colour_bar(GString *tex, const IpsaAxis *axis, const IpsaGrid *heat,
                                     const IpsaTicks *ticks, IpsaTheme theme)
{
    g_string_append(tex, "  colormap={heat}{");
    for (int i = 0; i <= COLOUR_STOPS; i++) {
        const IpsaColour colour = ipsa_heat_colour((double)i / COLOUR_STOPS, theme);
        g_string_append_printf(tex, "rgb255=(%ld,%ld,%ld) ", lround(255 * colour.red),
                               lround(255 * colour.green), lround(255 * colour.blue));
    }
    g_string_append(
        tex, "},\n  colorbar, colorbar/width=7pt, point meta min=0, point meta max=100,\n"
             "  axis on top, grid=none, colorbar style={ticks as painted, ytick pos=right,\n");
    append_title(tex, 'y', axis, ticks->origin);
    append_ticks(tex, 'y', ticks, &(IpsaScale){ipsa_grid_range(heat, axis->log), axis->log, 0, 1});
    g_string_append(tex, "  },\n");
}
