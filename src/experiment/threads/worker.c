#include "experiment/threads/worker.h"

#include <sys/resource.h>
#include <unistd.h>

#include "engine/runtime.h"

enum { POLITENESS = 10 };

static GMutex lock;
static GCond all_ended;
static guint workers;

typedef struct {
    GDestroyNotify work;
    gpointer data;
    gboolean polite;
} Errand;

static gpointer run_errand(gpointer data)
{
    const Errand errand = *(const Errand *)data;
    g_free(data);
#ifdef __linux__
    /* Here a priority belongs to the thread. It is taken from the main one, not from the worker
     * that may have started this. */
    if (errand.polite)
        setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, (id_t)getpid()) + POLITENESS);
#endif
    ipsa_runtime_init_thread();
    errand.work(errand.data);

    IPSA_HOLD(&lock);
    if (--workers == 0)
        g_cond_broadcast(&all_ended);
    return NULL;
}

void ipsa_worker_start(GDestroyNotify work, gpointer data, gboolean polite)
{
    const Errand errand = {work, data, polite};
    g_mutex_lock(&lock);
    workers++;
    g_mutex_unlock(&lock);
    g_thread_unref(g_thread_new("ipsa-worker", run_errand, g_memdup2(&errand, sizeof errand)));
}

gint64 ipsa_deadline_after(double seconds)
{
    return g_get_monotonic_time() + (gint64)(MIN(seconds, 1e9) * G_USEC_PER_SEC);
}

gboolean ipsa_workers_wait(double seconds)
{
    const gint64 deadline = ipsa_deadline_after(seconds);
    IPSA_HOLD(&lock);
    while (workers > 0 && g_cond_wait_until(&all_ended, &lock, deadline))
        continue;
    return workers == 0;
}
