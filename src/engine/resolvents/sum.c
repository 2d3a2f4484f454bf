#include "engine/resolvents/sum.h"

#include "base/vector.h"

gboolean ipsa_give_up(IpsaMonitor *monitor, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(monitor->failure, sizeof monitor->failure, format, arguments);
    va_end(arguments);
    /* A long label may have been cut inside a character. */
    const char *end = NULL;
    g_utf8_validate(monitor->failure, -1, &end);
    monitor->failure[end - monitor->failure] = '\0';
    return FALSE;
}

static void reserve(IpsaSum *sum, size_t size)
{
    if (size <= sum->own_size)
        return;
    g_free(sum->own);
    sum->own = g_new0(double, size);
    sum->own_size = size;
}

void ipsa_sum_add(IpsaSum *sum, const IpsaPart *part)
{
    GPtrArray *workspaces = part->kind->traits & IPSA_TRAIT_AFFINE ? sum->affine
                            : part->compiled                       ? sum->typed
                                                                   : sum->proximal;
    if (part->weight == 0)
        return;
    IpsaWorkspace *workspace = ipsa_workspace_new(part);
    workspace->cancellable = sum->monitor->cancellable;
    if (workspace->inner) {
        workspace->inner->cancellable = workspace->cancellable;
        reserve(sum, 2 * workspace->inner->size);
    }
    g_ptr_array_add(workspaces, workspace);
}

IpsaSum *ipsa_sum_new(const IpsaProblem *problem, unsigned roles, IpsaMonitor *monitor)
{
    IpsaSum *sum = g_new0(IpsaSum, 1);
    sum->problem = problem;
    sum->roles = roles;
    sum->d = ipsa_problem_dimension(problem);
    sum->monitor = monitor;
    sum->weights[IPSA_ROLE_SET] = 1;
    sum->affine = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_workspace_free);
    sum->typed = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_workspace_free);
    sum->proximal = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_workspace_free);
    reserve(sum, 2 * sum->d);

    static const IpsaRole order[] = {IPSA_ROLE_LOWER, IPSA_ROLE_UPPER, IPSA_ROLE_SET};
    for (size_t k = 0; k < G_N_ELEMENTS(order); k++) {
        const IpsaRole role = order[k];
        if (!(roles & IPSA_WITH(role)))
            continue;
        sum->levels[role] = ipsa_problem_affine(problem, role);
        reserve(sum, sum->levels[role] ? ipsa_affine_scratch(sum->levels[role]) : 0);
        for (size_t i = 0; i < ipsa_problem_count(problem, role); i++)
            ipsa_sum_add(sum, ipsa_problem_part(problem, role, i));
    }
    return sum;
}

void ipsa_sum_free(IpsaSum *sum)
{
    g_ptr_array_unref(sum->affine);
    g_ptr_array_unref(sum->typed);
    g_ptr_array_unref(sum->proximal);
    g_free(sum->own);
    g_free(sum);
}

double ipsa_sum_affine_size(const IpsaSum *sum)
{
    double size = 0;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++)
        size += sum->levels[level] ? sum->weights[level] * sum->levels[level]->size : 0;
    return size;
}

gboolean ipsa_sum_is_symmetric(const IpsaSum *sum)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level] && !sum->levels[level]->symmetric)
            return FALSE;
    }
    for (guint k = 0; k < sum->typed->len; k++) {
        const IpsaWorkspace *workspace = sum->typed->pdata[k];
        if (!(workspace->part->kind->traits & IPSA_TRAIT_GRADIENT))
            return FALSE;
    }
    return TRUE;
}

void ipsa_sum_add_affine(IpsaSum *sum, const double *x, double *out)
{
    if (ipsa_sum_affine_size(sum) > IPSA_LARGE_AFFINE)
        ipsa_sum_add_operators(sum, sum->affine, x, out);
    else
        ipsa_sum_add_affine_plainly(sum, x, out);
}

void ipsa_sum_add_affine_plainly(IpsaSum *sum, const double *x, double *out)
{
    ipsa_sum_add_linear(sum, x, out);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level])
            ipsa_add_scaled(sum->d, sum->weights[level], sum->levels[level]->offset, out);
    }
}

void ipsa_sum_add_linear(IpsaSum *sum, const double *x, double *out)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level] && sum->weights[level] > 0)
            ipsa_affine_multiply_add(sum->levels[level], sum->weights[level], x, out, sum->own);
    }
}

void ipsa_sum_add_operators(IpsaSum *sum, const GPtrArray *workspaces, const double *x, double *out)
{
    double *image = sum->own + sum->d;
    for (guint k = 0; k < workspaces->len; k++) {
        IpsaWorkspace *workspace = workspaces->pdata[k];
        ipsa_gather(workspace->part, x, sum->own);
        ipsa_workspace_operator(workspace, sum->own, image);
        ipsa_scatter_add(workspace->part, ipsa_sum_weight(sum, workspace), image, out);
    }
}

void ipsa_sum_add_typed_derivative(IpsaSum *sum, const double *direction, double *out)
{
    double *image = sum->own + sum->d;
    for (guint k = 0; k < sum->typed->len; k++) {
        IpsaWorkspace *workspace = sum->typed->pdata[k];
        ipsa_gather(workspace->part, direction, sum->own);
        ipsa_typed_derivative(workspace->compiled, sum->own, image);
        ipsa_scatter_add(workspace->part, ipsa_sum_weight(sum, workspace), image, out);
    }
}

void ipsa_sum_smooth_derivative(IpsaSum *sum, const double *direction, double *out)
{
    ipsa_copy(sum->d, direction, out);
    ipsa_sum_add_linear(sum, direction, out);
    ipsa_sum_add_typed_derivative(sum, direction, out);
}

double ipsa_sum_tolerance(const IpsaSum *sum, double stiffness)
{
    const double step = fmax(sum->weights[IPSA_ROLE_LOWER], sum->weights[IPSA_ROLE_UPPER]);
    const double rounding = 1e-14 * fmax(step, stiffness);
    return fmax(CLAMP(rounding, 1e-10, 1e-6), ipsa_problem_tolerance(sum->problem));
}
