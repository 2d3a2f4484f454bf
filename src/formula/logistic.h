/* The logistic loss and its derivative as they are typed, which overflow from u = 710 on, become
 * operations that do not. The first two give FALSE, and leave `result`, for any other formula. */
#pragma once

#include "formula/builder.h"

/* log(1 + exp(u)) or log1p(exp(u)), where `op` is the outer function and `a` its argument. */
gboolean ipsa_logistic_loss(IpsaBuilder *builder, IpsaOp op, IpsaValue a, IpsaValue *result);

/* exp(u)./(1 + exp(u)), also with factors in the numerator. `b` is shaped like `a`, or a number. */
gboolean ipsa_logistic_quotient(IpsaBuilder *builder, IpsaValue a, IpsaValue b, IpsaValue *result);

/* A number that is finite just where the one at `slot` is, overflow aside. It is cheaper if that is
 * a weighted sum of losses, since each is replaced by its u. */
int ipsa_logistic_witness(IpsaBuilder *builder, int slot);
