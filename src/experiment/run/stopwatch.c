#include "experiment/run/stopwatch.h"

#include <math.h>

enum {
    /* Bursts this short are of slow steps. Those can afford the processor's clock, a system call,
     * and need it, since they are likely to be interrupted by other threads. */
    SHORT_BURST = 8,
    GLANCES_IN_A_SAMPLE = 3,
    CALIBRATING_GLANCES = 3,
};

#define LEAST_SECONDS 1e-9

double ipsa_seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

IpsaStopwatch ipsa_stopwatch_start(guint64 steps)
{
    return (IpsaStopwatch){
        .start = ipsa_seconds_on(CLOCK_THREAD_CPUTIME_ID),
        .clock = steps <= SHORT_BURST ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC,
        .glance = INFINITY,
    };
}

static double lap(IpsaStopwatch *watch)
{
    const double before = watch->mark;
    watch->mark = ipsa_seconds_on(watch->clock);
    return watch->mark - before;
}

void ipsa_stopwatch_before_step(IpsaStopwatch *watch)
{
    lap(watch);
    for (int i = 0; watch->samples == 0 && i < CALIBRATING_GLANCES; i++)
        watch->glance = fmin(watch->glance, lap(watch));
    watch->samples++;
}

void ipsa_stopwatch_after_step(IpsaStopwatch *watch)
{
    watch->stepping += fmax(lap(watch) - watch->glance, LEAST_SECONDS);
}

void ipsa_stopwatch_after_measuring(IpsaStopwatch *watch)
{
    watch->measuring += fmax(lap(watch) - watch->glance, 0);
}

double ipsa_stopwatch_elapsed(const IpsaStopwatch *watch)
{
    return ipsa_seconds_on(CLOCK_THREAD_CPUTIME_ID) - watch->start;
}

double ipsa_stopwatch_fraction(const IpsaStopwatch *watch, guint64 steps)
{
    if (watch->samples == 0)
        return 1;
    const double samples = (double)watch->samples;
    const double scale = fmax((double)steps / samples, 1);
    const double glancing = (GLANCES_IN_A_SAMPLE * samples + CALIBRATING_GLANCES) * watch->glance;
    return scale * watch->stepping / (scale * (watch->stepping + watch->measuring) + glancing);
}
