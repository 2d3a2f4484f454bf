/* Excel's .xlsx. A sheet is read by the rules of delimited text. */
#include "base/error.h"
#include "preset/import/readers.h"
#include "preset/import/workbook/sheet.h"

static const IpsaSheet *sheet_at(const IpsaBook *book, size_t position)
{
    return &g_array_index(book->sheets, IpsaSheet, position);
}

/* A sheet that is refused as it stands is offered all the same, since more words may read it. */
static gboolean list_sheet(const IpsaBook *book, size_t position, IpsaCatalogue *catalogue,
                           GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text =
        ipsa_sheet_text(book, sheet_at(book, position), IPSA_WHOLE_SHEET, &cause);
    if (g_error_matches(cause, IPSA_ERROR, IPSA_ERROR_LIMIT)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    g_auto(IpsaRequest) request = {0};
    g_autoptr(IpsaMatrix) matrix = text ? ipsa_sheet_text_read(text, &request, &cause) : NULL;
    IpsaItem item = {NULL, matrix ? matrix->rows : 0, matrix ? matrix->cols : 0, NULL, position};
    if (text && g_error_matches(cause, IPSA_ERROR, IPSA_ERROR_VALUE))
        item.objection = "without numbers";
    return ipsa_catalogue_add(catalogue, sheet_at(book, position)->name, item, error);
}

/* A hidden sheet is read only by its name, unless no other has numbers. */
static gboolean list(const IpsaBook *book, IpsaCatalogue *catalogue, GError **error)
{
    catalogue->noun = "sheet";
    for (gboolean hidden = FALSE; hidden <= TRUE && !ipsa_catalogue_check(catalogue, NULL);
         hidden++) {
        for (size_t i = 0; i < book->sheets->len; i++) {
            if (sheet_at(book, i)->hidden == hidden && !list_sheet(book, i, catalogue, error))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean ipsa_workbook_list(IpsaArchive *archive, IpsaCatalogue *catalogue, GError **error)
{
    g_auto(IpsaBook) book = {0};
    return ipsa_book_init(&book, archive, error) && list(&book, catalogue, error);
}

static const IpsaSheet *take_sheet(const IpsaBook *book, IpsaRequest *request, GError **error)
{
    const char *word = ipsa_request_peek(request);
    for (size_t i = 0; word && i < book->sheets->len; i++) {
        if (g_ascii_strcasecmp(sheet_at(book, i)->name, word) == 0) {
            ipsa_request_take(request);
            return sheet_at(book, i);
        }
    }
    IpsaCellRange range;
    if (word && (ipsa_word_is_answer(word) || ipsa_cell_range_parse(word, &range)))
        word = NULL;
    if (!word && book->sheets->len == 1)
        return sheet_at(book, 0);
    g_auto(IpsaCatalogue) catalogue = {0};
    const IpsaItem *item =
        list(book, &catalogue, error) ? ipsa_catalogue_choose(&catalogue, word, error) : NULL;
    return item ? sheet_at(book, item->position) : NULL;
}

IpsaMatrix *ipsa_workbook_read(IpsaArchive *archive, IpsaRequest *request, GError **error)
{
    g_auto(IpsaBook) book = {0};
    const IpsaSheet *sheet =
        ipsa_book_init(&book, archive, error) ? take_sheet(&book, request, error) : NULL;
    if (!sheet)
        return NULL;
    IpsaCellRange range = IPSA_WHOLE_SHEET;
    if (ipsa_request_peek(request) && ipsa_cell_range_parse(ipsa_request_peek(request), &range))
        ipsa_request_take(request);
    g_autofree char *text = ipsa_sheet_text(&book, sheet, range, error);
    IpsaMatrix *matrix = text ? ipsa_sheet_text_read(text, request, error) : NULL;
    if (!matrix && book.sheets->len > 1)
        g_prefix_error(error, "sheet %s: ", ipsa_span_excerpt(ipsa_span(sheet->name)).text);
    return matrix;
}
