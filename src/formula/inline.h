/* Puts code in the place of a program's calls, so that it can be fused with what surrounds them. */
#pragma once

#include "formula/program.h"

/* Appends to `program` what computes the call, whose operands are slots of it, and returns the slot
 * of the result; or appends nothing, and returns IPSA_NO_SLOT. */
typedef int (*IpsaInliner)(IpsaProgram *program, const IpsaCallSite *call, gconstpointer data);

/* The new program. `moved` gets the slot that each old one has there. */
IpsaProgram *ipsa_program_inline(const IpsaProgram *program, IpsaInliner inliner,
                                 gconstpointer data, int *moved);

/* For inliners. Each returns the slot of the result. */

/* What computes `result` in the straight-line program `from`, with `argument` for its one input. */
int ipsa_append_copy(IpsaProgram *program, const IpsaProgram *from, int result, int argument);
int ipsa_append_constant(IpsaProgram *program, IpsaMatrix *constant);
/* An entrywise operation with the size of a. */
int ipsa_append_binary(IpsaProgram *program, IpsaOp op, int a, int b);
