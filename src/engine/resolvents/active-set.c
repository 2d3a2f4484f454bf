/* Affine terms over a polyhedron, by the primal-dual active-set method (Hintermüller, Ito and
 * Kunisch, SIAM J. Optim. 13, 2002). From one step of a run to the next the same constraints mostly
 * hold with equality. So it solves on the last answer's face, lets go of the constraints whose
 * multipliers have the wrong sign, takes in those that are broken, and tries again. It ends only
 * where all the optimality conditions hold. If it makes no progress, the general solver takes over,
 * and its answer gives the next face. */
#include "engine/operations.h"
#include "engine/resolvents/face.h"
#include "engine/resolvents/resolvent.h"
#include "engine/resolvents/tuning.h"

typedef struct {
    IpsaResolvent base;
    IpsaRows *rows;
    double *lower; /* d entries, as are the next two */
    double *upper;
    double *v;
    gboolean bounds_vary;
    IpsaFace face; /* its key, z, y and sides are the warm start */
} ActiveSet;

static const IpsaPart *part_at(const IpsaSum *sum, guint k)
{
    return ((const IpsaWorkspace *)sum->proximal->pdata[k])->part;
}

static gboolean is_box(const IpsaPart *part)
{
    return part->role == IPSA_ROLE_SET && part->kind->traits & IPSA_TRAIT_SEPARABLE;
}

static gboolean is_simplex(const IpsaPart *part)
{
    return part->role == IPSA_ROLE_SET && ipsa_part_value(part, "total");
}

static gboolean fits(const IpsaSum *sum)
{
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = part_at(sum, k);
        const gboolean has_rows =
            ipsa_part_is_rows(part) && (part->map || !part->derived[IPSA_DERIVED_ROWS]->implicit);
        if (!has_rows && !is_box(part) && !is_simplex(part))
            return FALSE;
    }
    return sum->typed->len == 0;
}

static void find_bounds(const ActiveSet *self)
{
    const IpsaSum *sum = self->base.sum;
    ipsa_fill(sum->d, -INFINITY, self->lower);
    ipsa_fill(sum->d, INFINITY, self->upper);
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = part_at(sum, k);
        const gboolean box = is_box(part);
        if (!box && !is_simplex(part))
            continue;
        for (size_t i = 0; i < part->size; i++) {
            const size_t j = part->on[i];
            self->lower[j] = fmax(self->lower[j], box ? ipsa_part_bound(part, i, -INFINITY) : 0);
            if (box)
                self->upper[j] = fmin(self->upper[j], ipsa_part_bound(part, i, INFINITY));
        }
    }
}

static void init(IpsaResolvent *resolvent)
{
    ActiveSet *self = (ActiveSet *)resolvent;
    IpsaSum *sum = resolvent->sum;
    const size_t d = sum->d;
    resolvent->fallback = ipsa_resolvent_new_after(resolvent);
    self->rows = ipsa_rows_new();
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = part_at(sum, k);
        self->bounds_vary |= part->varies;
        if (is_simplex(part))
            ipsa_rows_add_total(self->rows, part);
        else if (!is_box(part))
            ipsa_rows_add(self->rows, part);
    }
    self->lower = g_new(double, 3 * d);
    self->upper = self->lower + d;
    self->v = self->upper + d;
    find_bounds(self);

    const size_t count = d + self->rows->count;
    const size_t key_size = sizeof(IpsaFactorsKey) / sizeof(double);
    resolvent->warm_size = key_size + count + count / sizeof(double) + 1;
    resolvent->warm = g_new0(double, resolvent->warm_size);
    double *z = resolvent->warm + key_size;
    self->face = (IpsaFace){
        sum, self->rows, (gint8 *)(z + count), (IpsaFactorsKey *)resolvent->warm, z, .y = z + d};
    ipsa_face_init(&self->face);
}

static void clear(IpsaResolvent *resolvent)
{
    ActiveSet *self = (ActiveSet *)resolvent;
    ipsa_face_clear(&self->face);
    ipsa_rows_free(self->rows);
    g_free(self->lower);
    g_free(resolvent->warm);
}

/* A coordinate or a row. */
typedef struct {
    double lower;
    double upper;
    double value;
    double multiplier; /* positive where it presses on the upper bound */
} Constraint;

static Constraint constraint_at(const ActiveSet *self, size_t k)
{
    const IpsaFace *face = &self->face;
    const size_t d = face->sum->d;
    if (k < d)
        return (Constraint){self->lower[k], self->upper[k], face->z[k], -face->force[k]};
    return (Constraint){self->rows->lower[k - d], self->rows->upper[k - d], face->activity[k - d],
                        face->y[k - d]};
}

/* Which bound the value passes by more than `margin`. */
static IpsaSide side_passed(Constraint constraint, double margin)
{
    if (constraint.value < constraint.lower - margin)
        return IPSA_AT_LOWER;
    return constraint.value > constraint.upper + margin ? IPSA_AT_UPPER : IPSA_FREE;
}

