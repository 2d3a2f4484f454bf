#include "app/export/export-form.h"

#include "app/widgets/access.h"
#include "base/number.h"

#include <math.h>

/* The first two are journals' columns. */
enum { SIZE_SINGLE, SIZE_DOUBLE, SIZE_CUSTOM };

struct _IpsaExportForm {
    GtkGrid parent;
    IpsaModel *model;
    IpsaPlot figure;
    size_t panels;
    IpsaLimits zooms[IPSA_PLOT_BOTH]; /* all zeros for none */
    gboolean filling;                 /* the controls are being set, not used */

    /* From the template. */
    GtkDropDown *size, *unit, *font, *style, *panel, *legend, *run, *dash, *marker;
    GtkEditable *width, *height, *dpi, *font_size, *title, *x_label, *y_label;
    GtkEditable *x_low, *x_high, *y_low, *y_high;
    GtkColorChooser *colour;
    GtkWidget *zoom_button, *run_style;
    GtkCheckButton *svg_text;
    GtkLabel *fault;
};

G_DEFINE_FINAL_TYPE(IpsaExportForm, ipsa_export_form, GTK_TYPE_GRID)

static IpsaPlot plot_of(const IpsaExportForm *form)
{
    IpsaPlot panels[IPSA_MOST_PANELS];
    const size_t count = ipsa_figure_panels(form->figure, panels);
    return panels[MIN(gtk_drop_down_get_selected(form->panel), count - 1)];
}

static char *plot_key(const IpsaExportForm *form, const char *setting)
{
    return g_strconcat(ipsa_plot_names[plot_of(form)], "-", setting, NULL);
}

static IpsaView view_of(const IpsaExportForm *form)
{
    g_autoptr(IpsaDocument) document = ipsa_model_draft(form->model);
    ipsa_document_set(document, ipsa_document_ensure(document, IPSA_SECTION_VIEW), "figure",
                      ipsa_plot_names[form->figure]);
    IpsaView view = ipsa_view_read(document);
    memcpy(view.plots, ipsa_view_read(ipsa_model_document(form->model)).plots, sizeof view.plots);
    const IpsaPage page = ipsa_view_page(&view, form->panels);
    if (page.size.width != view.page.size.width || page.size.height != view.page.size.height)
        view.columns = 0;
    view.page = page;
    return view;
}

static const IpsaSection *chosen_run(const IpsaExportForm *form)
{
    guint position = 0;
    IPSA_FOR_SECTIONS (run, ipsa_model_document(form->model), IPSA_SECTION_RUN) {
        if (position++ == gtk_drop_down_get_selected(form->run))
            return run;
    }
    return NULL;
}

