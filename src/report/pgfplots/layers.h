/* The layers of a figure as the body of a pgfplots axis. */
#pragma once

#include "plot/frame.h"

/* `frame` is the figure as painted, in points. */
void ipsa_pgfplots_append_layer(GString *tex, const IpsaFigure *figure, const IpsaLayer *layer,
                                const IpsaFrame *frame, IpsaTheme theme);

/* The captions, where the painter put them. */
void ipsa_pgfplots_append_captions(GString *tex, const IpsaFigure *figure, const IpsaFrame *frame,
                                   IpsaTheme theme);
