/* Sums whose resolvent is one pass of exact maps: a diagonal affine part, and proximal parts that
 * keep out of each other's way. Boxes may overlap each other and separable terms, since in one
 * dimension the minimiser over an interval is the free one, clamped. */
#include "engine/operations.h"
#include "engine/resolvents/resolvent.h"

typedef struct {
    IpsaResolvent base;
    IpsaWorkspace *sole; /* the only part, if it acts on all coordinates in order */
    double *curvature;   /* the diagonal of I + sM_f + tM_g */
} ClosedForm;

typedef enum { FREE, SEPARABLE, TAKEN } Claim;

static gboolean has_one_curvature(const IpsaSum *sum, const IpsaPart *part)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        const IpsaAffine *affine = sum->levels[level];
        for (size_t i = 1; affine && i < part->size; i++) {
            if (affine->diagonal[part->on[i]] != affine->diagonal[part->on[0]])
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean is_finite_at(const IpsaSum *sum, IpsaWorkspace *term, double level)
{
    ipsa_fill(term->size, level, sum->own);
    return isfinite(ipsa_workspace_value(term, sum->own));
}

/* Clamping is wrong if it leads out of a term's domain, which the boxes then miss altogether. */
static gboolean boxes_meet_domain(const IpsaSum *sum, IpsaWorkspace *term)
{
    g_autofree double *point = g_new0(double, sum->d);
    ipsa_fill(term->size, 0, sum->own);
    ipsa_workspace_prox(term, 1, sum->own, sum->own);
    ipsa_scatter(term->part, sum->own, point);
    for (guint k = 0; k < sum->proximal->len; k++) {
        IpsaWorkspace *workspace = sum->proximal->pdata[k];
        if (workspace->part->varies)
            return is_finite_at(sum, term, -1) && is_finite_at(sum, term, 1);
        if (workspace->part->role == IPSA_ROLE_SET) {
            ipsa_gather(workspace->part, point, sum->own);
            ipsa_workspace_prox(workspace, 1, sum->own, sum->own);
            ipsa_scatter(workspace->part, sum->own, point);
        }
    }
    ipsa_gather(term->part, point, sum->own);
    return isfinite(ipsa_workspace_value(term, sum->own));
}

static gboolean fits(const IpsaSum *sum)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level] && sum->levels[level]->order > 0)
            return FALSE;
    }
    g_autofree guint8 *claims = g_new0(guint8, sum->d); /* Claim */
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = ((const IpsaWorkspace *)sum->proximal->pdata[k])->part;
        const gboolean separable = part->kind->operations->scalar_prox != NULL;
        const Claim allowed = separable && part->role == IPSA_ROLE_SET ? SEPARABLE : FREE;
        if (!ipsa_part_has_prox(part) || (!separable && !has_one_curvature(sum, part)))
            return FALSE;
        if (separable && part->role != IPSA_ROLE_SET && sum->proximal->len > 1 &&
            !boxes_meet_domain(sum, sum->proximal->pdata[k]))
            return FALSE;
        for (size_t i = 0; i < part->size; i++) {
            if (claims[part->on[i]] > allowed)
                return FALSE;
            claims[part->on[i]] = separable ? SEPARABLE : TAKEN;
        }
    }
    return sum->typed->len == 0;
}

static const char *describe(G_GNUC_UNUSED const IpsaSum *sum)
{
    return "a closed form";
}

static void init(IpsaResolvent *resolvent)
{
    ClosedForm *self = (ClosedForm *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    self->curvature = g_new0(double, sum->d);
    if (sum->affine->len > 0 || sum->proximal->len != 1)
        return;
    IpsaWorkspace *workspace = sum->proximal->pdata[0];
    self->sole = ipsa_part_is_on_all(workspace->part, sum->d) ? workspace : NULL;
}

static void clear(IpsaResolvent *resolvent)
{
    g_free(((ClosedForm *)resolvent)->curvature);
}

static gboolean apply_affine(const ClosedForm *self, const double *v, double *out)
{
    const IpsaSum *sum = self->base.sum;
    ipsa_copy(sum->d, v, out);
    if (sum->affine->len == 0)
        return TRUE;
    ipsa_fill(sum->d, 1, self->curvature);
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level]) {
            ipsa_add_scaled(sum->d, sum->weights[level], sum->levels[level]->diagonal,
                            self->curvature);
            ipsa_add_scaled(sum->d, -sum->weights[level], sum->levels[level]->offset, out);
        }
    }
    for (size_t i = 0; i < sum->d; i++) {
        const double curvature = self->curvature[i];
        if (G_UNLIKELY(curvature == 0 || (curvature < 0 && sum->proximal->len > 0)))
            return ipsa_give_up(sum->monitor, IPSA_NOT_MONOTONE);
        out[i] /= curvature;
    }
    return TRUE;
}

static double curvature_at(const ClosedForm *self, size_t coordinate)
{
    return self->base.sum->affine->len > 0 ? self->curvature[coordinate] : 1;
}

static void apply_separable(const ClosedForm *self, const IpsaWorkspace *workspace, double *out)
{
    const IpsaPart *part = workspace->part;
    const double weight = ipsa_sum_weight(self->base.sum, workspace);
    for (size_t i = 0; i < part->size; i++) {
        double *entry = &out[part->on[i]];
        const double center = part->center ? part->center[i] : 0;
        const double t = weight / curvature_at(self, part->on[i]);
        const double z = part->kind->operations->scalar_prox(part, i, t, *entry - center).z;
        if (z != *entry - center)
            *entry = center + z;
    }
}

static gboolean check(const IpsaSum *sum, const IpsaWorkspace *workspace)
{
    if (!workspace->unsolved)
        return TRUE;
    if (g_cancellable_is_cancelled(workspace->cancellable))
        return ipsa_give_up(sum->monitor, IPSA_CANCELLED);
    /* Other sets were found to have a point when they were read. */
    if (workspace->part->varies)
        return ipsa_give_up(sum->monitor, "%s is empty", workspace->part->name);
    return ipsa_give_up(sum->monitor, "the projection for %s was not found", workspace->part->name);
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    const ClosedForm *self = (const ClosedForm *)resolvent;
    IpsaSum *sum = resolvent->sum;
    if (self->sole && self->sole->part->kind->operations->quick_prox) {
        const IpsaPart *part = self->sole->part;
        part->kind->operations->quick_prox(part, ipsa_sum_weight(sum, self->sole), v, out);
        return TRUE;
    }
    if (self->sole) {
        ipsa_workspace_prox(self->sole, ipsa_sum_weight(sum, self->sole), v, out);
        return check(sum, self->sole);
    }
    if (!apply_affine(self, v, out))
        return FALSE;
    for (guint k = 0; k < sum->proximal->len; k++) {
        IpsaWorkspace *workspace = sum->proximal->pdata[k];
        const IpsaPart *part = workspace->part;
        if (part->kind->operations->scalar_prox) {
            apply_separable(self, workspace, out);
            continue;
        }
        ipsa_gather(part, out, sum->own);
        ipsa_workspace_prox(workspace,
                            ipsa_sum_weight(sum, workspace) / curvature_at(self, part->on[0]),
                            sum->own, sum->own);
        ipsa_scatter(part, sum->own, out);
        if (!check(sum, workspace))
            return FALSE;
    }
    return TRUE;
}

const IpsaStrategy ipsa_closed_form = {fits, sizeof(ClosedForm), init, clear, solve, describe};
