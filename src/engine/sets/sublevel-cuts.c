#include "engine/sets/sublevel-cuts.h"

#include <float.h>

#include "base/vector.h"

enum { NORMALS, BOUNDS }; /* the polyhedron's parameters */
enum {
    SPARE_PLANES = 8,
    MOST_ENTRIES = 1 << 20, /* of the planes kept, each of which is visited at every cut */
    CUTS_PER_PLANE = 50,
};

/* Just above what the polyhedron's own projection leaves. */
static const double touching = 32 * DBL_EPSILON;

extern const IpsaKind ipsa_set_polyhedron;

struct IpsaSublevelCuts {
    IpsaWorkspace *workspace;
    IpsaTypedWork *phi;
    IpsaPart *planes;
    IpsaWorkspace *polyhedron;
};

static gboolean prepare_planes(IpsaPart *planes)
{
    const char *culprit = NULL;
    return ipsa_part_prepare(planes, &culprit, NULL);
}

IpsaSublevelCuts *ipsa_sublevel_cuts_new(IpsaWorkspace *workspace, IpsaTypedWork *phi)
{
    const size_t count = MIN(2 * workspace->size, MOST_ENTRIES / workspace->size) + SPARE_PLANES;
    IpsaPart *planes = ipsa_part_new_varying(&ipsa_set_polyhedron, workspace->size);
    planes->values[NORMALS] = ipsa_matrix_new(count, workspace->size, NULL);
    planes->values[BOUNDS] = ipsa_matrix_new(count, 1, NULL);
    prepare_planes(planes);
    IpsaSublevelCuts *cuts = g_new(IpsaSublevelCuts, 1);
    *cuts = (IpsaSublevelCuts){workspace, phi, planes, ipsa_workspace_new(planes)};
    return cuts;
}

void ipsa_sublevel_cuts_free(IpsaSublevelCuts *cuts)
{
    ipsa_workspace_free(cuts->polyhedron);
    ipsa_part_free(cuts->planes);
    g_free(cuts);
}

/* The plane that z is farthest inside. Without it z is still the projection. */
static size_t slackest(const IpsaPart *planes, const double *z)
{
    const IpsaMatrix *normals = planes->values[NORMALS];
    size_t found = 0;
    double most = -INFINITY;
    for (size_t k = 0; k < normals->rows; k++) {
        const double slack = planes->values[BOUNDS]->data[k] -
                             ipsa_dot(planes->size, normals->data + k * planes->size, z);
        found = slack > most ? k : found;
        most = fmax(most, slack);
    }
    return found;
}

gboolean ipsa_sublevel_cuts_project(IpsaSublevelCuts *cuts)
{
    IpsaWorkspace *workspace = cuts->workspace;
    const size_t size = workspace->size;
    IpsaMatrix *normals = cuts->planes->values[NORMALS];
    double *bounds = cuts->planes->values[BOUNDS]->data;
    ipsa_fill(normals->rows * size, 0, normals->data);
    ipsa_fill(normals->rows, 0, bounds);
    ipsa_copy(size, workspace->u, workspace->z);
    cuts->polyhedron->cancellable = workspace->cancellable;

    for (size_t made = 0; made < CUTS_PER_PLANE * normals->rows; made++) {
        const double level = ipsa_typed_value(cuts->phi, workspace->z);
        double *gradient = workspace->move;
        ipsa_typed_apply(cuts->phi, workspace->z, gradient);
        const double slope = ipsa_norm(size, gradient);
        const double scale =
            fmax(ipsa_norm(size, workspace->z), DBL_EPSILON * ipsa_norm(size, workspace->u));
        if (made > 0 && (level <= 0 || (isfinite(slope) && level <= touching * scale * slope))) {
            ipsa_copy(size, cuts->polyhedron->move, workspace->move);
            return TRUE;
        }
        if (!(slope > 0 && isfinite(slope + level)) ||
            g_cancellable_is_cancelled(workspace->cancellable))
            break;
        const size_t row = made < normals->rows ? made : slackest(cuts->planes, workspace->z);
        ipsa_scale(size, 1 / slope, gradient, normals->data + row * size);
        bounds[row] = ipsa_dot(size, normals->data + row * size, workspace->z) - level / slope;
        if (!prepare_planes(cuts->planes))
            break;
        ipsa_workspace_prox(cuts->polyhedron, 1, workspace->u, workspace->z);
        if (cuts->polyhedron->unsolved)
            break;
    }
    return FALSE;
}

void ipsa_sublevel_cuts_derivative(const IpsaSublevelCuts *cuts, const double *direction,
                                   double *out)
{
    ipsa_workspace_derivative(cuts->polyhedron, direction, out);
}
