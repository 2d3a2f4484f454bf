/* Figures as a tikzpicture, for a LaTeX document that loads pgfplots. */
#pragma once

#include "plot/export.h"

/* The figures as panels of about the page's size, with the painter's limits and legend places.
 * Curves are thinned to what can be seen, so that TeX's memory holds them. To be freed. */
char *ipsa_pgfplots(const IpsaFigure *const *figures, size_t count, const IpsaPage *page);
