/* Private to the reader of workbooks: the XML of one part of an archive, as events. */
#pragma once

#include "preset/import/archive.h"

/* Names come without their namespaces. Once a handler has set the error, no other is called. */
typedef struct {
    void (*start)(gpointer data, const char *name, const char **attributes, GError **error);
    /* May be NULL. `text` is what the element holds after its last child. */
    void (*end)(gpointer data, const char *name, const char *text, GError **error);
} IpsaXmlHandlers;

gboolean ipsa_xml_read(IpsaArchive *archive, const char *part, const IpsaXmlHandlers *handlers,
                       gpointer data, GError **error);

/* "" if there is none. */
const char *ipsa_xml_attribute(const char **attributes, const char *name);
