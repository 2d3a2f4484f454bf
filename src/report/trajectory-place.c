/* Between iterates and their places in the trajectory figure, which for d = 1 has xₙ against n. */
#include "report/figures.h"

IpsaPoint ipsa_trajectory_place(const IpsaSnapshot *snapshot, const double *x, double n)
{
    double point[2];
    ipsa_plane_project(snapshot->plane, x, point);
    return snapshot->experiment->dimension == 1 ? (IpsaPoint){n, x[0]}
                                                : (IpsaPoint){point[0], point[1]};
}

void ipsa_trajectory_lift(const IpsaSnapshot *snapshot, IpsaPoint place, const double *through,
                          double *x)
{
    if (snapshot->experiment->dimension == 1)
        x[0] = place.y;
    else
        ipsa_plane_lift(snapshot->plane, (const double[]){place.x, place.y}, through, x);
}
