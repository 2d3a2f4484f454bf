/* Written methods on vectors long enough to be fused. Every coordinate goes its own way from the
 * same start, so the same method on one short vector says what must come out. */
#include "base/vector.h"
#include "engine/runtime.h"
#include "engine/sketch.h"
#include "engine/solver.h"
#include "engine/written/written.h"

enum { SHORT = 3, LONG = 200 * SHORT, STEPS = 6 };

typedef struct {
    IpsaScope *scope;
    IpsaProblem *problem;
    const IpsaMethod *method;
    IpsaSolver *solver;
    IpsaStatus status;
} Run;

static void clear_run(Run *run)
{
    ipsa_solver_free(run->solver);
    ipsa_method_unref(run->method);
    ipsa_problem_unref(run->problem);
    ipsa_scope_free(run->scope);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, clear_run)

static void advance(Run *run, int steps)
{
    for (int i = 0; i < steps && run->status == IPSA_STATUS_RUNNING; i++)
        run->status = ipsa_solver_step(run->solver);
}

/* On long vectors, F, G and PK of the first three become part of the lines. */
static const char *const problems[] = {
    "set box | lower = -1 | upper = 2\nlower operator | F = x.*abs(x) - 1 | weight = 0.5",
    "set box | upper = mod(0:d-1, 3) - 0.5\nlower operator | F = x\nupper operator | F = 2",
    "set box\nlower operator | F = max(x, 0) + [x(4:d); x(1:3)]/max(abs(x) + 1)",
    "set box | lower = -1\nset box | upper = 1\nlower smooth | phi = sum(x.^2)",
};

static Run after(const char *problem, const char *text, size_t d, int steps)
{
    Run run = {ipsa_scope_new(d, 1), sketch(d, problem), .status = IPSA_STATUS_RUNNING};
    const char *none[] = {NULL};
    const IpsaMethodContext context = {(const char *[]){"lambda", NULL}, none, none, FALSE};
    g_autoptr(GError) error = NULL;
    unsigned line = 0;
    run.method = ipsa_written_method_new("mine", text, run.scope, &context, &line, &error);
    g_assert_no_error(error);
    g_autofree double *start = sketch_vector(d, "2*mod((0:d-1)', 3) - 1.5");
    g_autoptr(IpsaSchedule) schedule = ipsa_schedule_new("1/(n + 1)", run.scope, NULL);
    const IpsaRunSetup setup = {run.method, .x0 = start, .x1 = start, .schedules = {schedule}};
    run.solver = ipsa_solver_new(run.problem, &setup, NULL, NULL);
    advance(&run, steps);
    return run;
}

static void assert_repeats(const Run *run, const Run *model)
{
    g_assert_cmpint(run->status, ==, IPSA_STATUS_RUNNING);
    for (size_t k = 0; k < ipsa_solver_variable_count(model->solver); k++) {
        const IpsaVariable got = ipsa_solver_variable(run->solver, k);
        const IpsaVariable expected = ipsa_solver_variable(model->solver, k);
        g_assert_true(!got.data == !expected.data);
        for (size_t i = 0; got.data && i < got.rows; i++)
            g_assert_cmpfloat(got.data[i], ==, expected.data[i % expected.rows]);
    }
    for (size_t k = 0; model->method->functions[k]; k++)
        g_assert_cmpuint(ipsa_solver_calls(run->solver, k), ==,
                         ipsa_solver_calls(model->solver, k));
    const IpsaIterate *got = ipsa_solver_iterate(run->solver);
    const IpsaIterate *expected = ipsa_solver_iterate(model->solver);
    for (size_t i = 0; i < LONG; i++) {
        g_assert_cmpfloat(got->x[i], ==, expected->x[i % SHORT]);
        g_assert_cmpfloat(got->xprev[i], ==, expected->xprev[i % SHORT]);
        g_assert_true(!got->y || got->y[i] == expected->y[i % SHORT]);
    }
}

