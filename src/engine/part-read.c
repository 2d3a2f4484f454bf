/* Makes a part from the settings of its section. */
#include "engine/part.h"

#include "base/spelling.h"
#include "engine/argument.h"
#include "engine/map.h"
#include "engine/operations.h"
#include "engine/registry.h"
#include "engine/sense.h"
#include "engine/settings.h"
#include "linear/operator.h"

typedef struct {
    const IpsaSetting *settings;
    IpsaScope *scope;
    const char **culprit;
    IpsaMatrix *map; /* once it is read, if there is one */
} Reader;

/* The text of a key, or NULL; either way, the key becomes the culprit of any error. */
static const char *look_up(const Reader *reader, const char *key)
{
    const IpsaSetting *setting = ipsa_setting_find(reader->settings, key);
    *reader->culprit = setting ? setting->key : key;
    return setting ? setting->text : NULL;
}

static const IpsaKind *read_kind(const Reader *reader, const char *key, IpsaRole role,
                                 GError **error)
{
    const char *name = look_up(reader, key);
    if (name)
        return ipsa_kind_find(role, name, error);
    g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE, "is missing; write, say, “%s = %s”", key,
                ipsa_kinds(role)[0]->name);
    return NULL;
}

static gboolean check_keys(const Reader *reader, const IpsaKind *kind, const GPtrArray *parameters,
                           GError **error)
{
    g_autofree const char **known = g_new0(const char *, parameters->len + 2);
    known[0] = "kind";
    for (guint i = 0; i < parameters->len; i++)
        known[i + 1] = ((const IpsaParameter *)parameters->pdata[i])->name;

    for (const IpsaSetting *setting = reader->settings; setting->key; setting++) {
        const char *nearest = ipsa_nearest_word(setting->key, known);
        if (nearest && g_ascii_strcasecmp(nearest, setting->key) == 0)
            continue;
        *reader->culprit = setting->key;
        g_autofree char *all = g_strjoinv(", ", (char **)known + 1);
        if (nearest)
            return ipsa_fail(error, IPSA_ERROR_VALUE, "unknown key “%s”; did you mean “%s”?",
                             setting->key, nearest);
        return ipsa_fail(error, IPSA_ERROR_VALUE, "unknown key “%s”; %s takes %s", setting->key,
                         kind->name, all);
    }
    return TRUE;
}

static const char *text_of(const Reader *reader, const IpsaParameter *parameter, GError **error)
{
    const char *text = look_up(reader, parameter->name);
    if (!text && !parameter->fallback)
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE, "is missing; write, say, “%s = %s”",
                    parameter->name, parameter->example);
    return text ? text : parameter->fallback;
}

static IpsaMatrix *read_value(const Reader *reader, const IpsaParameter *parameter, size_t size,
                              GError **error)
{
    const char *text = text_of(reader, parameter, error);
    return text ? ipsa_argument_read(parameter, text, size, reader->scope, error) : NULL;
}

static gboolean read_operator(const Reader *reader, IpsaPart *part, const IpsaParameter *parameter,
                              GError **error)
{
    const IpsaTypedForm form = ipsa_typed_form_of(parameter->shape);
    const char *text = text_of(reader, parameter, error);
    IpsaTypedOperator **compiled = part->role == IPSA_ROLE_SET ? &part->boundary : &part->compiled;
    if (text && reader->map && part->role != IPSA_ROLE_SET)
        *compiled = ipsa_typed_new_mapped(text, form, reader->map, reader->scope, error);
    else if (text)
        *compiled = ipsa_typed_new(text, form, part->size, reader->scope, error);
    return *compiled != NULL;
}

/* As ipsa_part_prepare, with its complaints in the sense that was typed. */
static gboolean prepare(const Reader *reader, IpsaPart *part, GError **error)
{
    g_autoptr(GError) fault = NULL;
    if (ipsa_part_prepare(part, reader->culprit, &fault))
        return TRUE;
    gboolean reversed;
    ipsa_sense_read(ipsa_setting_text(reader->settings, ipsa_parameter_sense.name), &reversed,
                    NULL);
    g_autofree char *cause =
        reversed ? ipsa_sense_reverse(fault->message) : g_strdup(fault->message);
    g_set_error_literal(error, fault->domain, fault->code, cause);
    return FALSE;
}

static gboolean read_sense(const Reader *reader, IpsaPart *part, GError **error)
{
    gboolean reversed;
    if (!ipsa_sense_read(look_up(reader, ipsa_parameter_sense.name), &reversed, error))
        return FALSE;
    for (size_t i = 0; reversed && part->kind->parameters[i].name; i++) {
        g_autoptr(IpsaMatrix) given = part->values[i];
        part->values[i] = ipsa_operator_scale(-1, given, error);
        if (!part->values[i])
            return FALSE;
    }
    return TRUE;
}

