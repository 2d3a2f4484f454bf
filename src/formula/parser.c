/* Expressions, by recursive descent with MATLAB's precedence. */
#include "formula/parser.h"

typedef IpsaNode *(*Rule)(IpsaParser *parser);

static IpsaNode *parse_primary(IpsaParser *parser);
static IpsaNode *parse_power(IpsaParser *parser);

static IpsaNode *number_node(IpsaParser *parser, const IpsaToken *token)
{
    IpsaNode *node = ipsa_parser_node(parser, IPSA_NODE_NUMBER, token->start, 0, NULL);
    node->number = token->number;
    return node;
}

static IpsaNode *operation(IpsaParser *parser, IpsaTokenKind symbol, size_t place, IpsaNode *left,
                           IpsaNode *right)
{
    IpsaNode *node = ipsa_parser_node(parser, right ? IPSA_NODE_BINARY : IPSA_NODE_UNARY, place,
                                      right ? 2 : 1, (IpsaNode *[]){left, right});
    node->symbol = symbol;
    return node;
}

static IpsaNode *nested(IpsaParser *parser, Rule rule)
{
    if (++parser->nesting > IPSA_MAX_FORMULA_NESTING)
        ipsa_parser_fail(parser, IPSA_ERROR_LIMIT, parser->token.start,
                         "the formula is past the limit of %d levels of nesting",
                         IPSA_MAX_FORMULA_NESTING);
    IpsaNode *node = parser->error ? number_node(parser, &parser->token) : rule(parser);
    parser->nesting--;
    return node;
}

static gboolean starts_new_entry(const IpsaParser *parser)
{
    return parser->spaces_separate && parser->token.after_space;
}

/* Passes a binary operator of this kind. In brackets, one that begins a line is not binary. */
static gboolean accept_operator(IpsaParser *parser, IpsaTokenKind kind)
{
    return !(parser->spaces_separate && parser->token.after_line_break) &&
           ipsa_parser_accept(parser, kind);
}

/* As before the n of 2n. */
static gboolean at_unwritten_product(const IpsaParser *parser)
{
    const IpsaTokenKind before = parser->previous.kind;
    const IpsaTokenKind after = parser->token.kind;
    return (before == IPSA_TOKEN_NUMBER || before == IPSA_TOKEN_SYMBOL ||
            before == IPSA_TOKEN_CLOSE_BRACE) &&
           (after == IPSA_TOKEN_NAME || after == IPSA_TOKEN_SYMBOL || after == IPSA_TOKEN_OPEN ||
            after == IPSA_TOKEN_ROOT || after == IPSA_TOKEN_FRACTION ||
            after == IPSA_TOKEN_OPEN_LATEX) &&
           !starts_new_entry(parser) && !parser->token.after_line_break &&
           !(parser->in_header && parser->token.after_space && parser->previous.depth == 0);
}

/* Just after `head operand`, as in "1/" "2": an unwritten product here can be read two ways. */
static void refuse_loose_product(IpsaParser *parser, size_t start, size_t operand_start)
{
    if (!at_unwritten_product(parser))
        return;
    const size_t place = parser->token.start;
    ipsa_node_unref(nested(parser, parse_power));
    g_autofree char *whole = ipsa_parser_quote(parser, start, parser->previous.end);
    g_autofree char *head = ipsa_parser_quote(parser, start, operand_start);
    g_autofree char *operand = ipsa_parser_quote(parser, operand_start, place);
    g_autofree char *factor = ipsa_parser_quote(parser, place, parser->previous.end);
    ipsa_parser_fail(parser, IPSA_ERROR_SYNTAX, place,
                     "%s is ambiguous: write %s(%s*%s) or (%s%s)*%s", whole, head, operand, factor,
                     head, operand, factor);
}

