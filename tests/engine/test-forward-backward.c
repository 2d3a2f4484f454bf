/* Large resolvents with planted answers: v = z + s·A(z) + a normal of K at z. */
#include "base/vector.h"
#include "engine/random-parts.h"
#include "engine/resolvents/resolvent.h"
#include "engine/runtime.h"
#include "engine/sketch.h"
#include "formula/formula.h"

enum { D = 150, LARGE = 450, BOTH = IPSA_WITH(IPSA_ROLE_SET) | IPSA_WITH(IPSA_ROLE_LOWER) };

#define WAVE "sin((1:d)'.^2)"
#define SPARSE "(" WAVE ".*(abs(" WAVE ") > 0.8))"
#define RAISED "max(" WAVE ", 0)"
#define DATA "(cos((1:d/2)'.^2*(1:d))/sqrt(d))"
#define NEIGHBOURS(x) "(" x ".^3 + 3*" x " + [0; " x "(1:d-1)] - 2*[" x "(2:d); 0])"

typedef struct {
    const char *name;
    const char *lines;
    const char *z;
    const char *force; /* A(z), in which z has that name */
    const char *normal;
} Planted;

static const Planted planted[] = {
    {"l1-ball",
     "set l1-ball | radius = norm(" SPARSE ", 1)\nlower least-squares | A = " DATA " | b = 1",
     SPARSE, DATA "'*(" DATA "*z - 1)", "2*(sign(z) + (z == 0).*cos((1:d)'))"},
    {"lasso", "lower l1-norm | weight = 0.3\nlower least-squares | A = " DATA " | b = 1", SPARSE,
     DATA "'*(" DATA "*z - 1) + 0.3*(sign(z) + (z == 0).*cos((1:d)'))", "0*z"},
    {"split",
     "set ball | radius = norm(" WAVE ")\n"
     "lower squared-distance | map = " DATA " | to = box | upper = 0.1",
     WAVE, DATA "'*max(" DATA "*z - 0.1, 0)", "z/2"},
    {"logistic", "lower logistic | A = " DATA " | b = 1", WAVE,
     "-" DATA "'*(1./(1 + exp(" DATA "*z)))", "0*z"},
    {"not-a-gradient", "set box | lower = 0\nlower operator | F = " NEIGHBOURS("x"), RAISED,
     NEIGHBOURS("z"), "-(z == 0).*(1:d)'/d"},
    {"defined-on-k-alone", "set box | lower = 0\nlower operator | F = x.^1.5 + sum(x)/d", RAISED,
     "z.^1.5 + sum(z)/d", "-(z == 0)"},
};

static IpsaMatrix *plant(const Planted *problem, size_t d, double s)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(d, 1);
    g_autoptr(IpsaMatrix) z = ipsa_evaluate(problem->z, scope, NULL);
    ipsa_scope_define(scope, "z", z);
    g_autofree char *formula =
        g_strdup_printf("z + %g*(%s) + %s", s, problem->force, problem->normal);
    g_autoptr(GError) error = NULL;
    IpsaMatrix *v = ipsa_evaluate(formula, scope, &error);
    g_assert_no_error(error);
    return v;
}

static void assert_found(IpsaResolvent *resolvent, const Planted *problem, double s,
                         double tolerance)
{
    const size_t d = resolvent->sum->d;
    g_autofree double *z = sketch_vector(d, problem->z);
    g_autoptr(IpsaMatrix) v = plant(problem, d, s);
    const double scale = ipsa_norm(d, v->data);
    g_assert_true(ipsa_resolvent_solve(resolvent, s, 0, v->data, v->data));
    assert_near(d, v->data, z, tolerance * scale);
}

static IpsaResolvent *resolvent_of(const IpsaProblem *problem, IpsaMonitor *monitor)
{
    IpsaSum *sum = ipsa_sum_new(problem, BOTH, monitor);
    g_assert_true(ipsa_forward_backward.fits(sum));
    return ipsa_resolvent_new_of(ipsa_strategy_for, &ipsa_forward_backward, sum);
}

static gboolean has_fallen_back(const IpsaResolvent *resolvent)
{
    return ipsa_norm(resolvent->fallback->warm_size, resolvent->fallback->warm) > 0;
}

