/* What `load` means in one build of a document, and the warnings that its files gave. */
#pragma once

#include "formula/formula.h"

/* Reference counted, since copies of a scope outlive the build. Any thread may use it. */
typedef struct IpsaDataFiles IpsaDataFiles;

/* Becomes the loader of `scope`, which owns it. It starts with the warnings of `previous`, which
 * may be NULL, as a value that is taken over from there is not loaded again. */
IpsaDataFiles *ipsa_data_files_attach(IpsaScope *scope, const char *folder,
                                      IpsaDataFiles *previous);

gboolean ipsa_data_files_have_warnings(IpsaDataFiles *files);

/* What the last such call of `load` had to assume, to be freed; NULL if nothing. */
char *ipsa_data_files_warning(IpsaDataFiles *files, const IpsaFileReference *file);
