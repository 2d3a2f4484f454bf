#include "app/editor/matrix/heat-map.h"

#include "app/widgets/access.h"
#include "app/widgets/canvas.h"
#include "base/number.h"
#include "linear/operator.h"

#include <math.h>

enum { THINNEST = 32 };

/* The fraction of ink in the smallest entry of a sparse matrix, whose pattern is what matters. */
#define FAINTEST_NONZERO 0.3

/* An implicit matrix's entry takes a product. This many multiplications do not stall the window. */
#define READOUT_COST 2e7

struct _IpsaHeatMap {
    GtkBox parent;
    GtkWidget *area;
    GtkLabel *caption;
    IpsaMatrix *value;
    IpsaMatrix *thumbnail;
    IpsaBox drawn;
};

G_DEFINE_FINAL_TYPE(IpsaHeatMap, ipsa_heat_map, GTK_TYPE_BOX)

static guint32 shade(double fraction, double faintest)
{
    const IpsaTheme theme = ipsa_screen_theme();
    const IpsaColour paper = ipsa_ink_colour((IpsaInk){.role = IPSA_INK_PAPER}, theme);
    IpsaColour ink = fraction < 0 ? (IpsaColour){0.13, 0.45, 0.85} : (IpsaColour){0.86, 0.27, 0.1};
    if (!isfinite(fraction))
        ink = ipsa_ink_colour((IpsaInk){.role = IPSA_INK_TEXT}, theme);
    /* The root keeps small entries visible beside a heavy diagonal. */
    const double tint =
        isfinite(fraction) ? fmax(sqrt(fabs(fraction)), fraction != 0 ? faintest : 0) : 1;
    return (guint32)lround(255 * (paper.red + tint * (ink.red - paper.red))) << 16 |
           (guint32)lround(255 * (paper.green + tint * (ink.green - paper.green))) << 8 |
           (guint32)lround(255 * (paper.blue + tint * (ink.blue - paper.blue)));
}

static cairo_surface_t *picture_of(const IpsaMatrix *matrix, double faintest)
{
    double largest = DBL_MIN;
    for (size_t i = 0; i < ipsa_matrix_stored(matrix); i++)
        if (isfinite(matrix->data[i]))
            largest = fmax(largest, fabs(matrix->data[i]));
    cairo_surface_t *picture =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)matrix->cols, (int)matrix->rows);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(picture);
    const size_t stride = (size_t)cairo_image_surface_get_stride(picture) / sizeof *pixels;
    for (size_t i = 0; i < matrix->rows; i++)
        for (size_t j = 0; j < matrix->cols; j++)
            pixels[i * stride + j] = shade(ipsa_matrix_at(matrix, i, j) / largest, faintest);
    cairo_surface_mark_dirty(picture);
    return picture;
}

static void draw(G_GNUC_UNUSED GtkDrawingArea *area, cairo_t *cr, int width, int height,
                 gpointer data)
{
    IpsaHeatMap *map = data;
    if (!map->value)
        return;
    const double rows = (double)map->value->rows, cols = (double)map->value->cols;
    const double cell = fmin((width - 2) / cols, (height - 2) / rows);
    const double across = fmax(round(cell * cols), THINNEST);
    const double down = fmax(round(cell * rows), THINNEST);
    map->drawn = (IpsaBox){round((width - across) / 2), round((height - down) / 2), across, down};

    cairo_translate(cr, map->drawn.x, map->drawn.y);
    cairo_rectangle(cr, -0.5, -0.5, across + 1, down + 1);
    cairo_set_source_rgba(cr, 0.5, 0.5, 0.5, 0.6);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    const gboolean sparse = map->value->layout == IPSA_LAYOUT_SPARSE;
    cairo_surface_t *picture = picture_of(map->thumbnail, sparse ? FAINTEST_NONZERO : 0);
    cairo_scale(cr, across / (double)map->thumbnail->cols, down / (double)map->thumbnail->rows);
    cairo_set_source_surface(cr, picture, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
    cairo_surface_destroy(picture);
}

static gboolean read_out(IpsaHeatMap *map, int x, int y, G_GNUC_UNUSED gboolean keyboard,
                         GtkTooltip *tooltip)
{
    if (!map->value || !ipsa_box_contains(map->drawn, (IpsaPoint){x, y}))
        return FALSE;
    const IpsaMatrix *value = map->value;
    const size_t row = MIN((size_t)((y - map->drawn.y) / map->drawn.height * (double)value->rows),
                           value->rows - 1);
    const size_t col =
        MIN((size_t)((x - map->drawn.x) / map->drawn.width * (double)value->cols), value->cols - 1);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "Row %zu, column %zu", row + 1, col + 1);
    if (value->layout != IPSA_LAYOUT_IMPLICIT || ipsa_operator_cost(value) <= READOUT_COST)
        g_string_append_printf(text, ": %s", ipsa_number(ipsa_matrix_at(value, row, col), 6).text);
    gtk_tooltip_set_text(tooltip, text->str);
    return TRUE;
}

static void forget(IpsaHeatMap *map)
{
    g_clear_pointer(&map->value, ipsa_matrix_unref);
    g_clear_pointer(&map->thumbnail, ipsa_matrix_unref);
}

void ipsa_heat_map_set(IpsaHeatMap *map, const IpsaPreview *preview)
{
    forget(map);
    map->value = ipsa_matrix_ref(preview->value);
    const IpsaThumbnail *thumbnail = &preview->thumbnail;
    map->thumbnail = ipsa_matrix_ref(thumbnail->cells);
    g_autofree char *sample = g_strdup_printf(" in the %zu rows shown", thumbnail->rows_seen);
    g_autofree char *caption = g_strdup_printf(
        "Entries from %s to %s%s. Blue is negative and red positive.",
        ipsa_number(thumbnail->least, 4).text, ipsa_number(thumbnail->greatest, 4).text,
        thumbnail->rows_seen < map->value->rows ? sample : "");
    gtk_label_set_text(map->caption, caption);
    gtk_widget_queue_draw(map->area);
}

static void ipsa_heat_map_finalize(GObject *object)
{
    forget(IPSA_HEAT_MAP(object));
    G_OBJECT_CLASS(ipsa_heat_map_parent_class)->finalize(object);
}

static void ipsa_heat_map_class_init(IpsaHeatMapClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ipsa_heat_map_finalize;
}

static void ipsa_heat_map_init(IpsaHeatMap *map)
{
    g_object_set(map, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    map->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "content-height", 2 * THINNEST,
                             "has-tooltip", TRUE, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    ipsa_name_control(map->area, "Heat map of the matrix");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(map->area), draw, map, NULL);
    g_signal_connect_swapped(map->area, "query-tooltip", G_CALLBACK(read_out), map);
    map->caption = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(map->caption),
                               (const char *[]){"caption", "dim-label", NULL});
    gtk_box_append(GTK_BOX(map), map->area);
    gtk_box_append(GTK_BOX(map), GTK_WIDGET(map->caption));
}
