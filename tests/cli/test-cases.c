/* Each entry of each expected.json under tests/cases is two tests: one in the C locale, and one
 * with a decimal comma. tests/cases/README.md describes the entries. */
#include <math.h>

#include "cli/launch.h"

typedef struct {
    char *path;
    JsonObject *entry;
    Locale locale;
} Case;

static void free_case(gpointer data)
{
    Case *example = data;
    g_free(example->path);
    json_object_unref(example->entry);
    g_free(example);
}

static gboolean is_number(JsonNode *node)
{
    const GType type = json_node_get_value_type(node);
    return type == G_TYPE_DOUBLE || type == G_TYPE_INT64;
}

static gboolean is_any_of(JsonNode *got, JsonArray *choices)
{
    for (guint i = 0; i < json_array_get_length(choices); i++) {
        if (json_node_equal(got, json_array_get_element(choices, i)))
            return TRUE;
    }
    return FALSE;
}

static gboolean matches(JsonNode *got, JsonNode *want, JsonObject *entry);

static gboolean object_matches(JsonNode *got, JsonObject *want, JsonObject *entry)
{
    if (json_object_has_member(want, "any"))
        return is_any_of(got, json_object_get_array_member(want, "any"));
    g_autoptr(GList) keys = json_object_get_members(want);
    gboolean same = JSON_NODE_HOLDS_OBJECT(got);
    for (const GList *key = keys; same && key; key = key->next) {
        JsonNode *member = json_object_get_member(json_node_get_object(got), key->data);
        same = member && matches(member, json_object_get_member(want, key->data), entry);
        if (!same)
            g_test_message("in %s", (const char *)key->data);
    }
    return same;
}

static gboolean array_matches(JsonArray *got, JsonArray *want, JsonObject *entry)
{
    gboolean same = json_array_get_length(got) == json_array_get_length(want);
    for (guint i = 0; same && i < json_array_get_length(want); i++)
        same = matches(json_array_get_element(got, i), json_array_get_element(want, i), entry);
    return same;
}

static gboolean matches(JsonNode *got, JsonNode *want, JsonObject *entry)
{
    if (JSON_NODE_HOLDS_OBJECT(want))
        return object_matches(got, json_node_get_object(want), entry);
    if (JSON_NODE_HOLDS_ARRAY(want) && JSON_NODE_HOLDS_ARRAY(got))
        return array_matches(json_node_get_array(got), json_node_get_array(want), entry);
    if (json_node_get_value_type(want) != G_TYPE_DOUBLE || !is_number(got))
        return json_node_equal(got, want);

    const double expected = json_node_get_double(want);
    const gboolean relative = json_object_get_boolean_member_with_default(entry, "relative", FALSE);
    const double scale = relative ? fabs(expected) : MAX(1, fabs(expected));
    return fabs(json_node_get_double(got) - expected) <=
           json_object_get_double_member(entry, "tolerance") * scale;
}

/* `key` lists words that `text` must hold outside the preset's path, in any letter case. */
static void assert_says(const Case *example, const char *key, const char *text)
{
    if (!json_object_has_member(example->entry, key))
        return;
    g_autoptr(GString) message = g_string_new(text);
    g_string_replace(message, example->path, "", 0);
    g_string_ascii_down(message);
    JsonArray *words = json_object_get_array_member(example->entry, key);
    for (guint i = 0; i < json_array_get_length(words); i++) {
        g_autofree char *word = g_ascii_strdown(json_array_get_string_element(words, i), -1);
        if (!strstr(message->str, word))
            g_test_fail_printf("“%s” is not in: %s", word, message->str);
    }
}

static gboolean is_allowed(JsonObject *entry, int status)
{
    JsonNode *allowed = json_object_get_member(entry, "exit");
    if (!allowed)
        return status == 0;
    if (!JSON_NODE_HOLDS_ARRAY(allowed))
        return status == json_node_get_int(allowed);
    g_autoptr(JsonNode) got = json_node_init_int(json_node_alloc(), status);
    return is_any_of(got, json_node_get_array(allowed));
}

