/* Private to src/preset: numbers as binary files store them, read alike on every machine. */
#pragma once

#include <glib.h>

typedef enum {
    IPSA_BINARY_UNSIGNED,
    IPSA_BINARY_SIGNED,
    IPSA_BINARY_BOOLEAN,
    IPSA_BINARY_FLOAT,    /* IEEE 754, of 2, 4, 8 or 16 bytes */
    IPSA_BINARY_EXTENDED, /* x87's 80 bits, padded to 12 or 16 bytes */
} IpsaBinaryKind;

typedef struct {
    IpsaBinaryKind kind;
    gboolean big_endian;
    size_t size; /* in bytes; a whole number has at most 8 */
} IpsaBinaryType;

guint64 ipsa_binary_unsigned(const guint8 *bytes, size_t size, gboolean big_endian);

/* The nearest double to the number at `index`. */
double ipsa_binary_at(const IpsaBinaryType *type, const guint8 *data, size_t index);

/* A long double of 16 bytes is x87's or IEEE's, by the machine that wrote it. Sets the kind from
 * the `count` numbers themselves; FALSE if they do not tell. */
gboolean ipsa_binary_tell_long_double(IpsaBinaryType *type, const guint8 *data, size_t count);
