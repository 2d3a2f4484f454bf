/* An entrywise operation on a block of a long vector. */
#pragma once

#include <glib.h>

/* Each operand has `count` entries, or one, as was said when the kernel was chosen; those that it
 * does not use may be anything. `out` overlaps none. An entry of the result depends on the operands
 * at its position alone, and not on that position or on `count`. */
typedef void (*IpsaKernel)(size_t count, const double *a, const double *b, double *out);

/* Which operands are vectors. */
typedef enum { IPSA_BOTH_VARY, IPSA_FIRST_VARIES, IPSA_SECOND_VARIES, IPSA_VARIANTS } IpsaVariant;