static void show_fault(IpsaExportForm *form, GtkWidget *control, const char *cause)
{
    GtkWidget *cell = control;
    while (gtk_widget_get_parent(cell) != GTK_WIDGET(form))
        cell = gtk_widget_get_parent(cell);
    int row;
    gtk_grid_query_child(GTK_GRID(form), cell, NULL, &row, NULL, NULL);
    GtkLayoutManager *layout = gtk_widget_get_layout_manager(GTK_WIDGET(form));
    g_object_set(gtk_layout_manager_get_layout_child(layout, GTK_WIDGET(form->fault)), "row",
                 row + 1, NULL);
    gtk_label_set_text(form->fault, cause ? cause : "");
    gtk_widget_set_visible(GTK_WIDGET(form->fault), cause != NULL);
    (cause ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(control, "error");
}

static void fill_text(IpsaExportForm *form, GtkEditable *entry, const char *text)
{
    gtk_editable_set_text(entry, text ? text : "");
    show_fault(form, GTK_WIDGET(entry), NULL);
}

static void fill_number(IpsaExportForm *form, GtkEditable *entry, double value, double absent)
{
    fill_text(form, entry, isnan(value) || value == absent ? NULL : ipsa_number_exact(value).text);
}

static void fill_size(IpsaExportForm *form, const IpsaView *view)
{
    gtk_drop_down_set_selected(form->size,
                               view->columns > 0 ? (guint)view->columns - 1 : SIZE_CUSTOM);
    gtk_drop_down_set_selected(form->unit, view->page.size.unit);
    fill_number(form, form->width, view->page.size.width, 0);
    fill_number(form, form->height, view->page.size.height, 0);
}

static void fill_run(IpsaExportForm *form)
{
    const IpsaSection *run = chosen_run(form);
    gtk_widget_set_sensitive(form->run_style, run != NULL);
    if (!run)
        return;
    const IpsaPen pen = ipsa_run_pen(run, gtk_drop_down_get_selected(form->run));
    const IpsaColour colour = ipsa_ink_colour(pen.ink, IPSA_THEME_LIGHT);
    gtk_color_chooser_set_rgba(
        form->colour, &(GdkRGBA){(float)colour.red, (float)colour.green, (float)colour.blue, 1});
    gtk_drop_down_set_selected(form->dash, pen.dash);
    gtk_drop_down_set_selected(form->marker, pen.marker);
}

static void fill(IpsaExportForm *form)
{
    if (form->filling || !form->model)
        return;
    const IpsaView view = view_of(form);
    const IpsaPlotSettings *plot = &view.plots[plot_of(form)];
    form->filling = TRUE;
    fill_size(form, &view);
    fill_number(form, form->dpi, view.page.dpi, 0);
    fill_number(form, form->font_size, view.page.font_size, 0);
    gtk_drop_down_set_selected(form->font, view.page.serif ? 1 : 0);
    gtk_drop_down_set_selected(form->style, view.page.theme);
    gtk_check_button_set_active(form->svg_text, view.page.svg_text);
    fill_text(form, form->title, plot->title);
    fill_text(form, form->x_label, plot->x_label);
    fill_text(form, form->y_label, plot->y_label);
    fill_number(form, form->x_low, plot->limits.x.low, NAN);
    fill_number(form, form->x_high, plot->limits.x.high, NAN);
    fill_number(form, form->y_low, plot->limits.y.low, NAN);
    fill_number(form, form->y_high, plot->limits.y.high, NAN);
    gtk_drop_down_set_selected(form->legend, plot->legend);
    const IpsaInterval zoom = form->zooms[plot_of(form)].x;
    gtk_widget_set_visible(form->zoom_button, zoom.low < zoom.high);
    fill_run(form);
    form->filling = FALSE;
}

/* Sets a key of [view], or removes it if `text` is empty. FALSE, with the control marked, if the
 * key would then be at fault. */
static gboolean set_key(IpsaExportForm *form, GtkWidget *control, const char *key, const char *text)
{
    if (form->filling || !form->model)
        return FALSE;
    g_autoptr(IpsaDocument) draft = ipsa_model_draft(form->model);
    const IpsaSectionId view = ipsa_document_ensure(draft, IPSA_SECTION_VIEW);
    if (*text)
        ipsa_document_set(draft, view, key, text);
    else
        ipsa_document_unset(draft, view, key);
    g_autoptr(GPtrArray) faults = ipsa_diagnostics_new();
    ipsa_view_check(draft, faults);
    for (guint i = 0; i < faults->len; i++) {
        const IpsaDiagnostic *fault = faults->pdata[i];
        if (fault->section == view && g_ascii_strcasecmp(fault->key, key) == 0) {
            show_fault(form, control, fault->cause);
            return FALSE;
        }
    }
    show_fault(form, control, NULL);
    ipsa_model_commit(form->model, g_steal_pointer(&draft), form,
                      GTK_IS_EDITABLE(control) ? key : NULL);
    return TRUE;
}

static void set_size(IpsaExportForm *form, GtkDropDown *control, const char *text)
{
    if (!set_key(form, GTK_WIDGET(control), "size", text))
        return;
    const IpsaView view = view_of(form);
    form->filling = TRUE;
    fill_size(form, &view);
    form->filling = FALSE;
}

static void on_size_chosen(IpsaExportForm *form)
{
    const guint chosen = gtk_drop_down_get_selected(form->size);
    g_autofree char *custom = form->model ? ipsa_size_format(view_of(form).page.size) : NULL;
    set_size(form, form->size,
             chosen == SIZE_SINGLE   ? "single"
             : chosen == SIZE_DOUBLE ? "double"
                                     : custom);
}

/* The figure keeps its size; only the numbers change. */
static void on_unit_chosen(IpsaExportForm *form)
{
    if (form->filling || !form->model)
        return;
    const IpsaPage page = view_of(form).page;
    IpsaSize size = ipsa_page_size_in(&page, gtk_drop_down_get_selected(form->unit));
    const double steps = size.unit == IPSA_UNIT_INCH ? 100 : 10;
    size.width = round(size.width * steps) / steps;
    size.height = round(size.height * steps) / steps;
    g_autofree char *text = ipsa_size_format(size);
    set_size(form, form->unit, text);
}

static void on_length_typed(IpsaExportForm *form, GtkWidget *entry)
{
    g_autofree char *text =
        g_strconcat(gtk_editable_get_text(form->width), "x", gtk_editable_get_text(form->height),
                    ipsa_unit_names[gtk_drop_down_get_selected(form->unit)], NULL);
    if (!set_key(form, entry, "size", text))
        return;
    show_fault(form, GTK_WIDGET(entry == GTK_WIDGET(form->width) ? form->height : form->width),
               NULL);
    form->filling = TRUE;
    gtk_drop_down_set_selected(form->size, SIZE_CUSTOM);
    form->filling = FALSE;
}

/* These controls are named after their keys. */
static void on_page_typed(IpsaExportForm *form, GtkWidget *entry)
{
    set_key(form, entry, gtk_widget_get_name(entry), gtk_editable_get_text(GTK_EDITABLE(entry)));
}

static void on_text_typed(IpsaExportForm *form, GtkWidget *entry)
{
    g_autofree char *key = plot_key(form, gtk_widget_get_name(entry));
    set_key(form, entry, key, gtk_editable_get_text(GTK_EDITABLE(entry)));
}

static void on_limit_typed(IpsaExportForm *form, GtkWidget *entry)
{
    const gboolean across = g_str_equal(gtk_widget_get_name(entry), "x-limits");
    GtkEditable *ends[] = {across ? form->x_low : form->y_low,
                           across ? form->x_high : form->y_high};
    const char *low = gtk_editable_get_text(ends[0]), *high = gtk_editable_get_text(ends[1]);
    g_autofree char *key = plot_key(form, gtk_widget_get_name(entry));
    g_autofree char *text = g_strconcat(*low ? low : "auto", " ", *high ? high : "auto", NULL);
    if (set_key(form, entry, key, *low || *high ? text : ""))
        show_fault(form, GTK_WIDGET(ends[entry == GTK_WIDGET(ends[0])]), NULL);
}

/* As few digits as keep the ends in place to a thousandth of their distance. */
static void set_limits(IpsaExportForm *form, const char *setting, IpsaInterval range)
{
    const double size = fmax(fabs(range.low), fabs(range.high));
    const int digits = (int)CLAMP(4 + log10(size / (range.high - range.low)), 4, 17);
    g_autofree char *key = plot_key(form, setting);
    g_autofree char *text = g_strconcat(ipsa_number(range.low, digits).text, " ",
                                        ipsa_number(range.high, digits).text, NULL);
    set_key(form, form->zoom_button, key, text);
}

static void on_zoom_taken(IpsaExportForm *form)
{
    set_limits(form, "x-limits", form->zooms[plot_of(form)].x);
    set_limits(form, "y-limits", form->zooms[plot_of(form)].y);
    fill(form);
}

static void on_word_chosen(IpsaExportForm *form, G_GNUC_UNUSED GParamSpec *property,
                           GtkDropDown *control)
{
    const guint chosen = gtk_drop_down_get_selected(control);
    g_autofree char *legend = plot_key(form, "legend");
    if (control == form->font)
        set_key(form, GTK_WIDGET(control), "font", chosen ? "serif" : "");
    else if (control == form->style)
        set_key(form, GTK_WIDGET(control), "style", chosen ? ipsa_theme_names[chosen] : "");
    else
        set_key(form, GTK_WIDGET(control), legend, chosen ? ipsa_legend_names[chosen] : "");
}

static void on_svg_text_toggled(IpsaExportForm *form)
{
    set_key(form, GTK_WIDGET(form->svg_text), "svg-text",
            gtk_check_button_get_active(form->svg_text) ? "yes" : "");
}

static void set_run_key(IpsaExportForm *form, const char *key, const char *text)
{
    const IpsaSection *run = form->filling || !form->model ? NULL : chosen_run(form);
    if (run)
        ipsa_model_set(form->model, run->id, key, text, form, NULL);
}

static void on_pen_chosen(IpsaExportForm *form, G_GNUC_UNUSED GParamSpec *property,
                          GtkDropDown *control)
{
    const gboolean dash = control == form->dash;
    set_run_key(form, dash ? "dash" : "marker",
                (dash ? ipsa_dash_names : ipsa_marker_names)[gtk_drop_down_get_selected(control)]);
}

static GdkRGBA palette_colour(guint index)
{
    const IpsaColour colour = ipsa_ink_colour((IpsaInk){IPSA_INK_SERIES, index}, IPSA_THEME_LIGHT);
    return (GdkRGBA){(float)colour.red, (float)colour.green, (float)colour.blue, 1};
}

static void on_colour_chosen(IpsaExportForm *form)
{
    GdkRGBA chosen;
    gtk_color_chooser_get_rgba(form->colour, &chosen);
    g_autofree char *hex = g_strdup_printf("#%02lX%02lX%02lX", lroundf(255 * chosen.red),
                                           lroundf(255 * chosen.green), lroundf(255 * chosen.blue));
    const char *text = hex;
    /* A colour of the palette goes by its name, so that it still suits a dark window. */
    for (guint i = 0; ipsa_colour_names[i]; i++) {
        const GdkRGBA known = palette_colour(i);
        text = gdk_rgba_equal(&known, &chosen) ? ipsa_colour_names[i] : text;
    }
    set_run_key(form, "colour", text);
}

static void list_runs(IpsaExportForm *form)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    guint position = 0;
    IPSA_FOR_SECTIONS (run, ipsa_model_document(form->model), IPSA_SECTION_RUN) {
        g_autofree char *start =
            g_utf8_substring(run->label, 0, MIN(g_utf8_strlen(run->label, -1), 24));
        gtk_string_list_take(labels,
                             g_strdup_printf("Run %u%s%s", ++position, *start ? ": " : "", start));
    }
    gtk_drop_down_set_model(form->run, G_LIST_MODEL(labels));
}

