/* What quantities add to the command's output. */
#include "cli/launch.h"
#include "preset/scratch.h"

static const char *preset(void)
{
    return scratch_write("halving.ipsa",
                         "[experiment]\ndimension = 1\niterations = 2\nx0 = 8\nsolution = 0\n"
                         "[define]\nc = 1\n[upper]\nkind = squared-norm\n"
                         "[quantity below]\nvalue = -c*x\n[quantity error]\nvalue = n*beta\n"
                         "[run a]\nmethod = psa\nlambda = 1\nbeta = 2\n"
                         "[run b]\nmethod = passty\nlambda = 1\n"
                         "[sweep]\nx = c\nx-values = [1 2]\nmeasure = below\n",
                         -1);
}

static JsonObject *element_of(JsonNode *output, const char *list, guint index)
{
    JsonArray *elements = json_object_get_array_member(json_node_get_object(output), list);
    return json_array_get_object_element(elements, index);
}

static void test_json_has_quantities_and_calls(void)
{
    g_auto(Outcome) outcome = IPSA("run", preset(), "--json");
    g_autoptr(JsonNode) output = json_of(&outcome);
    JsonObject *first = json_object_get_object_member(element_of(output, "runs", 0), "quantities");
    JsonObject *second = json_object_get_object_member(element_of(output, "runs", 1), "quantities");
    JsonObject *calls = json_object_get_object_member(element_of(output, "runs", 0), "calls");
    g_assert_cmpfloat(json_object_get_double_member(first, "below"), ==, -2);
    g_assert_cmpfloat(json_object_get_double_member(first, "error"), ==, 6);
    g_assert_true(json_object_get_null_member(second, "error"));
    g_assert_cmpuint(json_object_get_size(calls), ==, 2);
    g_assert_cmpint(json_object_get_int_member(calls, "Jf"), ==, 2);
}

static void test_csv_has_them_after_the_vectors(void)
{
    g_auto(Outcome) outcome = IPSA("run", preset(), "--csv=-");
    g_assert_true(g_str_has_prefix(outcome.out, "run,n,error,residual,x1,z1,below,quantity_error\n"
                                                "a,1,8,,8,,,\n"
                                                "a,2,4,,4,4,-4,4\n"
                                                "a,3,2,,2,2,-2,6\n"));
    g_assert_true(g_str_has_suffix(outcome.out, "b,3,,1,2,2,-2,\n"));
}

static void test_the_command_waits_for_the_solution(void)
{
    g_auto(Outcome) outcome =
        IPSA("run", preset(), "--csv=-",
             "--set=experiment.solution=", "--set=quantity.1.value=round(x - xbar)");
    g_assert_true(g_str_has_suffix(outcome.out, "b,3,,1,2,2,2,\n"));
}

static void test_a_time_limit_is_told_and_is_no_failure(void)
{
    g_auto(Outcome) outcome = IPSA("run", preset(), "--json", "--set=experiment.iterations=1e14",
                                   "--set=experiment.time-limit=1e-3");
    g_autoptr(JsonNode) output = json_of(&outcome);
    g_assert_cmpint(outcome.status, ==, 0);
    g_assert_cmpstr(json_object_get_string_member(element_of(output, "runs", 0), "status"), ==,
                    "stopped");
    g_assert_nonnull(strstr(outcome.err, "warning: [run a]: at n = "));
}

static void test_the_list_has_the_functions(void)
{
    g_auto(Outcome) outcome = IPSA("list", "--json");
    g_autoptr(JsonNode) output = json_of(&outcome);
    JsonObject *function = element_of(output, "functions", 0);
    g_assert_true(json_object_has_member(function, "name"));
    g_assert_true(json_object_has_member(function, "forms"));
    g_assert_true(json_object_has_member(function, "help"));
}

static void test_a_sweep_measures_one(void)
{
    g_auto(Outcome) outcome = IPSA("sweep", preset(), "--json");
    g_autoptr(JsonNode) output = json_of(&outcome);
    g_assert_cmpfloat(json_object_get_double_member(element_of(output, "cells", 1), "value"), ==,
                      -4);
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/quantities/json", test_json_has_quantities_and_calls);
    g_test_add_func("/quantities/csv", test_csv_has_them_after_the_vectors);
    g_test_add_func("/quantities/solution", test_the_command_waits_for_the_solution);
    g_test_add_func("/quantities/time-limit", test_a_time_limit_is_told_and_is_no_failure);
    g_test_add_func("/quantities/sweep", test_a_sweep_measures_one);
    g_test_add_func("/quantities/functions", test_the_list_has_the_functions);
    return g_test_run();
}
