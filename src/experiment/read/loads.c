/* Brings the warnings of data files to the places that load them. */
#include "experiment/read/reader.h"

/* `key` is NULL for the code of a section. */
static void warn_of(const IpsaReader *reader, const IpsaSection *section, const char *key,
                    const IpsaMentions *mentions)
{
    for (const IpsaFileReference *file = mentions->files; file->path; file++) {
        g_autofree char *warning = ipsa_data_files_warning(ipsa_values_files(reader->values), file);
        if (warning)
            ipsa_reader_warn(reader, section, key, "%s", warning);
    }
}

static void check_code(const IpsaReader *reader, const IpsaSection *section)
{
    g_autoptr(IpsaCode) code = ipsa_section_code(section);
    g_autoptr(IpsaMentions) mentions = code ? ipsa_code_mentions(code) : NULL;
    if (mentions)
        warn_of(reader, section, NULL, mentions);
}

void ipsa_check_loads(const IpsaReader *reader)
{
    if (!ipsa_data_files_have_warnings(ipsa_values_files(reader->values)))
        return;
    for (guint s = 0; s < ipsa_document_size(reader->document); s++) {
        const IpsaSection *section = ipsa_document_at(reader->document, s);
        if (ipsa_section_holds_code(section->type))
            check_code(reader, section);
        for (guint i = 0; i < ipsa_section_size(section); i++) {
            const IpsaEntry *entry = ipsa_section_at(section, i);
            warn_of(reader, section, entry->key, ipsa_values_mentions(reader->values, entry->text));
        }
    }
}
