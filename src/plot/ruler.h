/* One axis as it is drawn: ticks, their labels, and its title. */
#pragma once

#include "plot/context.h"
#include "plot/ticks.h"

typedef enum { IPSA_SIDE_BOTTOM, IPSA_SIDE_LEFT, IPSA_SIDE_RIGHT } IpsaSide;

typedef struct {
    IpsaSide side;
    IpsaScale scale;
    IpsaTicks ticks;
    IpsaText labels[IPSA_MAX_TICKS];
    IpsaText title;
    double label_depth; /* from the axis to the far side of the tick labels */
    double depth;       /* and to the far side of the title */
    double overhang;    /* of the last label, past the end of the axis */
} IpsaRuler;

/* Chooses as many ticks as have room for their labels. `ruler` is zeroed or was set before. */
void ipsa_ruler_set(IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaSide side,
                    const IpsaAxis *axis, IpsaScale scale);
void ipsa_ruler_clear(IpsaRuler *ruler);

/* Faint lines across `area` at the ticks. */
void ipsa_ruler_draw_grid(const IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area);

/* Draws along its side of `area`. A label that would leave `page` or meet another is left out, and
 * its tick then says so. */
void ipsa_ruler_draw(IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area,
                     IpsaBox page);
