/* A figure of images as TikZ that needs no other file. */
#pragma once

#include "plot/frame.h"

/* `frame` is the figure as painted, in points. */
void ipsa_pgfplots_append_images(GString *tex, const IpsaFigure *figure, const IpsaFrame *frame);
