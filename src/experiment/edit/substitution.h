/* What follows, in a document's text, from giving one name of [define] a value. */
#pragma once

#include "preset/document.h"

/* A table of the formulas that stand for `name`, and for each definition that depends on it. */
GHashTable *ipsa_substitution_new(const IpsaDocument *document, const char *name, double value);

/* Whether a formula there uses one of those names. */
gboolean ipsa_substitution_touches(GHashTable *formulas, const char *text);
gboolean ipsa_substitution_touches_section(GHashTable *formulas, const IpsaSection *section);
gboolean ipsa_substitution_touches_problem(GHashTable *formulas, const IpsaDocument *document);

/* The same of a run's written method; and of the problem, [experiment] and the quantities. */
gboolean ipsa_substitution_touches_method(GHashTable *formulas, const IpsaDocument *document,
                                          const IpsaSection *run);
gboolean ipsa_substitution_touches_all_runs(GHashTable *formulas, const IpsaDocument *document);

/* Rewrites the formulas of a run without them. */
void ipsa_substitution_rewrite(GHashTable *formulas, IpsaDocument *document, IpsaSectionId run);
