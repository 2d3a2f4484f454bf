#include "cli/launch.h"

void outcome_clear(Outcome *outcome)
{
    g_free(outcome->out);
    g_free(outcome->err);
}

GSubprocess *launch(Locale locale, const char *const *arguments)
{
    const gboolean comma = locale == DECIMAL_COMMA;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    /* Meson names the emulator of a build for another processor. */
    const char *emulator = g_getenv("MESON_EXE_WRAPPER");
    if (emulator)
        g_strv_builder_add(builder, emulator);
    g_strv_builder_add(builder,
                       comma ? g_test_get_filename(G_TEST_BUILT, "cli", "ipsa-in-locale", NULL)
                             : g_test_get_filename(G_TEST_BUILT, "..", "src", "cli", "ipsa", NULL));
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_setenv(launcher, "LC_ALL", comma ? "de_DE.UTF-8" : "C", TRUE);
    if (comma)
        g_subprocess_launcher_setenv(launcher, "LOCPATH",
                                     g_test_get_filename(G_TEST_BUILT, "cli", NULL), TRUE);
    g_autoptr(GError) error = NULL;
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char **)argv, &error);
    g_assert_no_error(error);
    return process;
}

Outcome outcome_of(GSubprocess *process)
{
    g_autoptr(GSubprocess) owned = process;
    g_autoptr(GError) error = NULL;
    Outcome outcome = {0};
    g_subprocess_communicate_utf8(owned, NULL, NULL, &outcome.out, &outcome.err, &error);
    g_assert_no_error(error);
    if (!g_subprocess_get_if_exited(owned))
        g_error("the command was killed: %s", outcome.err);
    outcome.status = g_subprocess_get_exit_status(owned);
    return outcome;
}

JsonNode *json_of(const Outcome *outcome)
{
    g_autoptr(GError) error = NULL;
    JsonNode *node = json_from_string(outcome->out, &error);
    g_assert_no_error(error);
    g_assert_nonnull(node);
    return node;
}
