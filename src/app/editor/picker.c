#include "app/editor/picker.h"

#include "app/editor/labels.h"
#include "app/widgets/access.h"
#include "app/widgets/menu.h"
#include "plot/typeset.h"

enum { SEARCH_FROM = 9, LIST_HEIGHT = 380, WIDE_LIST = 350 };

struct IpsaChoices {
    GtkMenuButton *button;
    const IpsaPickerActions *actions;
    GtkWidget *owner;
    char *current;
    /* While the list is open: */
    GtkListBox *list;
    GtkWidget *search;
    const char *heading;
    guint count;
};

static const char CHOICES[] = "ipsa-choices";

static const char *datum(GtkListBoxRow *row, const char *name)
{
    return g_object_get_data(G_OBJECT(row), name);
}

static void set_datum(GtkWidget *row, const char *name, char *value)
{
    g_object_set_data_full(G_OBJECT(row), name, value, g_free);
}

static GtkWidget *choice_content(const IpsaChoice *choice, const char *title, gboolean current)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "ellipsize",
                                    PANGO_ELLIPSIZE_END, "max-width-chars", 44, NULL);
    ipsa_set_css_class(label, "heading", current);
    ipsa_set_css_class(label, "accent", current);
    gtk_box_append(GTK_BOX(line), label);
    if (choice->formula || choice->remark) {
        GtkWidget *formula = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "hexpand", TRUE, NULL);
        gtk_widget_add_css_class(formula, choice->formula ? "mathematics" : "dim-label");
        ipsa_paragraph_set_mathematics(formula, choice->formula ? choice->formula : choice->remark);
        gtk_box_append(GTK_BOX(line), formula);
    }
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 1);
    gtk_box_append(GTK_BOX(content), line);
    if (choice->detail) {
        GtkWidget *detail = ipsa_paragraph_new(choice->detail, "caption dim-label");
        g_object_set(detail, "wrap", FALSE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        gtk_box_append(GTK_BOX(content), detail);
        gtk_widget_set_size_request(content, strlen(choice->detail) > 40 ? WIDE_LIST : -1, -1);
    }
    return content;
}

void ipsa_choices_add(IpsaChoices *choices, IpsaChoice choice)
{
    const char *title = choice.title ? choice.title : choice.id;
    const gboolean current = g_strcmp0(choice.id, choices->current) == 0;
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", choice_content(&choice, title, current), NULL);
    ipsa_name_control(row, title);
    if (choice.help) {
        g_autofree char *help = ipsa_typeset(choice.help);
        gtk_widget_set_tooltip_markup(row, help);
    }
    set_datum(row, "id", g_strdup(choice.id));
    set_datum(row, "title", g_strdup(title));
    set_datum(row, "names", g_strjoin(" ", choice.id, title, NULL));
    set_datum(row, "words",
              g_strjoin(" ", choice.id, title, choice.detail ? choice.detail : "", choice.keywords,
                        NULL));
    set_datum(row, "heading", g_strdup(choices->heading));
    gtk_list_box_append(choices->list, row);
    choices->count++;
}

void ipsa_choices_begin(IpsaChoices *choices, const char *heading)
{
    choices->heading = heading;
}

static void put_heading(GtkListBoxRow *row, GtkListBoxRow *before, G_GNUC_UNUSED gpointer unused)
{
    const char *heading = datum(row, "heading");
    const gboolean first =
        heading && (!before || g_strcmp0(heading, datum(before, "heading")) != 0);
    gtk_list_box_row_set_header(
        row, first ? ipsa_paragraph_new(heading, "caption-heading dim-label") : NULL);
}

static gboolean matches(GtkListBoxRow *row, gpointer data)
{
    const IpsaChoices *choices = data;
    const char *wanted = gtk_editable_get_text(GTK_EDITABLE(choices->search));
    return !*wanted || g_str_match_string(wanted, datum(row, "words"), TRUE);
}

static void pick(IpsaChoices *choices, GtkListBoxRow *row)
{
    g_autofree char *id = g_strdup(datum(row, "id"));
    gtk_menu_button_popdown(choices->button);
    choices->actions->pick(choices->owner, id);
}

typedef enum { NO_MATCH, IN_DETAILS, IN_NAME, WHOLE_NAME } Match;

