/* What Cairo's SVG lacks: text, a size in the user's unit, and names that are the same each time.
 */
#pragma once

#include <pango/pangocairo.h>

/* Appends a <text> element for `line`, at the origin of `cr` and in its colour. One unit of the
 * layout's pixels is `scale` of cr's. With a `rim`, it is the outline of that width. */
void ipsa_svg_append_text(GString *svg, cairo_t *cr, const PangoLayoutLine *line, double scale,
                          gboolean serif, double rim);

/* Completes a file that Cairo has written. The elements `on_top` go over its drawing. */
void ipsa_svg_finish(GString *svg, double width, double height, const char *unit,
                     const char *on_top);
