/* The layers that hold a grid, in pgfplots. */
#pragma once

#include "report/pgfplots/writer.h"

/* Its cells, in tints or in the colours of a heat map, whose scale may be `log`. */
void ipsa_pgfplots_append_grid(const IpsaLayerWriter *writer, gboolean log);

/* The border of its positive cells. */
void ipsa_pgfplots_append_outline(const IpsaLayerWriter *writer);
