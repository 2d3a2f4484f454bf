#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "formula/formula.h"
#include "formula/typed-operator.h"

enum { SIZE = 3 };

typedef struct {
    IpsaTypedForm form;
    const char *text;
} Typed;

static IpsaTypedOperator *new_operator(Typed typed, size_t size)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(size, 1);
    g_autoptr(IpsaMatrix) matrix = ipsa_evaluate("[2 1 0; -1 3 1; 0.5 0 1]", scope, NULL);
    ipsa_scope_define(scope, "M", matrix);
    g_autoptr(GError) error = NULL;
    IpsaTypedOperator *compiled = ipsa_typed_new(typed.text, typed.form, size, scope, &error);
    g_assert_no_error(error);
    return compiled;
}

static void check_differences(IpsaTypedWork *work, const double *x, size_t k)
{
    const double h = 1e-6;
    double ahead[SIZE];
    double behind[SIZE];
    double direction[SIZE] = {0};
    memcpy(ahead, x, sizeof ahead);
    memcpy(behind, x, sizeof behind);
    ahead[k] += h;
    behind[k] -= h;
    direction[k] = 1;

    double value[SIZE];
    double derivative[SIZE];
    ipsa_typed_apply(work, x, value);
    ipsa_typed_derivative(work, x, derivative);
    ipsa_typed_derivative(work, direction, derivative);
    const double rise =
        ipsa_typed_bifunction(work, x, ahead) - ipsa_typed_bifunction(work, x, behind);
    g_assert_cmpfloat_with_epsilon(value[k], rise / (2 * h), 1e-6 * (1 + fabs(value[k])));
    ipsa_typed_apply(work, ahead, ahead);
    ipsa_typed_apply(work, behind, behind);
    for (size_t i = 0; i < SIZE; i++)
        g_assert_cmpfloat_with_epsilon(derivative[i], (ahead[i] - behind[i]) / (2 * h),
                                       1e-6 * (1 + fabs(derivative[i])));
}

