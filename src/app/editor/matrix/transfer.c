#include "app/editor/matrix/transfer.h"

#include "app/editor/matrix/import-choice.h"
#include "app/editor/matrix/literal.h"
#include "app/task.h"
#include "app/widgets/chooser.h"
#include "formula/formula.h"
#include "preset/import.h"

enum { LONGEST_PARSED_AT_ONCE = 2000 };

static gboolean is_shown(IpsaSettingRow *row)
{
    return gtk_widget_get_root(GTK_WIDGET(row)) != NULL;
}

static void read_table(GTask *task, G_GNUC_UNUSED gpointer row, gpointer text,
                       G_GNUC_UNUSED GCancellable *cancellable)
{
    GError *error = NULL;
    g_autoptr(IpsaMatrix) matrix = ipsa_import_pasted(text, &error);
    if (matrix)
        g_task_return_pointer(task, ipsa_literal_of_matrix(matrix), g_free);
    else
        g_task_return_error(task, error);
}

static void on_table(GObject *source, GAsyncResult *result, gpointer over_text)
{
    IpsaSettingRow *row = IPSA_SETTING_ROW(source);
    g_autoptr(GError) error = NULL;
    g_autofree char *literal = g_task_propagate_pointer(G_TASK(result), &error);
    if (!is_shown(row))
        return;
    /* What is pasted over the text may be a formula, and stays as it came if it is no table. */
    const char *text = literal || !over_text ? literal : g_task_get_task_data(G_TASK(result));
    if (text)
        ipsa_place_write(IPSA_PLACE_OF(row), ipsa_setting_row_key(row), text, over_text);
    if (error && (!text || strchr(text, '\t'))) {
        g_autofree char *cause = g_strconcat("The pasted text is no table: ", error->message, NULL);
        ipsa_setting_row_complain(row, cause);
    }
}

static void transfer(IpsaSettingRow *row, const char *text, gboolean over_text)
{
    g_autoptr(GTask) task = g_task_new(row, NULL, on_table, over_text ? row : NULL);
    g_task_set_task_data(task, g_strdup(text), g_free);
    ipsa_task_run(task, read_table);
}

void ipsa_transfer_text(IpsaSettingRow *row, const char *text)
{
    transfer(row, text, FALSE);
}

static void on_clipboard(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(IpsaSettingRow) row = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (text)
        ipsa_transfer_text(row, text);
    else if (is_shown(row))
        ipsa_setting_row_complain(row, "The clipboard holds no text.");
}

void ipsa_transfer_clipboard(IpsaSettingRow *row)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(row)), NULL, on_clipboard,
                                  g_object_ref(row));
}

static gboolean on_pasted(IpsaSettingRow *row, const char *pasted)
{
    g_autofree char *text = g_strstrip(g_strdup(pasted));
    const gboolean one_line = strlen(text) <= LONGEST_PARSED_AT_ONCE && !strpbrk(text, "\t\n\\") &&
                              !strstr(text, "array(") && !strstr(text, "matrix(");
    g_autoptr(IpsaFormula) formula = one_line ? ipsa_formula_parse(text, NULL) : NULL;
    if (formula || !*text)
        return FALSE;
    transfer(row, pasted, TRUE);
    return TRUE;
}

static gboolean wants_column(IpsaSettingRow *row)
{
    const int form = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(row), "form"));
    return form == IPSA_FORM_VECTOR || form == IPSA_FORM_PER_ROW;
}

static void write_load(GtkWidget *widget, const char *path, const char *const *words)
{
    IpsaSettingRow *row = IPSA_SETTING_ROW(widget);
    const IpsaPlace *place = IPSA_PLACE_OF(row);
    g_autofree char *formula =
        ipsa_import_formula(ipsa_document_folder(ipsa_place_document(place)), path, words);
    g_autofree char *column = wants_column(row) && ipsa_import_is_image(path)
                                  ? g_strdup_printf("reshape(%s, [], 1)", formula)
                                  : NULL;
    ipsa_place_write(place, ipsa_setting_row_key(row), column ? column : formula, NULL);
}

/* What a worker finds out about a file: its variables, or the readings of its table. */
typedef struct {
    char *path;
    char *variable; /* or NULL */
    const char *noun;
    char *doubt;
} Inquiry;

static void free_inquiry(gpointer data)
{
    Inquiry *inquiry = data;
    g_free(inquiry->path);
    g_free(inquiry->variable);
    g_free(inquiry->doubt);
    g_free(inquiry);
}

static GTask *inquiry_new(GtkWidget *row, const char *path, const char *variable,
                          GAsyncReadyCallback done)
{
    const Inquiry inquiry = {g_strdup(path), .variable = g_strdup(variable)};
    GTask *task = g_task_new(row, NULL, done, NULL);
    g_task_set_task_data(task, g_memdup2(&inquiry, sizeof inquiry), free_inquiry);
    return task;
}

