#include "plot/context.h"

#include "plot/svg.h"

#include <math.h>

/* Text is laid out large and scaled down, since Pango rounds script sizes and offsets. */
#define LAYOUT_SIZE 64
#define LINE_HEIGHT 1.25
#define BASELINE 0.96

IpsaText ipsa_text_new(const IpsaDrawingContext *context, const IpsaLabel *label, double scale,
                       double width, int lines)
{
    if (!label->text || !context->fonts)
        return (IpsaText){0};
    IpsaText text = {.layout = pango_layout_new(context->fonts), .size = scale * context->em};
    const double unit = text.size / LAYOUT_SIZE / PANGO_SCALE;

    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, context->look.serif
                                                       ? "Liberation Serif,DejaVu Serif,serif"
                                                       : "Liberation Sans,DejaVu Sans,sans-serif");
    pango_font_description_set_absolute_size(font, LAYOUT_SIZE * PANGO_SCALE);
    pango_layout_set_font_description(text.layout, font);
    pango_font_description_free(font);

    g_autofree char *plain = ipsa_label_markup(label);
    g_autoptr(GString) markup = g_string_new(plain);
    /* The fonts set a norm's bars hard against what they enclose. */
    g_string_replace(markup, "‖", "<span letter_spacing='10000'>‖</span>", 0);
    pango_layout_set_markup(text.layout, markup->str, -1);
    pango_layout_set_single_paragraph_mode(text.layout, TRUE);
    pango_layout_set_auto_dir(text.layout, FALSE);
    if (isfinite(width)) {
        pango_layout_set_width(text.layout, (int)fmin(fmax(width, text.size) / unit, G_MAXINT / 2));
        pango_layout_set_wrap(text.layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(text.layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(text.layout, -lines);
    }
    PangoRectangle extent;
    pango_layout_get_extents(text.layout, NULL, &extent);
    text.width = extent.width * unit;
    text.height = pango_layout_get_line_count(text.layout) * LINE_HEIGHT * text.size;
    return text;
}

void ipsa_text_clear(IpsaText *text)
{
    g_clear_object(&text->layout);
}

/* With a `rim`, it only adds the letters' outlines to the path. */
static void draw_lines(const IpsaDrawingContext *context, const IpsaText *text, double x, double y,
                       double rim)
{
    const double scale = text->size / LAYOUT_SIZE;
    for (int i = 0; text->layout && i < pango_layout_get_line_count(text->layout); i++) {
        PangoLayoutLine *line = pango_layout_get_line_readonly(text->layout, i);
        const double baseline = y + (BASELINE + i * LINE_HEIGHT) * text->size;
        cairo_save(context->cr);
        cairo_translate(context->cr, x, context->screen ? round(baseline) : baseline);
        if (context->look.svg_text) {
            ipsa_svg_append_text(context->look.svg_text, context->cr, line, scale,
                                 context->look.serif, rim);
        } else {
            cairo_scale(context->cr, scale, scale);
            cairo_move_to(context->cr, 0, 0);
            (rim > 0 ? pango_cairo_layout_line_path : pango_cairo_show_layout_line)(context->cr,
                                                                                    line);
        }
        cairo_restore(context->cr);
    }
}

void ipsa_text_draw(const IpsaDrawingContext *context, const IpsaText *text, double x, double y)
{
    draw_lines(context, text, x, y, 0);
    cairo_new_path(context->cr);
}

void ipsa_text_draw_halo(const IpsaDrawingContext *context, const IpsaText *text, double x,
                         double y)
{
    ipsa_context_pen(context, (IpsaPen){.ink = IPSA_PAPER_INK, .weight = 1.8});
    draw_lines(context, text, x, y, cairo_get_line_width(context->cr));
    cairo_stroke(context->cr);
}