static void test_planted(gconstpointer data)
{
    const Planted *planted_one = data;
    g_autoptr(IpsaProblem) problem = sketch(D, planted_one->lines);
    IpsaMonitor monitor = {0};
    static const double steps[] = {1e-6, 0.1, 1, 5};
    for (size_t k = 0; k < G_N_ELEMENTS(steps); k++) {
        g_autoptr(IpsaResolvent) resolvent = resolvent_of(problem, &monitor);
        assert_found(resolvent, planted_one, steps[k], 1e-12);
        assert_found(resolvent, planted_one, steps[k] / 2, 1e-12);
        g_assert_false(has_fallen_back(resolvent));
    }
    g_autoptr(IpsaResolvent) stiff = resolvent_of(problem, &monitor);
    assert_found(stiff, planted_one, 1e4, 1e-10);
}

static void test_long_step_on_a_large_ball(void)
{
    g_autoptr(IpsaProblem) problem = sketch(LARGE, planted[0].lines);
    IpsaMonitor monitor = {0};
    g_autoptr(IpsaResolvent) resolvent = resolvent_of(problem, &monitor);
    assert_found(resolvent, &planted[0], 1e4, 1e-10);
    g_assert_false(has_fallen_back(resolvent));
}

/* A rotation leaves the steps too short. */
static void test_falls_back(void)
{
    const Planted rotation = {
        "", "set ball | radius = 100\nlower operator | F = [x(2:d); 0] - [0; x(1:d-1)]", WAVE,
        "[z(2:d); 0] - [0; z(1:d-1)]", "0*z"};
    g_autoptr(IpsaProblem) problem = sketch(D, rotation.lines);
    IpsaMonitor monitor = {0};
    g_autoptr(IpsaResolvent) resolvent = resolvent_of(problem, &monitor);
    assert_found(resolvent, &rotation, 30, 1e-10);
    g_assert_true(has_fallen_back(resolvent));
}

static IpsaProblem *random_problem(GRand *random)
{
    enum { SIZE = 121 };
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int k = g_rand_int_range(random, 0, 2); k < 3; k++) {
        const IpsaRole role = k == 0 ? IPSA_ROLE_SET : IPSA_ROLE_LOWER;
        append_random_part(lines, random, role, random_kind(random, role), SIZE, TRUE);
    }
    return sketch_try(SIZE, lines->str, NULL);
}

static void test_agrees_with_newton(void)
{
    int compared = 0;
    for (guint32 seed = 0; compared < (g_test_thorough() ? 1000 : 20); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(IpsaProblem) problem = random_problem(random);
        IpsaMonitor monitor = {0};
        g_autoptr(IpsaSum) sum = problem ? ipsa_sum_new(problem, BOTH, &monitor) : NULL;
        if (!sum || !ipsa_forward_backward.fits(sum))
            continue;
        g_autoptr(IpsaResolvent) steps = resolvent_of(problem, &monitor);
        const double s = pow(10, g_rand_double_range(random, -3, 2));
        double v[D];
        double z[D];
        random_point(random, sum->d, 3, v);
        if (!ipsa_resolvent_solve(steps, s, 0, v, z) || has_fallen_back(steps))
            continue;
        const double scale = fmax(ipsa_norm(sum->d, v), ipsa_norm(sum->d, z));
        g_assert_true(ipsa_resolvent_solve(steps->fallback, s, 0, v, v));
        assert_near(sum->d, z, v, 1e-10 * scale);
        compared++;
    }
}

/* Every third step is too stiff, so the pauses must be replayed as well. */
static void test_replay(void)
{
    enum { STEPS = 9 };
    g_autoptr(IpsaProblem) problem = sketch(D, planted[1].lines);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    g_autoptr(GPtrArray) saved = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    static double points[STEPS + 1][D];
    for (size_t n = 0; n < STEPS; n++) {
        g_ptr_array_add(saved, ipsa_oracle_save(oracle));
        g_assert_true(ipsa_oracle_resolve(oracle, n % 3 ? 1 : 1e7, 0, points[n], points[n + 1]));
    }
    for (size_t n = STEPS; n-- > 0;) {
        double z[D];
        ipsa_oracle_restore(oracle, saved->pdata[n]);
        g_assert_true(ipsa_oracle_resolve(oracle, n % 3 ? 1 : 1e7, 0, points[n], z));
        g_assert_cmpmem(z, sizeof z, points[n + 1], sizeof z);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ipsa_runtime_init();
    for (size_t k = 0; k < G_N_ELEMENTS(planted); k++) {
        g_autofree char *path = g_strconcat("/forward-backward/", planted[k].name, NULL);
        g_test_add_data_func(path, &planted[k], test_planted);
    }
    g_test_add_func("/forward-backward/long-step", test_long_step_on_a_large_ball);
    g_test_add_func("/forward-backward/falls-back", test_falls_back);
    g_test_add_func("/forward-backward/agrees-with-newton", test_agrees_with_newton);
    g_test_add_func("/forward-backward/replay", test_replay);
    return g_test_run();
}
