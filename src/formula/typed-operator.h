/* The operator of a typed term, with its derivative, by automatic differentiation. */
#pragma once

#include "formula/program.h"
#include "formula/scope.h"

typedef enum {
    IPSA_TYPED_OPERATOR,   /* the text is F(x), and A(x) = F(x) */
    IPSA_TYPED_GRADIENT,   /* the text is φ(x), and A(x) = ∇φ(x) */
    IPSA_TYPED_BIFUNCTION, /* the text is h(x, y), and A(x) = ∇_y h(x, y) at y = x */
} IpsaTypedForm;

/* Immutable and independent of its scope once made. x and y are columns of `size` entries. */
typedef struct IpsaTypedOperator IpsaTypedOperator;

IpsaTypedOperator *ipsa_typed_new(const char *text, IpsaTypedForm form, size_t size,
                                  IpsaScope *scope, GError **error);

/* The operator of h(Mx, My): the text's x and y have an entry for each row of M. */
IpsaTypedOperator *ipsa_typed_new_mapped(const char *text, IpsaTypedForm form, IpsaMatrix *map,
                                         IpsaScope *scope, GError **error);
void ipsa_typed_free(IpsaTypedOperator *compiled);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaTypedOperator, ipsa_typed_free)

/* Whether A may jump: F holds sign, floor, ceil or mod, or φ or h holds those or abs, min, max or
 * norm, other than under a power above 1. At a kink of φ, A is one of its subgradients. */
gboolean ipsa_typed_has_kinks(const IpsaTypedOperator *compiled);

/* The slots of a typed operator's program, for code that reasons about it. */
typedef struct {
    const IpsaProgram *program;
    IpsaTypedForm form;
    size_t size;
    int x;
    int y; /* x, unless it is a bifunction */
    int formula;
    int applied; /* A(x), or ∇_y h(x, y) */
    int direction;
    int derivative; /* A′(x)·direction */
} IpsaTypedCode;

IpsaTypedCode ipsa_typed_code(const IpsaTypedOperator *compiled);

/* One thread's working memory for a typed operator, which must outlive it. The functions below do
 * not allocate, take time and memory in proportion to the formula's own, and give NaN or ±inf where
 * the formula has no real value. */
typedef struct IpsaTypedWork IpsaTypedWork;

IpsaTypedWork *ipsa_typed_work_new(const IpsaTypedOperator *compiled);
void ipsa_typed_work_free(IpsaTypedWork *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaTypedWork, ipsa_typed_work_free)

/* out = A(x) */
void ipsa_typed_apply(IpsaTypedWork *work, const double *x, double *out);

/* The same, without what ipsa_typed_derivative needs, and so in fewer passes over long vectors.
 * `out` does not overlap x. The first call allocates. */
void ipsa_typed_evaluate(IpsaTypedWork *work, const double *x, double *out);

/* out = ∇_y h(x, y), for a bifunction. */
void ipsa_typed_apply_partial(IpsaTypedWork *work, const double *x, const double *y, double *out);

/* out = A′(x)·direction, at the x of the last ipsa_typed_apply; or, if ipsa_typed_apply_partial
 * came later, ∇²_yy h(x, y)·direction. */
void ipsa_typed_derivative(IpsaTypedWork *work, const double *direction, double *out);

/* φ(x), for a gradient. Forgets the last ipsa_typed_apply. */
double ipsa_typed_value(IpsaTypedWork *work, const double *x);

/* The bifunction: ⟨F(x), y − x⟩, φ(y) − φ(x) or h(x, y). Forgets the last ipsa_typed_apply. */
double ipsa_typed_bifunction(IpsaTypedWork *work, const double *x, const double *y);
