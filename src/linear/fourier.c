#include "linear/fourier.h"

#include <fftw3.h>

#include "base/memory.h"
#include "base/simd.h"
#include "base/vector.h"

/* Entries that a transform's arrays are aligned to, so that it can use vector instructions. */
enum { ALIGNMENT = 8 };

/* A convolution transforms the image's columns, and then a strip of rows at a time: across, through
 * the spectrum and back, while it is cached. A strip has whole cache lines, and this many entries.
 */
enum { ROWS_IN_A_LINE = 4, STRIP_ENTRIES = 2048 };

/* FFTW's planner is not thread-safe; running a plan is. */
static GMutex planner;

typedef struct {
    fftw_plan forward;
    fftw_plan backward;
} Pair;

/* Shared by the operators that are made from one another. */
typedef struct {
    size_t rows;
    size_t cols;
    Pair whole; /* of a cosine transform; of a convolution, down the columns */
    /* Of a convolution. */
    size_t half; /* the frequencies down a column */
    size_t strip_rows;
    Pair strip;
    Pair last_strip;
} Plans;

typedef struct {
    IpsaImplicit base;
    Plans *plans;
    double complex *spectrum; /* of a convolution */
} Transform;

static void clear_plans(gpointer data)
{
    const Plans *plans = data;
    const Pair pairs[] = {plans->whole, plans->strip, plans->last_strip};
    g_mutex_lock(&planner);
    for (size_t k = 0; k < G_N_ELEMENTS(pairs) && pairs[k].forward; k++) {
        fftw_destroy_plan(pairs[k].forward);
        fftw_destroy_plan(pairs[k].backward);
    }
    g_mutex_unlock(&planner);
}

static void free_transform(IpsaImplicit *implicit)
{
    Transform *transform = (Transform *)implicit;
    g_atomic_rc_box_release_full(transform->plans, clear_plans);
    g_free(transform->spectrum);
    g_free(transform);
}

static const Plans *plans_of(const IpsaMatrix *a)
{
    return ((const Transform *)a->implicit)->plans;
}

static double *aligned(double *memory)
{
    return memory + (ALIGNMENT - (guintptr)memory / sizeof(double) % ALIGNMENT) % ALIGNMENT;
}

static size_t frequency_count(const Plans *plans)
{
    return plans->half * plans->cols;
}

typedef struct {
    double *image;
    double complex *columns; /* their transforms */
    double complex *strip;   /* row by row */
} Scratch;

static size_t scratch_size(const Plans *plans)
{
    return (plans->rows + 2 * (plans->half + plans->strip_rows)) * plans->cols +
           3 * (size_t)ALIGNMENT;
}

static Scratch divide_scratch(const Plans *plans, double *memory)
{
    double *image = aligned(memory);
    double *columns = aligned(image + plans->rows * plans->cols);
    return (Scratch){image, (double complex *)columns,
                     (double complex *)aligned(columns + 2 * frequency_count(plans))};
}

static Pair plan_strip(const Plans *plans, size_t count, Scratch scratch)
{
    const int cols = (int)plans->cols;
    const int half = (int)plans->half;
    return (Pair){
        fftw_plan_many_dft(1, &cols, (int)count, scratch.columns, NULL, half, 1, scratch.strip,
                           NULL, 1, cols, FFTW_FORWARD, FFTW_ESTIMATE),
        fftw_plan_many_dft(1, &cols, (int)count, scratch.strip, NULL, 1, cols, scratch.columns,
                           NULL, half, 1, FFTW_BACKWARD, FFTW_ESTIMATE),
    };
}

static void plan_convolution(Plans *plans, Scratch scratch)
{
    const int rows = (int)plans->rows;
    const int cols = (int)plans->cols;
    const int half = (int)plans->half;
    plans->whole = (Pair){
        fftw_plan_many_dft_r2c(1, &rows, cols, scratch.image, NULL, 1, rows, scratch.columns, NULL,
                               1, half, FFTW_ESTIMATE),
        fftw_plan_many_dft_c2r(1, &rows, cols, scratch.columns, NULL, 1, half, scratch.image, NULL,
                               1, rows, FFTW_ESTIMATE),
    };
    plans->strip = plan_strip(plans, plans->strip_rows, scratch);
    plans->last_strip = plan_strip(plans, (plans->half - 1) % plans->strip_rows + 1, scratch);
}

