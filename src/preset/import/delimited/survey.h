/* Private to the reader of delimited text: what sort of thing a cell holds, and a row. */
#pragma once

#include "preset/import/delimited/table.h"

typedef enum {
    IPSA_CELL_NUMBER, /* with either decimal mark */
    IPSA_CELL_FIGURE, /* stands where a number would: a fraction, a damaged number, NA, #DIV/0! */
    IPSA_CELL_DATE,   /* or a time of day */
    IPSA_CELL_WORD,
} IpsaCellKind;

IpsaCellKind ipsa_cell_kind(IpsaSpan cell);

/* Whether the cell says that a value is missing, as R's NA does. */
gboolean ipsa_cell_is_missing(IpsaSpan cell);

/* Reads true as 1 and false as 0. */
gboolean ipsa_cell_truth(IpsaSpan cell, double *value);

/* Reads a whole number that is written as digits alone. */
gboolean ipsa_cell_whole(IpsaSpan cell, double *value);

/* Counts of a row's cells that are not empty. */
typedef struct {
    size_t cells;
    size_t numbers;
    size_t figures; /* the numbers too */
    size_t quoted;
    size_t bare_numbers;       /* not in quotes */
    gboolean decimals;         /* one of the numbers has a point */
    gboolean starts_with_word; /* or with a date */
    gboolean starts_with_date;
    gboolean starts_quoted;
    size_t first_column;
    size_t width; /* with the empty cells */
} IpsaSurvey;

IpsaSurvey ipsa_survey(const IpsaTable *table, guint row);

/* Of only those cells that lie in a column where the row `model` has a number. */
IpsaSurvey ipsa_survey_over(const IpsaTable *table, guint row, guint model);
