#include "experiment/run/runner.h"

#include "base/number.h"
#include "engine/runtime.h"
#include "experiment/run/stall.h"
#include "experiment/run/stopwatch.h"

/* The clock is looked at between bursts of steps about this long. */
#define BURST_SECONDS 2.5e-4

/* The clock is noted whenever the run has grown by this factor. */
#define CLOCK_GROWTH 1.02

/* Quantities that take no longer than this are read for every report, and even after a Stop. */
#define QUICK_READING_SECONDS 1e-3

enum {
    LONGEST_BURST = 8192,
    SAMPLES_IN_A_BURST = 32,
    /* Between looks at the cancellable, and between timed steps. Strides are odd, so that they do
     * not fall in with the batches in which schedules are worked out. */
    LONGEST_STRIDE = 61,
};

struct IpsaRunner {
    const IpsaRunSpec *spec;
    IpsaRunnerOptions options;
    GCancellable *cancellable;
    IpsaSolver *solver;
    const IpsaIterate *iterate;
    IpsaStatus status;
    gboolean begun;
    gboolean timed_out;
    gboolean spoilt; /* the last step was a bad one */

    IpsaRecorder recorders[IPSA_MAX_SERIES]; /* the first is of the error */
    IpsaMeter judge;                         /* where the mean is judged */
    IpsaReadout *stop;
    gboolean stop_answered;
    IpsaMeters *observed;
    guint64 depth; /* of the archive */
    double error;
    double judged;
    double threshold; /* at or above this, `judged` decides nothing */
    gint64 steps_to_target;
    double reading_seconds; /* what the last readings took; NaN before the first */

    gboolean sampled; /* measuring takes long enough to be left out of the time */
    guint64 burst;
    double seconds;
    IpsaThinner clock;
    guint64 clocked; /* the steps at which it was last noted */
};

/* Sets up the resolvents, so that the run which happens to need a shared factorisation first is not
 * the one charged for it. */
static void take_trial_step(const IpsaRunSpec *spec, GCancellable *cancellable)
{
    g_autoptr(IpsaSolver) trial = ipsa_spec_solver(spec, cancellable);
    ipsa_solver_step(trial);
}

static gboolean measures_much(const IpsaRunner *runner)
{
    gboolean much = runner->options.timed || runner->stop || runner->observed ||
                    runner->judge.mean || runner->recorders[0].meter.oracle;
    for (size_t i = 0; i < runner->options.series_count; i++)
        much = much || runner->options.series[i].quantity;
    return much;
}

IpsaRunner *ipsa_runner_new(const IpsaRunSpec *spec, const IpsaRunnerOptions *options,
                            GCancellable *cancellable)
{
    if (options->archive || options->timed || ipsa_spec_time_limit(spec) < INFINITY)
        take_trial_step(spec, cancellable);
    const IpsaSeries errors = {.spec = *spec, .quantity = &ipsa_quantity_error};
    IpsaRunner *runner = g_new(IpsaRunner, 1);
    *runner = (IpsaRunner){
        .spec = spec,
        .options = *options,
        .cancellable = cancellable,
        .solver = ipsa_spec_solver(spec, cancellable),
        .recorders[0] = ipsa_recorder_of(&errors, cancellable),
        .stop = ipsa_spec_readout(spec, ipsa_spec_stop(spec), cancellable),
        .depth = options->archive ? ipsa_archive_depth(options->archive) : 0,
        .error = NAN,
        .judged = NAN,
        .threshold = MAX(spec->experiment->target, spec->tolerance),
        .steps_to_target = -1,
        .reading_seconds = NAN,
        .burst = 1,
        .clock.columns = 1,
    };
    runner->iterate = ipsa_solver_iterate(runner->solver);
    for (size_t i = 0; i < options->series_count; i++)
        runner->recorders[i + 1] = ipsa_recorder_of(&options->series[i], cancellable);
    if (spec->experiment->judged->of_mean)
        runner->judge = ipsa_meter_of(spec, spec->experiment->judged, cancellable);
    if (options->observer)
        runner->observed = ipsa_meters_new(&(IpsaSelection){.spec = *spec}, cancellable);
    runner->sampled = measures_much(runner);
    return runner;
}

