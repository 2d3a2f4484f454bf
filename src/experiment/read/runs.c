/* Reads each [run] into a setup. */
#include "base/number.h"
#include "experiment/read/methods.h"

/* Each run holds about a dozen vectors. */
enum { MOST_RUN_COORDINATES = 20000000 };

static const char *const paper_schedules[] = {"alpha", "lambda", "beta", NULL};

/* A schedule left over from another method is harmless; any other key may be a slip. Returns
 * whether one was refused. */
static gboolean refuse_strays(const IpsaReader *reader, const IpsaRun *run)
{
    const IpsaMethod *method = run->setup.method;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < ipsa_method_schedule_count(method); i++)
        g_strv_builder_add(builder, method->schedules[i].name);
    g_strv_builder_add(builder, "stop");
    g_strv_builder_addv(builder, (const char **)ipsa_run_keys());
    g_auto(GStrv) keys = g_strv_builder_end(builder);
    const char *const *known = (const char *const *)keys;

    gboolean refused = FALSE;
    for (guint i = 0; i < ipsa_section_size(run->section); i++) {
        const char *key = ipsa_section_at(run->section, i)->key;
        if (ipsa_word_is_among(key, known))
            continue;
        if (ipsa_word_is_among(key, paper_schedules)) {
            ipsa_reader_warn(reader, run->section, key, "%s has no %s, so this is ignored",
                             method->name, key);
        } else {
            ipsa_reader_refuse_key(reader, run->section, key, known);
            refused = TRUE;
        }
    }
    return refused;
}

static IpsaSchedule *read_schedule(const IpsaReader *reader, const IpsaSection *section,
                                   const char *name, const char *text, GString *signature)
{
    g_autofree char *stream = ipsa_stream_name(reader->document, section, name);
    if (!ipsa_values_sign(reader->values, signature, name, text, stream))
        return NULL;

    g_autoptr(GError) error = NULL;
    IpsaScope *scope = ipsa_values_scope(reader->values);
    ipsa_scope_restart_random(scope, stream);
    IpsaSchedule *schedule = ipsa_schedule_new(text, scope, &error);
    if (!schedule)
        ipsa_reader_refuse(reader, section, name, "%s", error->message);
    return schedule;
}

static void read_schedules(const IpsaReader *reader, IpsaRun *run, GString *signature)
{
    const IpsaMethod *method = run->setup.method;
    const gboolean misspelt = refuse_strays(reader, run);
    const gboolean rival = ipsa_rival_needs(method) != NULL;
    for (size_t i = 0; method->schedules[i].name; i++) {
        const IpsaScheduleInfo *info = &method->schedules[i];
        const char *text = ipsa_section_get(run->section, info->name);
        if (text || rival)
            run->setup.schedules[i] = read_schedule(reader, run->section, info->name,
                                                    text ? text : info->example, signature);
        else if (!misspelt)
            ipsa_reader_refuse(reader, run->section, info->name,
                               "%s needs this schedule, a formula in n such as %s", method->name,
                               info->example);
    }
}

static void check_fit(const IpsaReader *reader, const IpsaRun *run)
{
    const IpsaMethod *method = run->setup.method;
    IpsaProblem *problem = reader->built->experiment.problem;
    g_autoptr(GError) error = NULL;
    if (problem && !ipsa_method_fits(method, problem, &error))
        ipsa_reader_refuse(reader, run->section, "method", "%s", error->message);
}

static void read_start(const IpsaReader *reader, IpsaRun *run, GString *signature)
{
    const IpsaExperiment *experiment = &reader->built->experiment;
    const double *x0 = ipsa_reader_point(reader, run->section, "x0");
    const double *x1 = ipsa_reader_point(reader, run->section, "x1");
    run->setup.x0 = x0 ? x0 : experiment->x0;
    run->setup.x1 = x1 ? x1 : x0 ? x0 : experiment->x1;

    const gssize bytes = (gssize)(experiment->dimension * sizeof(double));
    g_string_append_len(signature, (const char *)run->setup.x0, bytes);
    g_string_append_len(signature, (const char *)run->setup.x1, bytes);
}

static gboolean read_hidden(const IpsaReader *reader, const IpsaSection *section)
{
    static const char *const yes[] = {"true", "yes", "on", "1", NULL};
    static const char *const no[] = {"false", "no", "off", "0", NULL};
    const char *text = ipsa_section_get(section, "hidden");
    if (!text || ipsa_word_is_among(text, no))
        return FALSE;
    if (!ipsa_word_is_among(text, yes))
        ipsa_reader_refuse(reader, section, "hidden", "write true or false");
    return TRUE;
}

static void read_run(const IpsaReader *reader, IpsaRun *run, size_t position)
{
    const IpsaBuilt *built = reader->built;
    g_autoptr(GString) signature =
        g_string_new(built->cache ? ipsa_analysis_cache_digest(built->cache) : NULL);

    run->label = *run->section->label
                     ? run->section->label
                     : ipsa_reader_keep(reader, g_strdup_printf("Run %zu", position + 1));
    run->time_limit = ipsa_reader_time_limit(reader, run->section, built->time_limit);
    run->hidden = read_hidden(reader, run->section);
    run->setup.method = ipsa_read_method(reader, run->section, signature);
    if (run->setup.method) {
        read_schedules(reader, run, signature);
        check_fit(reader, run);
    }
    read_start(reader, run, signature);
    g_ptr_array_add(built->digests, ipsa_signature_digest(signature));
}

static gboolean within_limits(const IpsaReader *reader, const IpsaSection *section, size_t count)
{
    if (count > IPSA_MAX_RUNS)
        ipsa_reader_refuse(reader, section, NULL, "past the limit of %d runs", IPSA_MAX_RUNS);
    else if (count * reader->built->experiment.dimension > MOST_RUN_COORDINATES)
        ipsa_reader_refuse(reader, section, NULL,
                           "the number of runs times the dimension is past the limit of %s",
                           ipsa_number_grouped(MOST_RUN_COORDINATES).text);
    else
        return TRUE;
    return FALSE;
}

void ipsa_read_runs(const IpsaReader *reader, gssize only)
{
    IpsaExperiment *experiment = &reader->built->experiment;
    size_t count = 0;
    IPSA_FOR_SECTIONS (section, reader->document, IPSA_SECTION_RUN) {
        if (!within_limits(reader, section, ++count))
            return;
    }
    if (only < 0)
        ipsa_read_written_methods(reader);

    IpsaRun *runs = ipsa_reader_keep(reader, g_new0(IpsaRun, count));
    experiment->runs = runs;
    size_t position = 0;
    IPSA_FOR_SECTIONS (section, reader->document, IPSA_SECTION_RUN) {
        if (only < 0 || position == (size_t)only) {
            IpsaRun *run = &runs[experiment->run_count++];
            run->section = section;
            read_run(reader, run, position);
        }
        position++;
    }
}