/* An image's columns are FFTW's rows. */
static fftw_plan plan_cosine(const Plans *plans, fftw_r2r_kind kind, double *image)
{
    return fftw_plan_r2r_2d((int)plans->cols, (int)plans->rows, image, image, kind, kind,
                            FFTW_ESTIMATE);
}

static Plans *new_plans(size_t rows, size_t cols, gboolean cosine)
{
    Plans *plans = g_atomic_rc_box_new(Plans);
    *plans = (Plans){rows, cols, .half = cosine ? 0 : rows / 2 + 1};
    plans->strip_rows =
        MIN(MAX(STRIP_ENTRIES / cols / ROWS_IN_A_LINE, 1) * ROWS_IN_A_LINE, plans->half);
    g_autofree double *memory = g_new(double, scratch_size(plans));
    const Scratch scratch = divide_scratch(plans, memory);
    g_mutex_lock(&planner);
    if (cosine)
        plans->whole = (Pair){plan_cosine(plans, FFTW_REDFT10, scratch.image),
                              plan_cosine(plans, FFTW_REDFT01, scratch.image)};
    else
        plan_convolution(plans, scratch);
    g_mutex_unlock(&planner);
    return plans;
}

/* Takes `plans` and `spectrum`. */
static IpsaMatrix *new_transform(const IpsaImplicitType *type, Plans *plans,
                                 double complex *spectrum)
{
    const size_t pixels = plans->rows * plans->cols;
    double norm = spectrum ? 0 : 1;
    for (size_t k = 0; spectrum && k < frequency_count(plans); k++)
        norm = fmax(norm, cabs(spectrum[k]));
    Transform *transform = g_new(Transform, 1);
    *transform = (Transform){
        {type, scratch_size(plans), 2 * (double)pixels * log2((double)pixels + 1), norm},
        plans,
        spectrum,
    };
    return ipsa_matrix_new_implicit(pixels, pixels, &transform->base);
}

static void map_spectrum(const Plans *plans, IpsaSpectralMap map, gconstpointer data,
                         const double *x, double *out, double *memory)
{
    const Scratch scratch = divide_scratch(plans, memory);
    const size_t pixels = plans->rows * plans->cols;
    double *image = fftw_alignment_of((double *)x) == 0 ? (double *)x : scratch.image;
    if (image != x)
        ipsa_copy(pixels, x, image);
    fftw_execute_dft_r2c(plans->whole.forward, image, scratch.columns);
    for (size_t row = 0; row < plans->half; row += plans->strip_rows) {
        const size_t count = MIN(plans->strip_rows, plans->half - row);
        const Pair *across = count < plans->strip_rows ? &plans->last_strip : &plans->strip;
        fftw_execute_dft(across->forward, scratch.columns + row, scratch.strip);
        map(data, row * plans->cols, count * plans->cols, scratch.strip);
        fftw_execute_dft(across->backward, scratch.strip, scratch.columns + row);
    }
    image = fftw_alignment_of(out) == 0 ? out : scratch.image;
    fftw_execute_dft_c2r(plans->whole.backward, scratch.columns, image);
    if (image != out)
        ipsa_copy(pixels, image, out);
}

void ipsa_convolution_map(const IpsaMatrix *a, IpsaSpectralMap map, gconstpointer data,
                          const double *x, double *out, double *scratch)
{
    map_spectrum(plans_of(a), map, data, x, out, scratch);
}

static void keep(gconstpointer spectrum, size_t first, size_t count, double complex *entries)
{
    memcpy((double complex *)spectrum + first, entries, count * sizeof *entries);
}

static double complex *transform_of(const Plans *plans, const double *x)
{
    g_autofree double *scratch = IPSA_NEW_LARGE(double, scratch_size(plans));
    double complex *spectrum = g_new(double complex, frequency_count(plans));
    map_spectrum(plans, keep, spectrum, x, aligned(scratch), scratch);
    return spectrum;
}

double complex *ipsa_convolution_transform(const IpsaMatrix *a, const double *x)
{
    return transform_of(plans_of(a), x);
}

typedef struct {
    const double complex *spectrum;
    double scale;
    double turn; /* the scale of the imaginary parts */
} Product;

