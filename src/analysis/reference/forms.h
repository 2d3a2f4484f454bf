/* How each kind of set and term is written into a piece. */
#pragma once

#include "analysis/reference/piece.h"

/* Adds weight · the part, acting on the unknowns `on`. */
void ipsa_form_add(IpsaPiece *piece, const IpsaPart *part, const size_t *on, double weight);

/* At least how many unknowns that adds, without adding them; infinity if a matrix is too large. */
double ipsa_form_least_unknowns(const IpsaPart *part);

/* Whether every set and term is of a kind that has a form. */
gboolean ipsa_forms_cover(const IpsaProblem *problem);
