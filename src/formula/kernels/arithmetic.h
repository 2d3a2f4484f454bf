/* The kernels of the entrywise operations that accumulator.h does not have. They give the bits of
 * ipsa_execute, but for the cube and the fourth power, which are products, and for those of
 * elementary.h. */
#pragma once

#include "formula/kernels/kernel.h"
#include "formula/program.h"

/* NULL if ipsa_execute is as good. `fixed_b` is the number that b always is, or NaN. */
IpsaKernel ipsa_kernel_for(const IpsaInstruction *instruction, double fixed_b);
