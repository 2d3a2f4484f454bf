/* The projection on φ ≤ 0, where φ is twice differentiable at the answer.
 *
 * The answer is the proximal map z(μ) of μφ at the μ for which φ(z(μ)) = 0. That falls as μ grows,
 * so Newton's method finds μ within a bracket; and it finds each z(μ), with conjugate gradients. */
#pragma once

#include "engine/workspace.h"

typedef struct IpsaSublevelNewton IpsaSublevelNewton;

/* It reads the workspace's `u` and writes its `z` and `move`. Both arguments must outlive it. */
IpsaSublevelNewton *ipsa_sublevel_newton_new(IpsaWorkspace *workspace, IpsaTypedWork *phi);
void ipsa_sublevel_newton_free(IpsaSublevelNewton *newton);

/* Moves `x`, where φ is finite, to where it is negative. FALSE if no such point was found. */
gboolean ipsa_sublevel_newton_enter(IpsaSublevelNewton *newton, double *x);

/* For a `u` outside, and φ(inside) < 0. FALSE unless the answer meets the optimality conditions. */
gboolean ipsa_sublevel_newton_project(IpsaSublevelNewton *newton, const double *inside);

/* Of the last projection, provided that φ was not evaluated since. */
void ipsa_sublevel_newton_derivative(IpsaSublevelNewton *newton, const double *direction,
                                     double *out);
