#include "formula/tree.h"

IpsaNode *ipsa_node_ref(const IpsaNode *node)
{
    return g_atomic_rc_box_acquire((IpsaNode *)node);
}

static void clear(gpointer data)
{
    IpsaNode *node = data;
    for (size_t i = 0; i < node->count; i++)
        ipsa_node_unref(node->children[i]);
    g_clear_pointer(&node->numbers, ipsa_matrix_unref);
    g_free(node->children);
    g_free(node->text);
}

void ipsa_node_unref(IpsaNode *node)
{
    g_atomic_rc_box_release_full(node, clear);
}

static gboolean is_argument_of(const IpsaNode *handle, const char *name)
{
    for (size_t i = 0; i + 1 < handle->count; i++)
        if (g_strcmp0(handle->children[i]->text, name) == 0)
            return TRUE;
    return FALSE;
}

void ipsa_node_mentions(const IpsaNode *node, GPtrArray *mentions)
{
    if (!node)
        return;
    if (node->text && node->kind != IPSA_NODE_STRING)
        g_ptr_array_add(mentions, (gpointer)node);
    guint kept = mentions->len;
    for (size_t i = 0; i < node->count; i++)
        ipsa_node_mentions(node->children[i], mentions);
    if (node->kind != IPSA_NODE_HANDLE)
        return;
    for (guint i = kept; i < mentions->len; i++)
        if (!is_argument_of(node, ((const IpsaNode *)mentions->pdata[i])->text))
            mentions->pdata[kept++] = mentions->pdata[i];
    g_ptr_array_set_size(mentions, (int)kept);
}

static gboolean is_string(const IpsaNode *call, size_t position)
{
    return call->count > position && call->children[position]->kind == IPSA_NODE_STRING;
}

IpsaMentions *ipsa_mentions_new(const GPtrArray *nodes)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    GArray *files = g_array_new(TRUE, FALSE, sizeof(IpsaFileReference));
    for (guint i = 0; i < nodes->len; i++) {
        const IpsaNode *node = nodes->pdata[i];
        if (g_hash_table_add(seen, node->text))
            g_strv_builder_add(names, node->text);
        if (!g_str_equal(node->text, "load") || !is_string(node, 0))
            continue;
        const IpsaFileReference file = {g_strdup(node->children[0]->text),
                                        g_new0(char *, node->count)};
        for (size_t k = 1; is_string(node, k); k++)
            file.words[k - 1] = g_strdup(node->children[k]->text);
        g_array_append_val(files, file);
    }
    IpsaMentions *mentions = g_atomic_rc_box_new(IpsaMentions);
    mentions->names = g_strv_builder_end(names);
    mentions->files = (IpsaFileReference *)g_array_free(files, FALSE);
    return mentions;
}

IpsaMentions *ipsa_mentions_ref(const IpsaMentions *mentions)
{
    return g_atomic_rc_box_acquire((IpsaMentions *)mentions);
}

static void clear_mentions(gpointer data)
{
    IpsaMentions *mentions = data;
    for (IpsaFileReference *file = mentions->files; file->path; file++) {
        g_free(file->path);
        g_strfreev(file->words);
    }
    g_free(mentions->files);
    g_strfreev(mentions->names);
}

void ipsa_mentions_unref(IpsaMentions *mentions)
{
    g_atomic_rc_box_release_full(mentions, clear_mentions);
}

void ipsa_error_add_place(GError *error, const char *text, size_t place)
{
    size_t line = 1;
    const char *line_start = text;
    for (size_t i = 0; i < place; i++) {
        if (text[i] == '\n') {
            line++;
            line_start = text + i + 1;
        }
    }
    const long character = g_utf8_strlen(line_start, text + place - line_start) + 1;
    g_autofree char *cause = error->message;
    error->message = line == 1 ? g_strdup_printf("%s (at character %ld)", cause, character)
                               : g_strdup_printf("%s (at character %ld of the formula's line %zu)",
                                                 cause, character, line);
}
