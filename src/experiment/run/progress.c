#include "experiment/run/progress.h"

static IpsaCallCount *count_calls(const IpsaMethod *method, const IpsaSolver *solver)
{
    const size_t count = g_strv_length((char **)method->functions);
    IpsaCallCount *calls = g_new0(IpsaCallCount, count + 1);
    for (size_t i = 0; i < count; i++)
        calls[i] =
            (IpsaCallCount){g_intern_string(method->functions[i]), ipsa_solver_calls(solver, i)};
    return calls;
}

IpsaProgress *ipsa_progress_new(const IpsaRunSpec *spec, const IpsaSolver *solver,
                                IpsaStatus status)
{
    const size_t d = spec->experiment->dimension;
    const IpsaIterate *iterate = ipsa_solver_iterate(solver);
    IpsaProgress *progress = g_atomic_rc_box_new0(IpsaProgress);
    double *x = ipsa_vector_new((iterate->z ? 3 : 2) * d);
    double *mean = x + d;
    double *z = iterate->z ? mean + d : NULL;
    ipsa_copy(d, iterate->x, x);
    ipsa_solver_mean(solver, mean);
    if (z)
        ipsa_copy(d, iterate->z, z);

    progress->result = (IpsaResult){
        .status = status,
        .steps = iterate->steps,
        .error_kind = spec->error_kind,
        .error = NAN,
        .mean_error = NAN,
        .x = x,
        .z = z,
        .mean = mean,
        .calls = count_calls(ipsa_spec_setup(spec)->method, solver),
    };
    if (status == IPSA_STATUS_DIVERGED || status == IPSA_STATUS_FAILED)
        progress->result.reason = g_strdup(ipsa_solver_reason(solver));
    if (status == IPSA_STATUS_FAILED)
        progress->culprit = g_strdup(ipsa_solver_culprit(solver));
    return progress;
}

IpsaProgress *ipsa_progress_ref(IpsaProgress *progress)
{
    return g_atomic_rc_box_acquire(progress);
}

static void clear_progress(gpointer data)
{
    IpsaProgress *progress = data;
    ipsa_vector_free((double *)progress->result.x);
    g_free((char *)progress->result.reason);
    g_free((IpsaCallCount *)progress->result.calls);
    g_free(progress->culprit);
    g_clear_pointer(&progress->readings, ipsa_readings_unref);
    g_clear_pointer(&progress->clock, ipsa_trace_unref);
    for (size_t i = 0; i < IPSA_MAX_SERIES; i++)
        ipsa_recording_clear(&progress->recordings[i]);
}

void ipsa_progress_unref(IpsaProgress *progress)
{
    g_atomic_rc_box_release_full(progress, clear_progress);
}

double *ipsa_progress_values(const IpsaProgress *progress, const IpsaRunSpec *spec)
{
    const IpsaExperiment *experiment = spec->experiment;
    double *values = ipsa_readings_none(experiment);
    ipsa_readings_copy(progress->readings, spec, values);
    values[ipsa_quantity_index(experiment, &ipsa_quantity_error)] = progress->result.error;
    if (!isnan(progress->result.mean_error))
        values[ipsa_quantity_index(experiment, &ipsa_quantity_mean_error)] =
            progress->result.mean_error;
    return values;
}