/* The product is spelt out, since C's would guard against infinities at every entry. */
IPSA_VECTORISED static void multiply(gconstpointer data, size_t first, size_t count,
                                     double complex *entries)
{
    const Product product = *(const Product *)data;
    const double *factors = (const double *)(product.spectrum + first);
    double *parts = (double *)entries;
    IPSA_SIMD
    for (size_t k = 0; k < count; k++) {
        const double real = product.scale * factors[2 * k];
        const double imaginary = product.turn * factors[2 * k + 1];
        const double was = parts[2 * k];
        parts[2 * k] = real * was - imaginary * parts[2 * k + 1];
        parts[2 * k + 1] = real * parts[2 * k + 1] + imaginary * was;
    }
}

static void convolve(const IpsaMatrix *a, gboolean transposed, const double *x, double *out,
                     double *scratch)
{
    const double scale = 1 / (double)a->rows;
    const Product product = {((const Transform *)a->implicit)->spectrum, scale,
                             transposed ? -scale : scale};
    map_spectrum(plans_of(a), multiply, &product, x, out, scratch);
}

static const IpsaImplicitType convolution = {"convolution", convolve, free_transform};

/* Where the entry at `position` of a kernel's side falls, round the image's. */
static size_t wrapped(size_t position, size_t side, size_t extent)
{
    return (position + extent - side / 2 % extent) % extent;
}

IpsaMatrix *ipsa_convolution_new(const IpsaMatrix *kernel, size_t rows, size_t cols)
{
    Plans *plans = new_plans(rows, cols, FALSE);
    g_autofree double *image = g_new0(double, rows *cols);
    for (size_t i = 0; i < kernel->rows; i++)
        for (size_t j = 0; j < kernel->cols; j++)
            image[wrapped(i, kernel->rows, rows) + rows * wrapped(j, kernel->cols, cols)] +=
                ipsa_matrix_at(kernel, i, j);
    return new_transform(&convolution, plans, transform_of(plans, image));
}

const double complex *ipsa_convolution_spectrum(const IpsaMatrix *a, size_t *count)
{
    if (!a->implicit || a->implicit->type != &convolution)
        return NULL;
    *count = frequency_count(plans_of(a));
    return ((const Transform *)a->implicit)->spectrum;
}

gboolean ipsa_convolutions_commute(const IpsaMatrix *a, const IpsaMatrix *b)
{
    size_t count = 0;
    return ipsa_convolution_spectrum(a, &count) && ipsa_convolution_spectrum(b, &count) &&
           plans_of(a)->rows == plans_of(b)->rows && plans_of(a)->cols == plans_of(b)->cols;
}

IpsaMatrix *ipsa_convolution_with_spectrum(const IpsaMatrix *a, double complex *spectrum)
{
    return new_transform(&convolution, g_atomic_rc_box_acquire((Plans *)plans_of(a)), spectrum);
}

/* FFTW's transforms leave out the factors that make them orthonormal: 1/√(2n) along each side,
 * with `first` times that at the frequency 0. */
static void normalise(const Plans *plans, double first, const double *from, double *to)
{
    const double scale = 0.5 / sqrt((double)(plans->rows * plans->cols));
    for (size_t j = 0; j < plans->cols; j++) {
        ipsa_scale(plans->rows, j == 0 ? first * scale : scale, from + j * plans->rows,
                   to + j * plans->rows);
        to[j * plans->rows] *= first;
    }
}

static void transform_cosine(const IpsaMatrix *a, gboolean transposed, const double *x, double *out,
                             double *scratch)
{
    const Plans *plans = plans_of(a);
    double *image = aligned(scratch);
    if (transposed) {
        normalise(plans, G_SQRT2, x, image);
        fftw_execute_r2r(plans->whole.backward, image, image);
        ipsa_copy(a->rows, image, out);
    } else {
        ipsa_copy(a->cols, x, image);
        fftw_execute_r2r(plans->whole.forward, image, image);
        normalise(plans, 1 / G_SQRT2, image, out);
    }
}

static const IpsaImplicitType cosine = {"cosine transform", transform_cosine, free_transform};

IpsaMatrix *ipsa_cosine_new(size_t rows, size_t cols)
{
    return new_transform(&cosine, new_plans(rows, cols, TRUE), NULL);
}