/* Whether the group goes on as a list would: (1, -2, 3), (a; b) or (1 2 3), but not (0,5). */
static gboolean goes_on_as_list(const IpsaParser *parser)
{
    const IpsaToken *token = &parser->token;
    if (token->kind != IPSA_TOKEN_COMMA)
        return token->kind == IPSA_TOKEN_SEMICOLON ||
               (token->kind == IPSA_TOKEN_NUMBER && parser->previous.kind == IPSA_TOKEN_NUMBER);
    const IpsaToken next = ipsa_token_next(parser->text, token);
    return parser->previous.kind != IPSA_TOKEN_NUMBER || next.kind != IPSA_TOKEN_NUMBER ||
           next.after_space || ipsa_token_next(parser->text, &next).kind == IPSA_TOKEN_COMMA;
}

/* Refuses such a list, if it is closed on the same line, and shows it mended. */
static void refuse_list(IpsaParser *parser, const IpsaToken *opening)
{
    IpsaToken last = parser->token;
    while (last.kind != IPSA_TOKEN_END && !last.after_line_break && last.depth >= opening->depth)
        last = ipsa_token_next(parser->text, &last);
    if (last.depth >= opening->depth || last.after_line_break)
        return;
    g_autofree char *entries = ipsa_parser_quote(parser, opening->end, last.start);
    ipsa_parser_fail(parser, IPSA_ERROR_SYNTAX, opening->start,
                     "a vector takes square brackets: write [%s]", entries);
}

static IpsaNode *parse_group(IpsaParser *parser)
{
    const IpsaToken opening = parser->token;
    const gboolean outer = parser->spaces_separate;
    const gboolean brace = ipsa_parser_accept(parser, IPSA_TOKEN_OPEN_BRACE);
    if (!brace && !ipsa_parser_accept(parser, IPSA_TOKEN_OPEN))
        ipsa_parser_refuse_token(parser, "“{”");
    parser->spaces_separate = FALSE;
    IpsaNode *node = ipsa_parse_expression(parser);
    parser->spaces_separate = outer;
    if (!parser->error && goes_on_as_list(parser))
        refuse_list(parser, &opening);
    ipsa_parser_close(parser, &opening, brace ? IPSA_TOKEN_CLOSE_BRACE : IPSA_TOKEN_CLOSE);
    return node;
}

static IpsaNode *parse_string(IpsaParser *parser)
{
    const IpsaToken *token = &parser->previous;
    IpsaNode *node = ipsa_parser_node(parser, IPSA_NODE_STRING, token->start, 0, NULL);
    node->text = g_malloc0(token->end - token->start);
    size_t length = 0;
    for (size_t i = token->start + 1; i + 1 < token->end; i++) {
        node->text[length++] = parser->text[i];
        i += parser->text[i] == parser->text[token->start];
    }
    return node;
}

static IpsaNode *parse_argument(IpsaParser *parser)
{
    if (ipsa_parser_accept(parser, IPSA_TOKEN_COLON))
        return ipsa_parser_node(parser, IPSA_NODE_ALL, parser->previous.start, 0, NULL);
    return nested(parser, ipsa_parse_expression);
}

/* feval(h, x) is h(x). Takes `node`. */
static IpsaNode *call_first_argument(IpsaParser *parser, IpsaNode *node)
{
    const IpsaNode *function = node->children[0];
    if (!function->text || function->kind == IPSA_NODE_CALL)
        return node;
    IpsaNode *call =
        ipsa_parser_node(parser, IPSA_NODE_CALL, node->place, node->count - 1, node->children + 1);
    call->text = g_strdup(function->text);
    node->count = 1;
    ipsa_node_unref(node);
    return call;
}

IpsaNode *ipsa_parse_name(IpsaParser *parser)
{
    const IpsaToken name = parser->token;
    ipsa_parser_accept(parser, IPSA_TOKEN_NAME);
    const IpsaToken opening = parser->token;
    const gboolean call = !starts_new_entry(parser) && ipsa_parser_accept(parser, IPSA_TOKEN_OPEN);
    g_autoptr(GPtrArray) arguments = g_ptr_array_new();
    if (call) {
        const gboolean outer = parser->spaces_separate;
        parser->spaces_separate = FALSE;
        if (parser->token.kind != IPSA_TOKEN_CLOSE) {
            do
                g_ptr_array_add(arguments, parse_argument(parser));
            while (ipsa_parser_accept(parser, IPSA_TOKEN_COMMA));
        }
        parser->spaces_separate = outer;
        ipsa_parser_close(parser, &opening, IPSA_TOKEN_CLOSE);
    }
    IpsaNode *node = ipsa_parser_node(parser, call ? IPSA_NODE_CALL : IPSA_NODE_NAME, name.start,
                                      arguments->len, (IpsaNode **)arguments->pdata);
    node->text = g_strndup(parser->text + name.start, name.end - name.start);
    return node->count > 0 && g_str_equal(node->text, "feval") ? call_first_argument(parser, node)
                                                               : node;
}

