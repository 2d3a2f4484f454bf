/* What the readers of a document's sections share, and what an experiment keeps to itself. */
#pragma once

#include "engine/measure.h"
#include "experiment/analysis/cache.h"
#include "experiment/experiment.h"
#include "experiment/read/values.h"

/* The value of a quantity, or a stopping rule, compiled for each run. */
typedef struct {
    const IpsaSection *section;
    char *digest; /* equal where its values are, given the same steps and x̄ */
    size_t run_count;
    IpsaMeasure *measures[]; /* NULL for a run that it does not apply to */
} IpsaRunFormula;

typedef struct {
    IpsaExperiment experiment;
    IpsaValues *values;
    IpsaAnalysisCache *cache;
    GPtrArray *owned;             /* the memory that the experiment points to */
    GPtrArray *digests;           /* for each run: equal where the iterates are */
    double time_limit;            /* of the runs that have none of their own */
    GPtrArray *formulas;          /* of IpsaRunFormula: those of the quantities, and then others */
    const IpsaRunFormula **stops; /* for each run, or NULL */
    unsigned built_ins_read;      /* a bit for each built-in quantity that a formula names */
} IpsaBuilt;

static inline const IpsaBuilt *ipsa_built(const IpsaExperiment *experiment)
{
    return (const IpsaBuilt *)experiment;
}

/* Of one of the document's own quantities. */
static inline const IpsaRunFormula *ipsa_quantity_formula(const IpsaExperiment *experiment,
                                                          const IpsaQuantity *quantity)
{
    return ipsa_built(experiment)->formulas->pdata[quantity - experiment->quantities];
}

/* One case and repeat of a study, to be built. */
typedef struct {
    const IpsaStudyPlan *plan; /* for its runs, which alone are read */
    IpsaVariation variation;
    gboolean without_solution; /* the `solution` of [experiment] is left out */
    unsigned built_ins_read;   /* as in the experiment of all the runs */
} IpsaInstance;

/* As ipsa_experiment_build, of that instance, which has neither a study nor a sweep. */
IpsaExperiment *ipsa_experiment_build_instance(const IpsaDocument *document,
                                               const IpsaInstance *instance,
                                               IpsaExperiment *previous, GCancellable *cancellable,
                                               GPtrArray *diagnostics);

typedef struct {
    const IpsaDocument *document;
    const IpsaBuilt *previous; /* or NULL */
    IpsaInstance instance;     /* all zeros for the document as it is written */
    GCancellable *cancellable;
    GPtrArray *diagnostics;
    IpsaValues *values;
    IpsaBuilt *built;
} IpsaReader;

#define ipsa_reader_refuse(reader, ...)                                                            \
    ipsa_diagnose((reader)->diagnostics, IPSA_SEVERITY_ERROR, __VA_ARGS__)
#define ipsa_reader_warn(reader, ...)                                                              \
    ipsa_diagnose((reader)->diagnostics, IPSA_SEVERITY_WARNING, __VA_ARGS__)

/* Gives `memory` to the experiment, and returns it. */
gpointer ipsa_reader_keep(const IpsaReader *reader, gpointer memory);

/* Refuses the key, suggesting the nearest of the NULL-terminated `known` or else listing them. */
void ipsa_reader_refuse_key(const IpsaReader *reader, const IpsaSection *section, const char *key,
                            const char *const *known);
void ipsa_reader_check_keys(const IpsaReader *reader, const IpsaSection *section,
                            const char *const *known);

/* The value of a key. NULL if it is absent, or after a diagnostic of `severity`. */
IpsaMatrix *ipsa_reader_matrix(const IpsaReader *reader, const IpsaSection *section,
                               const char *key, IpsaSeverity severity);

/* A number of at least 0, or a whole one within bounds: `fallback` if it is absent, and NaN after a
 * diagnostic. */
double ipsa_reader_number(const IpsaReader *reader, const IpsaSection *section, const char *key,
                          double fallback);
double ipsa_reader_whole(const IpsaReader *reader, const IpsaSection *section, const char *key,
                         double fallback, double least, double most);

/* The `time-limit` of a section, or `fallback`. Infinite for none, which 0 stands for. */
double ipsa_reader_time_limit(const IpsaReader *reader, const IpsaSection *section,
                              double fallback);

/* A point of ℝᵈ, which the experiment owns. NULL if it is absent or was refused. */
const double *ipsa_reader_point(const IpsaReader *reader, const IpsaSection *section,
                                const char *key);

/* The entries as settings, to be freed with g_free. */
IpsaSetting *ipsa_reader_settings(const IpsaSection *section);

/* Whether [define] has every name that a [case], which may be NULL, replaces. */
gboolean ipsa_check_case(const IpsaReader *reader, const IpsaSection *section,
                         IpsaSeverity severity);

gboolean ipsa_word_is_among(const char *word, const char *const *words);

/* The stages of a build, in order. Each reports all it can, whatever the earlier ones found. */

/* Refuses the keys that [experiment] does not have. */
void ipsa_check_settings(const IpsaReader *reader);

/* Sets `values` and the dimension. FALSE if there is no usable dimension. */
gboolean ipsa_read_definitions(IpsaReader *reader);
void ipsa_read_settings(const IpsaReader *reader);
void ipsa_read_problem(const IpsaReader *reader);

/* The run at the position `only`, or every run if that is negative. */
void ipsa_read_runs(const IpsaReader *reader, gssize only);

/* `partial` if only one run was read. */
void ipsa_read_quantities(const IpsaReader *reader, gboolean partial);

/* The faults of these are warnings, since the runs need none of them. */
void ipsa_read_sweep(const IpsaReader *reader);
void ipsa_read_study(const IpsaReader *reader);
void ipsa_read_exhibits(const IpsaReader *reader);

/* Warns at each `load` that had to assume something of its file. */
void ipsa_check_loads(const IpsaReader *reader);

/* The parsed lines of a script or method; NULL if they are faulty. */
IpsaCode *ipsa_section_code(const IpsaSection *section);
