/* Keeps the limits of a plot of errors on what matters, when some curves go very low or very high.
 */
#pragma once

#include "report/figures.h"

/* Sets the figure's floor a little under the `accuracy` of x̄. Where that is 0, it is set only if a
 * curve falls far past rounding and another does not. */
void ipsa_set_error_floor(IpsaFigure *figure, double accuracy);

/* A layer whose points are not drawn, but which automatic limits take in. */
IpsaLayer *ipsa_add_unseen_layer(IpsaFigure *figure);

/* Says in the note that the limits leave out the values whose size is beyond this `ceiling`. */
void ipsa_note_off_the_scale(IpsaFigure *figure, double ceiling);

/* Leaves room above the other curves for those of runs that escape, and marks where each leaves.
 * The note tells of those that diverged early. */
void ipsa_mark_escapes(IpsaFigure *figure, const IpsaSnapshot *snapshot);