static void on_changed(IpsaExportForm *form, GObject *source)
{
    if (source != G_OBJECT(form))
        fill(form);
}

void ipsa_export_form_show(IpsaExportForm *form, IpsaModel *model, IpsaPlot figure)
{
    form->figure = figure;
    if (!form->model) {
        form->model = g_object_ref(model);
        g_signal_connect_object(model, "changed", G_CALLBACK(on_changed), form, G_CONNECT_SWAPPED);
        list_runs(form);
    }
    const char *second = figure == IPSA_PLOT_BOTH         ? "(b) Trajectory"
                         : figure == IPSA_PLOT_QUANTITIES ? "(b) Second Plot"
                                                          : "(b) Solution";
    const char *const panels[] = {"(a) First Plot", second, NULL};
    g_autoptr(GtkStringList) titles = gtk_string_list_new(panels);
    gtk_drop_down_set_model(form->panel, G_LIST_MODEL(titles));
    gtk_widget_set_visible(GTK_WIDGET(form->panel), figure >= IPSA_PLOT_BOTH);
    fill(form);
}

void ipsa_export_form_set_panels(IpsaExportForm *form, size_t panels)
{
    if (panels == form->panels)
        return;
    const IpsaSize before = view_of(form).page.size;
    form->panels = panels;
    const IpsaSize after = view_of(form).page.size;
    if (after.width != before.width || after.height != before.height)
        fill(form);
}

