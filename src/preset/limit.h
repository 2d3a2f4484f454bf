/* Limits on presets and data files. docs/limits.md lists every limit. */
#pragma once

enum {
    IPSA_MAX_PRESET_BYTES = 64 << 20,
    IPSA_MAX_SECTIONS = 10000,
    IPSA_MAX_KEYS = 100000,
    IPSA_MAX_VARIABLES = 100000,   /* or sheets, in a data file */
    IPSA_MAX_DATA_BYTES = 1 << 30, /* the largest matrix, as text with 17 digits, takes 620 MB */
};
