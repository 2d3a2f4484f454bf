/* Each line of tests/released/commands is a test that today's command still writes what version 1.0
 * did. tests/released/README.md says what may differ. */
#include "cli/launch.h"
#include "preset/scratch.h"

#include <math.h>

#define TOLERANCE 1e-6

/* Keys and columns that must remain, but whose values are free. */
static const char *const free_values[] = {"seconds",    "accuracy", "reference_accuracy",
                                          "reason",     "reasons",  "note",
                                          "conclusion", "caution",  "summary",
                                          "formula",    "title",    "origin",
                                          "lines",      NULL};

static char *contents_of(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);
    return text;
}

static gboolean is_near(double now, double then)
{
    return fabs(now - then) <= TOLERANCE * fmax(fabs(then), 1);
}

static gboolean is_number(JsonNode *node)
{
    const GType type = json_node_get_value_type(node);
    return type == G_TYPE_DOUBLE || type == G_TYPE_INT64;
}

static void compare_nodes(JsonNode *now, JsonNode *then, const char *place);

static void compare_objects(JsonObject *now, JsonObject *then, const char *place)
{
    g_autoptr(GList) keys = json_object_get_members(then);
    for (const GList *each = keys; each; each = each->next) {
        const char *key = each->data;
        g_autofree char *inner = g_strconcat(place, ".", key, NULL);
        if (!json_object_has_member(now, key))
            g_error("%s is gone", inner);
        if (!g_strv_contains(free_values, key))
            compare_nodes(json_object_get_member(now, key), json_object_get_member(then, key),
                          inner);
    }
}

/* NULL unless it is an entry of the catalogue. */
static const char *name_of(JsonNode *node)
{
    return JSON_NODE_HOLDS_OBJECT(node) ? json_object_get_string_member_with_default(
                                              json_node_get_object(node), "name", NULL)
                                        : NULL;
}

static JsonNode *element_named(JsonArray *array, const char *name, const char *place)
{
    for (guint i = 0; i < json_array_get_length(array); i++)
        if (g_strcmp0(name_of(json_array_get_element(array, i)), name) == 0)
            return json_array_get_element(array, i);
    g_error("%s has lost “%s”", place, name);
}

/* The catalogue may grow, and any other list must keep its length. */
static void compare_arrays(JsonArray *now, JsonArray *then, const char *place)
{
    for (guint i = 0; i < json_array_get_length(then); i++) {
        JsonNode *old = json_array_get_element(then, i);
        g_autofree char *inner = g_strdup_printf("%s[%u]", place, i);
        if (!name_of(old) && json_array_get_length(now) != json_array_get_length(then))
            g_error("%s has another length", place);
        compare_nodes(name_of(old) ? element_named(now, name_of(old), place)
                                   : json_array_get_element(now, i),
                      old, inner);
    }
}

static void compare_nodes(JsonNode *now, JsonNode *then, const char *place)
{
    if (JSON_NODE_HOLDS_OBJECT(now) && JSON_NODE_HOLDS_OBJECT(then))
        compare_objects(json_node_get_object(now), json_node_get_object(then), place);
    else if (JSON_NODE_HOLDS_ARRAY(now) && JSON_NODE_HOLDS_ARRAY(then))
        compare_arrays(json_node_get_array(now), json_node_get_array(then), place);
    else if (is_number(now) && is_number(then)
                 ? !is_near(json_node_get_double(now), json_node_get_double(then))
                 : !json_node_equal(now, then))
        g_error("%s was %s, and is %s", place, json_to_string(then, FALSE),
                json_to_string(now, FALSE));
}

static void compare_json(const char *now, const char *then)
{
    g_autoptr(JsonNode) fresh = json_from_string(now, NULL);
    g_autoptr(JsonNode) old = json_from_string(then, NULL);
    g_assert_nonnull(fresh);
    compare_nodes(fresh, old, "output");
}

/* Split at the commas that have an even number of quotation marks after them. */
static GStrv cells_of(const char *line)
{
    return g_regex_split_simple(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", line, 0, 0);
}

static gboolean cells_agree(const char *now, const char *then)
{
    char *end_now, *end_then;
    const double fresh = g_ascii_strtod(now, &end_now), old = g_ascii_strtod(then, &end_then);
    return g_str_equal(now, then) ||
           (*now && *then && !*end_now && !*end_then && is_near(fresh, old));
}

static void compare_csv(const char *now, const char *then)
{
    g_auto(GStrv) lines = g_strsplit(now, "\n", -1);
    g_auto(GStrv) old_lines = g_strsplit(then, "\n", -1);
    g_auto(GStrv) headings = cells_of(old_lines[0]);
    g_assert_cmpuint(g_strv_length(lines), ==, g_strv_length(old_lines));
    for (size_t row = 0; old_lines[row]; row++) {
        g_auto(GStrv) cells = cells_of(lines[row]);
        g_auto(GStrv) old = cells_of(old_lines[row]);
        g_assert_cmpuint(g_strv_length(cells), >=, g_strv_length(old));
        for (size_t i = 0; old[i]; i++)
            if ((row == 0 || !g_strv_contains(free_values, headings[i])) &&
                !cells_agree(cells[i], old[i]))
                g_error("%s on line %zu was “%s”, and is “%s”", headings[i], row + 1, old[i],
                        cells[i]);
    }
}

static void test_command(gconstpointer line)
{
    enum { NAME, STATUS, COMMAND, INPUT };
    g_auto(GStrv) words = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
    g_autoptr(GPtrArray) arguments = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    const char *written = NULL;
    for (size_t i = COMMAND; words[i]; i++) {
        const char *word = words[i];
        if (g_str_equal(word, "OUT"))
            word = written = scratch_path(words[NAME]);
        else if (i == INPUT && *word != '-')
            word = g_test_get_filename(G_TEST_DIST, "released", "inputs", word, NULL);
        g_ptr_array_add(arguments, (char *)word);
    }
    g_auto(Outcome) outcome =
        outcome_of(launch(PLAIN_LOCALE, (const char *const *)arguments->pdata));
    if (outcome.status != g_ascii_digit_value(*words[STATUS]))
        g_error("the exit status is %d: %s", outcome.status, outcome.err);

    g_autofree char *now = written ? contents_of(written) : g_strdup(outcome.out);
    g_autofree char *then =
        contents_of(g_test_get_filename(G_TEST_DIST, "released", "outputs", words[NAME], NULL));
    (g_str_has_suffix(words[NAME], ".json") ? compare_json : compare_csv)(now, then);
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "released", "commands", NULL);
    g_autofree char *commands = contents_of(path);
    g_auto(GStrv) lines = g_strsplit(commands, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autofree char *name = g_strdup_printf("/released/%.*s", (int)strcspn(*line, " "), *line);
        if (**line && **line != '#')
            g_test_add_data_func(name, *line, test_command);
    }
    return g_test_run();
}
