/* On long vectors, a call costs passes over memory that the same work within a line would not. */
#pragma once

#include "engine/written/lines.h"

/* The lines with a typed operator's formula in the place of F or G, and a box's bounds in the place
 * of PK, where the problem is that simple. A point that is not finite gives NaN only in those
 * entries. Returns a new reference. */
IpsaLines *ipsa_lines_inline(IpsaLines *lines, const IpsaProblem *problem);