void ipsa_runner_free(IpsaRunner *runner)
{
    for (size_t i = 0; i < IPSA_MAX_SERIES; i++)
        ipsa_recorder_clear(&runner->recorders[i]);
    ipsa_meter_clear(&runner->judge);
    g_clear_pointer(&runner->stop, ipsa_readout_free);
    g_clear_pointer(&runner->observed, ipsa_meters_free);
    ipsa_thinner_clear(&runner->clock);
    ipsa_solver_free(runner->solver);
    g_free(runner);
}

static void apply_stop(IpsaRunner *runner)
{
    double value = NAN;
    ipsa_readout_read(runner->stop, runner->iterate, runner->solver, &value);
    if (isnan(value))
        return;
    runner->stop_answered = TRUE;
    if (value != 0)
        runner->status = IPSA_STATUS_CONVERGED;
}

static void tell_observer(IpsaRunner *runner)
{
    const IpsaObservation observation = {
        .run = runner->spec->run,
        .iterate = runner->iterate,
        .error_kind = runner->spec->error_kind,
        .error = runner->error,
        .quantities = ipsa_meters_read(runner->observed, runner->iterate, runner->solver),
    };
    if (!runner->options.observer(&observation, runner->options.observer_data))
        runner->status = IPSA_STATUS_STOPPED;
}

static void judge(IpsaRunner *runner)
{
    const guint64 steps = runner->iterate->steps;
    if (runner->steps_to_target < 0 && runner->judged < runner->spec->experiment->target) {
        runner->steps_to_target = (gint64)steps;
        runner->threshold = runner->spec->tolerance;
    }
    if (runner->judged < runner->spec->tolerance && steps > 0)
        runner->status = IPSA_STATUS_CONVERGED;
}

G_ALWAYS_INLINE static inline void take_error(IpsaRunner *runner)
{
    const IpsaIterate *iterate = runner->iterate;
    IpsaRecorder *errors = &runner->recorders[0];
    double error = NAN;
    if (ipsa_meter_read(&errors->meter, iterate, NULL, &error) && runner->options.archive)
        *ipsa_thinner_add(&errors->thinner, iterate->steps + 1) = error;
    runner->judged = runner->error = error;
}

/* All that the quickest runs do without. */
static void take_the_rest(IpsaRunner *runner)
{
    if (runner->judge.mean) {
        runner->judged = NAN;
        ipsa_meter_read_any(&runner->judge, runner->iterate, runner->solver, &runner->judged);
    }
    if (runner->stop && runner->iterate->steps > 0)
        apply_stop(runner);
    if (runner->observed)
        tell_observer(runner);
}

G_ALWAYS_INLINE static inline void take_iterate(IpsaRunner *runner)
{
    take_error(runner);
    for (size_t i = 1; i <= runner->options.series_count; i++)
        ipsa_recorder_take(&runner->recorders[i], runner->iterate, runner->solver);
    if (runner->sampled)
        take_the_rest(runner);
    if (runner->judged < runner->threshold)
        judge(runner);
}

static inline gboolean take_step(IpsaRunner *runner)
{
    runner->status = ipsa_solver_step(runner->solver);
    if (G_UNLIKELY(runner->status != IPSA_STATUS_RUNNING)) {
        runner->spoilt = TRUE;
        return FALSE;
    }
    if (runner->iterate->steps <= runner->depth)
        ipsa_archive_keep(runner->options.archive, runner->iterate);
    return TRUE;
}

static inline gboolean is_short_of(const IpsaRunner *runner, guint64 steps)
{
    return runner->status == IPSA_STATUS_RUNNING && runner->iterate->steps < steps;
}

