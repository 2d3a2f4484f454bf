/* Every kind against its definition: membership or value, the operator, and the proximal map, which
 * the ellipsoid method finds from the definition alone. */
#include "base/vector.h"
#include "engine/definitions.h"
#include "engine/random-parts.h"
#include "engine/runtime.h"
#include "engine/sketch.h"
#include "engine/workspace.h"

enum { D = DEFINED_SIZE, POINTS = 400, PROXIMAL_POINTS = 8, CUTS = 3000 };

static const double exact_penalty = 200; /* above any multiplier of these sets */

static gboolean is_set(const Definition *definition)
{
    return g_str_has_prefix(definition->line, "set");
}

/* `slope` may be NULL. */
static double evaluate(const Definition *definition, const double *x, double *slope)
{
    const double step = 1e-40;
    double complex point[D];
    for (int i = 0; i < D; i++)
        point[i] = x[i];
    for (int i = 0; slope && i < D; i++) {
        point[i] = x[i] + step * I;
        slope[i] = cimag(definition->formula(point)) / step;
        point[i] = x[i];
    }
    return creal(definition->formula(point));
}

/* t·φ(z) + ½‖z − v‖², with a penalty in place of φ for a set. */
static double objective(const Definition *definition, double t, const double *v, const double *z,
                        double *slope)
{
    const double value = evaluate(definition, z, slope);
    const double factor = !is_set(definition) ? t : value > 0 ? exact_penalty : 0;
    double sum = factor * value;
    for (int i = 0; i < D; i++) {
        slope[i] = factor * slope[i] + z[i] - v[i];
        sum += (z[i] - v[i]) * (z[i] - v[i]) / 2;
    }
    return sum;
}

/* The ellipsoid {centre + Bw : ‖w‖ ≤ 1} holds the minimiser, and each subgradient cuts it in half.
 */
static void slow_prox(const Definition *definition, double t, const double *v, double *best)
{
    const double growth = D / sqrt(D * D - 1.0);
    double b[D][D] = {{0}};
    double centre[D];
    for (int i = 0; i < D; i++) {
        b[i][i] = 30;
        centre[i] = best[i] = v[i];
    }
    double least = INFINITY;
    for (int cut = 0; cut < CUTS; cut++) {
        double slope[D];
        const double value = objective(definition, t, v, centre, slope);
        if (value < least) {
            least = value;
            ipsa_copy(D, centre, best);
        }
        double normal[D] = {0};
        for (int i = 0; i < D; i++)
            ipsa_add_scaled(D, slope[i], b[i], normal);
        const double length = ipsa_norm(D, normal);
        if (!(length > 0))
            return;
        ipsa_scale(D, 1 / length, normal, normal);
        for (int i = 0; i < D; i++) {
            const double reach = ipsa_dot(D, b[i], normal);
            centre[i] -= reach / (D + 1);
            for (int j = 0; j < D; j++)
                b[i][j] = growth * b[i][j] + (D / (D + 1.0) - growth) * reach * normal[j];
        }
    }
}

static void test_proximal_map(gconstpointer data)
{
    const Definition *definition = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(definition->line));
    g_autoptr(IpsaProblem) problem = sketch(D, definition->line);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    for (int trial = 0; trial < PROXIMAL_POINTS; trial++) {
        const double t = is_set(definition) ? 0 : g_rand_double_range(random, 0.2, 1.8);
        double v[D];
        double z[D];
        double expected[D];
        random_point(random, D, 1 + trial % 3, v);
        slow_prox(definition, t, v, expected);
        g_assert_true(ipsa_oracle_resolve(oracle, t, 0, v, z));
        /* The least value is found to rounding, and so the point to about the root of that. */
        assert_near(D, z, expected, 3e-6);
    }
}

static double value_at(IpsaWorkspace *workspace, const double *x)
{
    double own[D];
    ipsa_gather(workspace->part, x, own);
    return workspace->compiled ? ipsa_typed_value(workspace->compiled, own)
                               : ipsa_workspace_value(workspace, own);
}

/* Points are drawn around one of the set's own, so that both answers occur if it has an interior.
 */
static void test_membership(gconstpointer data)
{
    const Definition *definition = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(definition->line));
    g_autoptr(IpsaProblem) problem = sketch(D, definition->line);
    g_autoptr(IpsaWorkspace) workspace =
        ipsa_workspace_new(ipsa_problem_part(problem, IPSA_ROLE_SET, 0));
    double edge[D];
    slow_prox(definition, 0, (double[]){3, 1, -2, 2, -1, 3}, edge);
    g_assert_cmpfloat(value_at(workspace, edge), <=, 1e-6);
    for (int trial = 0; trial < POINTS; trial++) {
        double x[D];
        random_point(random, D, pow(10, -(trial % 4)), x);
        ipsa_add_scaled(D, 1, edge, x);
        g_assert_cmpint(value_at(workspace, x) > 0, ==, evaluate(definition, x, NULL) > 0);
    }
}

/* A random point is no kink. */
static void test_value_and_operator(gconstpointer data)
{
    const Definition *definition = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(definition->line));
    g_autoptr(IpsaProblem) problem = sketch(D, definition->line);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    const IpsaPart *part = ipsa_problem_part(problem, IPSA_ROLE_LOWER, 0);
    g_autoptr(IpsaWorkspace) workspace = ipsa_workspace_new(part);
    const gboolean has_domain = evaluate(definition, (double[D]){0}, NULL) > 1e6;
    for (int trial = 0; trial < POINTS; trial++) {
        double x[D];
        double slope[D];
        double image[D];
        for (int i = 0; i < D; i++)
            x[i] = g_rand_double_range(random, has_domain ? 0.01 : -2, 2);
        const double value = evaluate(definition, x, slope);
        if (part->kind->traits & IPSA_TRAIT_GRADIENT)
            g_assert_cmpfloat_with_epsilon(part->weight * value_at(workspace, x), value, 1e-12);
        ipsa_oracle_operator(oracle, IPSA_ROLE_LOWER, x, image);
        assert_near(D, image, slope, 1e-11);
    }
}

static void test_every_kind_is_defined(void)
{
    for (IpsaRole role = IPSA_ROLE_SET; role <= IPSA_ROLE_LOWER; role++) {
        for (const IpsaKind *const *kind = ipsa_kinds(role); *kind; kind++) {
            gboolean defined = FALSE;
            for (const Definition *definition = definitions; definition->line; definition++) {
                g_auto(GStrv) words = g_strsplit(definition->line, " ", 3);
                defined |= g_str_equal(words[1], (*kind)->name);
            }
            if (!defined)
                g_test_fail_printf("definitions.c lacks %s", (*kind)->name);
        }
    }
}

static void add(const Definition *definition, const char *name, GTestDataFunc test)
{
    g_auto(GStrv) words = g_strsplit(definition->line, " ", 3);
    g_autofree char *path =
        g_strdup_printf("/definitions/%s-%td/%s", words[1], definition - definitions, name);
    g_test_add_data_func(path, definition, test);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ipsa_runtime_init();
    g_test_add_func("/definitions/every-kind", test_every_kind_is_defined);
    for (const Definition *definition = definitions; definition->line; definition++) {
        add(definition, "prox", test_proximal_map);
        if (is_set(definition))
            add(definition, "membership", test_membership);
        else
            add(definition, "value", test_value_and_operator);
    }
    return g_test_run();
}
