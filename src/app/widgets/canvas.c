#include "app/widgets/canvas.h"

#include "plot/sheet.h"

#include <adwaita.h>
#include <math.h>

/* Of a plot's text, beside the window's. */
static const double text_fraction = 0.89;

/* A figure shared between the canvas and its paintings. Only the main thread counts references. */
typedef struct {
    IpsaFigure *figure; /* NULL until the painter makes it */
    GPtrArray *panels;  /* in its place, if there are several */
    IpsaFigureMaker make;
    IpsaPanelsMaker make_panels;
    gpointer data;
    GDestroyNotify free_data;
} Shared;

typedef struct {
    IpsaCanvas *canvas; /* a reference while the painter has it */
    Shared *shared;
    IpsaLimits limits;
    gboolean has_limits;
    IpsaLook look;
    int width, height, scale;
    cairo_surface_t *picture;
    IpsaFrame frame;
    double seconds;
} Painting;

struct _IpsaCanvas {
    GtkWidget parent;
    Shared *wanted;
    IpsaLimits limits;
    gboolean has_limits;
    gboolean thumbnail;
    Painting *shown;
    gboolean painting;
    gboolean stale;
};

G_DEFINE_FINAL_TYPE(IpsaCanvas, ipsa_canvas, GTK_TYPE_WIDGET)

static guint painted_signal;

/* One lasting thread, since Pango loads its fonts anew on each. */
static GThreadPool *painter;

IpsaTheme ipsa_screen_theme(void)
{
    return adw_style_manager_get_dark(adw_style_manager_get_default()) ? IPSA_THEME_DARK
                                                                       : IPSA_THEME_LIGHT;
}

IpsaCanvas *ipsa_thumbnail_new(void)
{
    IpsaCanvas *canvas = g_object_new(IPSA_TYPE_CANVAS, NULL);
    canvas->thumbnail = TRUE;
    return canvas;
}

static void shared_clear(gpointer data)
{
    Shared *shared = data;
    g_clear_pointer(&shared->figure, ipsa_figure_free);
    g_clear_pointer(&shared->panels, g_ptr_array_unref);
    if (shared->free_data)
        shared->free_data(shared->data);
}

static void shared_release(Shared *shared)
{
    g_rc_box_release_full(shared, shared_clear);
}

static void painting_free(Painting *painting)
{
    shared_release(painting->shared);
    cairo_surface_destroy(painting->picture);
    g_free(painting);
}

/* A thumbnail has no text, and scales with its own size. */
static double font_size_of(IpsaCanvas *canvas)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(GTK_WIDGET(canvas)));
    const double pixels = pango_units_to_double(pango_font_description_get_size(font));
    return canvas->thumbnail ? 0 : round(text_fraction * pixels);
}

static void repaint(IpsaCanvas *canvas)
{
    GtkWidget *widget = GTK_WIDGET(canvas);
    const int width = gtk_widget_get_width(widget);
    const int height = gtk_widget_get_height(widget);
    canvas->stale = TRUE;
    if (canvas->painting || !canvas->wanted || !gtk_widget_get_mapped(widget) || width < 1 ||
        height < 1)
        return;

    const int scale = gtk_widget_get_scale_factor(widget);
    Painting *painting = g_new(Painting, 1);
    *painting = (Painting){
        .canvas = g_object_ref(canvas),
        .shared = g_rc_box_acquire(canvas->wanted),
        .limits = canvas->limits,
        .has_limits = canvas->has_limits,
        .look = {.theme = ipsa_screen_theme(),
                 .font_size = font_size_of(canvas),
                 .transparent = TRUE,
                 .interactive = TRUE,
                 .thumbnail = canvas->thumbnail,
                 .detail = scale,
                 .legend_spot = canvas->shown ? canvas->shown->frame.legend_spot : 0},
        .width = width,
        .height = height,
        .scale = scale,
    };
    canvas->stale = FALSE;
    canvas->painting = TRUE;
    g_thread_pool_push(painter, painting, NULL);
}

static gboolean show_painting(gpointer data)
{
    Painting *painting = data;
    g_autoptr(IpsaCanvas) canvas = g_steal_pointer(&painting->canvas);
    canvas->painting = FALSE;
    if (!canvas->wanted) {
        painting_free(painting);
        return G_SOURCE_REMOVE;
    }
    g_clear_pointer(&canvas->shown, painting_free);
    canvas->shown = painting;
    gtk_widget_queue_draw(GTK_WIDGET(canvas));
    if (canvas->stale)
        repaint(canvas);
    g_signal_emit(canvas, painted_signal, 0);
    return G_SOURCE_REMOVE;
}

static void make_figures(Shared *shared)
{
    if (shared->make) {
        shared->figure = shared->make(shared->data);
        return;
    }
    shared->panels = shared->make_panels(shared->data);
    if (shared->panels->len == 1)
        shared->figure = g_ptr_array_steal_index(shared->panels, 0);
}

static void paint_figures(Painting *painting, cairo_t *cr)
{
    const Shared *shared = painting->shared;
    if (shared->panels && !shared->figure) {
        ipsa_sheet_free(ipsa_sheet_paint((const IpsaFigure *const *)shared->panels->pdata,
                                         shared->panels->len, cr, painting->width, painting->height,
                                         &painting->look));
        return;
    }
    g_assert(shared->figure);
    IpsaFigure framed = *shared->figure;
    if (painting->has_limits)
        framed.limits = painting->limits;
    painting->frame =
        ipsa_figure_paint(&framed, cr, painting->width, painting->height, &painting->look);
}

