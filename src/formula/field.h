/* The operator of a typed term, with its derivative, by automatic differentiation. */
#pragma once

#include "formula/program.h"
#include "formula/scope.h"

typedef enum {
    IPSA_FIELD_OPERATOR,   /* the text is F(x), and A(x) = F(x) */
    IPSA_FIELD_GRADIENT,   /* the text is φ(x), and A(x) = ∇φ(x) */
    IPSA_FIELD_BIFUNCTION, /* the text is h(x, y), and A(x) = ∇_y h(x, y) at y = x */
} IpsaFieldForm;

/* Immutable and independent of its scope once made. x and y are columns of `size` entries. */
typedef struct IpsaField IpsaField;

IpsaField *ipsa_field_new(const char *text, IpsaFieldForm form, size_t size, IpsaScope *scope,
                          GError **error);

/* The field of h(Mx, My): the text's x and y have an entry for each row of M. */
IpsaField *ipsa_field_new_mapped(const char *text, IpsaFieldForm form, IpsaMatrix *map,
                                 IpsaScope *scope, GError **error);
void ipsa_field_free(IpsaField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaField, ipsa_field_free)

/* Whether A may jump: F holds sign, floor, ceil or mod, or φ or h holds those or abs, min, max or
 * norm, other than under a power above 1. At a kink of φ, A is one of its subgradients. */
gboolean ipsa_field_has_kinks(const IpsaField *field);

/* The slots of a field's program, for code that reasons about it. */
typedef struct {
    const IpsaProgram *program;
    IpsaFieldForm form;
    size_t size;
    int x;
    int y; /* x, unless it is a bifunction */
    int formula;
    int applied; /* A(x), or ∇_y h(x, y) */
    int direction;
    int derivative; /* A′(x)·direction */
} IpsaFieldCode;

IpsaFieldCode ipsa_field_code(const IpsaField *field);

/* One thread's working memory for a field, which must outlive it. The functions below do not
 * allocate, take time and memory in proportion to the formula's own, and give NaN or ±inf where
 * the formula has no real value. */
typedef struct IpsaFieldWork IpsaFieldWork;

IpsaFieldWork *ipsa_field_work_new(const IpsaField *field);
void ipsa_field_work_free(IpsaFieldWork *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaFieldWork, ipsa_field_work_free)

/* out = A(x) */
void ipsa_field_apply(IpsaFieldWork *work, const double *x, double *out);

/* The same, without what ipsa_field_derivative needs, and so in fewer passes over long vectors.
 * `out` does not overlap x. The first call allocates. */
void ipsa_field_evaluate(IpsaFieldWork *work, const double *x, double *out);

/* out = ∇_y h(x, y), for a bifunction. */
void ipsa_field_apply_partial(IpsaFieldWork *work, const double *x, const double *y, double *out);

/* out = A′(x)·direction, at the x of the last ipsa_field_apply; or, if ipsa_field_apply_partial
 * came later, ∇²_yy h(x, y)·direction. */
void ipsa_field_derivative(IpsaFieldWork *work, const double *direction, double *out);

/* φ(x), for a gradient. Forgets the last ipsa_field_apply. */
double ipsa_field_value(IpsaFieldWork *work, const double *x);

/* The bifunction: ⟨F(x), y − x⟩, φ(y) − φ(x) or h(x, y). Forgets the last ipsa_field_apply. */
double ipsa_field_bifunction(IpsaFieldWork *work, const double *x, const double *y);
