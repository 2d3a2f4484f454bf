#include "experiment/run/spec.h"

#include "experiment/read/reader.h"

const double *ipsa_solution_of(const IpsaExperiment *experiment, const IpsaReference *reference)
{
    if (experiment->solution)
        return experiment->solution;
    return reference && reference->status == IPSA_REFERENCE_FOUND ? reference->x : NULL;
}

IpsaRunSpec ipsa_spec_of(IpsaExperiment *experiment, size_t run, const IpsaReference *reference)
{
    IpsaRunSpec spec = {.experiment = experiment, .run = run, .tolerance = experiment->tolerance};
    spec.solution = ipsa_solution_of(experiment, reference);
    const IpsaAim aim = ipsa_method_aim(ipsa_spec_setup(&spec)->method, experiment->problem);
    if (aim != IPSA_AIM_BILEVEL) {
        spec.error_kind = aim == IPSA_AIM_SUM ? IPSA_ERROR_KIND_SUM : IPSA_ERROR_KIND_LOWER;
        return spec;
    }

    spec.error_kind = spec.solution ? IPSA_ERROR_KIND_DISTANCE : IPSA_ERROR_KIND_STEP;
    if (!experiment->solution && !reference)
        spec.tolerance = 0;
    else if (!experiment->solution && spec.solution)
        spec.noise = reference->accuracy;
    return spec;
}

IpsaRunSpec ipsa_spec_hold(const IpsaRunSpec *spec)
{
    ipsa_experiment_ref(spec->experiment);
    return *spec;
}

void ipsa_spec_release(IpsaRunSpec *spec)
{
    g_clear_pointer(&spec->experiment, ipsa_experiment_unref);
}

/* Whether both take the same steps, if perhaps not equally many. */
static gboolean same_steps(const IpsaRunSpec *a, const IpsaRunSpec *b)
{
    return g_str_equal(ipsa_built(a->experiment)->digests->pdata[a->run],
                       ipsa_built(b->experiment)->digests->pdata[b->run]);
}

static gboolean same_solution(const IpsaRunSpec *a, const IpsaRunSpec *b)
{
    if (!a->solution || !b->solution)
        return a->solution == b->solution;
    for (size_t i = 0; a->solution != b->solution && i < a->experiment->dimension; i++) {
        if (a->solution[i] != b->solution[i])
            return FALSE;
    }
    return TRUE;
}

static gboolean reads_solution(const IpsaMeasure *measure)
{
    return (ipsa_measure_needs(measure) & IPSA_NEEDS_SOLUTION) != 0;
}

static gboolean same_formula(const IpsaRunSpec *a, const IpsaRunFormula *of_a, const IpsaRunSpec *b,
                             const IpsaRunFormula *of_b)
{
    if (!of_a || !of_b)
        return of_a == of_b;
    return g_str_equal(of_a->digest, of_b->digest) &&
           (!reads_solution(of_a->measures[a->run]) || same_solution(a, b));
}

static const IpsaRunFormula *stop_of(const IpsaRunSpec *spec)
{
    return ipsa_built(spec->experiment)->stops[spec->run];
}

gboolean ipsa_spec_same(const IpsaRunSpec *a, const IpsaRunSpec *b)
{
    const IpsaExperiment *first = a->experiment;
    const IpsaExperiment *second = b->experiment;
    return same_steps(a, b) && a->error_kind == b->error_kind && a->tolerance == b->tolerance &&
           first->iterations == second->iterations && first->target == second->target &&
           first->judged == second->judged && ipsa_spec_time_limit(a) == ipsa_spec_time_limit(b) &&
           (a->error_kind != IPSA_ERROR_KIND_DISTANCE || same_solution(a, b)) &&
           same_formula(a, stop_of(a), b, stop_of(b));
}

gboolean ipsa_spec_same_values(const IpsaRunSpec *a, const IpsaQuantity *of_a, const IpsaRunSpec *b,
                               const IpsaQuantity *of_b)
{
    if (!of_a->section || !of_b->section)
        return of_a == of_b && (!of_a->is_error || a->error_kind == b->error_kind);
    return same_formula(a, ipsa_quantity_formula(a->experiment, of_a), b,
                        ipsa_quantity_formula(b->experiment, of_b));
}

static gboolean has_values(const IpsaRunSpec *spec, const IpsaMeasure *measure)
{
    return !ipsa_measure_lacks(measure) && (spec->solution || !reads_solution(measure));
}

gboolean ipsa_spec_can_measure(const IpsaRunSpec *spec, const IpsaQuantity *quantity)
{
    return quantity->section ? has_values(spec, ipsa_spec_measure(spec, quantity))
                             : !ipsa_run_lacks(spec->experiment, spec->run, quantity);
}

IpsaMeasure *ipsa_spec_measure(const IpsaRunSpec *spec, const IpsaQuantity *quantity)
{
    return quantity->section
               ? ipsa_quantity_formula(spec->experiment, quantity)->measures[spec->run]
               : NULL;
}

IpsaMeasure *ipsa_spec_stop(const IpsaRunSpec *spec)
{
    return stop_of(spec) ? stop_of(spec)->measures[spec->run] : NULL;
}

IpsaReadout *ipsa_spec_readout(const IpsaRunSpec *spec, IpsaMeasure *measure,
                               GCancellable *cancellable)
{
    return measure && has_values(spec, measure)
               ? ipsa_readout_new(measure, ipsa_spec_setup(spec), spec->solution, cancellable)
               : NULL;
}

IpsaSolver *ipsa_spec_solver(const IpsaRunSpec *spec, GCancellable *cancellable)
{
    IpsaSolver *solver =
        ipsa_solver_new(spec->experiment->problem, ipsa_spec_setup(spec), cancellable, NULL);
    g_assert(solver);
    return solver;
}
