#include "plot/svg.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

/* Each list has fonts of the same widths, and then a last resort. */
#define SANS "'Liberation Sans', Arial, Helvetica, sans-serif"
#define SERIF "'Liberation Serif', 'Times New Roman', Times, serif"

static void append_number(GString *svg, const char *attribute, double value)
{
    g_string_append_printf(svg, " %s=\"%s\"", attribute, ipsa_number(value, 6).text);
}

static void append_place(GString *svg, cairo_t *cr)
{
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    append_number(svg, "x", matrix.x0);
    append_number(svg, "y", matrix.y0);
    if (matrix.yx != 0)
        g_string_append_printf(svg, " transform=\"rotate(%s %s %s)\"",
                               ipsa_number(atan2(matrix.yx, matrix.xx) * 180 / G_PI, 6).text,
                               ipsa_number(matrix.x0, 6).text, ipsa_number(matrix.y0, 6).text);
}

static void append_ink(GString *svg, cairo_t *cr, double rim)
{
    double red = 0, green = 0, blue = 0, opacity = 1;
    cairo_pattern_get_rgba(cairo_get_source(cr), &red, &green, &blue, &opacity);
    g_string_append_printf(svg, " %s=\"#%02lx%02lx%02lx\"", rim > 0 ? "stroke" : "fill",
                           lround(255 * red), lround(255 * green), lround(255 * blue));
    if (opacity < 1)
        append_number(svg, "opacity", opacity);
    if (rim > 0) {
        g_string_append(svg, " fill=\"none\" stroke-linejoin=\"round\"");
        append_number(svg, "stroke-width", rim);
    }
}

static void append_characters(GString *svg, const char *text, const PangoItem *item)
{
    if (item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS) {
        g_string_append(svg, "…");
        return;
    }
    const char *start = text + item->offset;
    for (const char *at = start; at < start + item->length; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (c == '&' || c == '<' || c == '>')
            g_string_append(svg, c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;");
        else /* XML has no way to write these. */
            g_string_append_unichar(svg, g_unichar_iscntrl(c) || (c | 1) == 0xFFFF ? ' ' : c);
    }
    if (item->analysis.flags & PANGO_ANALYSIS_FLAG_NEED_HYPHEN)
        g_string_append_c(svg, '-');
}

/* Half of the letter spacing, which goes on each side of the run. */
static int padding_of(const PangoItem *item)
{
    for (const GSList *each = item->analysis.extra_attrs; each; each = each->next) {
        const PangoAttribute *attribute = each->data;
        if (attribute->klass->type == PANGO_ATTR_LETTER_SPACING)
            return ((const PangoAttrInt *)attribute)->value / 2;
    }
    return 0;
}

static int compare_offsets(const void *a, const void *b)
{
    const PangoGlyphItem *one = a, *other = b;
    return one->item->offset - other->item->offset;
}

/* The runs follow each other with no places of their own, so that edited text flows. */
static void append_runs(GString *svg, const PangoLayoutLine *line, int size, double unit)
{
    g_autoptr(GSList) runs = g_slist_sort(g_slist_copy(line->runs), compare_offsets);
    g_autoptr(GString) style = g_string_new(NULL);
    int rise = 0, padding = 0;
    for (const GSList *each = runs; each; each = each->next) {
        const PangoGlyphItem *run = each->data;
        g_autoptr(PangoFontDescription) font =
            run->item->analysis.font
                ? pango_font_describe_with_absolute_size(run->item->analysis.font)
                : NULL;
        g_string_truncate(style, 0);
        if (font && pango_font_description_get_style(font) != PANGO_STYLE_NORMAL)
            g_string_append(style, " font-style=\"italic\"");
        if (font && pango_font_description_get_size(font) != size)
            append_number(style, "font-size", pango_font_description_get_size(font) * unit);
        if (each != runs && padding + padding_of(run->item) > 0)
            append_number(style, "dx", (padding + padding_of(run->item)) * unit);
        if (run->y_offset != rise)
            append_number(style, "dy", (rise - run->y_offset) * unit);
        rise = run->y_offset;
        padding = padding_of(run->item);
        if (style->len > 0)
            g_string_append_printf(svg, "<tspan%s>", style->str);
        append_characters(svg, pango_layout_get_text(line->layout), run->item);
        if (style->len > 0)
            g_string_append(svg, "</tspan>");
    }
}

void ipsa_svg_append_text(GString *svg, cairo_t *cr, const PangoLayoutLine *line, double scale,
                          gboolean serif, double rim)
{
    const int size =
        pango_font_description_get_size(pango_layout_get_font_description(line->layout));
    const double unit = scale / PANGO_SCALE;
    g_string_append(svg, "<text");
    append_place(svg, cr);
    append_ink(svg, cr, rim);
    append_number(svg, "font-size", size * unit);
    g_string_append_printf(svg, " font-family=\"%s\" xml:space=\"preserve\">",
                           serif ? SERIF : SANS);
    append_runs(svg, line, size, unit);
    g_string_append(svg, "</text>\n");
}

static gboolean renumber(const GMatchInfo *match, GString *result, gpointer seen)
{
    g_autofree char *stem = g_match_info_fetch(match, 1), *number = g_match_info_fetch(match, 2);
    guint position;
    if (!g_ptr_array_find_with_equal_func(seen, number, g_str_equal, &position)) {
        position = ((GPtrArray *)seen)->len;
        g_ptr_array_add(seen, g_steal_pointer(&number));
    }
    g_string_append_printf(result, "%s%u", stem, position + 1);
    return FALSE;
}

/* Cairo names surfaces by a count of all that the process has made. */
static void renumber_surfaces(GString *svg)
{
    g_autoptr(GRegex) name =
        g_regex_new("((?: id=\"|#)(?:surface|image|source)-?)([0-9]+)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GPtrArray) seen = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *renumbered =
        g_regex_replace_eval(name, svg->str, (gssize)svg->len, 0, 0, renumber, seen, NULL);
    g_string_assign(svg, renumbered);
}

/* The drawing stays in points, in the view box; the root element gets the size as it was asked. */
static void state_size(GString *svg, double width, double height, const char *unit)
{
    const char *start = strstr(svg->str, " width=\""), *end = strstr(svg->str, " viewBox=\"");
    g_assert(start && end > start);
    g_autofree char *stated =
        g_strdup_printf(" width=\"%s%s\" height=\"%s%s\"", ipsa_number(width, 9).text, unit,
                        ipsa_number(height, 9).text, unit);
    const gssize at = start - svg->str;
    g_string_insert(g_string_erase(svg, at, end - start), at, stated);
}

void ipsa_svg_finish(GString *svg, double width, double height, const char *unit,
                     const char *on_top)
{
    renumber_surfaces(svg);
    state_size(svg, width, height, unit);
    g_string_insert(svg, g_strrstr(svg->str, "</svg>") - svg->str, on_top);
}