static IpsaNode *parse_parameter(IpsaParser *parser)
{
    const IpsaToken token = parser->token;
    if (ipsa_parser_accept(parser, IPSA_TOKEN_NOT))
        return ipsa_parser_node(parser, IPSA_NODE_ALL, token.start, 0, NULL);
    if (!ipsa_parser_accept(parser, IPSA_TOKEN_NAME))
        ipsa_parser_refuse_token(parser, "a name");
    IpsaNode *node = ipsa_parser_node(parser, IPSA_NODE_NAME, token.start, 0, NULL);
    node->text = g_strndup(parser->text + token.start, token.end - token.start);
    return node;
}

void ipsa_parse_parameters(IpsaParser *parser, GPtrArray *names)
{
    const IpsaToken opening = parser->token;
    if (!ipsa_parser_accept(parser, IPSA_TOKEN_OPEN))
        ipsa_parser_refuse_token(parser, "“(” or a function's name");
    if (parser->token.kind != IPSA_TOKEN_CLOSE) {
        do
            g_ptr_array_add(names, parse_parameter(parser));
        while (ipsa_parser_accept(parser, IPSA_TOKEN_COMMA));
    }
    ipsa_parser_close(parser, &opening, IPSA_TOKEN_CLOSE);
    if (names->len > IPSA_MAX_ARGUMENTS)
        ipsa_parser_fail(parser, IPSA_ERROR_LIMIT, opening.start,
                         "the function is past the limit of %d arguments", IPSA_MAX_ARGUMENTS);
}

/* Just after @. */
static IpsaNode *parse_handle(IpsaParser *parser)
{
    const size_t place = parser->previous.start;
    if (parser->token.kind == IPSA_TOKEN_NAME) {
        IpsaNode *named = parse_parameter(parser);
        named->kind = IPSA_NODE_HANDLE;
        return named;
    }
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    ipsa_parse_parameters(parser, children);
    g_ptr_array_add(children, ipsa_parse_expression(parser));
    return ipsa_parser_node(parser, IPSA_NODE_HANDLE, place, children->len,
                            (IpsaNode **)children->pdata);
}

static IpsaNode *parse_literal(IpsaParser *parser)
{
    return ipsa_parse_literal(parser, ipsa_parse_expression);
}

static IpsaNode *parse_primary(IpsaParser *parser)
{
    const IpsaToken token = parser->token;
    if (ipsa_parser_accept(parser, IPSA_TOKEN_NUMBER) ||
        ipsa_parser_accept(parser, IPSA_TOKEN_SYMBOL))
        return number_node(parser, &token);
    if (token.kind == IPSA_TOKEN_NAME)
        return ipsa_parse_name(parser);
    if (ipsa_parser_accept(parser, IPSA_TOKEN_STRING))
        return parse_string(parser);
    if (ipsa_parser_accept(parser, IPSA_TOKEN_AT))
        return nested(parser, parse_handle);
    if (token.kind == IPSA_TOKEN_OPEN || token.kind == IPSA_TOKEN_OPEN_BRACE)
        return nested(parser, parse_group);
    if (token.kind == IPSA_TOKEN_OPEN_BRACKET || token.kind == IPSA_TOKEN_OPEN_LATEX)
        return nested(parser, parse_literal);
    if (ipsa_parser_accept(parser, IPSA_TOKEN_FRACTION)) {
        IpsaNode *numerator = nested(parser, parse_group);
        return operation(parser, IPSA_TOKEN_OVER, token.start, numerator,
                         nested(parser, parse_group));
    }
    if (ipsa_parser_accept(parser, IPSA_TOKEN_ROOT)) {
        const size_t operand_start = parser->token.start;
        if (parser->token.kind == IPSA_TOKEN_OPEN_BRACKET && parser->text[token.start] == '\\')
            ipsa_parser_refuse_token(parser, "“{”");
        IpsaNode *operand = nested(parser, parse_primary);
        if (parser->previous.kind != IPSA_TOKEN_CLOSE_BRACE)
            refuse_loose_product(parser, token.start, operand_start);
        return operation(parser, IPSA_TOKEN_ROOT, token.start, operand, NULL);
    }
    ipsa_parser_refuse_token(parser, "a value");
    return number_node(parser, &token);
}

