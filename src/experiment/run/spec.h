/* One run of an experiment, with how its error is measured and when it ends. */
#pragma once

#include "analysis/reference.h"
#include "engine/measure.h"
#include "experiment/experiment.h"

typedef struct {
    IpsaExperiment *experiment;
    size_t run;
    IpsaErrorKind error_kind;
    const double *solution; /* x̄, or NULL; the experiment keeps it alive */
    double noise;           /* errors below this mean nothing */
    double tolerance;       /* 0 while it is not known whether there is an x̄ to apply it to */
} IpsaRunSpec;

/* x̄ as given or found, or NULL. `reference` is NULL while the search goes on. */
const double *ipsa_solution_of(const IpsaExperiment *experiment, const IpsaReference *reference);

/* Borrows the experiment; ipsa_spec_hold gives a copy with a reference of its own. */
IpsaRunSpec ipsa_spec_of(IpsaExperiment *experiment, size_t run, const IpsaReference *reference);
IpsaRunSpec ipsa_spec_hold(const IpsaRunSpec *spec);
void ipsa_spec_release(IpsaRunSpec *spec);

/* Whether both end at the same step, with the same errors. Their quantities may differ. */
gboolean ipsa_spec_same(const IpsaRunSpec *a, const IpsaRunSpec *b);

/* Whether two quantities have the same values, given that the runs take the same steps. */
gboolean ipsa_spec_same_values(const IpsaRunSpec *a, const IpsaQuantity *of_a, const IpsaRunSpec *b,
                               const IpsaQuantity *of_b);

/* FALSE if the quantity can have no value, for want of a name or of x̄. */
gboolean ipsa_spec_can_measure(const IpsaRunSpec *spec, const IpsaQuantity *quantity);

/* The run's compiled form of a quantity, NULL for a built-in one; and of its `stop`, or NULL. */
IpsaMeasure *ipsa_spec_measure(const IpsaRunSpec *spec, const IpsaQuantity *quantity);
IpsaMeasure *ipsa_spec_stop(const IpsaRunSpec *spec);

/* For one of those, and borrowing the experiment. NULL if `measure` is, or can have no value. */
IpsaReadout *ipsa_spec_readout(const IpsaRunSpec *spec, IpsaMeasure *measure,
                               GCancellable *cancellable);

static inline double ipsa_spec_time_limit(const IpsaRunSpec *spec)
{
    return spec->experiment->runs[spec->run].time_limit;
}

static inline const IpsaRunSetup *ipsa_spec_setup(const IpsaRunSpec *spec)
{
    return &spec->experiment->runs[spec->run].setup;
}

/* Never NULL, since the build has checked that the method fits. */
IpsaSolver *ipsa_spec_solver(const IpsaRunSpec *spec, GCancellable *cancellable);