static void test_against_differences(void)
{
    static const Typed cases[] = {
        {IPSA_TYPED_OPERATOR, "1"},
        {IPSA_TYPED_OPERATOR, "x"},
        {IPSA_TYPED_OPERATOR, "[0; x(3) + x(1)^3; -x(end)]"},
        {IPSA_TYPED_OPERATOR, "(x/5).^(1./[1.2; 1; 0.8]) - (50/sum(x))^(1/1.1)*(1 - x/sum(x))"},
        {IPSA_TYPED_OPERATOR, "M\\x + (x*x')*M*x + diag(x)*cumsum(x) + toeplitz(x)^2*x"},
        {IPSA_TYPED_OPERATOR, "max(x, 1) + min(x, x(2)/2) + mod(3*x, 0.7 + x(1)) + floor(x)"},
        {IPSA_TYPED_OPERATOR, "-2*x.*exp(M*x)./(1 + exp(M*x)) + exp(x(1))/(exp(x(1)) + 1)"},
        {IPSA_TYPED_GRADIENT, "7"},
        {IPSA_TYPED_GRADIENT, "sum(max(x.^2, log(x - 3)) + min(sqrt(x - 3), x.^3))"},
        {IPSA_TYPED_GRADIENT, "x'*M*x/2 + norm(M*x - 1)^2 + norm(x) + norm(x, 3) + norm(x, 1)"},
        {IPSA_TYPED_GRADIENT, "log(1 + exp([1 -2 1]*x)) + (x(1) - x(2))^4 + sum(x.*log(x))"},
        {IPSA_TYPED_GRADIENT, "sum(sin(x).*cos(2x) + tan(x/3) + atan(x)./tanh(x) + sqrt(x))"},
        {IPSA_TYPED_GRADIENT, "sum(log2(x).*log10(x) + x.^x + 2.^x + abs(x - 1).^3)"},
        {IPSA_TYPED_GRADIENT, "max(x)*min(x.^2) + sum(diff(x).^2) + sum(cumsum(x).^3)"},
        {IPSA_TYPED_GRADIENT, "sum(sum(([x M*x]*[x'; 1 2 3]*(x + x')).^2))/100"},
        {IPSA_TYPED_GRADIENT,
         "sum(sinh(x).*cosh(x/2) + asin(x/3).*acos(x/4) + erf(x)./erfc(x/3) + log1p(x).*expm1(x))"},
        {IPSA_TYPED_GRADIENT, "sum(asinh(x).*acosh(1 + x) + atanh(x/3) + gamma(x) + gammaln(2*x))"},
        {IPSA_TYPED_GRADIENT,
         "atan2(x(1), x(2) - 3)*hypot(x(2), x(3)) + nthroot(-x(1), 3) + nthroot(x(2), 1 + x(3))"},
        {IPSA_TYPED_OPERATOR, "rem(3*x, 0.7 + x(1)) + x.*round(x) + x.*fix(3*x) + x.*isfinite(x)"},
        {IPSA_TYPED_GRADIENT,
         "prod(x) + sum(cumprod([x M*x]).^2, 'all')/100 + prod([x' 0]) + prod(x - floor(x))"},
        {IPSA_TYPED_GRADIENT,
         "[1 2 4]*sort(x).^2 + median([x; 1])^3 + sum(cummax(x).*cummin(x).^2)"},
        {IPSA_TYPED_GRADIENT,
         "mean(x)^2*std(x) + var([x M*x], 1, 2)'*x + sum(vecnorm([x M*x], 3)) + trapz(x, x.^2)"},
        {IPSA_TYPED_GRADIENT, "sum(kron(x, x').*triu(M), 'all') + sum(linspace(x(1), x(2)^2, "
                              "4).^2) + x'*circshift(x, 1)"},
        {IPSA_TYPED_OPERATOR, "(M + x*x')\\x + inv(M + diag(x))*x"},
        {IPSA_TYPED_GRADIENT,
         "log(det(M*M' + x*x')) + trace(inv(M + diag(x))) + det(M + toeplitz(x))/10"},
        {IPSA_TYPED_GRADIENT, "sum([M + diag(x); x.^2']\\[x; 1]) + sum(([x'; 1 -2 3]\\x(1:2)).^2)"},
        {IPSA_TYPED_GRADIENT,
         "sum(pinv(x*[1 2]).^2, 'all') + sum(pinv([x [1; -1; 0]], 1e-6).^3, 'all')"},
        {IPSA_TYPED_GRADIENT, "sum(chol(M*M' + x*x').*M', 'all') + sum(chol(diag(x)), 'all')"},
        {IPSA_TYPED_GRADIENT, "sum(expm(M.*x/4).*M, 'all')"},
        {IPSA_TYPED_GRADIENT, "[1 2 4]*eig(M + M' + x*x').^2/10 + eigs(M*M' + diag(x), 1)"},
        {IPSA_TYPED_OPERATOR, "sqrtm(M*M' + x*x')*x"},
        {IPSA_TYPED_GRADIENT,
         "sum(svd([M*x x.^2 - 2])) + norm(M.*x) + norm([M x]) + cond(M + diag(x))"},
        {IPSA_TYPED_BIFUNCTION, "(y - x)'*((M + diag(x.*y))\\y)"},
        {IPSA_TYPED_BIFUNCTION, "dot(M*x + y + 1, y - x) + sum(exp(y/2) - exp(x/2))"},
        {IPSA_TYPED_BIFUNCTION, "norm(y)^2*x(1) - norm(x)^2*x(1)"},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(IpsaTypedOperator) compiled = new_operator(cases[i], SIZE);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        for (size_t trial = 0; trial < 30; trial++) {
            double x[SIZE];
            for (size_t k = 0; k < SIZE; k++)
                x[k] = g_rand_double_range(random, 0.2, 2);
            check_differences(work, x, trial % SIZE);
        }
    }
}

