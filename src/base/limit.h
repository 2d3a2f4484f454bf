/* Limits that several folders share. docs/limits.md lists every limit. */
#pragma once

enum {
    IPSA_MAX_DIMENSION = 2048 * 2048,
    IPSA_MAX_DENSE_DIMENSION = 5000, /* of a problem that needs a dense d×d matrix */
    IPSA_MAX_ENTRIES = 25000000,     /* stored in one matrix */
};

#define IPSA_MAX_ITERATIONS 1e15