static void move_to(ActiveSet *self, size_t k, IpsaSide side)
{
    if (self->face.sides[k] != side)
        self->face.key->valid = FALSE;
    self->face.sides[k] = (gint8)side;
}

/* Makes z and y agree with the sides, and the sides with bounds that may have varied. */
static void enter_face(ActiveSet *self)
{
    const IpsaFace *face = &self->face;
    const size_t d = face->sum->d;
    for (size_t k = 0; k < d + self->rows->count; k++) {
        const Constraint constraint = constraint_at(self, k);
        if (constraint.lower == constraint.upper && face->sides[k] == IPSA_FREE)
            move_to(self, k, IPSA_AT_UPPER);
        const double bound = face->sides[k] == IPSA_AT_LOWER ? constraint.lower : constraint.upper;
        if (isinf(bound))
            move_to(self, k, IPSA_FREE);
        if (k < d && face->sides[k] != IPSA_FREE)
            face->z[k] = bound;
        else if (k >= d && face->sides[k] == IPSA_FREE)
            face->y[k - d] = 0;
    }
}

/* Returns how many sides it changed. */
static size_t correct_guess(ActiveSet *self)
{
    const IpsaFace *face = &self->face;
    size_t changes = 0;
    for (size_t k = 0; k < face->sum->d + self->rows->count; k++) {
        const Constraint constraint = constraint_at(self, k);
        IpsaSide side = (IpsaSide)(int)face->sides[k];
        if (side == IPSA_FREE)
            side = side_passed(constraint, face->length_noise);
        else if (constraint.lower < constraint.upper &&
                 (double)side * constraint.multiplier < -face->force_noise)
            side = IPSA_FREE;
        changes += side != face->sides[k];
        move_to(self, k, side);
    }
    return changes;
}

static gboolean search(ActiveSet *self)
{
    IpsaFaceMode mode = IPSA_SOLVE_FIRST;
    size_t fewest_changes = G_MAXSIZE;
    for (int guesses = 0, setbacks = 0;
         guesses < IPSA_MOST_GUESSES && setbacks <= IPSA_MOST_SETBACKS;) {
        enter_face(self);
        const IpsaFaceOutcome outcome = ipsa_face_solve(&self->face, self->v, mode);
        if (outcome == IPSA_FACE_FAILED)
            return FALSE;
        const size_t changes = correct_guess(self);
        if (changes > 0) {
            guesses++;
            setbacks += changes >= fewest_changes;
            fewest_changes = MIN(fewest_changes, changes);
            mode = IPSA_SOLVE_FIRST;
        } else if (outcome == IPSA_FACE_SOLVED || mode == IPSA_SOLVE_UNREGULARISED) {
            return outcome == IPSA_FACE_SOLVED;
        } else {
            mode = outcome == IPSA_FACE_ROUGH ? IPSA_SOLVE_FULLY : IPSA_SOLVE_UNREGULARISED;
        }
    }
    return FALSE;
}

/* Takes the face on which z lies, to within what the general solver leaves. */
static void guess_from_z(ActiveSet *self)
{
    const IpsaFace *face = &self->face;
    const size_t d = face->sum->d;
    const double margin = IPSA_STALL_MARGIN * IPSA_ROUNDING * ipsa_norm(d, face->z);
    ipsa_rows_apply(self->rows, face->z, face->activity);
    for (size_t k = 0; k < d + self->rows->count; k++)
        move_to(self, k, side_passed(constraint_at(self, k), -fmax(margin, DBL_MIN)));
    ipsa_fill(self->rows->count, 0, face->y);
    face->key->valid = FALSE;
}

static gboolean bounds_cross(const ActiveSet *self)
{
    for (size_t i = 0; i < self->base.sum->d; i++) {
        if (self->lower[i] > self->upper[i])
            return TRUE;
    }
    return FALSE;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    ActiveSet *self = (ActiveSet *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    double *z = self->face.z;
    if (self->bounds_vary) {
        find_bounds(self);
        ipsa_rows_refresh(self->rows);
    }
    ipsa_copy(sum->d, v, self->v);
    if (ipsa_sum_affine_size(sum) < IPSA_STIFFEST && !bounds_cross(self) && search(self)) {
        for (size_t i = 0; i < sum->d; i++)
            out[i] = CLAMP(z[i], self->lower[i], self->upper[i]);
        return TRUE;
    }
    const gboolean solved = ipsa_resolvent_delegate(resolvent->fallback, sum, v, out);
    if (!solved || !ipsa_all_finite(sum->d, out)) {
        ipsa_fill(resolvent->warm_size, 0, resolvent->warm);
        return solved;
    }
    ipsa_copy(sum->d, out, z);
    guess_from_z(self);
    return TRUE;
}

static const char *describe(G_GNUC_UNUSED const IpsaSum *sum)
{
    return "an active-set method";
}

const IpsaStrategy ipsa_active_set = {fits, sizeof(ActiveSet), init, clear, solve, describe};
