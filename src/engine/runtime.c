#include "engine/runtime.h"

#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef HAVE_MALLOPT
#include <malloc.h>
#endif
#ifdef __SSE2__
#include <pmmintrin.h>
#endif

/* Systems differ in where OpenBLAS's <cblas.h> is, and in whose has that name. */
void openblas_set_num_threads(int count);

/* OpenBLAS maps 128 MiB for each thread that is inside it, and tries for ever if it cannot. The
 * rest is for the thread's stack and its share of the data. */
enum { BYTES_PER_THREAD = 200 << 20 };

static guint most_threads = G_MAXUINT;

static void fit_address_space(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return;
    g_autofree char *pages = NULL;
    g_file_get_contents("/proc/self/statm", &pages, NULL, NULL);
    const rlim_t mapped = pages ? g_ascii_strtoull(pages, NULL, 10) * (rlim_t)getpagesize() : 0;
    const rlim_t room = limit.rlim_cur - MIN(mapped, limit.rlim_cur);
    most_threads = (guint)CLAMP(room / BYTES_PER_THREAD, 1, G_MAXUINT);
#ifdef M_ARENA_MAX
    /* glibc would reserve another 64 MiB for each thread. */
    mallopt(M_ARENA_MAX, 1);
#endif
}

guint ipsa_runtime_most_threads(void)
{
    return most_threads;
}

/* CHOLMOD, where it is built with OpenMP, would start four threads for each of ours. */
void ipsa_runtime_init_thread(void)
{
    void (*set_parallel_levels)(int) =
        (void (*)(int))dlsym(RTLD_DEFAULT, "omp_set_max_active_levels");
    if (set_parallel_levels)
        set_parallel_levels(0);
}

void ipsa_runtime_init(void)
{
    ipsa_runtime_init_thread();
    fit_address_space();
    gsl_set_error_handler_off();
    openblas_set_num_threads(1);
#ifdef M_MMAP_THRESHOLD
    /* Long vectors then get pages of their own, which cost nothing until they are written, and go
     * back to the system when they are freed. Left alone, glibc raises this bound as it runs. */
    mallopt(M_MMAP_THRESHOLD, 256 * 1024);
#endif
}

/* The calling thread's floating-point control register, and its bits that flush subnormal numbers,
 * both operands and results. */
#if defined(__SSE2__)

enum { FLUSH_BITS = _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON };

static unsigned get_mode(void)
{
    return _mm_getcsr();
}

static void set_mode(unsigned mode)
{
    _mm_setcsr(mode);
}

#elif defined(__aarch64__)

enum { FLUSH_BITS = 1 << 24 }; /* FPCR.FZ */

static unsigned get_mode(void)
{
    guint64 mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return (unsigned)mode;
}

static void set_mode(unsigned mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"((guint64)mode) : "memory");
}

#else

enum { FLUSH_BITS = 0 };

static unsigned get_mode(void)
{
    return 0;
}

static void set_mode(G_GNUC_UNUSED unsigned mode)
{
}

#endif

unsigned ipsa_flush_subnormals_begin(void)
{
    const unsigned mode = get_mode();
    set_mode(mode | FLUSH_BITS);
    return mode;
}

void ipsa_flush_subnormals_end(unsigned mode)
{
    set_mode(mode);
}
