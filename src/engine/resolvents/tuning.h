/* The constants of the inner solvers, each with its reason. Lengths are relative to the scale of
 * the solve: the largest of ‖z‖, ‖v‖ and the data's own lengths. The tolerance that an answer must
 * meet is ipsa_sum_tolerance. */
#pragma once

#include <float.h>

/* ---- All solvers ---- */

/* The error that is aimed at: far enough below the tolerance not to show on an error curve. */
#define IPSA_TARGET 1e-13
/* The rounding error of a short sum of products, relative to its terms. */
#define IPSA_ROUNDING (8 * DBL_EPSILON)
/* Past this, the product of two entries overflows: a solve that fails there has diverged. */
#define IPSA_OVERFLOWING 1e150
/* Iterations that do not halve the error, after which it is taken to be rounding. */
#define IPSA_STALLS 3
/* The same while the error is above the tolerance, after which the solve has failed. */
#define IPSA_MOST_STALLS 12

/* ---- Krylov methods ---- */

/* The fall of the residual that ends one. Two Newton steps then reach the target. */
#define IPSA_KRYLOV_REDUCTION 1e-9
/* The vectors that GMRES keeps. */
#define IPSA_GMRES_RESTART 24
/* Iterations with a diagonal preconditioner that cost about as much as sparse factors. */
#define IPSA_DIAGONAL_ITERATIONS 150
/* With factors, more iterations than this mean that they leave out something that matters. */
#define IPSA_FACTORED_ITERATIONS 48
/* Iterations where nothing better can be tried. */
#define IPSA_LAST_ITERATIONS 5000
/* A dense factorisation multiplies about this many times as fast as products with a vector. */
#define IPSA_FACTORING_SPEED 8
/* Fewer iterations than this seldom converge, so factors that cost no more are made at once. */
#define IPSA_FEWEST_ITERATIONS 25

/* ---- Newton's matrix ---- */

/* Up to this d, it is written out and factored: that is quicker than any iteration. */
#define IPSA_SMALL_NEWTON 120
/* The largest derivative that is written out column by column, at one product each. */
#define IPSA_MOST_COLUMNS 3000
/* The matrix is at least I, so a change below this barely alters its inverse. */
#define IPSA_NEGLIGIBLE_CHANGE 1e-3

/* ---- The active-set method ---- */

/* Guesses in one solve, and how many of them may change no fewer constraints than the best before
 * them: the method can cycle, and the augmented Lagrangian cannot. */
#define IPSA_MOST_GUESSES 40
#define IPSA_MOST_SETBACKS 3
/* Refinements on one face. Each gains two digits or more, or is the last. */
#define IPSA_MOST_REFINEMENTS 12
/* Factors of an earlier step are kept while a refinement cuts the error by this factor. */
#define IPSA_STALE_CONTRACTION 0.02
/* The E of the factored system, relative to the inverse of the terms' size. It lets dependent rows
 * be factored, lies well above rounding, and is taken out again by refinement. */
#define IPSA_REGULARISATION 1e-10
/* The first solve on a face is at least this accurate, and may show the guess to be wrong. */
#define IPSA_FIRST_SOLVE_ERROR 1e-6
/* Past this size of the terms, I is lost in their rounding, and corrections measure nothing. */
#define IPSA_STIFFEST 1e12
/* A correction this many times its residual means that the system is singular. */
#define IPSA_SINGULAR_GROWTH 1e14
/* Up to this size of the terms, the rounding of plain products with a large matrix is below the
 * tolerance by a factor of 100, and they are several times as quick as precise ones. */
#define IPSA_PLAIN_PRODUCTS 1e6

/* ---- Forward-backward steps ---- */

/* The first only measures G. It is short enough for the terms that the rest can cope with. */
#define IPSA_FIRST_FORWARD_STEP 1e-2
/* No step that G asks for is longer than 1, but for rounding, unless the terms are not monotone. */
#define IPSA_LONGEST_FORWARD_STEP 1.5
/* Past this inverse of a step, Newton's method is the quicker, and rounds less. Where it is slow,
 * the second number holds. */
#define IPSA_STIFF_FORWARD 1e4
#define IPSA_STIFFEST_FORWARD 1e6
/* The order of a dense derivative that Newton's method writes out and factors quickly. */
#define IPSA_FEW_COLUMNS 400
/* The long step is taken if the short one is at least this fraction of it, and else the least of so
 * many short ones. */
#define IPSA_STEPS_AGREE 0.8
#define IPSA_SHORT_STEPS_KEPT 9
/* The error must fall by this factor within so many steps, which gains 13 digits in about 1,000;
 * or, where Newton's method is slow, within so many times the root of the stiffness. */
