/* Round values along an axis, and their labels. */
#pragma once

#include "plot/figure.h"

enum { IPSA_MAX_TICKS = 24, IPSA_MAX_MINOR_TICKS = 256 };

typedef struct {
    double value;
    char label[48];       /* mathematics, as typeset.h reads it */
    char *name;           /* the axis's own, in place of that; or NULL */
    gboolean crowded_out; /* the painter had no room for its label */
} IpsaTick;

/* It borrows its text. */
static inline IpsaLabel ipsa_tick_label(IpsaTick *tick)
{
    return (IpsaLabel){tick->name ? tick->name : tick->label, !tick->name};
}

typedef struct {
    size_t count, minor_count;
    char origin[48]; /* what the labels are measured from, as mathematics; empty for 0 */
    IpsaTick major[IPSA_MAX_TICKS];
    double minor[IPSA_MAX_MINOR_TICKS];
} IpsaTicks;

typedef struct {
    IpsaTicks x, y, colour;
} IpsaFigureTicks;

/* Ticks within a usable `range`, with distinct labels: at least two, and no more than `most` if
 * round values allow; or the axis's stops, of which there may be one more. Labels that would be
 * long, and differ only in their last digits, get an origin. */
void ipsa_ticks_choose(IpsaTicks *ticks, IpsaInterval range, const IpsaAxis *axis, size_t most);

/* The words that follow an axis's title if it has this origin, as mathematics; to be freed. */
char *ipsa_origin_remark(const IpsaAxis *axis, const char *origin);

/* A number as mathematics: 0.25, −3, 2×10^{−7}. To be freed. */
char *ipsa_number_mathematics(double value, int digits);