/* The error is within three times the stated accuracy, and that within the tolerance. */
static void assert_truth(JsonObject *got, JsonObject *entry)
{
    JsonObject *truth = json_object_get_object_member(entry, "truth");
    const char *status = json_object_get_string_member(truth, "status");
    g_assert_cmpstr(json_object_get_string_member(got, "status"), ==, status);
    if (!g_str_equal(status, "found"))
        return;
    JsonArray *want = json_object_get_array_member(truth, "x");
    JsonArray *x = json_object_get_array_member(got, "x");
    double error = 0;
    double size = 0;
    for (guint i = 0; i < json_array_get_length(want); i++) {
        const double expected = json_array_get_double_element(want, i);
        error = hypot(error, json_array_get_double_element(x, i) - expected);
        size = hypot(size, expected);
    }
    const double accuracy = json_object_get_double_member(got, "accuracy");
    const double slack = json_object_get_double_member_with_default(truth, "slack", 0);
    g_assert_cmpfloat(error, <=, 3 * accuracy + slack * MAX(1, size));
    g_assert_cmpfloat(accuracy, <=,
                      json_object_get_double_member(entry, "tolerance") * MAX(1, size));
}

static void test_case(gconstpointer data)
{
    const Case *example = data;
    JsonObject *entry = example->entry;
    const char *const arguments[] = {json_object_get_string_member(entry, "command"), example->path,
                                     "--json", NULL};
    g_auto(Outcome) outcome = outcome_of(launch(example->locale, arguments));
    if (json_object_has_member(entry, "refused")) {
        g_assert_cmpint(outcome.status, ==, 2);
        g_assert_cmpstr(outcome.out, ==, "");
        assert_says(example, "refused", outcome.err);
    } else if (json_object_has_member(entry, "truth")) {
        g_autoptr(JsonNode) got = json_of(&outcome);
        assert_truth(json_node_get_object(got), entry);
    } else if (!is_allowed(entry, outcome.status)) {
        g_test_fail_printf("exit status %d: %s", outcome.status, outcome.err);
    } else {
        g_autoptr(JsonNode) got = json_of(&outcome);
        JsonNode *expected = json_object_get_member(entry, "expect");
        assert_says(example, "says", outcome.err);
        if (expected && !matches(got, expected, entry))
            g_test_fail_printf("unexpected results: %s", outcome.out);
    }
}

static void add_folder(const char *name, GPtrArray *cases)
{
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "cases", name, NULL);
    g_autofree char *path = g_build_filename(folder, "expected.json", NULL);
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) error = NULL;
    json_parser_load_from_file(parser, path, &error);
    g_assert_no_error(error);

    JsonObject *entries = json_node_get_object(json_parser_get_root(parser));
    g_autoptr(GList) names = json_object_get_members(entries);
    for (const GList *each = names; each; each = each->next) {
        const char *stem = each->data;
        for (Locale locale = PLAIN_LOCALE; locale <= DECIMAL_COMMA; locale++) {
            Case *example = g_new(Case, 1);
            *example =
                (Case){g_strdup_printf("%s/%s.ipsa", folder, stem),
                       json_object_ref(json_object_get_object_member(entries, stem)), locale};
            g_autofree char *test = g_strdup_printf(
                "/%s/%s/%s", locale == DECIMAL_COMMA ? "decimal-comma" : "cases", name, stem);
            g_test_add_data_func(test, example, test_case);
            g_ptr_array_add(cases, example);
        }
    }
}

int main(int argc, char **argv)
{
    static const char *const folders[] = {
        "structure", "kinds",  "core",    "catalogue", "solutions", "theory",  "methods",
        "files",     "papers", "scripts", "rivals",    "reference", "studies", "imports"};
    g_test_init(&argc, &argv, NULL);
    g_autoptr(GPtrArray) cases = g_ptr_array_new_with_free_func(free_case);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        add_folder(folders[i], cases);
    return g_test_run();
}
