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
    const IpsaMatrix *model; /* one of the convolutions */
    size_t frequencies;
    const double *spectra[IPSA_ROLE_COUNT]; /* as pairs; the model's for a level with none */
    double least[IPSA_ROLE_COUNT];          /* of each level's real parts, with its diagonal */
    double *right;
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
    self->model = first_block(sum);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        IpsaAffine *affine = sum->levels[level];
        const IpsaMatrix *block = affine && affine->block ? affine->block : self->model;
        self->spectra[level] = (const double *)ipsa_convolution_spectrum(block, &self->frequencies);
        self->least[level] = affine ? ipsa_affine_spectrum(affine).least : 0;
    }
    self->right = ipsa_vector_new(sum->d);
    self->scratch = ipsa_vector_new(ipsa_operator_scratch(self->model));
}

static void clear(IpsaResolvent *resolvent)
{
    ipsa_vector_free(((Fourier *)resolvent)->right);
    ipsa_vector_free(((Fourier *)resolvent)->scratch);
}

/* By the eigenvalues of I + sM_f + tM_g, which are scaled to at most 1 before they are squared. */
IPSA_VECTORISED static void divide(const Fourier *self, double *parts)
{
    const IpsaSum *sum = self->base.sum;
    const double unit = 1 / (1 + ipsa_sum_affine_size(sum));
    double weights[IPSA_ROLE_COUNT] = {0};
    double shift = unit;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        const IpsaAffine *affine = sum->levels[level];
        shift += affine ? unit * sum->weights[level] * affine->diagonal[0] : 0;
        weights[level] = affine && affine->block ? unit * sum->weights[level] : 0;
    }
    const double *lower = self->spectra[IPSA_ROLE_LOWER];
    const double *upper = self->spectra[IPSA_ROLE_UPPER];
    const double s = weights[IPSA_ROLE_LOWER];
    const double t = weights[IPSA_ROLE_UPPER];
    const double scale = unit / (double)sum->d;
    const size_t count = self->frequencies;
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        const double real = shift + s * lower[2 * k] + t * upper[2 * k];
        const double imaginary = s * lower[2 * k + 1] + t * upper[2 * k + 1];
        const double factor = scale / (real * real + imaginary * imaginary);
        const double first = parts[2 * k];
        parts[2 * k] = factor * (real * first + imaginary * parts[2 * k + 1]);
        parts[2 * k + 1] = factor * (real * parts[2 * k + 1] - imaginary * first);
    }
}

IPSA_VECTORISED static void subtract_offset(size_t d, const double *v, double weight,
                                            const double *offset, double *out)
{
#pragma omp simd
    for (size_t i = 0; i < d; i++)
        out[i] = v[i] - weight * offset[i];
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    const Fourier *self = (const Fourier *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    const double *right = v;
    double least = 1;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (!sum->levels[level])
            continue;
        subtract_offset(sum->d, right, sum->weights[level], sum->levels[level]->offset,
                        self->right);
        right = self->right;
        least += sum->weights[level] * self->least[level];
    }
    divide(self, (double *)ipsa_convolution_analyse(self->model, right, self->scratch));
    ipsa_convolution_synthesise(self->model, self->scratch, out);

    /* No residual is more precise than the transforms, so the condition number must vouch. */
    const double stiffness = ipsa_sum_affine_size(sum);
    const double condition =
        least > 0 ? (1 + stiffness) / least : ipsa_linear_condition(sum, right, out);
    return 4 * DBL_EPSILON * condition <= ipsa_sum_tolerance(sum, stiffness) ||
           ipsa_linear_give_up(sum);
}

const IpsaStrategy ipsa_fourier = {fits, sizeof(Fourier), init, clear, solve, describe};
