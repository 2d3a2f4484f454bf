/* The parser: expressions are in parser.c, matrices in literal.c, the rest in parser-state.c. */
#pragma once

#include "base/error.h"
#include "formula/tree.h"

/* After the first error the token stays at END and the nodes mean nothing, so callers need no
 * checks of their own. */
typedef struct {
    const char *text;
    IpsaToken token;
    IpsaToken previous;
    gboolean spaces_separate; /* directly inside [ ] */
    gboolean lines_end;       /* among statements: a line break outside brackets is a token */
    gboolean in_header;       /* of `if` or a loop, which a statement may follow after a space */
    unsigned nesting;
    size_t parts;
    GError *error;
    size_t fault; /* the byte that the error is about */
} IpsaParser;

/* Checks the text and reads its first token. FALSE after an error. */
gboolean ipsa_parser_begin(IpsaParser *parser, const char *text);

/* The tree of the whole text, or NULL. */
IpsaNode *ipsa_parse(const char *text, GError **error);

IpsaNode *ipsa_parse_expression(IpsaParser *parser);

/* At a name, with its indices or arguments if it has any. */
IpsaNode *ipsa_parse_name(IpsaParser *parser);

/* At the ( of a function's arguments. Appends a NAME for each, or an ALL for ~. */
void ipsa_parse_parameters(IpsaParser *parser, GPtrArray *names);

/* At [ or \begin{bmatrix}. */
IpsaNode *ipsa_parse_literal(IpsaParser *parser, IpsaNode *(*parse_entry)(IpsaParser *parser));

/* Passes the token if it is of this kind. */
gboolean ipsa_parser_accept(IpsaParser *parser, IpsaTokenKind kind);

/* Passes the token that closes `opening`, or fails. */
void ipsa_parser_close(IpsaParser *parser, const IpsaToken *opening, IpsaTokenKind closing);

/* Takes the `count` children. */
IpsaNode *ipsa_parser_node(IpsaParser *parser, IpsaNodeKind kind, size_t place, size_t count,
                           IpsaNode *const *children);

void ipsa_parser_fail(IpsaParser *parser, IpsaErrorCode code, size_t place, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Fails at the token, saying that `expected` should stand there. */
void ipsa_parser_refuse_token(IpsaParser *parser, const char *expected);

/* A stretch of the text, to be freed, shortened for a message. */
char *ipsa_parser_quote(const IpsaParser *parser, size_t start, size_t end);