/* Steps until there are `steps` in all, and times the last if the run is sampled. */
static void take_stride(IpsaRunner *runner, guint64 steps, IpsaStopwatch *watch)
{
    const guint64 untimed = runner->sampled ? steps - 1 : steps;
    while (is_short_of(runner, untimed) && take_step(runner))
        take_iterate(runner);
    if (!is_short_of(runner, steps))
        return;
    ipsa_stopwatch_before_step(watch);
    const gboolean good = take_step(runner);
    ipsa_stopwatch_after_step(watch);
    if (good)
        take_iterate(runner);
    ipsa_stopwatch_after_measuring(watch);
}

/* Between bursts, and so off the clock. */
static void take_sample(const IpsaRunner *runner)
{
    if (runner->options.sampler && !runner->spoilt)
        ipsa_sampler_take(runner->options.sampler, runner->solver, runner->seconds, runner->error,
                          runner->judged);
}

static void begin(IpsaRunner *runner)
{
    runner->begun = TRUE;
    *ipsa_thinner_add(&runner->clock, 1) = 0;
    take_iterate(runner);
    take_sample(runner);
}

static void note_time(IpsaRunner *runner)
{
    const guint64 steps = runner->iterate->steps;
    if ((double)steps > CLOCK_GROWTH * (double)runner->clocked) {
        *ipsa_thinner_add(&runner->clock, steps + 1) = runner->seconds;
        runner->clocked = steps;
    }
    if (runner->status == IPSA_STATUS_RUNNING)
        ipsa_archive_offer(runner->options.archive, runner->solver, runner->seconds);
}

static void take_burst(IpsaRunner *runner, guint64 goal)
{
    const guint64 before = runner->iterate->steps;
    const guint64 end = MIN(goal, before + runner->burst);
    const guint64 stride = runner->sampled
                               ? MIN((end - before) / SAMPLES_IN_A_BURST | 1, LONGEST_STRIDE)
                               : LONGEST_STRIDE;
    IpsaStopwatch watch = ipsa_stopwatch_start(runner->burst);
    while (is_short_of(runner, end) && !g_cancellable_is_cancelled(runner->cancellable))
        take_stride(runner, MIN(runner->iterate->steps + stride, end), &watch);

    const guint64 taken = runner->iterate->steps - before;
    const double spent = ipsa_stopwatch_elapsed(&watch);
    runner->seconds += MAX(spent * ipsa_stopwatch_fraction(&watch, taken), 1e-9 * (double)taken);
    if (spent < BURST_SECONDS / 2 && taken == runner->burst)
        runner->burst = MIN(runner->burst * (runner->options.archive ? 2 : 16), LONGEST_BURST);
    else if (spent > 2 * BURST_SECONDS)
        runner->burst = MAX((guint64)((double)runner->burst * BURST_SECONDS / spent), 1);

    if (runner->options.archive)
        note_time(runner);
    runner->timed_out = is_short_of(runner, runner->spec->experiment->iterations) &&
                        runner->seconds >= ipsa_spec_time_limit(runner->spec);
    if (runner->timed_out)
        runner->status = IPSA_STATUS_STOPPED;
}

/* With a meter of its own, since a residual's warm start would leave a mark on the curve. */
static double error_of(const IpsaRunner *runner, const double *x)
{
    g_auto(IpsaMeter) meter =
        ipsa_meter_of(runner->spec, &ipsa_quantity_error, runner->cancellable);
    double error = NAN;
    ipsa_meter_read(&meter, &(IpsaIterate){.x = x}, NULL, &error);
    return error;
}

static IpsaReadings *take_readings(IpsaRunner *runner, gboolean resting)
{
    const IpsaSelection selection = {*runner->spec, runner->options.built_in_values};
    const gboolean quick = runner->reading_seconds <= QUICK_READING_SECONDS;
    if (runner->reading_seconds > QUICK_READING_SECONDS && !resting)
        return NULL;
    if (ipsa_selection_is_empty(&selection)) {
        runner->reading_seconds = 0;
        return NULL;
    }
    const gboolean stopped = g_cancellable_is_cancelled(runner->cancellable);
    const IpsaStopwatch watch = ipsa_stopwatch_start(1);
    IpsaReadings *readings = ipsa_readings_take(&selection, runner->solver,
                                                quick && stopped ? NULL : runner->cancellable);
    if (runner->iterate->steps > 0)
        runner->reading_seconds = ipsa_stopwatch_elapsed(&watch);
    return readings;
}