void ipsa_export_form_offer_svg_text(IpsaExportForm *form, gboolean offered)
{
    gtk_widget_set_visible(GTK_WIDGET(form->svg_text), offered);
}

void ipsa_export_form_offer_zoom(IpsaExportForm *form, IpsaPlot plot, IpsaLimits zoom)
{
    form->zooms[plot] = zoom;
    fill(form);
}

static void ipsa_export_form_finalize(GObject *object)
{
    g_clear_object(&IPSA_EXPORT_FORM(object)->model);
    G_OBJECT_CLASS(ipsa_export_form_parent_class)->finalize(object);
}

static void ipsa_export_form_class_init(IpsaExportFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ipsa_export_form_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/ipsa/Studio/export-form.ui");
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, size);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, unit);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, font);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, style);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, panel);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, legend);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, run);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, dash);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, marker);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, width);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, height);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, dpi);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, font_size);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, title);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, x_label);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, y_label);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, x_low);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, x_high);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, y_low);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, y_high);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, colour);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, run_style);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, zoom_button);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, fault);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportForm, svg_text);
    gtk_widget_class_bind_template_callback(widget_class, fill);
    gtk_widget_class_bind_template_callback(widget_class, on_size_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_unit_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_length_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_page_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_text_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_limit_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_word_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_svg_text_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_zoom_taken);
    gtk_widget_class_bind_template_callback(widget_class, on_pen_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_colour_chosen);
}

static void ipsa_export_form_init(IpsaExportForm *form)
{
    gtk_widget_init_template(GTK_WIDGET(form));
    GtkDropDown *const menus[] = {form->size,   form->unit, form->font, form->style, form->panel,
                                  form->legend, form->run,  form->dash, form->marker};
    for (size_t i = 0; i < G_N_ELEMENTS(menus); i++)
        ipsa_name_control(GTK_WIDGET(menus[i]), gtk_widget_get_tooltip_text(GTK_WIDGET(menus[i])));
    ipsa_name_part(GTK_WIDGET(form->colour), GTK_TYPE_BUTTON, "Colour");
    g_autoptr(GArray) palette = g_array_new(FALSE, FALSE, sizeof(GdkRGBA));
    for (guint i = 0; ipsa_colour_names[i]; i++) {
        const GdkRGBA colour = palette_colour(i);
        g_array_append_val(palette, colour);
    }
    gtk_color_chooser_add_palette(form->colour, GTK_ORIENTATION_HORIZONTAL, (int)palette->len,
                                  (int)palette->len, (GdkRGBA *)palette->data);
}
