/* Properties of each kind by itself, for every kind in the registry. */
#include "engine/operations.h"
#include "engine/random-parts.h"
#include "engine/runtime.h"
#include "engine/sketch.h"

enum { TRIALS = 60, MOST = 9 };

typedef struct {
    IpsaRole role;
    const IpsaKind *kind;
    void (*check)(IpsaWorkspace *workspace, GRand *random);
} Property;

static gboolean is_set(const IpsaWorkspace *workspace)
{
    return workspace->part->role == IPSA_ROLE_SET;
}

static double random_step(GRand *random)
{
    return pow(10, g_rand_double_range(random, -2, 2));
}

/* t·φ(y) − t·φ(z) + ⟨z − v, y − z⟩ ≥ 0 for y in the domain, which other images are. */
static void check_defining_inequality(IpsaWorkspace *workspace, GRand *random)
{
    const size_t size = workspace->size;
    const double t = random_step(random);
    double v[MOST];
    double z[MOST];
    random_point(random, size, 4, v);
    ipsa_workspace_prox(workspace, t, v, z);
    for (size_t i = 0; i < size; i++)
        g_assert_cmpfloat_with_epsilon(workspace->move[i], v[i] - z[i], 1e-12 * (1 + t));
    const double at_z = ipsa_workspace_value(workspace, z);
    if (is_set(workspace))
        g_assert_cmpfloat(at_z, <=, 1e-13);

    ipsa_subtract(size, z, v, v);
    for (int sample = 0; sample < 20; sample++) {
        double y[MOST];
        random_point(random, size, pow(10, 1 - sample % 5), y);
        ipsa_add_scaled(size, 1, z, y);
        ipsa_workspace_prox(workspace, 1e-6, y, y);
        const double rise = is_set(workspace) ? 0 : t * (ipsa_workspace_value(workspace, y) - at_z);
        ipsa_subtract(size, y, z, y);
        g_assert_cmpfloat(rise + ipsa_dot(size, v, y), >=, -1e-11 * (1 + t));
    }
}

/* ‖Pv − Pw‖² ≤ ⟨Pv − Pw, v − w⟩, at sizes from 1e-150 to 1e150; and a projection stays put. */
static void check_firm_nonexpansiveness(IpsaWorkspace *workspace, GRand *random)
{
    const size_t size = workspace->size;
    const double scale = pow(10, g_rand_int_range(random, -10, 11) * 15);
    const double t = random_step(random) * (g_rand_boolean(random) ? scale : 1);
    double points[2][MOST];
    double images[2][MOST];
    double reach = 1;
    for (size_t k = 0; k < 2; k++) {
        random_point(random, size, scale, points[k]);
        ipsa_workspace_prox(workspace, t, points[k], images[k]);
        g_assert_false(workspace->unsolved);
        g_assert_true(ipsa_all_finite(size, images[k]));
        reach = fmax(reach, fmax(ipsa_norm(size, images[k]), scale));
    }
    double slack = 0;
    for (size_t i = 0; i < size; i++) {
        const double change = (images[0][i] - images[1][i]) / reach;
        slack += change * ((points[0][i] - points[1][i]) / reach - change);
    }
    g_assert_cmpfloat(slack, >=, -1e-13);
    if (is_set(workspace)) {
        ipsa_workspace_prox(workspace, 1, images[0], images[1]);
        assert_near(size, images[1], images[0], 1e-13 * reach);
    }
}

static void check_aliasing(IpsaWorkspace *workspace, GRand *random)
{
    double v[MOST];
    double z[MOST];
    random_point(random, workspace->size, g_rand_boolean(random) ? 3 : 0, v);
    ipsa_workspace_prox(workspace, 0.7, v, z);
    ipsa_workspace_prox(workspace, 0.7, v, v);
    assert_near(workspace->size, v, z, 0);
}

static void check_prox_derivative(IpsaWorkspace *workspace, GRand *random)
{
    const size_t size = workspace->size;
    const double t = random_step(random);
    const double h = 1e-7;
    double v[MOST];
    double direction[MOST];
    double z[MOST];
    double derivative[MOST];
    random_point(random, size, 3, v);
    random_point(random, size, 1, direction);
    ipsa_workspace_prox(workspace, t, v, z);
    ipsa_workspace_derivative(workspace, direction, derivative);
    ipsa_add_scaled(size, h, direction, v);
    ipsa_workspace_prox(workspace, t, v, v);
    ipsa_add_scaled(size, h, derivative, z);
    assert_near(size, v, z, 1e-5 * h);
}

