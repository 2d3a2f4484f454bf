/* Operators on a rows×cols image X, as the column X(:), that FFTW applies. Plans are estimated and
 * not measured, so results are the same in every run. */
#pragma once

#include <complex.h>

#include "base/matrix.h"

/* The periodic convolution with the dense `kernel`, whose sides are odd and whose middle is the
 * origin. */
IpsaMatrix *ipsa_convolution_new(const IpsaMatrix *kernel, size_t rows, size_t cols);

/* The orthonormal DCT-II, in both directions. */
IpsaMatrix *ipsa_cosine_new(size_t rows, size_t cols);

/* The eigenvalues of a convolution, less those that are conjugates of others, and their number.
 * NULL for any other matrix. */
const double complex *ipsa_convolution_spectrum(const IpsaMatrix *a, size_t *count);

/* Whether both are convolutions of images of one size, and so have the same eigenvectors. */
gboolean ipsa_convolutions_commute(const IpsaMatrix *a, const IpsaMatrix *b);

/* The convolution like `a` with other eigenvalues. Takes `spectrum`. */
IpsaMatrix *ipsa_convolution_with_spectrum(const IpsaMatrix *a, double complex *spectrum);

/* Changes `count` entries of a transform, from the one at `first` in the order of the spectrum. */
typedef void (*IpsaSpectralMap)(gconstpointer data, size_t first, size_t count,
                                double complex *entries);

/* For applying any function of a convolution: transforms x, has `map` change that piece by piece,
 * and transforms it back, which multiplies by the number of pixels. `out` may be x. */
void ipsa_convolution_map(const IpsaMatrix *a, IpsaSpectralMap map, gconstpointer data,
                          const double *x, double *out, double *scratch);

/* The transform of x, in the order of the spectrum. To be freed. */
double complex *ipsa_convolution_transform(const IpsaMatrix *a, const double *x);
