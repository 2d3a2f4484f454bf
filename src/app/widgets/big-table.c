#include "app/widgets/big-table.h"

#include "app/widgets/access.h"
#include "app/widgets/cells.h"
#include "app/widgets/context-menu.h"

#include <math.h>

enum { WHEEL_ROWS = 3, LONGEST_NAME = 20, COLUMN_GAP = 8 };

/* A column grows for the few doubles that are wider. */
static const char widest_number[] = "-0.0000000000000000e-00";

struct _IpsaBigTable {
    GtkGrid parent;
    IpsaTableSource source;
    GtkWidget *room;
    GtkGrid *cells;
    GtkWidget *corner;
    GtkAdjustment *down, *across; /* count rows and columns */
    GtkWidget *down_bar, *across_bar;
    size_t rows, columns;
    int shown_rows, shown_columns;
    guint refitter;
};

G_DEFINE_FINAL_TYPE(IpsaBigTable, ipsa_big_table, GTK_TYPE_GRID)

/* Of the row or column at this position in the grid. */
static gssize index_at(GtkAdjustment *scroll, int position)
{
    return position == 0 ? IPSA_TABLE_MARGIN
                         : (gssize)round(gtk_adjustment_get_value(scroll)) + position - 1;
}

static void show_cell(IpsaBigTable *table, int row, int column)
{
    GtkWidget *cell = gtk_grid_get_child_at(table->cells, column, row);
    g_autofree char *markup = table->source.markup(
        index_at(table->down, row), index_at(table->across, column), table->source.data);
    GtkLabel *label = row == 0 ? g_object_get_data(G_OBJECT(cell), "label") : GTK_LABEL(cell);
    ipsa_cell_set(label, markup);
    if (row == 0)
        ipsa_name_control(cell, gtk_label_get_text(label));
}

static void show_cells(IpsaBigTable *table)
{
    for (int row = 0; row <= table->shown_rows; row++)
        for (int column = row == 0 ? 1 : 0; column <= table->shown_columns; column++)
            show_cell(table, row, column);
}

static void fill_heading_menu(GMenu *menu, GSimpleActionGroup *actions, gpointer heading)
{
    IpsaBigTable *table = IPSA_BIG_TABLE(gtk_widget_get_ancestor(heading, IPSA_TYPE_BIG_TABLE));
    int column;
    gtk_grid_query_child(table->cells, heading, &column, NULL, NULL, NULL);
    table->source.fill_menu(menu, actions, IPSA_TABLE_MARGIN, index_at(table->across, column),
                            table->source.data);
}

static GtkWidget *heading_new(void)
{
    GtkLabel *label = ipsa_cell_new(0);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, "hexpand", TRUE,
                 NULL);
    GtkBox *content = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(content, GTK_WIDGET(label));
    gtk_box_append(content, gtk_image_new_from_icon_name("edit-copy-symbolic"));
    GtkWidget *heading =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", content, "direction", GTK_ARROW_UP, "hexpand",
                     FALSE, "tooltip-text", "Copy or Save This Column", NULL);
    ipsa_menu_stretch_child(GTK_MENU_BUTTON(heading));
    g_object_set_data(G_OBJECT(heading), "label", label);
    ipsa_menu_attach(GTK_MENU_BUTTON(heading), fill_heading_menu, heading);
    return heading;
}

