#include "app/editor/page.h"

enum { MARGIN = 12, SETTLING_FRAMES = 8 };

/* Where the focus was at the last layout. */
typedef struct {
    gconstpointer focus; /* only compared */
    double y;
    double scroll;
} Anchor;

/* Keeps the field being typed in where it is, when rows and messages come and go above it. */
static void hold_focus_still(GtkViewport *viewport)
{
    Anchor *last = g_object_get_data(G_OBJECT(viewport), "anchor");
    GtkWidget *content = gtk_viewport_get_child(viewport);
    GtkWidget *focus =
        gtk_widget_get_mapped(content) ? gtk_root_get_focus(gtk_widget_get_root(content)) : NULL;
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport));
    graphene_rect_t bounds;
    if (!(GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus)) ||
        !gtk_widget_is_ancestor(focus, content) || gtk_widget_get_height(focus) == 0 ||
        !gtk_widget_compute_bounds(focus, content, &bounds)) {
        last->focus = NULL;
        return;
    }
    const double below_top = last->y - last->scroll;
    if (focus == last->focus && bounds.origin.y != last->y && below_top >= 0 &&
        below_top < gtk_adjustment_get_page_size(scroll))
        gtk_adjustment_set_value(scroll, bounds.origin.y - below_top);
    *last = (Anchor){focus, bounds.origin.y, gtk_adjustment_get_value(scroll)};
}

static void on_realize(GtkWidget *viewport)
{
    g_signal_connect_object(gtk_widget_get_frame_clock(viewport), "layout",
                            G_CALLBACK(hold_focus_still), viewport,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

GtkWidget *ipsa_page_new(GtkWidget *content)
{
    gtk_widget_add_css_class(content, "side-page");
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "vscroll-policy",
                                       GTK_SCROLL_NATURAL, "child", content, NULL);
    g_object_set_data_full(G_OBJECT(viewport), "anchor", g_new0(Anchor, 1), g_free);
    g_signal_connect(viewport, "realize", G_CALLBACK(on_realize), NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                        TRUE, "hexpand", FALSE, "focusable", FALSE, "child", viewport, NULL);
}

typedef struct {
    int frames;
    graphene_rect_t bounds; /* in the page, when it was last scrolled to */
} Settling;

/* A text view takes a few frames to find its height, and new rows above it to come. */
static gboolean scroll_while_settling(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                      gpointer data)
{
    Settling *settling = data;
    if (gtk_widget_get_mapped(widget) && gtk_widget_get_height(widget) == 0)
        return G_SOURCE_CONTINUE;
    GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;
    if (!viewport || !gtk_widget_compute_bounds(widget, viewport, &bounds))
        return G_SOURCE_REMOVE;
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport));
    graphene_rect_t placed;
    if (gtk_widget_compute_bounds(widget, gtk_viewport_get_child(GTK_VIEWPORT(viewport)),
                                  &placed) &&
        !graphene_rect_equal(&placed, &settling->bounds)) {
        const double top = gtk_adjustment_get_value(adjustment) + bounds.origin.y;
        gtk_adjustment_clamp_page(adjustment, top - MARGIN, top + bounds.size.height + MARGIN);
        settling->bounds = placed;
    }
    return ++settling->frames < SETTLING_FRAMES;
}

void ipsa_page_scroll_to(GtkWidget *widget)
{
    gtk_widget_add_tick_callback(widget, scroll_while_settling, g_new0(Settling, 1), g_free);
}

void ipsa_page_present(GtkWidget *widget, GtkWidget *focus)
{
    GtkViewport *viewport = GTK_VIEWPORT(gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT));
    if (!viewport) {
        gtk_widget_grab_focus(focus);
        return;
    }
    /* The viewport would go to where a new widget is before it has a place. */
    gtk_viewport_set_scroll_to_focus(viewport, FALSE);
    gtk_widget_grab_focus(focus);
    gtk_viewport_set_scroll_to_focus(viewport, TRUE);
    ipsa_page_scroll_to(widget);
}