#define IPSA_FORWARD_GAIN 4
#define IPSA_STEPS_PER_GAIN 50
#define IPSA_ROOTS_PER_GAIN 30
/* After a failure they are tried ever more seldom, down to once in so many solves. */
#define IPSA_LONGEST_PAUSE 63

/* ---- The augmented Lagrangian ---- */

/* Newton steps in one solve; a large problem, with more kinks to cross, gets one more for so many
 * of its multipliers, up to the third number. */
#define IPSA_NEWTON_STEPS 400
#define IPSA_MULTIPLIERS_PER_STEP 4
#define IPSA_MOST_NEWTON_STEPS 2000
/* Newton steps for one update of the multipliers, before σ is lowered. */
#define IPSA_STEPS_PER_UPDATE 12
/* An update cuts the error by about stiffness/σ, and rounding grows with σ. So σ is the usual
 * multiple of the stiffness, unless that passes IPSA_SIGMA_FINE, and never less than the least. */
#define IPSA_SIGMA_USUAL 1e3
#define IPSA_SIGMA_LEAST 30
/* Up to this σ, the rounding σ·ε of a multiplier is well below the finest tolerance. */
#define IPSA_SIGMA_FINE 2e4
/* Past this σ, I is lost beside it in Newton's matrix, unless the terms are as large: then σ may
 * be the second number times their size. */
#define IPSA_SIGMA_MOST 1e13
#define IPSA_SIGMA_OVER_TERMS 100
/* σ moves to its usual value, or back from kinks, by the first factor, and beyond by the second. */
#define IPSA_SIGMA_JUMP 30
#define IPSA_SIGMA_GROWTH 10
/* An update that leaves more than this fraction of the primal residual asks for a larger σ. */
#define IPSA_SLOW_UPDATE 0.2
/* A Newton step below this fraction of the primal residual is as good as none (Rockafellar's
 * criterion for inexact updates). */
#define IPSA_INEXACT_UPDATE 0.1
/* A primal residual that has stopped falling can hide an error of this many times its size. */
#define IPSA_STALL_MARGIN 300
/* Multipliers of sets that exceed the force they balance by this factor mean that the sets barely
 * meet. */
#define IPSA_TOUCHING 1e4

/* ---- Its line searches ---- */

/* Enough trials to bisect a step down to its last digit. */
#define IPSA_SEARCH_TRIALS 70
/* A step ends where the slope along it is within this fraction of the first (Wolfe's condition). */
#define IPSA_SEARCH_SLOPE 0.1
/* Or where the residual is this far from its linear model: past a kink, yet still falling. */
#define IPSA_KINK_LEAST 0.2
#define IPSA_KINK_MOST 0.9

/* ---- Newton's method for typed terms ---- */

/* Its steps: on an exponential each gains one unit of the exponent. */
#define IPSA_JOSEPHY_STEPS 150
/* Halvings of one step, down to its last digit. */
#define IPSA_JOSEPHY_HALVINGS 60
/* A step that ends outside a term's domain is first cut to this, as the answer may be on the edge.
 */
#define IPSA_TO_THE_BOUNDARY 0.99
/* A short step measures the error only if the terms changed along it as predicted, to this fraction
 * of the change, or to the second fraction of their values. */
#define IPSA_MODEL_ERROR 0.1
#define IPSA_FORMULA_ROUNDING 1e-9
/* A step this short ends the solve, if the terms changed as predicted. So many in a row show that z
 * is not leaving a singularity, where steps grow geometrically, and then rounding is allowed for.
 */
#define IPSA_NEGLIGIBLE_STEP 1e-12
#define IPSA_NEGLIGIBLE_STEPS 6
/* The anchor is kept off a point of infinite slope by that step over this factor. Both grow by it,
 * up to the tolerance, while the slope is too steep. */
#define IPSA_RESOLUTION_GROWTH 10
/* Points at which the terms' change over that step is measured: one may chance to show none. */
#define IPSA_NOISE_SAMPLES 3
/* Typed formulas hold constants of their own, which round as if z were at least this long. */
#define IPSA_FORMULA_SCALE 1e-3

/* ---- Starts and continuation ---- */

/* Points of K that are tried for one where the typed terms are defined. */
#define IPSA_START_CANDIDATES 24
/* A start with values below this is preferred: Newton's method comes down from larger ones slowly.
 */
#define IPSA_MODERATE_VALUE 1e12
/* A start on the edge of a term's domain is moved inside by this fraction. */
#define IPSA_STEP_INSIDE 1e-8
/* Continuation starts where the terms are this small beside I, and multiplies the step by the
 * second number, or by its roots after failures, down to the third. */
#define IPSA_FIRST_STAGE 0.01
#define IPSA_STAGE_GROWTH 10
#define IPSA_LEAST_STAGE_GROWTH 1.1
#define IPSA_MOST_STAGES 80
