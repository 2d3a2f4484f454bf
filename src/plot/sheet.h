/* Figures as the panels (a), (b), … of one page, with aligned axes and one legend for them all. */
#pragma once

#include "plot/paint.h"
#include "plot/ticks.h"

/* Where a panel was painted. */
typedef struct {
    IpsaBox part; /* of the page */
    IpsaFrame frame;
    IpsaFigureTicks ticks;
    char tag[24]; /* empty for the only one */
} IpsaSheetPanel;

/* It borrows the layers of its figures. */
typedef struct {
    size_t count;
    IpsaSheetPanel *panels;
    double font_size;  /* less than the look's if the panels had no room for that */
    GPtrArray *shared; /* the IpsaLayer in the legend above the panels; may be empty */
    IpsaFrame legend;  /* only the legend and its entries are set */
} IpsaSheet;

/* Fills (0, 0) to (width, height), in the rows and columns that make the panels most nearly square.
 * Layers with an id go into the shared legend if several panels name some, and leave its place
 * automatic or above. A panel that has more to say of one keeps that entry in its own legend.
 * An entry of the key is shared if every panel has it. */
IpsaSheet *ipsa_sheet_paint(const IpsaFigure *const *figures, size_t count, cairo_t *cr,
                            double width, double height, const IpsaLook *look);
void ipsa_sheet_free(IpsaSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaSheet, ipsa_sheet_free)
