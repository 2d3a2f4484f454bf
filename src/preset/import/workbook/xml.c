/* Through Expat. A workbook has no need of entities, deep nesting or huge tokens, which could take
 * memory and time out of proportion to a file's size, so they are refused. */
#include "preset/import/workbook/xml.h"

#include <expat.h>
#include <string.h>

#include "base/error.h"
#include "preset/text.h"

enum { DEEPEST = 100, LONGEST_TOKEN = 1 << 22 };

typedef struct {
    XML_Parser parser;
    const char *part;
    const IpsaXmlHandlers *handlers;
    gpointer data;
    GString *text;
    guint depth;
    size_t since_tag; /* bytes */
    GError *error;
} Reader;

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *ipsa_xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0 && !g_str_has_prefix(*attributes, "xmlns"))
            return attributes[1];
    }
    return "";
}

static void refuse(Reader *reader, const char *cause)
{
    if (!reader->error)
        g_set_error(&reader->error, IPSA_ERROR, IPSA_ERROR_SYNTAX,
                    "the workbook is damaged: %s in its part %s", cause,
                    ipsa_span_excerpt(ipsa_span(reader->part)).text);
}

static void after_tag(Reader *reader)
{
    g_string_truncate(reader->text, 0);
    reader->since_tag = 0;
    if (reader->error)
        XML_StopParser(reader->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes)
{
    Reader *reader = data;
    if (++reader->depth > DEEPEST)
        refuse(reader, "nesting past the limit");
    if (!reader->error)
        reader->handlers->start(reader->data, local_name(name), attributes, &reader->error);
    after_tag(reader);
}

static void on_end(void *data, const char *name)
{
    Reader *reader = data;
    reader->depth--;
    if (!reader->error && reader->handlers->end)
        reader->handlers->end(reader->data, local_name(name), reader->text->str, &reader->error);
    after_tag(reader);
}

static void on_text(void *data, const char *text, int size)
{
    const Reader *reader = data;
    g_string_append_len(reader->text, text, size);
}

static void on_doctype(void *data, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED const char *system,
                       G_GNUC_UNUSED const char *public, G_GNUC_UNUSED int has_subset)
{
    refuse(data, "a document type");
    after_tag(data);
}

/* An empty block is the end. */
static gboolean parse(gpointer data, const char *block, size_t size, GError **error)
{
    Reader *reader = data;
    reader->since_tag += size;
    if (reader->since_tag > LONGEST_TOKEN)
        refuse(reader, "a text past the limit");
    else if (XML_Parse(reader->parser, block, (int)size, size == 0) != XML_STATUS_OK)
        refuse(reader, "bad XML");
    if (!reader->error)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&reader->error));
    return FALSE;
}

gboolean ipsa_xml_read(IpsaArchive *archive, const char *part, const IpsaXmlHandlers *handlers,
                       gpointer data, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Reader reader = {XML_ParserCreate(NULL), part, handlers, data, .text = text};
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    const gboolean sound =
        ipsa_archive_stream(archive, part, parse, &reader, error) && parse(&reader, "", 0, error);
    XML_ParserFree(reader.parser);
    return sound;
}
