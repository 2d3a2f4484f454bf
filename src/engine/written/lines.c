#include "engine/written/lines.h"

#include "engine/written/calls.h"
#include "engine/written/remarks.h"
#include "engine/written/schedules.h"
#include "formula/statements/procedure.h"

const char *const ipsa_seen_names[] = {"x", "xprev", "x0", "x1", NULL};
static const char *const given_names[] = {"y", "z", "xnext", NULL};

typedef struct {
    IpsaBuilder *builder;
    IpsaLines *lines;
    const IpsaMethodContext *context;
    const IpsaCode *code;
    const IpsaUsage *usage;
    const char *given[IPSA_GIVEN_COUNT]; /* as the lines spell them, which may be in another case */
    IpsaValue weight;
} Compilation;

static int bind_input(IpsaBuilder *builder, const char *name, size_t size)
{
    const IpsaValue input = ipsa_build_input(builder, size);
    ipsa_builder_bind(builder, name, input);
    return input.slot;
}

int ipsa_lines_begin(IpsaBuilder *builder, size_t dimension, int seen[IPSA_SEEN_COUNT])
{
    for (size_t i = 0; i < IPSA_SEEN_COUNT; i++)
        seen[i] = bind_input(builder, ipsa_seen_names[i], dimension);
    builder->functions = ipsa_problem_functions;
    return builder->step = bind_input(builder, "n", 1);
}

static gboolean is_point(const IpsaLines *lines, IpsaValue value)
{
    return !value.mask && ipsa_value_is_vector(value) && ipsa_value_size(value) == lines->dimension;
}

static void spell_given(Compilation *compilation, char *const *names)
{
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++) {
        const int other = ipsa_find_key((const char *const *)names, given_names[i]);
        const gboolean exact = g_strv_contains((const char *const *)names, given_names[i]);
        compilation->given[i] = exact || other < 0 ? given_names[i] : names[other];
    }
}

static void add_schedule(Compilation *compilation, const IpsaUse *use, size_t position)
{
    IpsaBuilder *builder = compilation->builder;
    IpsaLines *lines = compilation->lines;
    const char *name = use->name;
    const int twin = ipsa_find_key((const char *const *)lines->schedule_names, name);
    builder->line = use->line;
    if (twin >= 0) {
        ipsa_refuse(
            builder, IPSA_ERROR_VALUE,
            "the schedules “%s” and “%s” differ only in case, which a run cannot tell apart",
            lines->schedule_names[twin], name);
    } else if (position == IPSA_MAX_SCHEDULES) {
        ipsa_refuse(builder, IPSA_ERROR_LIMIT, "“%s” is past the limit of %d schedules in a method",
                    name, IPSA_MAX_SCHEDULES);
    } else if (ipsa_find_key(ipsa_seen_names, name) >= 0 ||
               g_ascii_strcasecmp(name, "method") == 0) {
        ipsa_refuse(builder, IPSA_ERROR_VALUE,
                    "unknown name “%s”; the lines see x, xprev, x0, x1 and n", name);
    } else {
        lines->schedule_names[position] = g_strdup(name);
        lines->schedules[position] = bind_input(builder, name, 1);
    }
}

static void bind_outside_names(Compilation *compilation)
{
    IpsaBuilder *builder = compilation->builder;
    const char *reserved[IPSA_SEEN_COUNT + IPSA_GIVEN_COUNT + 3] = {"x",  "xprev", "x0",
                                                                    "x1", "n",     "d"};
    for (size_t i = 0, count = IPSA_SEEN_COUNT + 2; i < IPSA_GIVEN_COUNT; i++) {
        const IpsaUse *spelt = ipsa_usage_of(compilation->usage, compilation->given[i]);
        const IpsaUse *plain = ipsa_usage_of(compilation->usage, given_names[i]);
        if (spelt && spelt->set && plain && plain->position >= spelt->position &&
            ipsa_find_key(compilation->context->run_keys, given_names[i]) < 0)
            reserved[count++] = given_names[i];
    }
    g_autoptr(GPtrArray) schedules = ipsa_find_schedules(
        compilation->code, compilation->usage, builder->scope, compilation->context, reserved);
    for (guint i = 0; i < schedules->len && !builder->error; i++)
        add_schedule(compilation, schedules->pdata[i], i);

    const GPtrArray *uses = ipsa_usage_all(compilation->usage);
    for (guint i = 0; i < uses->len; i++) {
        const IpsaUse *use = uses->pdata[i];
        IpsaBinding binding;
        if (use->set && !use->carried && !ipsa_names_find(builder->names, use->name, &binding))
            ipsa_names_bind(builder->names, use->name,
                            (IpsaBinding){.absence = "is used before it is set; to keep it from "
                                                     "the last step, set it in start … end"});
    }
}