static void test_names_and_replay(gconstpointer problem)
{
    static const char *const texts[] = {
        "y = PK(x - lambda*F(x))\nxnext = PK(x - lambda*F(y))",
        "y = x; z = xprev; xnext = y/2 + z/3 - x0",
        "y = x - lambda*F(x); z = y; xnext = y",
        "xnext = xprev",
        "start, v = x1; end\nold = v; v = v/2 + F(x)/4; xnext = PK(x - old.*v)",
        "t = 2*x; t = t + 1; if n > 2, y = t.*x/9; t = t - y; end\nxnext = PK(t/3)",
        "w = x + 1; y = x;\nfor k = 1:3, y = y/2 - w.^2/9; if k == n, break, end, end\nxnext = y",
        "v = x; for k = 1:2, u = [v(4:d); v(1:3)]; v = v/2 + 1; v = v - u/3; end\nxnext = v",
        "y = x;\nwhile true, y = PK(y - F(y/2)/9); if n > 0, break, end, end\nxnext = y",
        "if n > 3, z = F(x); else, z = PK(G(x) + 1); end\nxnext = PK(x + z/4)",
        "y = PK(x); z = F(x); xnext = PK(x)",
        "y = [x(4:d); x(1:3)] + 1; xnext = y(1:d)/2 + G(x)",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_test_message("%s", texts[i]);
        g_auto(Run) halfway = after(problem, texts[i], SHORT, STEPS / 2);
        g_auto(Run) model = after(problem, texts[i], SHORT, STEPS);
        g_auto(Run) run = after(problem, texts[i], LONG, STEPS / 2);
        g_autoptr(GBytes) saved = ipsa_solver_save(run.solver);
        advance(&run, STEPS / 2);
        assert_repeats(&run, &model);
        ipsa_solver_restore(run.solver, saved);
        assert_repeats(&run, &halfway);
        advance(&run, STEPS / 2);
        assert_repeats(&run, &model);
    }
}

static void test_nans_are_traced(void)
{
    static const struct {
        const char *text;
        const char *reason;
    } cases[] = {
        {"t = 1 + 2*log(x)\nt = t + x\nxnext = PK(3*t - x)", "n = 1, in line 1 "},
        {"y = x/2\nxnext = PK(y - F(2*sqrt(y) + 1))", "n = 1, in line 2 "},
        {"start, w = x1; end\nxnext = x + 0*w\nw = 2*log(w) + 1", "n = 2, in line 3 "},
        {"start, w = 800 + x1; end\nw = exp(w) - 2*exp(w)\nxnext = w", "n = 1, in line 2 "},
        {"xnext = PK(1./(x - x))", "is not finite"},
        {"y = x + 1e308*(x + 9)\nxnext = PK(x - atan(F(y)))", "is not finite"},
        {"y = 2*exp(800 + x) - exp(900 + x)\nxnext = y + x", "is not finite"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Run) run = after(problems[0], cases[i].text, LONG, STEPS);
        g_auto(Run) model = after(problems[0], cases[i].text, SHORT, STEPS);
        g_assert_cmpint(run.status, !=, IPSA_STATUS_RUNNING);
        g_assert_cmpstr(ipsa_solver_reason(run.solver), ==, ipsa_solver_reason(model.solver));
        if (!strstr(ipsa_solver_reason(run.solver), cases[i].reason))
            g_error("%s: %s", cases[i].text, ipsa_solver_reason(run.solver));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ipsa_runtime_init();
    for (size_t k = 0; k < G_N_ELEMENTS(problems); k++) {
        g_autofree char *path = g_strdup_printf("/long-vectors/names-and-replay-%zu", k + 1);
        g_test_add_data_func(path, problems[k], test_names_and_replay);
    }
    g_test_add_func("/long-vectors/nans", test_nans_are_traced);
    return g_test_run();
}