static IpsaNode *parse_negated(IpsaParser *parser);

/* Any signs, then what `rule` reads. */
static IpsaNode *parse_signed(IpsaParser *parser, Rule rule)
{
    const size_t place = parser->token.start;
    gboolean negative = FALSE;
    while (ipsa_parser_accept(parser, IPSA_TOKEN_MINUS) ||
           ipsa_parser_accept(parser, IPSA_TOKEN_PLUS))
        negative ^= parser->previous.kind == IPSA_TOKEN_MINUS;
    const gboolean has_sign = parser->token.start != place;
    IpsaNode *node =
        parser->token.kind == IPSA_TOKEN_NOT ? nested(parser, parse_negated) : rule(parser);
    if (has_sign && node->kind != IPSA_NODE_NUMBER)
        return operation(parser, negative ? IPSA_TOKEN_MINUS : IPSA_TOKEN_PLUS, place, node, NULL);
    node->number = negative ? -node->number : node->number;
    return node;
}

static IpsaNode *parse_negated(IpsaParser *parser)
{
    const size_t place = parser->token.start;
    ipsa_parser_accept(parser, IPSA_TOKEN_NOT);
    return operation(parser, IPSA_TOKEN_NOT, place, parse_signed(parser, parse_power), NULL);
}

/* Just after `base^exponent`: a second power here can be read two ways. */
static void refuse_tower(IpsaParser *parser, size_t start, size_t exponent_start)
{
    const size_t place = parser->token.start;
    if (accept_operator(parser, IPSA_TOKEN_POWER) || accept_operator(parser, IPSA_TOKEN_DOT_POWER))
        ipsa_node_unref(parse_signed(parser, parse_primary));
    else if (!ipsa_parser_accept(parser, IPSA_TOKEN_SUPERSCRIPT))
        return;
    g_autofree char *base = ipsa_parser_quote(parser, start, exponent_start);
    g_autofree char *exponent = ipsa_parser_quote(parser, exponent_start, place);
    g_autofree char *top = ipsa_parser_quote(parser, place, parser->previous.end);
    ipsa_parser_fail(parser, IPSA_ERROR_SYNTAX, place,
                     "%s%s%s is ambiguous: write %s(%s%s) or (%s%s)%s", base, exponent, top, base,
                     exponent, top, base, exponent, top);
}

static IpsaNode *parse_power(IpsaParser *parser)
{
    const size_t start = parser->token.start;
    IpsaNode *node = parse_primary(parser);
    for (;;) {
        const IpsaToken token = parser->token;
        if (!starts_new_entry(parser) && ipsa_parser_accept(parser, IPSA_TOKEN_TRANSPOSE)) {
            node = operation(parser, token.kind, token.start, node, NULL);
        } else if (ipsa_parser_accept(parser, IPSA_TOKEN_SUPERSCRIPT)) {
            node =
                operation(parser, IPSA_TOKEN_POWER, token.start, node, number_node(parser, &token));
        } else if (accept_operator(parser, IPSA_TOKEN_POWER) ||
                   accept_operator(parser, IPSA_TOKEN_DOT_POWER)) {
            const size_t exponent_start = parser->token.start;
            node = operation(parser, token.kind, token.start, node,
                             parse_signed(parser, parse_primary));
            if (parser->previous.kind != IPSA_TOKEN_CLOSE_BRACE)
                refuse_loose_product(parser, start, exponent_start);
            refuse_tower(parser, start, exponent_start);
        } else {
            return node;
        }
    }
}

