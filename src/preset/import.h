/* Matrices from data files and from the clipboard. Any thread may call these. */
#pragma once

#include "base/matrix.h"

/* Reads a file in any format of docs/data-files.md, told by its contents. `words` are the further
 * arguments of `load`, up to NULL, and may be NULL: a variable or a sheet, and how to read a table.
 * `warning`, if not NULL, is set to what had to be assumed, or to NULL. Messages name the file. */
IpsaMatrix *ipsa_import_file(const char *path, const char *const *words, char **warning,
                             GError **error);

/* The same for load("name", …) in a document whose folder is `folder`, which may be NULL. */
IpsaMatrix *ipsa_import_load(const char *folder, const char *name, const char *const *words,
                             char **warning, GError **error);

/* Whether the file begins as a PNG or a JPEG does. */
gboolean ipsa_import_is_image(const char *path);

typedef struct {
    char *name;
    size_t rows; /* 0 for a sheet that cannot be read without more words */
    size_t cols;
} IpsaImportVariable;

/* The real matrices of a file that names them, or the sheets with numbers, as IpsaImportVariable;
 * an empty array for the other formats. `noun` is set to "variable", "array" or "sheet". */
GPtrArray *ipsa_import_variables(const char *path, const char **noun, GError **error);

/* One way to read a table. */
typedef struct {
    char **words;  /* that ask `load` for it */
    char *meaning; /* "The first row is a header" */
    size_t rows;
    size_t cols;
    IpsaMatrix *corner; /* its first few rows and columns */
} IpsaImportReading;

/* The IpsaImportReading among which the file, or its sheet `variable`, leaves a choice, with the
 * place and the cause in `doubt`. Empty if it leaves none, or cannot be read in any way. */
GPtrArray *ipsa_import_readings(const char *path, const char *variable, char **doubt);

/* The formula that loads `path` from a document in `folder`: load("data/A.mat", "M"). `folder`
 * and `words` may be NULL. */
char *ipsa_import_formula(const char *folder, const char *path, const char *const *words);

/* Numbers as pasted: MATLAB's literals and printed output, NumPy's printed forms, a LaTeX matrix,
 * spreadsheet cells. Entries such as `1/3` and `\frac{1}{3}` are evaluated. */
IpsaMatrix *ipsa_import_pasted(const char *text, GError **error);
