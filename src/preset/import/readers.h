/* Private to src/preset: one reader for each format of data file. No error names the file.
 *
 * A text is UTF-8. A reader with a request takes from it the words that it knows. Where a file
 * names its matrices, a second function adds all that it holds to a catalogue. */
#pragma once

#include "linear/sparse.h"
#include "preset/import/archive.h"
#include "preset/import/catalogue.h"
#include "preset/import/request.h"
#include "preset/text.h"

IpsaMatrix *ipsa_delimited_read(const char *text, IpsaRequest *request, GError **error);

/* The same for a sheet, written as a line for each row, with commas and with its text in quotes. */
IpsaMatrix *ipsa_sheet_text_read(const char *text, IpsaRequest *request, GError **error);

IpsaMatrix *ipsa_market_read(const char *text, GError **error);

/* Whether the text begins as a LIBSVM file does, and whether such a file has the variable. */
gboolean ipsa_libsvm_is(const char *text);
gboolean ipsa_libsvm_has(const char *variable);
IpsaMatrix *ipsa_libsvm_read(const char *text, const char *variable, GError **error);
gboolean ipsa_libsvm_list(const char *text, IpsaCatalogue *catalogue, GError **error);

/* Octave's text format. */
gboolean ipsa_octave_is(const char *text);
IpsaMatrix *ipsa_octave_read(const char *text, const char *variable, GError **error);
gboolean ipsa_octave_list(const char *text, IpsaCatalogue *catalogue, GError **error);

IpsaMatrix *ipsa_npy_read(const guint8 *data, size_t size, GError **error);

IpsaMatrix *ipsa_npz_read(IpsaArchive *archive, const char *variable, GError **error);
gboolean ipsa_npz_list(IpsaArchive *archive, IpsaCatalogue *catalogue, GError **error);

IpsaMatrix *ipsa_workbook_read(IpsaArchive *archive, IpsaRequest *request, GError **error);
gboolean ipsa_workbook_list(IpsaArchive *archive, IpsaCatalogue *catalogue, GError **error);

/* Greys from 0 to 1, top row first. */
IpsaMatrix *ipsa_png_read(const guint8 *data, size_t size, GError **error);
IpsaMatrix *ipsa_jpeg_read(const guint8 *data, size_t size, GError **error);

/* MATLAB's version 4, and its versions 5 to 7.3. */
IpsaMatrix *ipsa_mat4_read(GBytes *bytes, const char *variable, GError **error);
gboolean ipsa_mat4_list(GBytes *bytes, IpsaCatalogue *catalogue, GError **error);
IpsaMatrix *ipsa_mat_read(const char *path, const char *variable, GError **error);
gboolean ipsa_mat_list(const char *path, IpsaCatalogue *catalogue, GError **error);

/* Starts the entries of a sparse matrix, whose size a file gives. FALSE past the limit. */
gboolean ipsa_entries_init(IpsaTriplets *triplets, double rows, double cols, GError **error);

/* Adds an entry whose place, from 0, a file gives. FALSE if that is no place in the matrix. */
gboolean ipsa_entries_put(IpsaTriplets *triplets, double row, double col, double value);

/* The matrix of a file that lists its entries: sparse, unless it is diagonal or a vector. */
IpsaMatrix *ipsa_entries_matrix(const IpsaTriplets *triplets, GError **error);

/* A number as programs and spreadsheets write it, with `decimal` ('.' or ',') as its decimal mark
 * and the other of the two, if at all, between thousands. */
gboolean ipsa_cell_number(IpsaSpan cell, char decimal, double *value);

/* Sets a syntax error and returns NULL. */
#define ipsa_unreadable(error, ...)                                                                \
    (g_set_error(error, IPSA_ERROR, IPSA_ERROR_SYNTAX, __VA_ARGS__), NULL)