/* A name that only looked like a schedule, as the u of u = u + x does. */
static void refuse_false_schedule(const Compilation *compilation, const char *name, IpsaValue value)
{
    const IpsaUse *use = ipsa_usage_of(compilation->usage, name);
    if (!ipsa_value_is_scalar(value) && use->line == compilation->builder->line &&
        g_strv_contains((const char *const *)compilation->lines->schedule_names, name) &&
        ipsa_find_key(compilation->context->run_keys, name) < 0)
        ipsa_refuse(compilation->builder, IPSA_ERROR_VALUE,
                    "“%s” is used before it is set; give it a first value in start … end", name);
}

/* Within a step x, xprev and d may be reused, as pasted code does; the next step has its own. */
static void refuse_fixed_name(const Compilation *compilation, const char *name)
{
    const gboolean passing =
        g_str_equal(name, "x") || g_str_equal(name, "xprev") || g_str_equal(name, "d");
    if (g_str_equal(name, "n"))
        ipsa_refuse(compilation->builder, IPSA_ERROR_VALUE,
                    "n is the step number, and cannot be set");
    else if (passing ? ipsa_usage_of(compilation->usage, name)->carried
                     : g_strv_contains(ipsa_seen_names, name))
        ipsa_refuse(compilation->builder, IPSA_ERROR_VALUE,
                    "%s cannot be set%s; the next iterate is xnext", name,
                    passing ? " in start" : "");
}

static void keep_weight(const Compilation *compilation)
{
    IpsaBuilder *builder = compilation->builder;
    IpsaValue lambda;
    if (!ipsa_names_value(builder->names, "lambda", &lambda) || !ipsa_value_is_scalar(lambda))
        lambda = ipsa_build_number(builder, 1);
    ipsa_build_store(builder, compilation->weight, lambda);
}

static void watch(IpsaBuilder *builder, const char *name, IpsaValue value, gpointer data)
{
    const Compilation *compilation = data;
    const IpsaLines *lines = compilation->lines;
    const gboolean is_next = g_str_equal(name, compilation->given[IPSA_GIVES_XNEXT]);
    refuse_fixed_name(compilation, name);
    refuse_false_schedule(compilation, name, value);
    if (is_next && !is_point(lines, value))
        ipsa_refuse(builder, IPSA_ERROR_VALUE,
                    "xnext must have %zu entries, like x, but is %zu×%zu", lines->dimension,
                    value.rows, value.cols);
    if (is_next && lines->weight != IPSA_NO_SLOT)
        keep_weight(compilation);
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++)
        if (compilation->given[i] != given_names[i] && g_str_equal(name, compilation->given[i]) &&
            is_point(lines, value))
            ipsa_builder_bind(builder, given_names[i], ipsa_build_snapshot(builder, value));
}

static void list_name(const Compilation *compilation, const char *name)
{
    IpsaBuilder *builder = compilation->builder;
    IpsaLines *lines = compilation->lines;
    IpsaBinding binding;
    if (!ipsa_names_find(builder->names, name, &binding) || binding.absence ||
        binding.value.handle || binding.value.mask || ipsa_value_is_structured(binding.value))
        return;
    binding.value.slot = ipsa_builder_slot(builder, binding.value);
    binding.value.constant = builder->program->code[binding.value.slot].constant;
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++)
        if (g_str_equal(name, compilation->given[i]) && is_point(lines, binding.value) &&
            ipsa_usage_of(compilation->usage, name)->set)
            lines->given[i] = (int)lines->names->len;
    const IpsaLineName listed = {
        g_strdup(name), binding.value.diagonal ? g_strdup_printf("diag(%s)", name) : g_strdup(name),
        binding.value, binding.guard, ipsa_usage_of(compilation->usage, name)->carried};
    g_array_append_val(lines->names, listed);
}

static void list_names(const Compilation *compilation)
{
    IpsaBuilder *builder = compilation->builder;
    const IpsaLines *lines = compilation->lines;
    const GPtrArray *uses = ipsa_usage_all(compilation->usage);
    for (char *const *name = lines->schedule_names; *name; name++)
        list_name(compilation, *name);
    for (guint i = 0; i < uses->len; i++) {
        const IpsaUse *use = uses->pdata[i];
        if (use->set && !g_strv_contains(ipsa_seen_names, use->name) &&
            !g_str_equal(use->name, "d") &&
            !g_strv_contains((const char *const *)lines->schedule_names, use->name))
            list_name(compilation, use->name);
    }
    builder->line = 0;
    if (lines->given[IPSA_GIVES_XNEXT] < 0) {
        ipsa_refuse(builder, IPSA_ERROR_VALUE,
                    "a method needs a line that sets xnext, the next iterate");
        return;
    }
    const int guard = ipsa_lines_name(lines, (size_t)lines->given[IPSA_GIVES_XNEXT])->guard;
    if (guard != IPSA_NO_SLOT)
        ipsa_build_require(builder, ipsa_builder_value(builder, guard), "no line has set xnext");
}