/* The operator against differences of φ or of the bifunction, and a typed operator's derivative
 * too. */
static void check_operator(IpsaWorkspace *workspace, GRand *random)
{
    const size_t size = workspace->size;
    const double h = 1e-6;
    double x[MOST];
    double direction[MOST];
    double image[MOST];
    double sides[2][MOST];
    double values[2];
    random_point(random, size, 1, direction);
    for (size_t i = 0; i < size; i++)
        x[i] = g_rand_double_range(random, 0.2, 3);
    for (size_t k = 0; k < 2; k++) {
        ipsa_copy(size, x, sides[k]);
        ipsa_add_scaled(size, k ? h : -h, direction, sides[k]);
        values[k] = workspace->compiled ? ipsa_typed_bifunction(workspace->compiled, x, sides[k])
                                        : ipsa_workspace_value(workspace, sides[k]);
    }
    ipsa_workspace_operator(workspace, x, image);
    g_assert_cmpfloat_with_epsilon(ipsa_dot(size, image, direction),
                                   (values[1] - values[0]) / (2 * h), 1e-6 * (1 + fabs(values[0])));
    if (workspace->compiled) {
        double derivative[MOST];
        ipsa_typed_derivative(workspace->compiled, direction, derivative);
        ipsa_add_scaled(size, h, derivative, image);
        ipsa_workspace_operator(workspace, sides[1], derivative);
        assert_near(size, derivative, image, 1e-4 * h);
    }
}

static void run_property(gconstpointer data)
{
    const Property *property = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(property->kind->name));
    for (int done = 0; done < TRIALS;) {
        const size_t size =
            fitting_size(property->kind, (size_t)g_rand_int_range(random, 1, MOST + 1));
        g_autoptr(GString) line = g_string_new(NULL);
        append_random_part(line, random, property->role, property->kind, size, FALSE);
        g_autoptr(GError) error = NULL;
        g_autoptr(IpsaProblem) problem = sketch_try(size, line->str, &error);
        if (!problem) {
            g_assert_true(strstr(error->message, "empty") ||
                          strstr(error->message, "square matrix"));
            continue;
        }
        g_autoptr(IpsaWorkspace) workspace =
            ipsa_workspace_new(ipsa_problem_part(problem, property->role, 0));
        property->check(workspace, random);
        done++;
    }
}

/* A new card in the window starts from the examples. */
static void test_examples(gconstpointer data)
{
    const Property *property = data;
    g_autoptr(GString) line = g_string_new(property->role == IPSA_ROLE_SET ? "set " : "lower ");
    g_string_append(line, property->kind->name);
    for (const IpsaParameter *parameter = property->kind->parameters; parameter->name;
         parameter++) {
        if (parameter->example)
            g_string_append_printf(line, " | %s = %s", parameter->name, parameter->example);
    }
    for (size_t d = 1; d <= 4; d++)
        ipsa_problem_unref(sketch(fitting_size(property->kind, d), line->str));
}

static void add(const char *name, Property property, GTestDataFunc test)
{
    g_autofree char *path = g_strdup_printf("/kinds/%s/%s", property.kind->name, name);
    g_test_add_data_func_full(path, g_memdup2(&property, sizeof property), test, g_free);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ipsa_runtime_init();
    for (IpsaRole role = IPSA_ROLE_SET; role <= IPSA_ROLE_LOWER; role++) {
        for (const IpsaKind *const *kind = ipsa_kinds(role); *kind; kind++) {
            const IpsaOperations *operations = (*kind)->operations;
            add("examples", (Property){role, *kind, NULL}, test_examples);
            if (role != IPSA_ROLE_SET && (operations->value || (*kind)->traits & IPSA_TRAIT_TYPED))
                add("operator", (Property){role, *kind, check_operator}, run_property);
            if (!operations->prox && !operations->scalar_prox)
                continue;
            add("inequality", (Property){role, *kind, check_defining_inequality}, run_property);
            add("firm", (Property){role, *kind, check_firm_nonexpansiveness}, run_property);
            add("aliasing", (Property){role, *kind, check_aliasing}, run_property);
            add("derivative", (Property){role, *kind, check_prox_derivative}, run_property);
        }
    }
    return g_test_run();
}
