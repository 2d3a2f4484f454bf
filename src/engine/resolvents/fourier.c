/* Affine terms over the whole space that are convolutions of one image, or multiples of I: the
 * resolvent is a division between two Fourier transforms. */
#include "linear/fourier.h"

#include <float.h>

#include "base/simd.h"
#include "base/vector.h"
#include "engine/resolvents/refine.h"
#include "linear/operator.h"

typedef struct {
    IpsaResolvent base;
    const IpsaMatrix *model;                  /* one of the convolutions */
    const double *spectra[IPSA_ROLE_COUNT];   /* as pairs; the model's for a level with none */
    double least[IPSA_ROLE_COUNT];            /* of each level's real parts, with its diagonal */
    double complex *offsets[IPSA_ROLE_COUNT]; /* their transforms; NULL for no level */
    double *scratch;
} Fourier;

static const IpsaMatrix *first_block(const IpsaSum *sum)
{
    const IpsaAffine *lower = sum->levels[IPSA_ROLE_LOWER];
    const IpsaAffine *upper = sum->levels[IPSA_ROLE_UPPER];
    return lower && lower->block ? lower->block : upper ? upper->block : NULL;
}

static gboolean fits(const IpsaSum *sum)
{
    const IpsaMatrix *model = first_block(sum);
    gboolean fitting = ipsa_sum_is_affine(sum) && model && model->rows == sum->d;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        const IpsaAffine *affine = sum->levels[level];
        if (affine && affine->block)
            fitting = fitting && ipsa_convolutions_commute(model, affine->block);
        for (size_t i = 1; affine && fitting && i < sum->d; i++)
            fitting = affine->diagonal[i] == affine->diagonal[0];
    }
    return fitting;
}

static const char *describe(G_GNUC_UNUSED const IpsaSum *sum)
{
    return "two Fourier transforms";
}

static void init(IpsaResolvent *resolvent)
{
    Fourier *self = (Fourier *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    size_t frequencies = 0;
    self->model = first_block(sum);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        IpsaAffine *affine = sum->levels[level];
        const IpsaMatrix *block = affine && affine->block ? affine->block : self->model;
        self->spectra[level] = (const double *)ipsa_convolution_spectrum(block, &frequencies);
        self->least[level] = affine ? ipsa_affine_spectrum(affine).least : 0;
        self->offsets[level] =
            affine ? ipsa_convolution_transform(self->model, affine->offset) : NULL;
    }
    self->scratch = ipsa_vector_new(ipsa_operator_scratch(self->model));
}

static void clear(IpsaResolvent *resolvent)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++)
        g_free(((Fourier *)resolvent)->offsets[level]);
    ipsa_vector_free(((Fourier *)resolvent)->scratch);
}

/* Subtracts the offsets, and divides by the eigenvalues of I + sM_f + tM_g, which are scaled to at
 * most 1 before they are squared. */
IPSA_VECTORISED static void divide(gconstpointer data, size_t first, size_t count,
                                   double complex *entries)
{
    const Fourier *self = data;
    double *parts = (double *)entries;
    const IpsaSum *sum = self->base.sum;
    const double unit = 1 / (1 + ipsa_sum_affine_size(sum));
    double weights[IPSA_ROLE_COUNT] = {0};
    double shift = unit;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        const IpsaAffine *affine = sum->levels[level];
        shift += affine ? unit * sum->weights[level] * affine->diagonal[0] : 0;
        weights[level] = affine && affine->block ? unit * sum->weights[level] : 0;
        if (affine)
            ipsa_add_scaled(2 * count, -sum->weights[level],
                            (const double *)(self->offsets[level] + first), parts);
    }
    const double *lower = self->spectra[IPSA_ROLE_LOWER] + 2 * first;
    const double *upper = self->spectra[IPSA_ROLE_UPPER] + 2 * first;
    const double s = weights[IPSA_ROLE_LOWER];
    const double t = weights[IPSA_ROLE_UPPER];
    const double scale = unit / (double)sum->d;
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        const double real = shift + s * lower[2 * k] + t * upper[2 * k];
        const double imaginary = s * lower[2 * k + 1] + t * upper[2 * k + 1];
        const double factor = scale / (real * real + imaginary * imaginary);
        const double was = parts[2 * k];
        parts[2 * k] = factor * (real * was + imaginary * parts[2 * k + 1]);
        parts[2 * k + 1] = factor * (real * parts[2 * k + 1] - imaginary * was);
    }
}

static double *right_side(const IpsaSum *sum, const double *v)
{
    double *right = g_memdup2(v, sum->d * sizeof *v);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++)
        if (sum->levels[level])
            ipsa_add_scaled(sum->d, -sum->weights[level], sum->levels[level]->offset, right);
    return right;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    const Fourier *self = (const Fourier *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    double least = 1;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++)
        least += sum->weights[level] * self->least[level];
    g_autofree double *right = least > 0 ? NULL : right_side(sum, v);
    ipsa_convolution_map(self->model, divide, self, v, out, self->scratch);

    /* No residual is more precise than the transforms, so the condition number must vouch. */
    const double stiffness = ipsa_sum_affine_size(sum);
    const double condition =
        least > 0 ? (1 + stiffness) / least : ipsa_linear_condition(sum, right, out);
    return 4 * DBL_EPSILON * condition <= ipsa_sum_tolerance(sum, stiffness) ||
           ipsa_linear_give_up(sum);
}

const IpsaStrategy ipsa_fourier = {fits, sizeof(Fourier), init, clear, solve, describe};
