/* Many runs share few threads. */
#include <sys/resource.h>
#include <unistd.h>

#include "engine/runtime.h"
#include "experiment/support.h"
#include "experiment/threads/pool.h"

static IpsaExperiment *with_runs(const char *problem, int count)
{
    g_autoptr(GString) text = g_string_new(problem);
    for (int i = 1; i <= count; i++)
        g_string_append_printf(text, "[run r%d]\nmethod = psa\nlambda = %d\nbeta = 1\n", i, i);
    return experiment_of(text->str, NULL);
}

static gboolean skipped_without_proc(void)
{
    if (g_file_test("/proc/self/task", G_FILE_TEST_IS_DIR))
        return FALSE;
    g_test_skip("only Linux tells a process of its threads and its memory in /proc");
    return TRUE;
}

static guint count_threads(void)
{
    g_autoptr(GDir) tasks = g_dir_open("/proc/self/task", 0, NULL);
    guint count = 0;
    while (g_dir_read_name(tasks))
        count++;
    return count;
}

static void test_endless_runs_take_turns(void)
{
    enum { RUNS = 200 };
    if (skipped_without_proc())
        return;
    g_autoptr(IpsaExperiment) experiment =
        with_runs("[experiment]\ndimension = 2\niterations = 1e15\nx0 = 1\nsolution = 0\n"
                  "[upper]\nkind = squared-norm\nweight = 1e-12\n",
                  RUNS);
    const guint before = count_threads();
    g_autoptr(IpsaSession) session = session_of(experiment, NULL);
    ipsa_snapshot_unref(await_steps(session, 0));
    /* A thread that has left the pool may be yet to end. */
    g_assert_cmpuint(count_threads(), <=, before + 2 * ipsa_pool_width());

    ipsa_session_stop(session);
    g_autoptr(IpsaSnapshot) stopped = settle(session);
    for (size_t i = 0; i < RUNS; i++) {
        g_assert_cmpint(stopped->results[i].status, ==, IPSA_STATUS_STOPPED);
        g_assert_cmpuint(stopped->results[i].steps, >, 0);
    }
}

/* Leaves about what `ulimit -v 1000000` leaves the command. */
static void cap_address_space(void)
{
    enum { SPARE_BYTES = 700 << 20 };
    g_autofree char *pages = NULL;
    g_assert_true(g_file_get_contents("/proc/self/statm", &pages, NULL, NULL));
    const rlim_t most = g_ascii_strtoull(pages, NULL, 10) * (rlim_t)getpagesize() + SPARE_BYTES;
    g_assert_cmpint(setrlimit(RLIMIT_AS, &(struct rlimit){most, most}), ==, 0);
    ipsa_runtime_init();
}

/* A = I + 11ᵀ/d doubles the vector of ones, so that each step divides it by 1 + 2λ. */
static void test_dense_runs_under_a_cap(void)
{
    enum { RUNS = 8, STEPS = 10, PATIENCE_SECONDS = 120 };
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    g_test_skip("a sanitizer maps memory of its own for each thread");
    return;
#endif
    if (skipped_without_proc())
        return;
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, (guint64)PATIENCE_SECONDS * G_USEC_PER_SEC,
                               G_TEST_SUBPROCESS_DEFAULT);
        g_test_trap_assert_passed();
        return;
    }
    cap_address_space();
    g_autoptr(IpsaExperiment) experiment =
        with_runs("[experiment]\ndimension = 400\niterations = 10\nx0 = 1\n"
                  "[upper]\nkind = affine\nA = eye(d) + ones(d)/d\n",
                  RUNS);
    g_autoptr(IpsaSnapshot) snapshot = ipsa_experiment_run(experiment, &(IpsaCapture){0}, NULL);
    for (int i = 0; i < RUNS; i++)
        g_assert_cmpfloat_with_epsilon(snapshot->results[i].x[0] * pow(3 + 2 * i, STEPS), 1, 1e-6);
}

int main(int argc, char **argv)
{
    /* For the capped test: each of OpenBLAS's own threads maps a buffer, some time after the start.
     */
    g_setenv("OPENBLAS_NUM_THREADS", "1", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pool/endless-runs-take-turns", test_endless_runs_take_turns);
    g_test_add_func("/pool/dense-runs-under-a-cap", test_dense_runs_under_a_cap);
    return run_tests();
}
