/* Matrices written out: MATLAB's [1 2; 3 4], NumPy's [[1, 2], [3, 4]] and LaTeX's bmatrix. */
#include <string.h>

#include "formula/parser.h"

typedef struct {
    IpsaNode *(*parse_entry)(IpsaParser *parser);
    GPtrArray *rows;
    GPtrArray *entries; /* of the row being read */
    GArray *numbers;    /* its latest plain numbers, kept out of the tree to save time and memory */
    size_t row_start;
    gboolean lists_rows; /* so far it reads as NumPy's list of rows */
} Literal;

static void end_numbers(IpsaParser *parser, Literal *literal)
{
    if (literal->numbers->len == 0)
        return;
    IpsaNode *node = ipsa_parser_node(parser, IPSA_NODE_NUMBERS, literal->row_start, 0, NULL);
    g_autoptr(GError) error = NULL;
    node->numbers = ipsa_matrix_new(1, literal->numbers->len, &error);
    if (node->numbers)
        memcpy(node->numbers->data, literal->numbers->data, literal->numbers->len * sizeof(double));
    else
        ipsa_parser_fail(parser, IPSA_ERROR_LIMIT, literal->row_start, "%s", error->message);
    g_array_set_size(literal->numbers, 0);
    g_ptr_array_add(literal->entries, node);
}

static void end_row(IpsaParser *parser, Literal *literal)
{
    end_numbers(parser, literal);
    if (literal->entries->len == 0)
        return;
    g_ptr_array_add(literal->rows,
                    ipsa_parser_node(parser, IPSA_NODE_ROW, literal->row_start,
                                     literal->entries->len, (IpsaNode **)literal->entries->pdata));
    g_ptr_array_set_size(literal->entries, 0);
}

static gboolean row_is_empty(const Literal *literal)
{
    return literal->entries->len == 0 && literal->numbers->len == 0;
}

static void read_entry(IpsaParser *parser, Literal *literal)
{
    if (row_is_empty(literal))
        literal->row_start = parser->token.start;
    else if (parser->previous.kind != IPSA_TOKEN_COMMA)
        literal->lists_rows = FALSE;
    IpsaNode *entry = literal->parse_entry(parser);
    literal->lists_rows &= entry->kind == IPSA_NODE_STACK && entry->count == 1;
    if (entry->kind == IPSA_NODE_NUMBER) {
        g_array_append_val(literal->numbers, entry->number);
        ipsa_node_unref(entry);
        parser->parts--;
    } else {
        end_numbers(parser, literal);
        g_ptr_array_add(literal->entries, entry);
    }
}

/* NumPy wraps a long row of a list, or its whole array(...), after a comma. */
static gboolean is_wrapped(const IpsaParser *parser, gboolean inner)
{
    return inner && parser->previous.kind == IPSA_TOKEN_COMMA;
}

static void read_rows(IpsaParser *parser, Literal *literal, IpsaTokenKind closing, gboolean inner)
{
    while (parser->token.kind != closing && parser->token.kind != IPSA_TOKEN_END) {
        if (ipsa_parser_accept(parser, IPSA_TOKEN_SEMICOLON)) {
            literal->lists_rows = FALSE;
            end_row(parser, literal);
            continue;
        }
        if (parser->spaces_separate && parser->token.after_line_break && !is_wrapped(parser, inner))
            end_row(parser, literal);
        if (!row_is_empty(literal) && parser->previous.kind != IPSA_TOKEN_COMMA &&
            !(parser->spaces_separate && parser->token.after_space))
            break;
        read_entry(parser, literal);
        ipsa_parser_accept(parser, IPSA_TOKEN_COMMA);
    }
    end_row(parser, literal);
}

IpsaNode *ipsa_parse_literal(IpsaParser *parser, IpsaNode *(*parse_entry)(IpsaParser *parser))
{
    const IpsaToken opening = parser->token;
    const gboolean latex = opening.kind == IPSA_TOKEN_OPEN_LATEX;
    const IpsaTokenKind closing = latex ? IPSA_TOKEN_CLOSE_LATEX : IPSA_TOKEN_CLOSE_BRACKET;
    const gboolean outer = parser->spaces_separate;
    const gboolean inner = outer || (parser->previous.kind == IPSA_TOKEN_OPEN &&
                                     parser->previous.end - parser->previous.start > 1);
    Literal literal = {
        .parse_entry = parse_entry,
        .rows = g_ptr_array_new(),
        .entries = g_ptr_array_new(),
        .numbers = g_array_new(FALSE, FALSE, sizeof(double)),
        .lists_rows = !latex,
    };
    ipsa_parser_accept(parser, opening.kind);
    parser->spaces_separate = !latex;
    read_rows(parser, &literal, closing, inner);
    parser->spaces_separate = outer;
    ipsa_parser_close(parser, &opening, closing);
    const IpsaNodeKind kind =
        literal.lists_rows && literal.rows->len > 0 ? IPSA_NODE_LIST : IPSA_NODE_STACK;
    IpsaNode *node = ipsa_parser_node(parser, kind, opening.start, literal.rows->len,
                                      (IpsaNode **)literal.rows->pdata);
    g_ptr_array_unref(literal.rows);
    g_ptr_array_unref(literal.entries);
    g_array_unref(literal.numbers);
    return node;
}
