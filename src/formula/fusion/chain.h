/* Runs one chain of a plan, block by block. */
#pragma once

#include "formula/fusion/plan.h"

/* Half a dozen blocks fit in the first cache, with room for the operands that stream through. */
enum { IPSA_BLOCK_ENTRIES = 512 };

typedef struct IpsaChain IpsaChain;

/* The chain of a routine that ends at the slot `end`. Whenever it runs, it looks up its slots in
 * `places`, which must outlive it, as must the program. */
IpsaChain *ipsa_chain_new(const IpsaPlan *plan, unsigned routine, int end, double *const *places);
void ipsa_chain_free(IpsaChain *chain);

void ipsa_chain_run(IpsaChain *chain);
