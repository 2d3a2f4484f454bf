/* The projection on φ ≤ 0, where φ may have a kink at the answer: u is projected on a polyhedron
 * that holds the set, and a tangent plane cuts that point off, until it lies in the set (Kelley,
 * J. SIAM 8, 1960). Where φ is piecewise linear, this ends exactly. */
#pragma once

#include "engine/workspace.h"

typedef struct IpsaSublevelCuts IpsaSublevelCuts;

/* It reads the workspace's `u` and writes its `z` and `move`. Both arguments must outlive it. */
IpsaSublevelCuts *ipsa_sublevel_cuts_new(IpsaWorkspace *workspace, IpsaTypedWork *phi);
void ipsa_sublevel_cuts_free(IpsaSublevelCuts *cuts);

/* FALSE if no point of the set was reached. */
gboolean ipsa_sublevel_cuts_project(IpsaSublevelCuts *cuts);

/* Of the last projection, as if the set were the polyhedron. */
void ipsa_sublevel_cuts_derivative(const IpsaSublevelCuts *cuts, const double *direction,
                                   double *out);
