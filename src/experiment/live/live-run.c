#include "experiment/live/live-run.h"

typedef struct {
    IpsaJob job;
    IpsaRunnerOptions options; /* holds the archive and the series */
    guint64 goal;
    IpsaRunner *runner;
    IpsaProgress *fresh;
    IpsaProgress *published;
} Driver;

struct IpsaLiveRun {
    Driver *driver;
    gboolean launched;
    guint64 goal;
    IpsaRecordings recordings;
    IpsaStepJob *at_cursor;
    IpsaStepJob *at_end; /* for the last values that the driver does not have */
    IpsaLiveRun *stand_in;
};

/* Each slice ends in a report that copies the iterate and its mean, so with long vectors it is made
 * longer: by a microsecond for each coordinate, up to this many. A run that keeps nothing to scrub
 * through is not being watched, and takes several times that. */
enum { MOST_EXTRA_MICROSECONDS = 85000, UNWATCHED_FACTOR = 5 };

static gint64 deadline_of(const Driver *driver)
{
    const IpsaArchive *archive = driver->options.archive;
    const size_t extra =
        MIN(ipsa_archive_spec(archive)->experiment->dimension, MOST_EXTRA_MICROSECONDS);
    return ipsa_slice_deadline() +
           (gint64)extra * (ipsa_archive_has_room(archive) ? 1 : UNWATCHED_FACTOR);
}

static void drive(IpsaJob *job)
{
    Driver *driver = (Driver *)job;
    if (!driver->runner)
        driver->runner = ipsa_runner_new(ipsa_archive_spec(driver->options.archive),
                                         &driver->options, job->cancellable);
    driver->fresh = ipsa_runner_advance(driver->runner, driver->goal, deadline_of(driver));
    if (driver->fresh->result.status != IPSA_STATUS_RUNNING)
        g_clear_pointer(&driver->runner, ipsa_runner_free);
}

static void publish_progress(IpsaJob *job)
{
    Driver *driver = (Driver *)job;
    g_clear_pointer(&driver->published, ipsa_progress_unref);
    driver->published = g_steal_pointer(&driver->fresh);
}

static void clear_driver(IpsaJob *job)
{
    Driver *driver = (Driver *)job;
    g_clear_pointer(&driver->fresh, ipsa_progress_unref);
    g_clear_pointer(&driver->published, ipsa_progress_unref);
    g_clear_pointer(&driver->runner, ipsa_runner_free);
    for (size_t i = 0; i < driver->options.series_count; i++)
        ipsa_series_release(&driver->options.series[i]);
    ipsa_archive_unref(driver->options.archive);
}

static const IpsaJobKind driver_kind = {sizeof(Driver), drive, publish_progress, clear_driver};

IpsaLiveRun *ipsa_live_run_new(IpsaScheduler *scheduler, const IpsaRunSpec *spec, size_t bytes,
                               guint64 goal)
{
    IpsaLiveRun *live = g_new0(IpsaLiveRun, 1);
    live->driver = ipsa_job_new(scheduler, &driver_kind);
    live->driver->options.archive = ipsa_archive_new(spec, bytes);
    live->goal = goal;
    return live;
}

void ipsa_live_run_free(IpsaLiveRun *live)
{
    g_clear_pointer(&live->stand_in, ipsa_live_run_free);
    ipsa_recordings_clear(&live->recordings);
    g_clear_pointer(&live->at_cursor, ipsa_job_drop);
    g_clear_pointer(&live->at_end, ipsa_job_drop);
    ipsa_job_drop(live->driver);
    g_free(live);
}

static guint64 steps_of(const IpsaLiveRun *live)
{
    return live->driver->published ? live->driver->published->result.steps : 0;
}

static const IpsaLiveRun *shown(const IpsaLiveRun *live)
{
    return live->stand_in ? live->stand_in : live;
}

IpsaLiveRun *ipsa_live_run_change_error_kind(IpsaLiveRun *live, const IpsaRunSpec *spec,
                                             size_t bytes)
{
    IpsaLiveRun *next =
        ipsa_live_run_new(live->driver->job.scheduler, spec, bytes, ipsa_live_run_goal(live));
    if (ipsa_live_run_rests(live) && steps_of(live) > 0)
        next->stand_in = live;
    else
        ipsa_live_run_free(live);
    return next;
}