static void paint(gpointer data, G_GNUC_UNUSED gpointer unused)
{
    Painting *painting = data;
    const gint64 start = g_get_monotonic_time();
    if (!painting->shared->figure && !painting->shared->panels)
        make_figures(painting->shared);
    painting->picture = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, painting->width * painting->scale, painting->height * painting->scale);
    cairo_surface_set_device_scale(painting->picture, painting->scale, painting->scale);
    cairo_t *cr = cairo_create(painting->picture);
    paint_figures(painting, cr);
    cairo_destroy(cr);
    painting->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    g_idle_add_full(G_PRIORITY_HIGH_IDLE, show_painting, painting, NULL);
}

void ipsa_canvas_set_figure(IpsaCanvas *canvas, IpsaFigure *figure)
{
    g_clear_pointer(&canvas->wanted, shared_release);
    if (figure) {
        canvas->wanted = g_rc_box_new0(Shared);
        canvas->wanted->figure = figure;
        repaint(canvas);
    } else {
        g_clear_pointer(&canvas->shown, painting_free);
        gtk_widget_queue_draw(GTK_WIDGET(canvas));
    }
}

static void order(IpsaCanvas *canvas, Shared wanted)
{
    g_clear_pointer(&canvas->wanted, shared_release);
    canvas->wanted = g_rc_box_new(Shared);
    *canvas->wanted = wanted;
    repaint(canvas);
}

void ipsa_canvas_order_figure(IpsaCanvas *canvas, IpsaFigureMaker make, gpointer data,
                              GDestroyNotify free_data)
{
    order(canvas, (Shared){.make = make, .data = data, .free_data = free_data});
}

void ipsa_canvas_order_panels(IpsaCanvas *canvas, IpsaPanelsMaker make, gpointer data,
                              GDestroyNotify free_data)
{
    order(canvas, (Shared){.make_panels = make, .data = data, .free_data = free_data});
}

void ipsa_canvas_set_limits(IpsaCanvas *canvas, const IpsaLimits *limits)
{
    canvas->has_limits = limits != NULL;
    if (limits)
        canvas->limits = *limits;
    repaint(canvas);
}

const IpsaLimits *ipsa_canvas_limits(IpsaCanvas *canvas)
{
    return canvas->has_limits ? &canvas->limits : NULL;
}

const IpsaFigure *ipsa_canvas_figure(IpsaCanvas *canvas)
{
    return canvas->shown ? canvas->shown->shared->figure : NULL;
}

const IpsaFrame *ipsa_canvas_frame(IpsaCanvas *canvas)
{
    return ipsa_canvas_figure(canvas) ? &canvas->shown->frame : NULL;
}

double ipsa_canvas_paint_seconds(IpsaCanvas *canvas)
{
    return canvas->shown ? canvas->shown->seconds : 0;
}

static void ipsa_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const Painting *shown = IPSA_CANVAS(widget)->shown;
    if (!shown)
        return;
    /* Not a GdkTexture, whose every pixel the Cairo renderer converts at each frame. */
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)shown->width, (float)shown->height));
    cairo_set_source_surface(cr, shown->picture, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
}

static void ipsa_canvas_size_allocate(GtkWidget *widget, int width, int height,
                                      G_GNUC_UNUSED int baseline)
{
    IpsaCanvas *canvas = IPSA_CANVAS(widget);
    if (!canvas->shown || canvas->painting || canvas->stale || canvas->shown->width != width ||
        canvas->shown->height != height)
        repaint(canvas);
}

static void ipsa_canvas_css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    IpsaCanvas *canvas = IPSA_CANVAS(widget);
    GTK_WIDGET_CLASS(ipsa_canvas_parent_class)->css_changed(widget, change);
    if (canvas->shown && canvas->shown->look.font_size != font_size_of(canvas))
        repaint(canvas);
}

static void ipsa_canvas_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(ipsa_canvas_parent_class)->map(widget);
    if (IPSA_CANVAS(widget)->stale)
        repaint(IPSA_CANVAS(widget));
}

static void ipsa_canvas_dispose(GObject *object)
{
    IpsaCanvas *canvas = IPSA_CANVAS(object);
    g_clear_pointer(&canvas->wanted, shared_release);
    g_clear_pointer(&canvas->shown, painting_free);
    G_OBJECT_CLASS(ipsa_canvas_parent_class)->dispose(object);
}

static void ipsa_canvas_class_init(IpsaCanvasClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = ipsa_canvas_dispose;
    widget_class->snapshot = ipsa_canvas_snapshot;
    widget_class->size_allocate = ipsa_canvas_size_allocate;
    widget_class->css_changed = ipsa_canvas_css_changed;
    widget_class->map = ipsa_canvas_map;
    gtk_widget_class_set_css_name(widget_class, "canvas");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
    painted_signal = g_signal_new("painted", IPSA_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    painter = g_thread_pool_new(paint, NULL, 1, TRUE, NULL);
}

static void ipsa_canvas_init(IpsaCanvas *canvas)
{
    gtk_widget_set_overflow(GTK_WIDGET(canvas), GTK_OVERFLOW_HIDDEN);
    g_signal_connect(canvas, "notify::scale-factor", G_CALLBACK(repaint), NULL);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(repaint),
                            canvas, G_CONNECT_SWAPPED);
}
