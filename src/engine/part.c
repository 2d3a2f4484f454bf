#include "engine/part.h"

#include "engine/operations.h"
#include "linear/operator.h"

/* Numbers that are finite one by one can overflow in a sum or a product. */
static gboolean check_derived(const IpsaPart *part, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(part->derived); i++) {
        const IpsaMatrix *derived = part->derived[i];
        if (derived &&
            (derived->implicit ? !isfinite(derived->implicit->norm_bound)
                               : !ipsa_all_finite(ipsa_matrix_stored(derived), derived->data)))
            return ipsa_fail(error, IPSA_ERROR_VALUE, "its numbers are too large to compute with");
    }
    return TRUE;
}

gboolean ipsa_part_prepare(IpsaPart *part, const char **culprit, GError **error)
{
    const IpsaMatrix *center = ipsa_part_value(part, "center");
    part->center = center && ipsa_norm(part->size, center->data) > 0 ? center->data : NULL;

    const IpsaOperations *operations = part->kind->operations;
    if (operations->prepare && !operations->prepare(part, culprit, error))
        return FALSE;
    return check_derived(part, error);
}

void ipsa_part_take_first(IpsaPart *part, size_t size)
{
    part->size = size;
    part->on = g_renew(size_t, part->on, size);
    for (size_t i = 0; i < size; i++)
        part->on[i] = i;
}

IpsaPart *ipsa_part_new_bare(const IpsaKind *kind, IpsaRole role, const char *name, size_t size)
{
    IpsaPart *part = g_new0(IpsaPart, 1);
    *part = (IpsaPart){.kind = kind, .role = role, .name = g_strdup(name), .weight = 1};
    ipsa_part_take_first(part, size);
    return part;
}

IpsaPart *ipsa_part_new_varying(const IpsaKind *kind, size_t dimension)
{
    g_autofree char *name = g_strdelimit(g_strdup_printf("%s(…)", kind->name), "-", '_');
    IpsaPart *part = ipsa_part_new_bare(kind, IPSA_ROLE_SET, name, dimension);
    part->varies = part->needs_prox = TRUE;
    return part;
}

void ipsa_part_free(IpsaPart *part)
{
    for (size_t i = 0; i < G_N_ELEMENTS(part->values); i++)
        g_clear_pointer(&part->values[i], ipsa_matrix_unref);
    for (size_t i = 0; i < G_N_ELEMENTS(part->derived); i++)
        g_clear_pointer(&part->derived[i], ipsa_matrix_unref);
    g_clear_pointer(&part->compiled, ipsa_typed_free);
    g_clear_pointer(&part->boundary, ipsa_typed_free);
    g_clear_pointer(&part->to, ipsa_part_free);
    g_clear_pointer(&part->inner, ipsa_part_free);
    g_clear_pointer(&part->absorbed, ipsa_matrix_unref);
    g_clear_pointer(&part->unmapped, ipsa_part_free);
    if (part->map) {
        ipsa_matrix_unref(part->map);
        g_free((IpsaKind *)part->kind);
    }
    g_free(part->on);
    g_free(part->name);
    g_free(part);
}

gboolean ipsa_part_is_smooth(const IpsaPart *part)
{
    return part->compiled ? !ipsa_typed_has_kinks(part->compiled)
                          : (part->kind->traits & IPSA_TRAIT_DIFFERENTIABLE) != 0;
}

gboolean ipsa_part_is_on_all(const IpsaPart *part, size_t dimension)
{
    size_t in_order = 0;
    while (in_order < part->size && part->on[in_order] == in_order)
        in_order++;
    return in_order == dimension;
}

IpsaMatrix *ipsa_part_value(const IpsaPart *part, const char *name)
{
    for (size_t i = 0; part->kind->parameters[i].name; i++) {
        if (g_str_equal(part->kind->parameters[i].name, name))
            return part->values[i];
    }
    return NULL;
}