const IpsaRunSpec *ipsa_live_run_spec(const IpsaLiveRun *live)
{
    return ipsa_archive_spec(live->driver->options.archive);
}

gboolean ipsa_live_run_has_begun(const IpsaLiveRun *live)
{
    return live->launched;
}

gboolean ipsa_live_run_has_ended(const IpsaLiveRun *live)
{
    const IpsaProgress *progress = live->driver->published;
    return progress && progress->result.status != IPSA_STATUS_RUNNING;
}

gboolean ipsa_live_run_was_stopped(const IpsaLiveRun *live)
{
    if (!ipsa_live_run_has_ended(live))
        return TRUE;
    const IpsaResult *result = &live->driver->published->result;
    return result->status == IPSA_STATUS_STOPPED && !result->timed_out;
}

gboolean ipsa_live_run_rests(const IpsaLiveRun *live)
{
    return ipsa_live_run_has_ended(live) ||
           (!live->driver->job.busy && steps_of(live) >= live->goal);
}

guint64 ipsa_live_run_goal(const IpsaLiveRun *live)
{
    /* The slice under way at a pause goes on to its end. */
    return MAX(live->goal, steps_of(live));
}

void ipsa_live_run_resume(IpsaLiveRun *live)
{
    live->goal = IPSA_UNLIMITED;
}

void ipsa_live_run_pause(IpsaLiveRun *live, guint64 more)
{
    if (ipsa_live_run_has_ended(shown(live)))
        return;
    if (live->goal == IPSA_UNLIMITED)
        live->goal = steps_of(shown(live));
    live->goal = ipsa_live_run_goal(live) + more;
}

void ipsa_live_run_stop(IpsaLiveRun *live)
{
    if (ipsa_live_run_has_ended(shown(live)))
        return;
    live->goal = steps_of(shown(live));
    if (!live->stand_in)
        g_cancellable_cancel(live->driver->job.cancellable);
}

static void choose_series(IpsaRunnerOptions *options, const IpsaRequest *request)
{
    const IpsaRunSpec *spec = ipsa_archive_spec(options->archive);
    const IpsaSeries errors = {.spec = *spec, .quantity = &ipsa_quantity_error};
    for (size_t slot = 0; slot < IPSA_TRACE_SLOTS; slot++) {
        IpsaSeries series;
        if (ipsa_request_series(request, spec, spec, slot, &series) &&
            !ipsa_series_covers(&errors, &series))
            options->series[options->series_count++] = ipsa_series_hold(&series);
    }
    options->built_in_values = request->capture.built_in_values;
    options->observer = request->observer;
    options->observer_data = request->observer_data;
}

static void tend_driver(IpsaLiveRun *live, const IpsaRequest *request)
{
    Driver *driver = live->driver;
    if (driver->job.busy || (live->launched && ipsa_live_run_rests(live)))
        return;
    if (!live->launched)
        choose_series(&driver->options, request);
    live->launched = TRUE;
    driver->goal = live->goal;
    ipsa_job_launch(&driver->job);
}

static void tend_cursor(IpsaLiveRun *live, const IpsaSelection *selection, guint64 cursor,
                        IpsaAttention attention)
{
    IpsaArchive *archive = live->driver->options.archive;
    const guint64 n = MIN(cursor, steps_of(live));
    const IpsaStepOrder order = {
        .n = n,
        .vectors = attention >= IPSA_ATTENTION_VECTORS && n > ipsa_archive_depth(archive),
        .variables = attention >= IPSA_ATTENTION_VARIABLES,
        .readings = attention >= IPSA_ATTENTION_VARIABLES,
        .selection = *selection,
    };
    if (n > 0 && (order.vectors || order.variables))
        ipsa_step_job_tend(&live->at_cursor, live->driver->job.scheduler, archive, &order);
    else
        g_clear_pointer(&live->at_cursor, ipsa_job_drop);
}

static gboolean has_last_values(const IpsaProgress *progress, const IpsaSelection *selection)
{
    if (!progress->readings)
        return ipsa_selection_is_empty(selection);
    return ipsa_selection_covers(&progress->readings->selection, selection) &&
           !(progress->spoilt && ipsa_selection_needs_solver(selection));
}