static Match match_of(IpsaChoices *choices, GtkListBoxRow *row)
{
    const char *wanted = gtk_editable_get_text(GTK_EDITABLE(choices->search));
    if (g_ascii_strcasecmp(wanted, datum(row, "id")) == 0 ||
        g_ascii_strcasecmp(wanted, datum(row, "title")) == 0)
        return WHOLE_NAME;
    if (g_str_match_string(wanted, datum(row, "names"), TRUE))
        return IN_NAME;
    return matches(row, choices) ? IN_DETAILS : NO_MATCH;
}

/* Enter takes the first of the best matches. */
static void pick_best(IpsaChoices *choices)
{
    GtkListBoxRow *best = NULL;
    for (int i = 0; i < (int)choices->count; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(choices->list, i);
        if (match_of(choices, row) > (best ? match_of(choices, best) : NO_MATCH))
            best = row;
    }
    if (best)
        pick(choices, best);
}

static GtkWidget *search_new(IpsaChoices *choices)
{
    GtkWidget *search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Search", NULL);
    ipsa_name_control(search, "Search");
    g_signal_connect_object(search, "changed", G_CALLBACK(gtk_list_box_invalidate_filter),
                            choices->list, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(search, "activate", G_CALLBACK(pick_best), choices);
    g_signal_connect_swapped(search, "stop-search", G_CALLBACK(gtk_menu_button_popdown),
                             choices->button);
    return search;
}

static void open_list(GtkMenuButton *button, gpointer data)
{
    IpsaChoices *choices = data;
    choices->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    choices->search = search_new(choices);
    choices->heading = NULL;
    choices->count = 0;
    choices->actions->fill(choices->owner, choices);
    gtk_list_box_set_placeholder(choices->list, ipsa_paragraph_new("Nothing found", "dim-label"));
    gtk_list_box_set_header_func(choices->list, put_heading, NULL, NULL);
    gtk_list_box_set_filter_func(choices->list, matches, choices, NULL);
    g_signal_connect_swapped(choices->list, "row-activated", G_CALLBACK(pick), choices);
    gtk_widget_set_visible(choices->search, choices->count >= SEARCH_FROM);

    const GtkPolicyType scrolling = choices->count < 4 ? GTK_POLICY_NEVER : GTK_POLICY_AUTOMATIC;
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", choices->list, NULL);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "vscrollbar-policy", scrolling, "propagate-natural-height", TRUE,
                     "propagate-natural-width", TRUE, "max-content-height", LIST_HEIGHT,
                     "overlay-scrolling", FALSE, "focusable", FALSE, "child", viewport, NULL);
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(content), choices->search);
    gtk_box_append(GTK_BOX(content), scroller);
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", content, NULL);
    gtk_widget_add_css_class(popover, "picker");
    gtk_menu_button_set_popover(button, popover);
}

static void choices_free(IpsaChoices *choices)
{
    g_free(choices->current);
    g_free(choices);
}

GtkWidget *ipsa_picker_new(const char *name, const char *icon, const IpsaPickerActions *actions,
                           GtkWidget *owner)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "valign", GTK_ALIGN_START, NULL);
    IpsaChoices *choices = g_new(IpsaChoices, 1);
    *choices = (IpsaChoices){.button = GTK_MENU_BUTTON(button), .actions = actions, .owner = owner};
    g_object_set_data_full(G_OBJECT(button), CHOICES, choices, (GDestroyNotify)choices_free);
    gtk_menu_button_set_create_popup_func(choices->button, open_list, choices, NULL);
    if (icon) {
        gtk_menu_button_set_icon_name(choices->button, icon);
        gtk_widget_add_css_class(button, "flat");
        gtk_widget_set_tooltip_text(button, name);
    } else {
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                        PANGO_ELLIPSIZE_END, NULL);
        g_object_set(button, "child", label, "always-show-arrow", TRUE, "hexpand", FALSE, NULL);
        ipsa_menu_stretch_child(choices->button);
    }
    ipsa_name_control(button, name);
    return button;
}

void ipsa_picker_set_current(GtkWidget *picker, const char *id, const char *title)
{
    IpsaChoices *choices = g_object_get_data(G_OBJECT(picker), CHOICES);
    g_free(choices->current);
    choices->current = g_strdup(id);
    gtk_label_set_text(GTK_LABEL(gtk_menu_button_get_child(choices->button)), title);
}