static IpsaNode *parse_product(IpsaParser *parser)
{
    const size_t start = parser->token.start;
    IpsaNode *node = parse_signed(parser, parse_power);
    for (;;) {
        const IpsaToken token = parser->token;
        const gboolean division = accept_operator(parser, IPSA_TOKEN_OVER) ||
                                  accept_operator(parser, IPSA_TOKEN_DOT_OVER) ||
                                  accept_operator(parser, IPSA_TOKEN_UNDER);
        if (division || accept_operator(parser, IPSA_TOKEN_TIMES) ||
            accept_operator(parser, IPSA_TOKEN_DOT_TIMES)) {
            const size_t operand_start = parser->token.start;
            node =
                operation(parser, token.kind, token.start, node, parse_signed(parser, parse_power));
            if (division)
                refuse_loose_product(parser, start, operand_start);
        } else if (at_unwritten_product(parser)) {
            node = operation(parser, IPSA_TOKEN_TIMES, token.start, node, parse_power(parser));
        } else {
            return node;
        }
    }
}

static IpsaNode *parse_sum(IpsaParser *parser)
{
    IpsaNode *node = parse_product(parser);
    for (;;) {
        const IpsaToken token = parser->token;
        if (token.kind != IPSA_TOKEN_PLUS && token.kind != IPSA_TOKEN_MINUS)
            return node;
        /* [1 -2] has two entries, [1 - 2] and [1-2] have one. */
        if (starts_new_entry(parser) && !ipsa_token_is_before_space(parser->text, &token))
            return node;
        if (!accept_operator(parser, token.kind))
            return node;
        node = operation(parser, token.kind, token.start, node, parse_product(parser));
    }
}

static IpsaNode *parse_range(IpsaParser *parser)
{
    IpsaNode *parts[3] = {parse_sum(parser)};
    const size_t place = parser->token.start;
    size_t count = 1;
    while (count < G_N_ELEMENTS(parts) && accept_operator(parser, IPSA_TOKEN_COLON))
        parts[count++] = parse_sum(parser);
    return count == 1 ? parts[0] : ipsa_parser_node(parser, IPSA_NODE_RANGE, place, count, parts);
}

/* How tightly a comparison or a logical operator binds; 0 for any other token. */
static int binding_of(IpsaTokenKind kind)
{
    switch (kind) {
    case IPSA_TOKEN_OR_ELSE:
        return 1;
    case IPSA_TOKEN_AND_THEN:
        return 2;
    case IPSA_TOKEN_OR:
        return 3;
    case IPSA_TOKEN_AND:
        return 4;
    default:
        return kind >= IPSA_TOKEN_LESS && kind <= IPSA_TOKEN_UNEQUAL ? 5 : 0;
    }
}

static IpsaNode *parse_logic(IpsaParser *parser, int looser)
{
    IpsaNode *node = parse_range(parser);
    for (;;) {
        const IpsaToken token = parser->token;
        const int binding = binding_of(token.kind);
        if (binding <= looser || !accept_operator(parser, token.kind))
            return node;
        node = operation(parser, token.kind, token.start, node, parse_logic(parser, binding));
    }
}

IpsaNode *ipsa_parse_expression(IpsaParser *parser)
{
    return parse_logic(parser, 0);
}

IpsaNode *ipsa_parse(const char *text, GError **error)
{
    IpsaParser parser = {0};
    if (!ipsa_parser_begin(&parser, text)) {
        g_propagate_error(error, parser.error);
        return NULL;
    }
    if (parser.token.kind == IPSA_TOKEN_END) {
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_SYNTAX, "the formula is empty");
        return NULL;
    }
    g_autoptr(IpsaNode) root = ipsa_parse_expression(&parser);
    const gboolean ended = ipsa_parser_accept(&parser, IPSA_TOKEN_SEMICOLON);
    if (parser.token.kind != IPSA_TOKEN_END)
        ipsa_parser_refuse_token(&parser, ended ? "the end, since rows go inside [ ]"
                                                : "an operator such as *");
    if (!parser.error)
        return g_steal_pointer(&root);
    ipsa_error_add_place(parser.error, text, parser.fault);
    g_propagate_error(error, parser.error);
    return NULL;
}
