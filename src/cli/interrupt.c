#include "cli/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <unistd.h>

enum { READ_END, WRITE_END };

/* A pipe with a byte for each signal. macOS has no unnamed semaphores. */
static int signals[2];

/* Little is allowed in a handler, and cancelling is not. */
static void note_signal(G_GNUC_UNUSED int number)
{
    const int interrupted_errno = errno;
    const ssize_t written G_GNUC_UNUSED = write(signals[WRITE_END], "", 1);
    errno = interrupted_errno;
}

static gint64 await_signal(void)
{
    char byte = 0;
    while (read(signals[READ_END], &byte, 1) < 0 && errno == EINTR)
        continue;
    return g_get_monotonic_time();
}

static gpointer watch(gpointer cancellable)
{
    const gint64 first = await_signal();
    g_cancellable_cancel(cancellable);
    /* timeout(1) sends its signal twice. */
    while (await_signal() < first + G_USEC_PER_SEC)
        continue;
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
    return NULL;
}

GCancellable *ipsa_interrupt_watch(void)
{
    GCancellable *cancellable = g_cancellable_new();
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    if (!g_unix_open_pipe(signals, FD_CLOEXEC, NULL))
        return cancellable;
    g_thread_unref(g_thread_new("ipsa-signals", watch, cancellable));
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return cancellable;
}
