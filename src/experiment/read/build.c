/* Reads a document's parts in order, into an experiment. */
#include "experiment/read/measures.h"
#include "experiment/read/methods.h"

enum { EVERY_RUN = -1 };

/* The caller owns the new experiment, `built`. */
static IpsaReader begin_reading(const IpsaDocument *document, const IpsaExperiment *previous,
                                GCancellable *cancellable, GPtrArray *diagnostics)
{
    IpsaBuilt *built = g_atomic_rc_box_new0(IpsaBuilt);
    built->experiment.document = ipsa_document_copy(document);
    built->owned = g_ptr_array_new_with_free_func(g_free);
    built->digests = g_ptr_array_new_with_free_func(g_free);
    built->formulas = g_ptr_array_new_with_free_func(ipsa_run_formula_free);
    return (IpsaReader){
        .document = built->experiment.document,
        .previous = previous ? ipsa_built(previous) : NULL,
        .cancellable = cancellable,
        .diagnostics = diagnostics,
        .built = built,
    };
}

static int compare_lines(gconstpointer first, gconstpointer second)
{
    const IpsaDiagnostic *const *a = first;
    const IpsaDiagnostic *const *b = second;
    return ((*a)->line > (*b)->line) - ((*a)->line < (*b)->line);
}

static void read_all(const IpsaReader *reader)
{
    const IpsaStudyPlan *plan = reader->instance.plan;
    const gboolean partial = plan && plan->run_count == 1;
    ipsa_read_settings(reader);
    ipsa_read_problem(reader);
    ipsa_read_runs(reader, partial ? (gssize)plan->first_run : EVERY_RUN);
    ipsa_read_quantities(reader, partial);
    if (!plan) {
        ipsa_read_sweep(reader);
        ipsa_read_study(reader);
        ipsa_read_exhibits(reader);
    }
    ipsa_check_loads(reader);
    ipsa_values_finish(reader->values);
}

IpsaExperiment *ipsa_experiment_build_instance(const IpsaDocument *document,
                                               const IpsaInstance *instance,
                                               IpsaExperiment *previous, GCancellable *cancellable,
                                               GPtrArray *diagnostics)
{
    g_autoptr(GPtrArray) found = ipsa_diagnostics_new();
    IpsaReader reader = begin_reading(document, previous, cancellable, found);
    g_autoptr(IpsaExperiment) experiment = &reader.built->experiment;
    reader.instance = *instance;

    ipsa_check_settings(&reader);
    if (ipsa_read_definitions(&reader))
        read_all(&reader);
    if (g_cancellable_is_cancelled(cancellable))
        return NULL;

    g_ptr_array_sort(found, compare_lines);
    ipsa_diagnostics_extend(diagnostics, found);
    return ipsa_diagnostics_first_error(found) ? NULL : g_steal_pointer(&experiment);
}

IpsaExperiment *ipsa_experiment_build(const IpsaDocument *document, IpsaExperiment *previous,
                                      GCancellable *cancellable, GPtrArray *diagnostics)
{
    return ipsa_experiment_build_instance(document, &(IpsaInstance){0}, previous, cancellable,
                                          diagnostics);
}

IpsaScope *ipsa_experiment_scope(const IpsaDocument *document, IpsaExperiment *previous,
                                 GCancellable *cancellable)
{
    g_autoptr(GPtrArray) ignored = ipsa_diagnostics_new();
    IpsaReader reader = begin_reading(document, previous, cancellable, ignored);
    IpsaScope *scope =
        ipsa_read_definitions(&reader) ? ipsa_scope_copy(ipsa_values_scope(reader.values)) : NULL;
    ipsa_experiment_unref(&reader.built->experiment);
    return scope;
}
