/* Problems past the reach of pivoting, with degenerate faces and data that are not exact. Each
 * script plants a solution `xs`, and data for which both levels' conditions hold there. */
#include "analysis/reference.h"
#include "base/vector.h"
#include "engine/runtime.h"
#include "experiment/experiment.h"

typedef struct {
    const char *name;
    size_t d;
    IpsaEvidence evidence;
    double tolerance; /* of the accuracy, relative to x̄ */
    const char *script;
    const char *parts;
} Case;

#define ORTHANT "[set]\nkind = box\nlower = 0\n"
#define EQUATIONS "[set]\nkind = affine-set\nA = A\nb = A*xs\n"
#define COSTS "[lower]\nkind = affine\nq = c\n"
#define FIT "[lower]\nkind = least-squares\nA = A\nb = b\n"
#define NEAREST "[upper]\nkind = squared-norm\ncenter = goal\n"

/* One of the rows is redundant. Some routes are neither used nor dear, at either level. */
#define TRANSPORT                                                                                  \
    "A = [kron(speye(36), ones(1, 36)); kron(ones(1, 36), speye(36))];\n"                          \
    "p = rand(d, 1);\n"                                                                            \
    "xs = unit*(p < 0.08).*(0.1 + rand(d, 1));\n"                                                  \
    "c = (A'*rand(72, 1) + (p > 0.2).*rand(d, 1))/unit;\n"                                         \
    "goal = xs + unit*(A'*randn(72, 1) - (p > 0.12).*rand(d, 1));\n"

static const Case cases[] = {
    {"transport", 1296, IPSA_EVIDENCE_OPTIMALITY, 1e-12, TRANSPORT,
     ORTHANT EQUATIONS COSTS NEAREST},
    /* The upper level would gladly use routes that are dearer by only 1e-9. */
    {"near-ties", 1296, IPSA_EVIDENCE_OPTIMALITY, 1e-12,
     TRANSPORT "c = (A'*rand(72, 1) + (p > 0.2).*(p < 0.95) + 1e-9*(p > 0.2))/unit;\n"
               "goal = goal + 5*unit*(p > 0.2);\n",
     ORTHANT EQUATIONS COSTS NEAREST},
    {"many-plans", 1296, IPSA_EVIDENCE_TWO_POINTS, 0, TRANSPORT, ORTHANT EQUATIONS COSTS},
    {"unbounded-plans", 1296, IPSA_EVIDENCE_RAY, 0, TRANSPORT,
     "[set]\nkind = box\nlower = [-inf*ones(72, 1); zeros(d - 72, 1)]\n" EQUATIONS COSTS},
    /* Each street takes a time of 1 in its own direction, so all routes without a detour tie. */
    {"network", 1600, IPSA_EVIDENCE_OPTIMALITY, 1e-10,
     "step = diff(speye(5));\n"
     "grid = [kron(speye(5), step); kron(step, speye(5))]';\n"
     "A = kron(speye(20), [grid, -grid]);\n"
     "S = kron(ones(1, 20), speye(80));\n"
     "p = rand(d, 1);\n"
     "xs = unit*kron(ones(20, 1), [ones(40, 1); zeros(40, 1)]).*(p < 0.6).*(0.1 + rand(d, 1));\n"
     "capacity = unit*(4 + 2*rand(80, 1));\n"
     "free = 1./(1 + 0.15*(S*xs./capacity).^4);\n"
     "goal = xs + unit*(A'*randn(500, 1) + S'*randn(80, 1) - (p > 0.7).*rand(d, 1));\n",
     ORTHANT EQUATIONS NEAREST
     "[lower]\nkind = operator\nmap = S\nF = free.*(1 + 0.15*(x./capacity).^4)\n"},
    /* Recovery is all but certain at this size. The rows have units of their own. */
    {"basis-pursuit", 1000, IPSA_EVIDENCE_OPTIMALITY, 1e-12,
     "A = unit.^rand(60, 1).*randn(60, d);\n"
     "xs = [randn(4, 1); zeros(d - 4, 1)];\n"
     "b = A*xs;\n",
     FIT "[upper]\nkind = l1-norm\n"},
    /* The normal equations have a condition number of about 1e14. */
    {"polynomial-fit", 11, IPSA_EVIDENCE_OPTIMALITY, 1e-6,
     "A = ((1:1200)'/1200).^(0:d - 1);\n"
     "xs = unit*randn(d, 1);\n"
     "b = A*xs;\n",
     FIT},
    /* Each sample comes three times with the label 1 and once with −1, so its margin is log 3. */
    {"many-samples", 6, IPSA_EVIDENCE_OPTIMALITY, 1e-10,
     "B = (eye(d) + randn(d)/9)/unit;\n"
     "xs = B\\(log(3)*ones(d, 1));\n",
     "[lower]\nkind = logistic\nA = repmat(B, 600, 1)\nb = [ones(450*d, 1); -ones(150*d, 1)]\n"},
    /* Past d = 5,000, closed forms are estimated first. */
    {"closed-forms", 6000, IPSA_EVIDENCE_EXTRAPOLATION, 1e-8,
     "goal = unit*randn(d, 1);\n"
     "xs = unit*goal/norm(goal);\n",
     "[lower]\nkind = floored-norm\nradius = unit\n" NEAREST},
    {"convolution", 4096, IPSA_EVIDENCE_EXTRAPOLATION, 1e-8,
     "A = convolution([0 1 0; 1 6 2; 0 1 0], 64, 64);\n"
     "xs = unit*rand(d, 1);\n"
     "b = A*xs;\n",
     FIT "[upper]\nkind = squared-norm\n"},
    /* The lower level's solutions are stated with rows whose offsets are only noise. */
    {"distance-to-orthant", 400, IPSA_EVIDENCE_OPTIMALITY, 1e-12,
     "M = speye(d) + sparse(2:d, 1:d - 1, 0.7, d, d);\n"
     "p = rand(d, 1);\n"
     "xs = unit*max(p - 0.5, 0);\n",
     "[lower]\nkind = squared-distance\nto = box\nlower = 0\n"
     "[upper]\nkind = affine\nA = M\nq = unit*max(0.4 - p, 0) - M*xs\n"},
};