/* Short vectors and long ones go through different kernels. */
static void test_logistic_does_not_overflow(void)
{
    static const Typed cases[] = {
        {IPSA_TYPED_GRADIENT, "sum(log(1 + exp(x)))"},
        {IPSA_TYPED_GRADIENT, "sum(log(exp(x') + 1))"},
        {IPSA_TYPED_GRADIENT, "sum(log1p(exp(x)))"},
        {IPSA_TYPED_OPERATOR, "exp(x)./(1 + exp(x))"},
        {IPSA_TYPED_OPERATOR, "-(-2*exp(x)./(1 + exp(x)))/2"},
        {IPSA_TYPED_OPERATOR, "1./(1 + exp(-x))"},
    };
    /* The loss, and its first two derivatives. */
    const double tail = exp(-50);
    const double points[][4] = {{0, M_LN2, 0.5, 0.25}, {1e12, 1e12, 1, 0},      {800, 800, 1, 0},
                                {-800, 0, 0, 0},       {-50, tail, tail, tail}, {50, 50, 1, tail}};
    enum { LONG = 301 };
    for (size_t n = 0; n < 2 * G_N_ELEMENTS(cases); n++) {
        const Typed typed = cases[n / 2];
        const size_t size = n % 2 ? LONG : 1;
        g_test_message("%s, d = %zu", typed.text, size);
        g_autoptr(IpsaTypedOperator) compiled = new_operator(typed, size);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        for (size_t k = 0; k < G_N_ELEMENTS(points); k++) {
            double x[LONG];
            double ones[LONG];
            double got[3][LONG];
            ipsa_fill(size, points[k][0], x);
            ipsa_fill(size, 1, ones);
            got[0][size - 1] = typed.form == IPSA_TYPED_GRADIENT
                                   ? ipsa_typed_value(work, x) / (double)size
                                   : points[k][1];
            ipsa_typed_apply(work, x, got[1]);
            ipsa_typed_derivative(work, ones, got[2]);
            for (size_t order = 0; order < 3; order++)
                g_assert_cmpfloat(fabs(got[order][size - 1] - points[k][order + 1]), <=,
                                  1e-13 * points[k][order + 1]);
        }
    }
}

static void test_edges(void)
{
    /* At x = (0, 0, 0), in the direction (1, 0, 0). */
    static const struct {
        Typed typed;
        double value[SIZE];
        double derivative[SIZE];
    } cases[] = {
        {{IPSA_TYPED_GRADIENT, "sum(x.^2 + x.^1 + x.^0)"}, {1, 1, 1}, {2, 0, 0}},
        {{IPSA_TYPED_GRADIENT, "norm(x)^2 + sum(abs(x).^2)"}, {0, 0, 0}, {4, 0, 0}},
        {{IPSA_TYPED_GRADIENT, "norm(x)^3 + norm(x, 1)"}, {0, 0, 0}, {0, 0, 0}},
        {{IPSA_TYPED_GRADIENT, "max(x) + max(x(2), x(2))"}, {1, 1, 0}, {0, 0, 0}},
        {{IPSA_TYPED_GRADIENT, "prod(x + [0; 0; 2])"}, {0, 0, 0}, {0, 2, 0}},
        {{IPSA_TYPED_OPERATOR, "[x(1); sqrt(x(2)); x(3)^0.8]"}, {0, 0, 0}, {1, 0, 0}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].typed.text);
        g_autoptr(IpsaTypedOperator) compiled = new_operator(cases[i].typed, SIZE);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        double value[SIZE] = {0};
        double derivative[SIZE] = {1};
        ipsa_typed_apply(work, value, value);
        ipsa_typed_derivative(work, derivative, derivative);
        for (size_t k = 0; k < SIZE; k++) {
            g_assert_cmpfloat(value[k], ==, cases[i].value[k]);
            g_assert_cmpfloat(derivative[k], ==, cases[i].derivative[k]);
        }
    }
}

