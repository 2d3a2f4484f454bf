/* Loading a data file, and the choices that it offers. */
#include "preset/import.h"

#include "preset/import/source.h"
#include "preset/reference.h"

enum { CORNER_ROWS = 4, CORNER_COLUMNS = 5 };

IpsaMatrix *ipsa_import_file(const char *path, const char *const *words, char **warning,
                             GError **error)
{
    g_auto(IpsaSource) source = {0};
    g_auto(IpsaRequest) request = {.words = words};
    if (warning)
        *warning = NULL;
    if (!ipsa_source_open(&source, path, error))
        return NULL;
    IpsaMatrix *matrix = ipsa_source_read(&source, &request, error);
    if (!matrix) {
        ipsa_blame_data_file(path, error);
    } else if (warning && request.warning) {
        g_autofree char *name = g_filename_display_basename(path);
        *warning = g_strconcat(name, ": ", request.warning, NULL);
    }
    return matrix;
}

IpsaMatrix *ipsa_import_load(const char *folder, const char *name, const char *const *words,
                             char **warning, GError **error)
{
    g_autofree char *path = ipsa_reference_resolve(folder, name);
    return ipsa_import_file(path, words, warning, error);
}

static void free_variable(gpointer data)
{
    IpsaImportVariable *variable = data;
    g_free(variable->name);
    g_free(variable);
}

GPtrArray *ipsa_import_variables(const char *path, const char **noun, GError **error)
{
    g_auto(IpsaSource) source = {0};
    g_auto(IpsaCatalogue) catalogue = {0};
    if (!ipsa_source_open(&source, path, error))
        return NULL;
    if (!ipsa_source_list(&source, &catalogue, error) ||
        (ipsa_catalogue_size(&catalogue) > 0 && !ipsa_catalogue_check(&catalogue, error))) {
        ipsa_blame_data_file(path, error);
        return NULL;
    }
    *noun = ipsa_catalogue_noun(&catalogue);
    GPtrArray *variables = g_ptr_array_new_with_free_func(free_variable);
    for (guint i = 0; i < ipsa_catalogue_size(&catalogue); i++) {
        const IpsaItem *item = catalogue.items->pdata[i];
        if (item->objection)
            continue;
        const IpsaImportVariable variable = {g_strdup(item->name), item->rows, item->cols};
        g_ptr_array_add(variables, g_memdup2(&variable, sizeof variable));
    }
    return variables;
}

static void free_reading(gpointer data)
{
    IpsaImportReading *reading = data;
    g_strfreev(reading->words);
    g_free(reading->meaning);
    ipsa_matrix_unref(reading->corner);
    g_free(reading);
}

/* A search through the answers to each question that comes up. */
typedef struct {
    const char *path;
    const char *words[IPSA_QUESTION_COUNT + 2]; /* the sheet, the answers so far, and NULL */
    const char *meanings[IPSA_QUESTION_COUNT + 1];
    size_t named; /* 1 with a sheet */
    char *doubt;
    GPtrArray *readings;
} Search;

static void add_reading(const Search *search, const IpsaMatrix *matrix)
{
    IpsaImportReading *reading = g_new(IpsaImportReading, 1);
    *reading = (IpsaImportReading){
        .words = g_strdupv((char **)search->words),
        .meaning = g_strjoinv("; ", (char **)search->meanings),
        .rows = matrix->rows,
        .cols = matrix->cols,
        .corner = ipsa_matrix_new(MIN(matrix->rows, CORNER_ROWS), MIN(matrix->cols, CORNER_COLUMNS),
                                  NULL),
    };
    *reading->meaning = g_ascii_toupper(*reading->meaning);
    IpsaMatrix *corner = reading->corner;
    for (size_t k = 0; k < corner->rows * corner->cols; k++)
        corner->data[k] = ipsa_matrix_at(matrix, k / corner->cols, k % corner->cols);
    g_ptr_array_add(search->readings, reading);
}

/* `depth` answers are given. An answered question does not come up again, so this ends. */
static void explore(Search *search, size_t depth)
{
    g_auto(IpsaRequest) request = {.words = search->words};
    {
        /* Opened anew, as the limit on unpacking is for one reading. */
        g_auto(IpsaSource) source = {0};
        if (!ipsa_source_open(&source, search->path, NULL) ||
            (source.format != IPSA_FORMAT_DELIMITED && source.format != IPSA_FORMAT_WORKBOOK))
            return;
        g_autoptr(IpsaMatrix) matrix = ipsa_source_read(&source, &request, NULL);
        if (matrix && !request.doubt && depth > 0)
            add_reading(search, matrix);
    }
    if (depth == 0)
        search->doubt = g_strdup(request.doubt);
    for (IpsaAnswer answer = IPSA_YES; request.doubt && answer <= IPSA_NO; answer++) {
        search->words[search->named + depth] = ipsa_answer_word(request.question, answer);
        search->meanings[depth] = ipsa_answer_meaning(request.question, answer);
        explore(search, depth + 1);
        search->words[search->named + depth] = search->meanings[depth] = NULL;
    }
}

GPtrArray *ipsa_import_readings(const char *path, const char *variable, char **doubt)
{
    Search search = {path,
                     {variable},
                     .named = variable != NULL,
                     .readings = g_ptr_array_new_with_free_func(free_reading)};
    explore(&search, 0);
    *doubt = search.doubt;
    return search.readings;
}
