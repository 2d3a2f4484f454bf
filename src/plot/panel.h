/* One figure laid out on its part of a page: the axes, the words around them, and the legend. */
#pragma once

#include "plot/context.h"
#include "plot/ticks.h"

typedef struct IpsaPanel IpsaPanel;

/* From the edges of a panel's part of the page to its axes. */
typedef struct {
    double left, right, top, bottom;
} IpsaMargins;

/* Borrows its arguments. `tag` goes in the corner. Its legend leaves out the entries of `shared`,
 * which may be NULL. */
IpsaPanel *ipsa_panel_new(const IpsaDrawingContext *context, const IpsaFigure *figure, IpsaBox page,
                          const IpsaLabel *tag, const GPtrArray *shared);
void ipsa_panel_free(IpsaPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaPanel, ipsa_panel_free)

IpsaMargins ipsa_panel_margins(const IpsaPanel *panel);

/* Lays it out again. The margins grow further if the labels or the legend then need it. */
void ipsa_panel_widen_margins(IpsaPanel *panel, IpsaMargins margins);

IpsaFrame ipsa_panel_draw(IpsaPanel *panel);

/* As they were drawn. */
IpsaFigureTicks ipsa_panel_ticks(const IpsaPanel *panel);

/* Puts the figure's axes around `area`. `frame` is zeroed or was set before. */
void ipsa_frame_set_area(IpsaFrame *frame, const IpsaFigure *figure, IpsaBox area);
