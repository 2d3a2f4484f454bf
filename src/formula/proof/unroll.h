/* Runs the program of a typed operator on forms instead of on numbers. */
#pragma once

#include "formula/proof/graph.h"
#include "formula/typed-operator.h"

/* The entries of `slot`, to be freed; NULL if the graph's allowance runs out. x is the graph's held
 * variables if it has any, and otherwise the free ones, as y always is. */
IpsaForm *ipsa_unroll(IpsaGraph *graph, const IpsaTypedCode *compiled, int slot);