static GtkWidget *cell_new(int row, int column)
{
    if (row == 0)
        return heading_new();
    GtkWidget *cell = GTK_WIDGET(ipsa_cell_new(0));
    if (column == 0) {
        g_object_set(cell, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", LONGEST_NAME, NULL);
        gtk_widget_add_css_class(cell, "dim-label");
    }
    return cell;
}

static void keep_cells(IpsaBigTable *table, int rows, int columns)
{
    if (rows == table->shown_rows && columns == table->shown_columns)
        return;
    for (; table->shown_rows > rows; table->shown_rows--)
        gtk_grid_remove_row(table->cells, table->shown_rows);
    for (; table->shown_columns > columns; table->shown_columns--)
        gtk_grid_remove_column(table->cells, table->shown_columns);
    for (int row = 0; row <= rows; row++)
        for (int column = 0; column <= columns; column++)
            if (row > table->shown_rows || column > table->shown_columns)
                gtk_grid_attach(table->cells, cell_new(row, column), column, row, 1, 1);
    table->shown_rows = rows;
    table->shown_columns = columns;
}

static void set_range(IpsaBigTable *table, GtkAdjustment *scroll, size_t count, int shown)
{
    g_signal_handlers_block_by_func(scroll, show_cells, table);
    gtk_adjustment_configure(scroll, gtk_adjustment_get_value(scroll), 0, (double)count, 1,
                             MAX(shown, 1), shown);
    g_signal_handlers_unblock_by_func(scroll, show_cells, table);
    gtk_widget_set_visible(scroll == table->down ? table->down_bar : table->across_bar,
                           (size_t)shown < count);
}

static GtkRequisition size_of(GtkWidget *widget)
{
    GtkRequisition natural;
    gtk_widget_get_preferred_size(widget, NULL, &natural);
    return natural;
}

static GtkRequisition size_of_cell(IpsaBigTable *table)
{
    enum { PADDING_ACROSS = 4, PADDING_DOWN = 4 };
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(table->room, widest_number);
    GtkRequisition size;
    pango_layout_get_pixel_size(layout, &size.width, &size.height);
    return (GtkRequisition){size.width + PADDING_ACROSS, size.height + PADDING_DOWN};
}

static int width_of_names(IpsaBigTable *table)
{
    int width = size_of(table->corner).width;
    for (int row = 1; row <= table->shown_rows; row++)
        width = MAX(width, size_of(gtk_grid_get_child_at(table->cells, 0, row)).width);
    return width;
}

static int count_that_fits(int room, int each, size_t count)
{
    return (int)MIN((size_t)MAX(room / each, 1), count);
}

static void refit(IpsaBigTable *table)
{
    const GtkRequisition cell = size_of_cell(table);
    const int rows =
        count_that_fits(gtk_widget_get_height(table->room) - size_of(table->corner).height,
                        cell.height, table->rows);
    const int columns = count_that_fits(gtk_widget_get_width(table->room) - width_of_names(table),
                                        cell.width + COLUMN_GAP, table->columns);
    keep_cells(table, rows, columns);
    for (int column = 1; column <= columns; column++)
        gtk_widget_set_size_request(gtk_grid_get_child_at(table->cells, column, 0), cell.width, -1);
    set_range(table, table->down, table->rows, rows);
    set_range(table, table->across, table->columns, columns);
    show_cells(table);
}

static void refit_now(gpointer data)
{
    IpsaBigTable *table = data;
    table->refitter = 0;
    refit(table);
}

/* Cells cannot come and go while the window is being laid out. */
static void refit_soon(IpsaBigTable *table)
{
    if (!table->refitter)
        table->refitter = g_idle_add_once(refit_now, table);
}

void ipsa_big_table_show(IpsaBigTable *table, size_t rows, size_t columns)
{
    table->rows = rows;
    table->columns = columns;
    const int names = width_of_names(table);
    refit(table);
    if (width_of_names(table) != names)
        refit(table);
}

static void scroll_by(GtkAdjustment *scroll, double count)
{
    gtk_adjustment_set_value(scroll, gtk_adjustment_get_value(scroll) + count);
}

static gboolean on_wheel(GtkEventController *wheel, double dx, double dy, IpsaBigTable *table)
{
    const gboolean sideways =
        (gtk_event_controller_get_current_event_state(wheel) & GDK_SHIFT_MASK) != 0;
    scroll_by(table->across, sideways ? dy : dx);
    scroll_by(table->down, sideways ? 0 : WHEEL_ROWS * dy);
    return TRUE;
}

static gboolean on_key(IpsaBigTable *table, guint key)
{
    const int sign =
        key == GDK_KEY_Up || key == GDK_KEY_Page_Up || key == GDK_KEY_Home || key == GDK_KEY_Left
            ? -1
            : 1;
    if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        scroll_by(table->down, sign);
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        scroll_by(table->down, sign * table->shown_rows);
    else if (key == GDK_KEY_Home || key == GDK_KEY_End)
        scroll_by(table->down, sign * (double)table->rows);
    else if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        scroll_by(table->across, sign);
    else
        return FALSE;
    return TRUE;
}

static void fill_context_menu(GMenu *menu, GSimpleActionGroup *actions, graphene_point_t place,
                              gpointer data)
{
    IpsaBigTable *table = data;
    GtkWidget *cell = gtk_widget_pick(GTK_WIDGET(table), place.x, place.y, GTK_PICK_DEFAULT);
    while (cell && gtk_widget_get_parent(cell) != GTK_WIDGET(table->cells))
        cell = gtk_widget_get_parent(cell);
    int row = 0, column = 0;
    if (cell)
        gtk_grid_query_child(table->cells, cell, &column, &row, NULL, NULL);
    table->source.fill_menu(menu, actions, index_at(table->down, row),
                            index_at(table->across, column), table->source.data);
}

static void on_pressed(IpsaBigTable *table)
{
    if (!gtk_widget_get_focus_child(GTK_WIDGET(table)))
        gtk_widget_child_focus(table->corner, GTK_DIR_TAB_FORWARD);
}

static void listen(IpsaBigTable *table)
{
    GtkEventController *wheel = gtk_event_controller_scroll_new(
        GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect(wheel, "scroll", G_CALLBACK(on_wheel), table);
    gtk_widget_add_controller(GTK_WIDGET(table), wheel);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), table);
    gtk_widget_add_controller(GTK_WIDGET(table), keys);
    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), table);
    gtk_widget_add_controller(GTK_WIDGET(table), GTK_EVENT_CONTROLLER(click));
    ipsa_context_menu_attach(GTK_WIDGET(table), fill_context_menu, table);
    g_signal_connect_object(table->room, "resize", G_CALLBACK(refit_soon), table,
                            G_CONNECT_SWAPPED);
}

