/* Where the cells of a sweep lie along an axis of its figure. */
#pragma once

#include "experiment/sweep/sweep.h"
#include "plot/figure.h"

/* The outer edges of the cells. */
IpsaInterval ipsa_sweep_axis_extent(const IpsaSweepAxis *axis);

/* Of the value nearest to a position as ipsa_along gives it, or −1 outside the cells. */
gssize ipsa_sweep_axis_index_at(const IpsaSweepAxis *axis, double position);

/* For each cell of an even grid over the axis, the index of the value that it shows. To be freed.
 */
size_t *ipsa_sweep_axis_even_cells(const IpsaSweepAxis *axis, size_t *count);