static gboolean read_parameters(const Reader *reader, IpsaPart *part, GError **error)
{
    size_t rows = 0;
    for (size_t i = 0; part->kind->parameters[i].name; i++) {
        const IpsaParameter *parameter = &part->kind->parameters[i];
        if (part->to && parameter->shape == IPSA_SHAPE_SET_KIND) {
            if (!read_parameters(reader, part->to, error) || !prepare(reader, part->to, error))
                return FALSE;
        } else if (ipsa_shape_is_formula(parameter->shape)) {
            if (!read_operator(reader, part, parameter, error))
                return FALSE;
        } else {
            const size_t size = parameter->shape == IPSA_SHAPE_PER_ROW ? rows : part->size;
            g_autoptr(IpsaMatrix) value = read_value(reader, parameter, size, error);
            part->values[i] = value ? ipsa_argument_for_kind(part->kind, value, error) : NULL;
            if (!part->values[i])
                return FALSE;
            rows = part->values[i]->rows;
        }
    }
    return !(part->kind->traits & IPSA_TRAIT_INEQUALITIES) || read_sense(reader, part, error);
}

static void place(IpsaPart *part, const IpsaMatrix *on)
{
    part->on = g_renew(size_t, part->on, part->size);
    for (size_t i = 0; i < part->size; i++)
        part->on[i] = (size_t)on->data[i] - 1;
}

/* Takes a part whose kind is another acting through a map, which follows the user's own. */
static IpsaPart *unfold(const Reader *reader, IpsaPart *folded, GError **error)
{
    g_autoptr(IpsaPart) part = folded;
    g_autoptr(IpsaMatrix) own = part->kind->operations->unfold(part, reader->culprit, error);
    if (!own)
        return NULL;
    g_autoptr(IpsaMatrix) map =
        reader->map ? ipsa_operator_product(own, reader->map, error) : ipsa_matrix_ref(own);
    if (!map)
        return NULL;
    ipsa_part_take_first(part, map->rows);
    return ipsa_part_compose(g_steal_pointer(&part), map, error);
}

static gboolean keep_apart(const Reader *reader, IpsaPart *part, GError **error)
{
    const Reader plain = {reader->settings, reader->scope, reader->culprit, NULL};
    part->absorbed = ipsa_matrix_ref(reader->map);
    part->unmapped = ipsa_part_new_bare(part->kind, part->role, part->name, part->size);
    return read_parameters(&plain, part->unmapped, error);
}

/* The part as it acts on its own coordinates: through the map, if there is one. */
static IpsaPart *read_part(const Reader *reader, IpsaPart *bare, GError **error)
{
    g_autoptr(IpsaPart) part = bare;
    if (part->role != IPSA_ROLE_SET) {
        g_autoptr(IpsaMatrix) weight = read_value(reader, &ipsa_parameter_weight, 1, error);
        if (!weight)
            return NULL;
        part->weight = weight->data[0];
    }
    if (!read_parameters(reader, part, error))
        return NULL;
    if (part->kind->operations->unfold)
        return unfold(reader, g_steal_pointer(&part), error);
    if (!reader->map)
        return g_steal_pointer(&part);
    if (part->compiled && !keep_apart(reader, part, error))
        return NULL;
    look_up(reader, ipsa_parameter_map.name);
    return ipsa_part_compose(g_steal_pointer(&part), reader->map, error);
}

IpsaPart *ipsa_part_new(IpsaRole role, const char *name, const IpsaSetting *settings,
                        size_t dimension, IpsaScope *scope, const char **culprit, GError **error)
{
    Reader reader = {settings, scope, culprit, NULL};
    const IpsaKind *kind = read_kind(&reader, "kind", role, error);
    if (!kind)
        return NULL;
    const IpsaParameter *first = &kind->parameters[0];
    const gboolean has_set = first->name && first->shape == IPSA_SHAPE_SET_KIND;
    const IpsaKind *to = has_set ? read_kind(&reader, first->name, IPSA_ROLE_SET, error) : NULL;
    if (has_set && !to)
        return NULL;

    g_autoptr(GPtrArray) parameters = ipsa_kind_parameters(role, kind, to);
    if (!check_keys(&reader, kind, parameters, error))
        return NULL;
    g_autoptr(IpsaMatrix) on = read_value(&reader, &ipsa_parameter_on, dimension, error);
    if (!on)
        return NULL;
    const size_t own = ipsa_matrix_stored(on);
    const gboolean mapped = look_up(&reader, ipsa_parameter_map.name) != NULL;
    g_autoptr(IpsaMatrix) map =
        mapped ? read_value(&reader, &ipsa_parameter_map, own, error) : NULL;
    if (mapped && !map)
        return NULL;
    reader.map = map && !ipsa_argument_is_identity(map) ? map : NULL;

    IpsaPart *bare = ipsa_part_new_bare(kind, role, name, map ? map->rows : own);
    bare->to = to ? ipsa_part_new_bare(to, IPSA_ROLE_SET, name, bare->size) : NULL;
    if (to)
        bare->to->needs_prox = TRUE;
    g_autoptr(IpsaPart) part = read_part(&reader, bare, error);
    if (!part)
        return NULL;
    place(part, on);
    if (part->to)
        place(part->to, on);
    return prepare(&reader, part, error) ? g_steal_pointer(&part) : NULL;
}
