#include "app/editor/matrix/import-choice.h"

#include "app/widgets/access.h"
#include "app/widgets/dialog.h"
#include "base/number.h"
#include "preset/import.h"

enum { LIST_HEIGHT = 260, READINGS_HEIGHT = 380, SHOWN_DIGITS = 6, GAP = 6, TITLE_WIDTH = 36 };

typedef struct {
    GtkListBox *list; /* each row has its "words" */
    char *path;
    IpsaImportChosen chosen;
} Choice;

static void free_choice(gpointer data)
{
    Choice *choice = data;
    g_free(choice->path);
    g_free(choice);
}

static void on_response(AdwMessageDialog *dialog, const char *response, GtkWidget *owner)
{
    const Choice *choice = g_object_get_data(G_OBJECT(dialog), "choice");
    GtkListBoxRow *row = gtk_list_box_get_selected_row(choice->list);
    if (g_str_equal(response, "import") && row && gtk_widget_get_root(owner))
        choice->chosen(owner, choice->path, g_object_get_data(G_OBJECT(row), "words"));
}

static GtkListBox *list_new(const char *name)
{
    GtkListBox *list =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list), "navigation-sidebar");
    ipsa_name_control(GTK_WIDGET(list), name);
    return list;
}

static void add_row(GtkListBox *list, const char *title, GtkWidget *child, char **words)
{
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", child, NULL);
    ipsa_name_control(row, title);
    g_object_set_data_full(G_OBJECT(row), "words", g_strdupv(words), (GDestroyNotify)g_strfreev);
    gtk_list_box_append(list, row);
}

static void ask(GtkWidget *owner, const char *heading, const char *body, Choice choice,
                guint selected, int height)
{
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(choice.list, (int)selected);
    gtk_list_box_select_row(choice.list, row);
    GtkWidget *scroller = g_object_new(
        GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "propagate-natural-height",
        TRUE, "max-content-height", height, "child",
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", choice.list, NULL), NULL);

    AdwMessageDialog *dialog =
        ipsa_alert_new(GTK_WINDOW(gtk_widget_get_root(owner)), heading, body);
    adw_message_dialog_set_extra_child(dialog, scroller);
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "import", "_Import", NULL);
    adw_message_dialog_set_response_appearance(dialog, "import", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "import");
    g_object_set_data_full(G_OBJECT(dialog), "choice", g_memdup2(&choice, sizeof choice),
                           free_choice);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), owner, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

void ipsa_ask_variable(GtkWidget *owner, const char *path, const char *noun,
                       const GPtrArray *variables, guint likeliest, IpsaImportChosen chosen)
{
    g_autofree char *capital = g_strdup_printf("%c%s", g_ascii_toupper(*noun), noun + 1);
    g_autofree char *plural = g_strconcat(capital, "s", NULL);
    GtkListBox *list = list_new(plural);
    for (guint i = 0; i < variables->len; i++) {
        const IpsaImportVariable *each = variables->pdata[i];
        g_autofree char *title =
            each->rows ? g_strdup_printf("%s (%zu×%zu)", each->name, each->rows, each->cols)
                       : g_strdup(each->name);
        add_row(
            list, title,
            g_object_new(GTK_TYPE_LABEL, "label", title, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL),
            (char *[]){each->name, NULL});
    }
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *heading = g_strdup_printf("Which %s?", capital);
    g_autofree char *body = g_strdup_printf("“%s” holds several matrices.", name);
    ask(owner, heading, body, (Choice){list, g_strdup(path), chosen}, likeliest, LIST_HEIGHT);
}

/* Dots stand for the rows and the columns that are left out. */
static GtkWidget *preview_new(const IpsaImportReading *reading)
{
    const IpsaMatrix *corner = reading->corner;
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 3 * GAP, "halign",
                                 GTK_ALIGN_START, "margin-start", 2 * GAP, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "numeric");
    for (size_t row = 0; row < MIN(reading->rows, corner->rows + 1); row++) {
        for (size_t col = 0; col < MIN(reading->cols, corner->cols + 1); col++) {
            GtkLabel *cell = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, NULL);
            if (row < corner->rows && col < corner->cols)
                gtk_label_set_text(
                    cell, ipsa_number(ipsa_matrix_at(corner, row, col), SHOWN_DIGITS).text);
            else if (row < corner->rows || col < corner->cols)
                gtk_label_set_text(cell, row < corner->rows ? "…" : "⋮");
            gtk_grid_attach(grid, GTK_WIDGET(cell), (int)col, (int)row, 1, 1);
        }
    }
    return GTK_WIDGET(grid);
}

void ipsa_ask_reading(GtkWidget *owner, const char *path, const char *doubt,
                      const GPtrArray *readings, IpsaImportChosen chosen)
{
    GtkListBox *list = list_new("Readings");
    for (guint i = 0; i < readings->len; i++) {
        const IpsaImportReading *each = readings->pdata[i];
        g_autofree char *title =
            g_strdup_printf("%s (%zu×%zu)", each->meaning, each->rows, each->cols);
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "wrap", TRUE, "xalign", 0.0,
                                        "max-width-chars", TITLE_WIDTH, NULL);
        gtk_widget_add_css_class(label, "heading");
        GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                   GAP, "margin-top", GAP, "margin-bottom", GAP, NULL);
        gtk_box_append(box, label);
        gtk_box_append(box, preview_new(each));
        add_row(list, title, GTK_WIDGET(box), each->words);
    }
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *body = g_strdup_printf("In “%s”, %s.", name, doubt);
    ask(owner, "Which Reading?", body, (Choice){list, g_strdup(path), chosen}, 0, READINGS_HEIGHT);
}
