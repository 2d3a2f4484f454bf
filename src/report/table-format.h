/* Tables as text, LaTeX and Markdown. Labels stay text in each. */
#pragma once

#include "report/text-table.h"

typedef enum {
    IPSA_TABLE_TEXT,  /* for a terminal, where a star stands for bold */
    IPSA_TABLE_LATEX, /* with booktabs */
    IPSA_TABLE_MARKDOWN,
    IPSA_TABLE_CSV, /* with every digit, so not made from an IpsaTextTable */
} IpsaTableFormat;

/* Reads one of those, or "text", "latex" or "markdown". */
gboolean ipsa_table_format_parse(const char *word, IpsaTableFormat *format);

/* In any format but CSV. To be freed. */
char *ipsa_text_table_write(const IpsaTextTable *table, IpsaTableFormat format);