static GtkWidget *bar_new(IpsaBigTable *table, GtkOrientation orientation, GtkAdjustment **scroll)
{
    *scroll = gtk_adjustment_new(0, 0, 0, 1, 1, 0);
    g_signal_connect_object(*scroll, "value-changed", G_CALLBACK(show_cells), table,
                            G_CONNECT_SWAPPED);
    return gtk_scrollbar_new(orientation, *scroll);
}

IpsaBigTable *ipsa_big_table_new(const IpsaTableSource *source, GtkWidget *corner)
{
    IpsaBigTable *table = g_object_new(IPSA_TYPE_BIG_TABLE, NULL);
    table->source = *source;
    table->corner = corner;
    table->room = g_object_new(GTK_TYPE_DRAWING_AREA, "hexpand", TRUE, "vexpand", TRUE,
                               "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    table->cells = g_object_new(GTK_TYPE_GRID, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START,
                                "column-spacing", COLUMN_GAP, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(table->cells), "cells");
    gtk_grid_attach(table->cells, corner, 0, 0, 1, 1);
    /* The cells ask for no room of their own, so the window can shrink. */
    GtkOverlay *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", table->room, NULL);
    gtk_overlay_add_overlay(overlay, GTK_WIDGET(table->cells));
    gtk_overlay_set_clip_overlay(overlay, GTK_WIDGET(table->cells), TRUE);
    table->down_bar = bar_new(table, GTK_ORIENTATION_VERTICAL, &table->down);
    table->across_bar = bar_new(table, GTK_ORIENTATION_HORIZONTAL, &table->across);
    gtk_grid_attach(GTK_GRID(table), GTK_WIDGET(overlay), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(table), table->down_bar, 1, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(table), table->across_bar, 0, 1, 1, 1);
    listen(table);
    return table;
}

static void ipsa_big_table_dispose(GObject *object)
{
    g_clear_handle_id(&IPSA_BIG_TABLE(object)->refitter, g_source_remove);
    G_OBJECT_CLASS(ipsa_big_table_parent_class)->dispose(object);
}

static void ipsa_big_table_class_init(IpsaBigTableClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ipsa_big_table_dispose;
}

static void ipsa_big_table_init(IpsaBigTable *table)
{
    gtk_widget_add_css_class(GTK_WIDGET(table), "big-table");
}