static void test_no_false_slope(void)
{
    const char *const texts[] = {"log(-x)", "log(2 + exp(x))", "3*sum(log1p(exp(x)))/2 - log(-x)",
                                 "1/log1p(exp(-x)) + log(-x)"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(IpsaTypedOperator) compiled =
            new_operator((Typed){IPSA_TYPED_GRADIENT, texts[i]}, 1);
        g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
        double x = 1000;
        ipsa_typed_apply(work, &x, &x);
        g_assert_true(isnan(x));
    }
}

static void test_kinks(void)
{
    static const struct {
        Typed typed;
        gboolean kinks;
    } cases[] = {
        {{IPSA_TYPED_GRADIENT, "norm(x)"}, TRUE},
        {{IPSA_TYPED_GRADIENT, "sum(max(x, 1).^2)"}, TRUE},
        {{IPSA_TYPED_GRADIENT, "norm(x)^2 + sum(max(x, 0).^2 + abs(x).^1.5) + norm(M)"}, FALSE},
        {{IPSA_TYPED_OPERATOR, "max(x, 1)"}, FALSE},
        {{IPSA_TYPED_OPERATOR, "x + sign(x)"}, TRUE},
        {{IPSA_TYPED_OPERATOR, "x + round(x)"}, TRUE},
        {{IPSA_TYPED_OPERATOR, "x + rem(x, 2)"}, TRUE},
        {{IPSA_TYPED_OPERATOR, "x.*(x > 0)"}, TRUE},
        {{IPSA_TYPED_OPERATOR, "sort(x)"}, FALSE},
        {{IPSA_TYPED_GRADIENT, "median(x)"}, TRUE},
        {{IPSA_TYPED_GRADIENT, "sum(svd([x M*x]))"}, TRUE},
        {{IPSA_TYPED_GRADIENT,
          "prod(x) + var(x) + log(det(M + x*x')) + trace(chol(x*x' + eye(3)))"},
         FALSE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(IpsaTypedOperator) compiled = new_operator(cases[i].typed, SIZE);
        g_assert_cmpint(ipsa_typed_has_kinks(compiled), ==, cases[i].kinks);
    }
}

static void test_large_dimension(void)
{
    const size_t size = 100000;
    g_autoptr(IpsaTypedOperator) compiled =
        new_operator((Typed){IPSA_TYPED_GRADIENT, "x'*diag(1:d)*x/2 + sum(diff(x).^2)"}, size);
    g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
    g_autofree double *x = g_new0(double, size);
    g_autofree double *out = g_new(double, size);
    x[9] = 1;
    ipsa_typed_apply(work, x, out);
    g_assert_cmpfloat(out[9], ==, 14);
    ipsa_typed_derivative(work, x, out);
    g_assert_cmpfloat(out[10], ==, -2);
}

static void test_wrong_shape(void)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(SIZE, 1);
    g_autoptr(GError) error = NULL;
    g_assert_null(ipsa_typed_new("x + [1 2 3]", IPSA_TYPED_OPERATOR, SIZE, scope, &error));
    g_assert_nonnull(strstr(error->message, "3 entries"));
    g_clear_error(&error);
    g_assert_null(ipsa_typed_new("x.^2", IPSA_TYPED_GRADIENT, SIZE, scope, &error));
    g_assert_nonnull(strstr(error->message, "one number"));
    g_clear_error(&error);
    g_assert_null(ipsa_typed_new("qr(x)", IPSA_TYPED_OPERATOR, SIZE, scope, &error));
    g_assert_nonnull(strstr(error->message, "no derivative"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/typed-operator/against-differences", test_against_differences);
    g_test_add_func("/typed-operator/edges", test_edges);
    g_test_add_func("/typed-operator/logistic-does-not-overflow", test_logistic_does_not_overflow);
    g_test_add_func("/typed-operator/no-false-slope", test_no_false_slope);
    g_test_add_func("/typed-operator/kinks", test_kinks);
    g_test_add_func("/typed-operator/large-dimension", test_large_dimension);
    g_test_add_func("/typed-operator/wrong-shape", test_wrong_shape);
    return g_test_run();
}