static void clear_name(gpointer name)
{
    g_free(((IpsaLineName *)name)->name);
    g_free(((IpsaLineName *)name)->shown);
}

static IpsaLines *new_lines(const char *text, size_t dimension)
{
    IpsaLines *lines = g_atomic_rc_box_new(IpsaLines);
    *lines = (IpsaLines){
        .text = g_strdup(text),
        .dimension = dimension,
        .names = g_array_new(FALSE, FALSE, sizeof(IpsaLineName)),
        .weight = IPSA_NO_SLOT,
        .given = {-1, -1, -1},
    };
    g_array_set_clear_func(lines->names, clear_name);
    return lines;
}

static void build(Compilation *compilation)
{
    IpsaBuilder *builder = compilation->builder;
    IpsaLines *lines = compilation->lines;
    g_auto(IpsaControl) control = {0};
    lines->n = ipsa_lines_begin(builder, lines->dimension, lines->seen);
    ipsa_control_init(&control, builder);
    bind_outside_names(compilation);
    const IpsaUse *lambda = ipsa_usage_of(compilation->usage, "lambda");
    if (lambda && lambda->set) {
        compilation->weight = ipsa_build_cell(builder, ipsa_no_value());
        lines->weight = compilation->weight.slot;
    }
    const IpsaValue first =
        ipsa_code_start(compilation->code)
            ? ipsa_build_binary(builder, IPSA_OP_EQUAL, ipsa_builder_value(builder, lines->n),
                                ipsa_build_number(builder, 1))
            : ipsa_no_value();
    lines->carried = ipsa_procedure_build(builder, compilation->code, compilation->usage, first,
                                          watch, compilation);
    if (!builder->error)
        list_names(compilation);
    lines->counters = g_steal_pointer(&control.counters);
}

IpsaLines *ipsa_lines_compile(const char *text, IpsaScope *scope, const IpsaMethodContext *context,
                              unsigned *line, GError **error)
{
    *line = 0;
    g_autoptr(IpsaCode) code = ipsa_code_parse(text, IPSA_CODE_METHOD, line, error);
    if (!code)
        return NULL;
    g_autoptr(IpsaBuilder) builder = ipsa_builder_new(scope);
    g_autoptr(IpsaLines) lines = new_lines(text, (size_t)ipsa_scope_lookup(scope, "d")->data[0]);
    g_auto(GStrv) names = ipsa_code_names(code);
    Compilation compilation = {builder, lines, context, .code = code};
    spell_given(&compilation, names);
    g_autoptr(IpsaUsage) usage = ipsa_usage_new(code, compilation.given[IPSA_GIVES_XNEXT], error);
    if (!usage)
        return NULL;
    compilation.usage = usage;
    build(&compilation);
    *line = ipsa_code_blame(code, builder);
    if (!ipsa_builder_check(builder, error))
        return NULL;
    const char *drawn[IPSA_GIVEN_COUNT + 1] = {NULL};
    for (size_t i = 0, count = 0; i < IPSA_GIVEN_COUNT; i++)
        if (lines->given[i] >= 0)
            drawn[count++] = compilation.given[i];
    lines->remarks = ipsa_find_remarks(usage, context, drawn);
    ipsa_program_require_all(builder->program, 0);
    lines->program = g_steal_pointer(&builder->program);
    return g_steal_pointer(&lines);
}

IpsaLines *ipsa_lines_ref(IpsaLines *lines)
{
    return g_atomic_rc_box_acquire(lines);
}

static void clear(gpointer data)
{
    IpsaLines *lines = data;
    g_clear_pointer(&lines->program, ipsa_program_free);
    g_clear_pointer(&lines->counters, g_array_unref);
    g_clear_pointer(&lines->carried, g_array_unref);
    g_array_unref(lines->names);
    if (lines->source) {
        ipsa_lines_unref(lines->source);
        return;
    }
    g_clear_pointer(&lines->remarks, g_array_unref);
    for (char **name = lines->schedule_names; *name; name++)
        g_free(*name);
    g_free(lines->text);
}

void ipsa_lines_unref(IpsaLines *lines)
{
    g_atomic_rc_box_release_full(lines, clear);
}
