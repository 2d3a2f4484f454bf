#include "formula/interruptible.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/number.h"
#include "formula/formula.h"

enum {
    BRIEF_WORK = 20000, /* a few milliseconds, which is not worth a thread */
    LOOK_MICROSECONDS = 5000,
    MOST_ABANDONED = 2, /* or each edit of a script would leave one more running */
};

typedef struct {
    IpsaInstruction instruction;
    IpsaMatrix *a;
    IpsaMatrix *b;
    double *out;
    gboolean done;
    gboolean abandoned; /* it then frees itself */
} Job;

static GMutex lock;
static GCond finished;
static int abandoned_count;

static void free_job(Job *job)
{
    ipsa_matrix_unref(job->a);
    g_clear_pointer(&job->b, ipsa_matrix_unref);
    g_free(job->out);
    g_free(job);
}

static void compute(const Job *job)
{
    ipsa_execute(&job->instruction, job->a->data, job->b ? job->b->data : NULL, job->out);
}

static gpointer compute_apart(gpointer data)
{
    Job *job = data;
    compute(job);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    job->done = TRUE;
    if (job->abandoned) {
        free_job(job);
        abandoned_count--;
    }
    g_cond_broadcast(&finished);
    return NULL;
}

/* At exit OpenBLAS unmaps its buffers, and a job that still used them would crash. */
#ifdef HAVE_ON_EXIT

static void skip_destructors(int status, G_GNUC_UNUSED void *data)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (abandoned_count > 0) {
        fflush(NULL);
        _exit(status);
    }
}

static void guard_exit(void)
{
    on_exit(skip_destructors, NULL);
}

#else

/* atexit() does not tell the exit status, so the process cannot be ended from here. */
static void await_abandoned(void)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    while (abandoned_count > 0)
        g_cond_wait(&finished, &lock);
}

static void guard_exit(void)
{
    atexit(await_abandoned);
}

#endif

static void abandon(Job *job)
{
    static gboolean registered;
    if (!registered)
        guard_exit();
    registered = TRUE;
    job->abandoned = TRUE;
    abandoned_count++;
}

/* With the lock held. FALSE if cancelled. */
static gboolean wait_briefly(IpsaBuilder *builder)
{
    g_cond_wait_until(&finished, &lock, g_get_monotonic_time() + LOOK_MICROSECONDS);
    return ipsa_builder_spend(builder, 0);
}

/* FALSE if the job is no longer the caller's. */
static gboolean await(IpsaBuilder *builder, Job *job)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    while (abandoned_count >= MOST_ABANDONED)
        if (!wait_briefly(builder))
            return TRUE;
    GThread *thread = g_thread_try_new("factorisation", compute_apart, job, &builder->error);
    if (!thread)
        return TRUE;
    while (!job->done && wait_briefly(builder))
        continue;
    if (!job->done)
        abandon(job);
    g_thread_unref(thread);
    return job->done;
}

IpsaValue ipsa_build_interruptible(IpsaBuilder *builder, IpsaInstruction instruction, double work,
                                   IpsaValue a, const IpsaValue *b)
{
    const size_t room = instruction.size + instruction.scratch;
    if (builder->memory + (double)room > IPSA_MAX_FORMULA_MEMORY)
        ipsa_refuse(builder, IPSA_ERROR_LIMIT,
                    "the work on a %zu×%zu matrix is past the memory limit of %s entries", a.rows,
                    a.cols, ipsa_number_grouped(IPSA_MAX_FORMULA_MEMORY).text);
    if (!ipsa_builder_spend(builder, work))
        return ipsa_no_value();
    if (!a.constant || (b && !b->constant))
        return ipsa_build(builder, instruction, instruction.size, 1, a, b);
    const IpsaValue result = ipsa_build_zeros(builder, instruction.size, 1);
    if (builder->error)
        return ipsa_no_value();

    instruction.a_size = ipsa_value_size(a);
    instruction.b_size = b ? ipsa_value_size(*b) : 0;
    Job *job = g_new(Job, 1);
    *job = (Job){instruction, ipsa_matrix_ref(a.constant), b ? ipsa_matrix_ref(b->constant) : NULL,
                 .out = g_new0(double, room + 1)};
    if (work < BRIEF_WORK || !ipsa_scope_cancellable(builder->scope))
        compute(job);
    else if (!await(builder, job))
        return ipsa_no_value();
    memcpy(result.constant->data, job->out, instruction.size * sizeof(double));
    free_job(job);
    return builder->error ? ipsa_no_value() : result;
}
