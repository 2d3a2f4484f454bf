#include "engine/part-faults.h"

#include "engine/argument.h"
#include "engine/registry.h"
#include "engine/settings.h"
#include "formula/formula.h"

typedef struct {
    const IpsaSetting *settings;
    IpsaScope *scope;
    GArray *faults;
} Check;

static void clear_fault(gpointer fault)
{
    g_error_free(((IpsaPartFault *)fault)->error);
}

/* A `size` of 0 is not known, and then nothing is checked. */
static void check_value(const Check *check, const IpsaParameter *parameter, size_t size)
{
    const char *text = ipsa_setting_text(check->settings, parameter->name);
    IpsaPartFault fault = {parameter->name, NULL};
    if (!text || size == 0)
        return;
    if (ipsa_shape_is_formula(parameter->shape)) {
        G_GNUC_UNUSED g_autoptr(IpsaTypedOperator) compiled = ipsa_typed_new(
            text, ipsa_typed_form_of(parameter->shape), size, check->scope, &fault.error);
    } else {
        G_GNUC_UNUSED g_autoptr(IpsaMatrix) value =
            ipsa_argument_read(parameter, text, size, check->scope, &fault.error);
    }
    if (fault.error)
        g_array_append_val(check->faults, fault);
}

/* The size that a list of coordinates, or a matrix on `size` of them, gives to the values after it,
 * even where it does not fit itself; 0 if it has no value. */
static size_t size_after(const Check *check, const IpsaParameter *parameter, size_t size)
{
    const char *text = ipsa_setting_text(check->settings, parameter->name);
    if (!text)
        return parameter->fallback ? size : 0;
    g_autoptr(IpsaMatrix) value = ipsa_evaluate(text, check->scope, NULL);
    if (!value)
        return 0;
    if (parameter->shape == IPSA_SHAPE_INDICES)
        return ipsa_matrix_stored(value);
    return ipsa_matrix_is_scalar(value) ? size : value->rows;
}

static void check_kind(const Check *check, IpsaRole role, const char *key, size_t size)
{
    const char *name = ipsa_setting_text(check->settings, key);
    const IpsaKind *kind = name ? ipsa_kind_find(role, name, NULL) : NULL;
    for (const IpsaParameter *each = kind ? kind->parameters : NULL; each && each->name; each++) {
        if (each->shape == IPSA_SHAPE_SET_KIND)
            check_kind(check, IPSA_ROLE_SET, each->name, size);
        else if (each->shape == IPSA_SHAPE_PER_ROW)
            check_value(check, each, size_after(check, each - 1, size));
        else
            check_value(check, each, size);
    }
}

GArray *ipsa_part_faults(IpsaRole role, const IpsaSetting *settings, size_t dimension,
                         IpsaScope *scope)
{
    const Check check = {settings, scope, g_array_new(FALSE, FALSE, sizeof(IpsaPartFault))};
    g_array_set_clear_func(check.faults, clear_fault);
    const size_t own = size_after(&check, &ipsa_parameter_on, dimension);
    check_value(&check, &ipsa_parameter_on, dimension);
    check_value(&check, &ipsa_parameter_map, own);
    check_kind(&check, role, "kind", size_after(&check, &ipsa_parameter_map, own));
    if (role != IPSA_ROLE_SET)
        check_value(&check, &ipsa_parameter_weight, 1);
    return check.faults;
}
