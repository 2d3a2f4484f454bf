/* The statements of a script or a method, parsed. */
#pragma once

#include "formula/builder.h"
#include "formula/tree.h"

/* A block takes about as much of the stack as this many operations of a formula. */
enum { IPSA_BLOCK_DEPTH = 2 };

typedef enum {
    IPSA_STATEMENT_ASSIGN, /* targets = value; a formula by itself has no target */
    IPSA_STATEMENT_IF,     /* `elseif` is an IF that is all of `otherwise` */
    IPSA_STATEMENT_FOR,
    IPSA_STATEMENT_WHILE,
    IPSA_STATEMENT_BREAK,
    IPSA_STATEMENT_CONTINUE,
    IPSA_STATEMENT_RETURN,
    IPSA_STATEMENT_ASSERT, /* fails with `message` unless `value` is true; error(…) has none */
    IPSA_STATEMENT_START,
} IpsaStatementKind;

/* Of IpsaStatement *, which it owns. */
typedef GPtrArray IpsaBlock;

typedef struct {
    IpsaStatementKind kind;
    unsigned line;      /* from 1 */
    GPtrArray *targets; /* nodes: a NAME, a CALL for name(indices), or an ALL for ~ */
    IpsaNode *value;
    char *message;
    IpsaBlock *body;
    IpsaBlock *otherwise;
} IpsaStatement;

/* function [results] = name(parameters) … end */
typedef struct {
    char *name;
    GPtrArray *parameters; /* nodes */
    GPtrArray *results;
    IpsaBlock *body;
} IpsaSubroutine;

/* Immutable once parsed, and reference counted. */
typedef struct {
    char *text;
    IpsaBlock *body;        /* a method's START, if it has one, comes first */
    GPtrArray *subroutines; /* of a script */
} IpsaCode;

typedef enum { IPSA_CODE_SCRIPT, IPSA_CODE_METHOD } IpsaCodeKind;

/* Leaves out the lines that only print, draw or tidy up. On failure `line` is that of the fault. */
IpsaCode *ipsa_code_parse(const char *text, IpsaCodeKind kind, unsigned *line, GError **error);
IpsaCode *ipsa_code_ref(const IpsaCode *code);
void ipsa_code_unref(IpsaCode *code);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaCode, ipsa_code_unref)

/* For the parser. */
IpsaStatement *ipsa_statement_new(IpsaStatementKind kind, unsigned line);
IpsaSubroutine *ipsa_subroutine_new(void);
IpsaCode *ipsa_code_new(const char *text);

/* The line of a byte of `text`. The second also ends the message of `error` with its character. */
unsigned ipsa_code_line_at(const char *text, size_t place);
unsigned ipsa_code_add_place(GError *error, const char *text, size_t place);

/* The line of the builder's error, to whose message it adds the character. */
unsigned ipsa_code_blame(const IpsaCode *code, IpsaBuilder *builder);

/* NULL if there is none. */
const IpsaStatement *ipsa_code_start(const IpsaCode *code);

/* Whether its value is written as [], which deletes the entries that it is assigned to. */
static inline gboolean ipsa_statement_deletes(const IpsaStatement *statement)
{
    return statement->value->kind == IPSA_NODE_STACK && statement->value->count == 0;
}

/* Appends the statements of `block` and of the blocks within it, in the order of the text. */
void ipsa_block_flatten(const IpsaBlock *block, GPtrArray *statements);

/* The name that the target at `position` sets, or NULL for ~. */
static inline const char *ipsa_statement_target(const IpsaStatement *statement, guint position)
{
    return ((const IpsaNode *)statement->targets->pdata[position])->text;
}

/* Appends what a statement itself reads, as ipsa_node_mentions does. v(i) = 0 reads v. */
void ipsa_statement_mentions(const IpsaStatement *statement, GPtrArray *mentions);

/* All that the code reads. */
IpsaMentions *ipsa_code_mentions(const IpsaCode *code);

/* The names that the code sets or defines as functions, each once, in order, up to NULL. */
char **ipsa_code_names(const IpsaCode *code);
