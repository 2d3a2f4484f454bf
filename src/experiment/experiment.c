#include "engine/written/written.h"
#include "experiment/read/measures.h"

static void clear_run(const IpsaRun *run)
{
    for (size_t i = 0; i < IPSA_MAX_SCHEDULES; i++) {
        if (run->setup.schedules[i])
            ipsa_schedule_unref(run->setup.schedules[i]);
    }
    if (run->setup.method)
        ipsa_method_unref(run->setup.method);
}

static void clear_built(gpointer data)
{
    IpsaBuilt *built = data;
    g_ptr_array_unref(built->formulas);
    for (size_t i = 0; i < built->experiment.run_count; i++)
        clear_run(&built->experiment.runs[i]);
    g_clear_pointer(&built->values, ipsa_values_free);
    g_clear_pointer(&built->cache, ipsa_analysis_cache_unref);
    g_ptr_array_unref(built->owned);
    g_ptr_array_unref(built->digests);
    ipsa_document_free((IpsaDocument *)built->experiment.document);
}

IpsaExperiment *ipsa_experiment_ref(IpsaExperiment *experiment)
{
    return g_atomic_rc_box_acquire(experiment);
}

void ipsa_experiment_unref(IpsaExperiment *experiment)
{
    g_atomic_rc_box_release_full(experiment, clear_built);
}

const char *const *ipsa_run_keys(void)
{
    static const char *const keys[] = {"method", "x0",   "x1",     "time-limit", "hidden",
                                       "colour", "dash", "marker", NULL};
    return keys;
}

gssize ipsa_experiment_find_run(const IpsaExperiment *experiment, const char *name)
{
    for (size_t run = 0; run < experiment->run_count; run++) {
        if (!name || g_str_equal(name, experiment->runs[run].label))
            return (gssize)run;
    }
    guint64 position = 0;
    if (experiment->run_count > 0)
        g_ascii_string_to_unsigned(name, 10, 1, experiment->run_count, &position, NULL);
    return (gssize)position - 1;
}

const IpsaQuantity *ipsa_experiment_quantity(const IpsaExperiment *experiment, const char *name)
{
    if (!name)
        return &ipsa_quantity_error;
    for (size_t i = 0; i < experiment->quantity_count; i++) {
        if (g_str_equal(experiment->quantities[i].name, name))
            return &experiment->quantities[i];
    }
    return ipsa_built_in_quantity(name);
}

size_t ipsa_quantity_index(const IpsaExperiment *experiment, const IpsaQuantity *quantity)
{
    if (quantity->section)
        return (size_t)(quantity - experiment->quantities);
    size_t position = 0;
    while (ipsa_built_in_quantities()[position] != quantity)
        position++;
    return experiment->quantity_count + position;
}

const char *ipsa_run_lacks(const IpsaExperiment *experiment, size_t run,
                           const IpsaQuantity *quantity)
{
    if (!quantity->section)
        return quantity->from_z && !experiment->runs[run].setup.method->has_z ? "z" : NULL;
    const IpsaMeasure *measure = ipsa_quantity_formula(experiment, quantity)->measures[run];
    return measure ? ipsa_measure_lacks(measure) : NULL;
}

GStrv ipsa_experiment_functions(const IpsaExperiment *experiment)
{
    GPtrArray *names = g_ptr_array_new();
    for (size_t run = 0; run < experiment->run_count; run++) {
        const IpsaMethod *method = experiment->runs[run].setup.method;
        for (const char *const *name = method->functions; *name; name++) {
            if (!g_ptr_array_find_with_equal_func(names, *name, g_str_equal, NULL))
                g_ptr_array_add(names, g_strdup(*name));
        }
    }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}