static void find_readings(GTask *task, G_GNUC_UNUSED gpointer row, gpointer data,
                          G_GNUC_UNUSED GCancellable *cancellable)
{
    Inquiry *inquiry = data;
    g_task_return_pointer(task,
                          ipsa_import_readings(inquiry->path, inquiry->variable, &inquiry->doubt),
                          (GDestroyNotify)g_ptr_array_unref);
}

static void on_readings(GObject *row, GAsyncResult *result, G_GNUC_UNUSED gpointer unused)
{
    const Inquiry *inquiry = g_task_get_task_data(G_TASK(result));
    g_autoptr(GPtrArray) readings = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!is_shown(IPSA_SETTING_ROW(row)))
        return;
    if (readings->len > 0)
        ipsa_ask_reading(GTK_WIDGET(row), inquiry->path, inquiry->doubt, readings, write_load);
    else
        write_load(GTK_WIDGET(row), inquiry->path, (const char *[]){inquiry->variable, NULL});
}

static void import_variable(GtkWidget *row, const char *path, const char *const *words)
{
    g_autoptr(GTask) task = inquiry_new(row, path, words[0], on_readings);
    ipsa_task_run(task, find_readings);
}

/* The one named as the row is; else the first vector if it wants one; else the first. */
static guint likeliest(IpsaSettingRow *row, const GPtrArray *variables)
{
    guint vector = 0;
    for (guint i = variables->len; i-- > 0;) {
        const IpsaImportVariable *each = variables->pdata[i];
        if (g_str_equal(each->name, ipsa_setting_row_key(row)))
            return i;
        if (each->rows == 1 || each->cols == 1)
            vector = i;
    }
    return wants_column(row) ? vector : 0;
}

static void find_variables(GTask *task, G_GNUC_UNUSED gpointer row, gpointer data,
                           G_GNUC_UNUSED GCancellable *cancellable)
{
    Inquiry *inquiry = data;
    GError *error = NULL;
    GPtrArray *variables = ipsa_import_variables(inquiry->path, &inquiry->noun, &error);
    if (variables)
        g_task_return_pointer(task, variables, (GDestroyNotify)g_ptr_array_unref);
    else
        g_task_return_error(task, error);
}

static void on_variables(GObject *source, GAsyncResult *result, G_GNUC_UNUSED gpointer unused)
{
    IpsaSettingRow *row = IPSA_SETTING_ROW(source);
    const Inquiry *inquiry = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) variables = g_task_propagate_pointer(G_TASK(result), &error);
    if (!is_shown(row))
        return;
    if (!variables) {
        ipsa_setting_row_complain(row, error->message);
    } else if (variables->len > 1) {
        ipsa_ask_variable(GTK_WIDGET(row), inquiry->path, inquiry->noun, variables,
                          likeliest(row, variables), import_variable);
    } else {
        const IpsaImportVariable *only = variables->len ? variables->pdata[0] : NULL;
        import_variable(GTK_WIDGET(row), inquiry->path,
                        (const char *[]){only ? only->name : NULL, NULL});
    }
}

static void import(GtkWidget *row, const char *path)
{
    if (!path)
        return;
    g_autoptr(GTask) task = inquiry_new(row, path, NULL, on_variables);
    ipsa_task_run(task, find_variables);
}

void ipsa_transfer_choose_file(IpsaSettingRow *row)
{
    static const IpsaFileFilter filters[] = {
        {"Data files",
         "csv tsv txt dat xlsx xlsm mtx mm npy npz mat svm libsvm gz zip png jpg jpeg"},
        {"All files", NULL},
        {NULL, NULL}};
    const IpsaChooser chooser = {
        .title = "Import a Matrix",
        .folder = ipsa_document_folder(ipsa_place_document(IPSA_PLACE_OF(row))),
        .filters = filters,
    };
    ipsa_choose_file(GTK_WIDGET(row), &chooser, import);
}

static gboolean on_drop(GtkWidget *row, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    import(row, path);
    return path != NULL;
}

void ipsa_transfer_accept(IpsaSettingRow *row, GtkWidget *target, IpsaMatrixForm form)
{
    g_object_set_data(G_OBJECT(row), "form", GINT_TO_POINTER(form));
    g_signal_connect_object(ipsa_setting_row_box(row), "pasted", G_CALLBACK(on_pasted), row,
                            G_CONNECT_SWAPPED);
    GtkEventController *drop =
        GTK_EVENT_CONTROLLER(gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY));
    /* Before an entry takes the file's name as text. */
    gtk_event_controller_set_propagation_phase(drop, GTK_PHASE_CAPTURE);
    g_signal_connect_object(drop, "drop", G_CALLBACK(on_drop), row, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(target, drop);
}
