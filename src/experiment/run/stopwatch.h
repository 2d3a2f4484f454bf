/* Times the steps of a run, burst by burst, without the measuring that goes on between them.
 *
 * A step can take less time than a look at a clock. So a burst is timed as a whole, and a sample of
 * its steps tells what fraction of that time was the steps' own. */
#pragma once

#include <glib.h>
#include <time.h>

typedef struct {
    double start;
    clockid_t clock; /* of the samples */
    double glance;   /* what a look at that clock takes */
    double mark;
    double stepping; /* the sums over the samples */
    double measuring;
    guint64 samples;
} IpsaStopwatch;

double ipsa_seconds_on(clockid_t clock);

/* Begins a burst of about so many steps. */
IpsaStopwatch ipsa_stopwatch_start(guint64 steps);

/* A sample: call these before a step, after it, and after its measuring. */
void ipsa_stopwatch_before_step(IpsaStopwatch *watch);
void ipsa_stopwatch_after_step(IpsaStopwatch *watch);
void ipsa_stopwatch_after_measuring(IpsaStopwatch *watch);

/* The processor time that this thread has taken since the start. */
double ipsa_stopwatch_elapsed(const IpsaStopwatch *watch);

/* The fraction of that which went on the burst's `steps` themselves; 1 without samples. */
double ipsa_stopwatch_fraction(const IpsaStopwatch *watch, guint64 steps);
