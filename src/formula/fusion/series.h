/* Gathers arithmetic instructions into series for an accumulator. */
#pragma once

#include "formula/kernels/accumulator.h"
#include "formula/program.h"

enum { IPSA_LONGEST_SERIES = 16 };

typedef struct {
    size_t length;                               /* 0 for none */
    IpsaAccumulation steps[IPSA_LONGEST_SERIES]; /* without their pointers */
    int slots[IPSA_LONGEST_SERIES][2];           /* of each one's a and b */
} IpsaArithmetic;

/* The series that gives the result at `slot`; none if that is not arithmetic. `own` has the series
 * of each of its two operands, if nothing else reads that one, or else NULL. Those that it takes in
 * are left with the length 0. */
IpsaArithmetic ipsa_arithmetic_for(const IpsaProgram *program, int slot,
                                   IpsaArithmetic *const own[2]);