static IpsaProgress *report(IpsaRunner *runner, IpsaReadings *readings)
{
    IpsaProgress *progress = ipsa_progress_new(runner->spec, runner->solver, runner->status);
    IpsaResult *result = &progress->result;
    progress->judged = runner->judged;
    progress->stop_answered = runner->stop_answered;
    progress->readings = readings;
    progress->spoilt = runner->spoilt;
    result->seconds = runner->seconds;
    result->error = runner->error;
    result->steps_to_target = runner->steps_to_target;
    result->met_tolerance =
        runner->status == IPSA_STATUS_CONVERGED && runner->judged < runner->spec->tolerance;
    result->timed_out = runner->timed_out;
    if (runner->timed_out)
        result->reason = g_strdup_printf("at n = %s, the time limit of %s s was reached",
                                         ipsa_number_grouped(result->steps + 1).text,
                                         ipsa_number(ipsa_spec_time_limit(runner->spec), 6).text);
    if (!runner->options.archive)
        return progress;

    result->mean_error = error_of(runner, result->mean);
    progress->clock = ipsa_thinner_trace(&runner->clock);
    for (size_t i = 0; i <= runner->options.series_count; i++)
        progress->recordings[i] =
            ipsa_recorder_recording(&runner->recorders[i], runner->status != IPSA_STATUS_RUNNING);
    result->rate = progress->recordings[0].rate;
    return progress;
}

/* What was judged on the step length stands only once the run rests, and has not stalled. */
static void check_for_stall(const IpsaRunner *runner, gboolean resting, IpsaProgress *progress)
{
    IpsaResult *result = &progress->result;
    if (runner->spec->error_kind != IPSA_ERROR_KIND_STEP ||
        (result->steps_to_target < 0 && result->rate.kind == IPSA_RATE_NONE &&
         !result->met_tolerance))
        return;
    const double *x = runner->judge.mean ? result->mean : result->x;
    result->stalled = resting && ipsa_spec_has_stalled(runner->spec, result->steps, x,
                                                       runner->judged, runner->cancellable);
    if (result->stalled || !resting) {
        result->steps_to_target = -1;
        result->rate = progress->recordings[0].rate = (IpsaRate){.kind = IPSA_RATE_NONE};
    }
}

/* An early report finds out whether the quantities are quick, before any Stop can come. */
static gboolean is_to_time_readings(const IpsaRunner *runner)
{
    return runner->options.archive && runner->spec->experiment->quantity_count > 0 &&
           isnan(runner->reading_seconds);
}

IpsaProgress *ipsa_runner_advance(IpsaRunner *runner, guint64 goal, gint64 deadline)
{
    const guint64 iterations = runner->spec->experiment->iterations;
    const guint64 last = MIN(goal, iterations);
    const unsigned mode = ipsa_flush_subnormals_begin();
    if (!runner->begun)
        begin(runner);
    while (is_short_of(runner, last) && !g_cancellable_is_cancelled(runner->cancellable)) {
        const guint64 due =
            runner->options.sampler ? ipsa_sampler_due(runner->options.sampler) : last;
        take_burst(runner, MIN(due, last));
        if (!is_short_of(runner, MIN(due, last)))
            take_sample(runner);
        if (g_get_monotonic_time() >= deadline || is_to_time_readings(runner))
            break;
    }
    if (runner->status == IPSA_STATUS_RUNNING && runner->iterate->steps == iterations)
        runner->status = IPSA_STATUS_FINISHED;
    IpsaReadings *readings = take_readings(runner, !is_short_of(runner, last));
    ipsa_flush_subnormals_end(mode);

    if (runner->status == IPSA_STATUS_RUNNING && g_cancellable_is_cancelled(runner->cancellable))
        runner->status = IPSA_STATUS_STOPPED;
    IpsaProgress *progress = report(runner, readings);
    check_for_stall(runner, !is_short_of(runner, last), progress);
    return progress;
}
