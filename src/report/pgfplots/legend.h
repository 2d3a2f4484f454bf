/* Legends in pgfplots, where the painter put them. */
#pragma once

#include "plot/sheet.h"

/* Options of the axis. */
void ipsa_pgfplots_append_legend_place(GString *tex, const IpsaFrame *frame, double font_size);

/* The entries that are not among the `shared` layers: the subjects, and then the scenery. */
void ipsa_pgfplots_append_keys(GString *tex, const IpsaFigure *figure, const GPtrArray *shared,
                               IpsaTheme theme);

/* The legend above the panels. */
void ipsa_pgfplots_append_shared_legend(GString *tex, const IpsaSheet *sheet, IpsaTheme theme);