static void tend_end(IpsaLiveRun *live, const IpsaSelection *selection)
{
    const gboolean known = has_last_values(live->driver->published, selection);
    IpsaArchive *archive = live->driver->options.archive;
    /* Without checkpoints, a run that the user has stopped would be taken all over again. */
    const gboolean dear = !ipsa_archive_has_room(archive) && ipsa_live_run_was_stopped(live);
    const IpsaStepOrder order = {.n = steps_of(live), .readings = TRUE, .selection = *selection};
    if (!known && !dear && order.n > 0 && ipsa_live_run_rests(live))
        ipsa_step_job_tend(&live->at_end, live->driver->job.scheduler, archive, &order);
    else
        g_clear_pointer(&live->at_end, ipsa_job_drop);
}

static IpsaRecorded recorded_of(const IpsaLiveRun *live, const IpsaRunSpec *spec)
{
    return (IpsaRecorded){live->driver->options.archive, live->driver->published, spec};
}

void ipsa_live_run_tend(IpsaLiveRun *live, const IpsaRunSpec *spec, const IpsaRequest *request,
                        IpsaAttention attention)
{
    tend_driver(live, request);
    if (live->stand_in &&
        (ipsa_live_run_has_ended(live) || steps_of(live) >= steps_of(live->stand_in)))
        g_clear_pointer(&live->stand_in, ipsa_live_run_free);
    live = live->stand_in ? live->stand_in : live;
    if (!live->driver->published)
        return;

    const IpsaRecorded run = recorded_of(live, spec);
    const IpsaSelection selection = {*spec, request->capture.built_in_values};
    if (attention >= IPSA_ATTENTION_TRACES)
        ipsa_recordings_tend(&live->recordings, live->driver->job.scheduler, &run, request);
    else
        ipsa_recordings_clear(&live->recordings);
    tend_cursor(live, &selection, request->capture.cursor, attention);
    tend_end(live, &selection);
}

IpsaArchive *ipsa_live_run_archive(const IpsaLiveRun *live)
{
    return shown(live)->driver->options.archive;
}

const IpsaResult *ipsa_live_run_result(const IpsaLiveRun *live)
{
    const IpsaProgress *progress = shown(live)->driver->published;
    return progress ? &progress->result : NULL;
}

static double *last_values(const IpsaLiveRun *live, const IpsaRunSpec *spec)
{
    const IpsaProgress *progress = live->driver->published;
    if (!progress)
        return ipsa_readings_none(spec->experiment);
    double *values = ipsa_progress_values(progress, spec);
    IpsaStepRecord *end = ipsa_step_job_record(live->at_end);
    if (end && end->anatomy.n == steps_of(live))
        ipsa_readings_copy(end->readings, spec, values);
    g_clear_pointer(&end, ipsa_step_record_unref);
    return values;
}

IpsaRunView ipsa_live_run_view(const IpsaLiveRun *live, const IpsaRunSpec *spec,
                               const IpsaRequest *request)
{
    live = shown(live);
    const IpsaRecorded run = recorded_of(live, spec);
    IpsaProgress *progress = live->driver->published;
    IpsaRunView view = {
        .spec = ipsa_spec_hold(spec),
        .archive = ipsa_archive_ref(run.archive),
        .progress = progress ? ipsa_progress_ref(progress) : NULL,
        .values = last_values(live, spec),
        .step = ipsa_step_job_record(live->at_cursor),
    };
    for (size_t slot = 0; slot < IPSA_TRACE_SLOTS; slot++)
        view.traces[slot] =
            ipsa_recordings_trace(&live->recordings, &run, request, slot, &view.rates[slot]);
    return view;
}

void ipsa_run_view_clear(IpsaRunView *view)
{
    ipsa_spec_release(&view->spec);
    ipsa_archive_unref(view->archive);
    g_clear_pointer(&view->progress, ipsa_progress_unref);
    g_free(view->values);
    for (size_t slot = 0; slot < IPSA_TRACE_SLOTS; slot++)
        ipsa_trace_unref(view->traces[slot]);
    g_clear_pointer(&view->step, ipsa_step_record_unref);
}