static void check(const Case *test, int seed, const char *unit)
{
    g_autofree char *text = g_strdup_printf("[experiment]\ndimension = %zu\nseed = %d\nx0 = "
                                            "0\nsolution = xs\n[script]\nunit = %s;\n%s%s"
                                            "[run]\nalpha = 0\nlambda = 1/n\nbeta = n\n",
                                            test->d, seed, unit, test->script, test->parts);
    g_autoptr(IpsaDocument) document = ipsa_document_parse(text, NULL);
    g_autoptr(GPtrArray) diagnostics = ipsa_diagnostics_new();
    g_autoptr(IpsaExperiment) experiment = ipsa_experiment_build(document, NULL, NULL, diagnostics);
    if (!experiment)
        g_error("%s", ipsa_diagnostic_format(ipsa_diagnostics_first_error(diagnostics), NULL));
    g_autoptr(IpsaReference) reference = ipsa_reference_find(experiment->problem, NULL);
    g_test_message("%s", reference->note);
    g_assert_cmpstr(ipsa_evidence_name(reference->evidence), ==,
                    ipsa_evidence_name(test->evidence));
    if (test->evidence != IPSA_EVIDENCE_OPTIMALITY)
        return;
    const double *planted = experiment->solution;
    g_assert_cmpfloat(ipsa_distance(test->d, reference->x, planted), <=, reference->accuracy);
    g_assert_cmpfloat(reference->accuracy, <=, test->tolerance * ipsa_norm(test->d, planted));
}

static void test_case(gconstpointer data)
{
    check(data, 1, "1");
    check(data, 2, "3e7");
    if (g_test_thorough()) {
        for (int seed = 3; seed < 20; seed++)
            check(data, seed, seed % 2 ? "7e-9" : "300");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ipsa_runtime_init();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/large/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test_case);
    }
    return g_test_run();
}
