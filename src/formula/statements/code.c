#include "formula/statements/code.h"

static GPtrArray *new_nodes(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_node_unref);
}

static void free_statement(gpointer data)
{
    IpsaStatement *statement = data;
    g_ptr_array_unref(statement->targets);
    g_ptr_array_unref(statement->body);
    g_ptr_array_unref(statement->otherwise);
    g_clear_pointer(&statement->value, ipsa_node_unref);
    g_free(statement->message);
    g_free(statement);
}

static IpsaBlock *new_block(void)
{
    return g_ptr_array_new_with_free_func(free_statement);
}

IpsaStatement *ipsa_statement_new(IpsaStatementKind kind, unsigned line)
{
    IpsaStatement *statement = g_new(IpsaStatement, 1);
    *statement =
        (IpsaStatement){kind, line, new_nodes(), .body = new_block(), .otherwise = new_block()};
    return statement;
}

IpsaSubroutine *ipsa_subroutine_new(void)
{
    IpsaSubroutine *subroutine = g_new(IpsaSubroutine, 1);
    *subroutine = (IpsaSubroutine){NULL, new_nodes(), new_nodes(), new_block()};
    return subroutine;
}

static void free_subroutine(gpointer data)
{
    IpsaSubroutine *subroutine = data;
    g_free(subroutine->name);
    g_ptr_array_unref(subroutine->parameters);
    g_ptr_array_unref(subroutine->results);
    g_ptr_array_unref(subroutine->body);
    g_free(subroutine);
}

IpsaCode *ipsa_code_new(const char *text)
{
    IpsaCode *code = g_atomic_rc_box_new(IpsaCode);
    *code =
        (IpsaCode){g_strdup(text), new_block(), g_ptr_array_new_with_free_func(free_subroutine)};
    return code;
}

IpsaCode *ipsa_code_ref(const IpsaCode *code)
{
    return g_atomic_rc_box_acquire((IpsaCode *)code);
}

static void clear(gpointer data)
{
    IpsaCode *code = data;
    g_free(code->text);
    g_ptr_array_unref(code->body);
    g_ptr_array_unref(code->subroutines);
}

void ipsa_code_unref(IpsaCode *code)
{
    g_atomic_rc_box_release_full(code, clear);
}

unsigned ipsa_code_line_at(const char *text, size_t place)
{
    unsigned line = 1;
    for (size_t i = 0; i < place; i++)
        line += text[i] == '\n';
    return line;
}

unsigned ipsa_code_add_place(GError *error, const char *text, size_t place)
{
    size_t start = place;
    while (start > 0 && text[start - 1] != '\n')
        start--;
    ipsa_error_add_place(error, text + start, place - start);
    return ipsa_code_line_at(text, place);
}

unsigned ipsa_code_blame(const IpsaCode *code, IpsaBuilder *builder)
{
    if (!builder->error || builder->error->domain != IPSA_ERROR || builder->fault < 0)
        return builder->line;
    return ipsa_code_add_place(builder->error, code->text, (size_t)builder->fault);
}

const IpsaStatement *ipsa_code_start(const IpsaCode *code)
{
    const IpsaStatement *first = code->body->len > 0 ? code->body->pdata[0] : NULL;
    return first && first->kind == IPSA_STATEMENT_START ? first : NULL;
}

void ipsa_block_flatten(const IpsaBlock *block, GPtrArray *statements)
{
    for (guint i = 0; i < block->len; i++) {
        IpsaStatement *statement = block->pdata[i];
        g_ptr_array_add(statements, statement);
        ipsa_block_flatten(statement->body, statements);
        ipsa_block_flatten(statement->otherwise, statements);
    }
}

void ipsa_statement_mentions(const IpsaStatement *statement, GPtrArray *mentions)
{
    ipsa_node_mentions(statement->value, mentions);
    for (guint i = 0; i < statement->targets->len; i++) {
        const IpsaNode *target = statement->targets->pdata[i];
        if (target->kind == IPSA_NODE_CALL)
            ipsa_node_mentions(target, mentions);
    }
}

IpsaMentions *ipsa_code_mentions(const IpsaCode *code)
{
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    g_autoptr(GPtrArray) mentions = g_ptr_array_new();
    ipsa_block_flatten(code->body, statements);
    for (guint i = 0; i < code->subroutines->len; i++)
        ipsa_block_flatten(((const IpsaSubroutine *)code->subroutines->pdata[i])->body, statements);
    for (guint i = 0; i < statements->len; i++)
        ipsa_statement_mentions(statements->pdata[i], mentions);
    return ipsa_mentions_new(mentions);
}

char **ipsa_code_names(const IpsaCode *code)
{
    g_autoptr(GPtrArray) statements = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    ipsa_block_flatten(code->body, statements);
    for (guint i = 0; i < statements->len; i++) {
        const IpsaStatement *statement = statements->pdata[i];
        for (guint k = 0; k < statement->targets->len; k++) {
            const char *name = ipsa_statement_target(statement, k);
            if (name && g_hash_table_add(seen, (gpointer)name))
                g_strv_builder_add(names, name);
        }
    }
    for (guint i = 0; i < code->subroutines->len; i++) {
        char *name = ((const IpsaSubroutine *)code->subroutines->pdata[i])->name;
        if (g_hash_table_add(seen, name))
            g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}
