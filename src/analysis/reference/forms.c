/* A piecewise linear term is written through its conjugate, as rows with bounded multipliers, and a
 * norm or a maximum through its epigraph. */
#include "analysis/reference/forms.h"

#include <math.h>

#include "linear/sparse.h"

/* Of one matrix. Each takes 64 bytes in the model, and a microsecond in each check. */
static const double most_entries = 4e6;

enum { FEW_FEATURES = 20000 }; /* in all the samples of a logistic loss */

typedef struct {
    IpsaPiece *piece;
    IpsaLcp *model;
    const IpsaPart *part;
    const size_t *on;
    size_t size;
    double weight;
} Form;

/* The bounds of a row's multiplier y, and its compliance: y · compliance = a·x − b between them. */
typedef struct {
    double lower;
    double upper;
    double compliance;
} Row;

static const Row equation = {-INFINITY, INFINITY, 0};
static const Row at_most = {0, INFINITY, 0};
static const Row absolute = {-1, 1, 0};
static const Row squared = {-INFINITY, INFINITY, 1};

static const double *entries(const Form *form, const char *name)
{
    return ipsa_part_value(form->part, name)->data;
}

static double center(const Form *form, size_t i)
{
    return form->part->center ? form->part->center[i] : 0;
}

static gboolean fits(const IpsaMatrix *matrix)
{
    return (matrix->implicit ? (double)matrix->rows * (double)matrix->cols
                             : (double)ipsa_matrix_stored(matrix)) <= most_entries;
}

/* NULL if it is too large. */
static IpsaMatrix *sparse_of(const Form *form, IpsaMatrix *matrix)
{
    IpsaMatrix *sparse = fits(matrix) ? ipsa_sparse_of(matrix, NULL) : NULL;
    form->piece->too_large |= !sparse;
    return sparse;
}

static size_t add_row(const Form *form, Row sort, double b)
{
    const size_t row = ipsa_lcp_add_row(form->model, sort.lower, sort.upper, b, form->weight);
    ipsa_lcp_add_entry(form->model, row, row, sort.compliance, form->weight, 0);
    return row;
}

static void extend(const Form *form, size_t row, size_t unknown, double value)
{
    ipsa_lcp_add_to_row(form->model, row, unknown, value, form->weight, 0);
}

static size_t add_matrix_row(const Form *form, Row sort, const IpsaMatrix *a, size_t i, double b)
{
    const size_t row = add_row(form, sort, b);
    for (int k = a->starts[i]; k < a->starts[i + 1]; k++)
        extend(form, row, form->on[a->columns[k]], a->data[k]);
    return row;
}

static void add_rows(const Form *form, Row sort)
{
    g_autoptr(IpsaMatrix) a = sparse_of(form, ipsa_part_value(form->part, "A"));
    const double *b = entries(form, "b");
    for (size_t i = 0; a && i < a->rows; i++) {
        if (isfinite(b[i]))
            add_matrix_row(form, sort, a, i, b[i]);
    }
}

static void add_entrywise(const Form *form, Row sort)
{
    for (size_t i = 0; i < form->size; i++)
        extend(form, add_row(form, sort, center(form, i)), form->on[i], 1);
}

static size_t *add_unknowns(const Form *form, size_t count)
{
    size_t *unknowns = g_new(size_t, count);
    for (size_t i = 0; i < count; i++)
        unknowns[i] = ipsa_lcp_add_unknown(form->model, -INFINITY, INFINITY);
    return unknowns;
}

/* An unknown t ≥ `least`, with the term t. */
static size_t add_height(const Form *form, double least)
{
    const size_t height = ipsa_lcp_add_unknown(form->model, least, INFINITY);
    ipsa_lcp_add_offset(form->model, height, 1, form->weight, 0);
    return height;
}

/* Unknowns that equal the product with `matrix`; NULL if it is too large. */
static size_t *add_image(const Form *form, IpsaMatrix *matrix)
{
    IpsaImage image = {sparse_of(form, matrix), NULL, ipsa_lcp_size(form->model)};
    if (!image.matrix)
        return NULL;
    image.on = g_memdup2(form->on, form->size * sizeof(size_t));
    g_array_append_val(form->piece->images, image);
    size_t *unknowns = add_unknowns(form, matrix->rows);
    for (size_t i = 0; i < matrix->rows; i++)
        extend(form, add_matrix_row(form, equation, image.matrix, i, 0), unknowns[i], -1);
    return unknowns;
}

static void add_bounds(const Form *form, size_t i, double lower, double upper)
{
    const IpsaWide bounds[] = {ipsa_wide_datum(lower, 0), ipsa_wide_datum(upper, 0)};
    ipsa_lcp_narrow(form->model, form->on[i], &bounds[0], &bounds[1], &(IpsaZeroTest){0});
}

static void add_norm(const Form *form, size_t size, const size_t *on, size_t bound)
{
    g_ptr_array_add(form->piece->curved, ipsa_curved_norm(size, on, form->part->center, bound));
}

static IpsaSmooth *smooth_of(const Form *form, IpsaSmoothSort sort)
{
    return ipsa_smooth_new(sort, form->part, form->weight, form->size, form->on);
}

static void box(const Form *form)
{
    for (size_t i = 0; i < form->size; i++)
        add_bounds(form, i, entries(form, "lower")[i], entries(form, "upper")[i]);
}

static void halfspace(const Form *form)
{
    if (isinf(*entries(form, "b")))
        return;
    const size_t row = add_row(form, at_most, *entries(form, "b"));
    for (size_t i = 0; i < form->size; i++)
        extend(form, row, form->on[i], entries(form, "a")[i]);
}

static void polyhedron(const Form *form)
{
    add_rows(form, at_most);
}

static void affine_set(const Form *form)
{
    add_rows(form, equation);
}

static void simplex(const Form *form)
{
    const size_t row = add_row(form, equation, *entries(form, "total"));
    for (size_t i = 0; i < form->size; i++) {
        add_bounds(form, i, 0, INFINITY);
        extend(form, row, form->on[i], 1);
    }
}

/* sign · (x_i − c_i) ≤ height */
static void add_below(const Form *form, size_t i, double sign, size_t height)
{
    const size_t row = add_row(form, at_most, sign * center(form, i));
    extend(form, row, form->on[i], sign);
    extend(form, row, height, -1);
}

static void l1_ball(const Form *form)
{
    g_autofree size_t *heights = add_unknowns(form, form->size);
    const size_t total = add_row(form, at_most, *entries(form, "radius"));
    for (size_t i = 0; i < form->size; i++) {
        add_below(form, i, 1, heights[i]);
        add_below(form, i, -1, heights[i]);
        extend(form, total, heights[i], 1);
    }
}

static void ball(const Form *form)
{
    const double radius = *entries(form, "radius");
    add_norm(form, form->size, form->on, ipsa_lcp_add_unknown(form->model, radius, radius));
}

static void cone(const Form *form)
{
    add_bounds(form, form->size - 1, 0, INFINITY);
    if (form->size > 1)
        add_norm(form, form->size - 1, form->on, form->on[form->size - 1]);
}

static void sublevel(const Form *form)
{
    const IpsaSmoothSort sort = form->part->boundary ? IPSA_SMOOTH_TYPED : IPSA_SMOOTH_ELLIPSOID;
    g_ptr_array_add(form->piece->curved, ipsa_curved_sublevel(smooth_of(form, sort)));
}

static void add_matrix(const Form *form, const char *name, gboolean symmetrised)
{
    g_autoptr(IpsaMatrix) a = sparse_of(form, ipsa_part_value(form->part, name));
    for (size_t i = 0; a && i < a->rows; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
            const size_t j = (size_t)a->columns[k];
            const gboolean halved = symmetrised && ipsa_matrix_at(a, j, i) != a->data[k];
            const double weight = halved ? form->weight / 2 : form->weight;
            ipsa_lcp_add_entry(form->model, form->on[i], form->on[j], a->data[k], weight, 0);
            if (halved)
                ipsa_lcp_add_entry(form->model, form->on[j], form->on[i], a->data[k], weight, 0);
        }
    }
}

static void add_offsets(const Form *form, const char *name)
{
    for (size_t i = 0; i < form->size; i++)
        ipsa_lcp_add_offset(form->model, form->on[i], entries(form, name)[i], form->weight, 0);
}

static void affine(const Form *form)
{
    add_matrix(form, "A", FALSE);
    add_matrix(form, "B", FALSE);
    add_offsets(form, "q");
}

static void quadratic(const Form *form)
{
    add_matrix(form, "Q", TRUE);
    add_offsets(form, "c");
}

static void least_squares(const Form *form)
{
    add_rows(form, squared);
}

static void squared_norm(const Form *form)
{
    for (size_t i = 0; i < form->size; i++) {
        ipsa_lcp_add_entry(form->model, form->on[i], form->on[i], 1, form->weight, 0);
        ipsa_lcp_add_offset(form->model, form->on[i], -center(form, i), form->weight, 0);
    }
}

static void l1_norm(const Form *form)
{
    add_entrywise(form, absolute);
}

static void hinge(const Form *form)
{
    add_entrywise(form, (Row){0, 1, 0});
}

static void huber(const Form *form)
{
    add_entrywise(form, (Row){-*entries(form, "delta"), *entries(form, "delta"), 1});
}

static void total_variation(const Form *form)
{
    for (size_t i = 1; i < form->size; i++) {
        const size_t row = add_row(form, absolute, 0);
        extend(form, row, form->on[i], 1);
        extend(form, row, form->on[i - 1], -1);
    }
}

static void linf_norm(const Form *form)
{
    const size_t height = add_height(form, -INFINITY);
    for (size_t i = 0; i < form->size; i++) {
        add_below(form, i, 1, height);
        add_below(form, i, -1, height);
    }
}

static void maximum(const Form *form)
{
    const size_t height = add_height(form, -INFINITY);
    for (size_t i = 0; i < form->size; i++)
        add_below(form, i, 1, height);
}

static void l2_norm(const Form *form)
{
    add_norm(form, form->size, form->on, add_height(form, -INFINITY));
}

static void floored_norm(const Form *form)
{
    add_norm(form, form->size, form->on, add_height(form, *entries(form, "radius")));
}

static void group_norm(const Form *form)
{
    const size_t group = (size_t)*entries(form, "size");
    for (size_t first = 0; first < form->size; first += group)
        add_norm(form, MIN(group, form->size - first), form->on + first,
                 add_height(form, -INFINITY));
}

/* Rows x_i − p_i, for a new point p of the set. Returns the first. */
static size_t add_gaps(const Form *form, Row sort)
{
    g_autofree size_t *point = add_unknowns(form, form->size);
    ipsa_form_add(form->piece, form->part->to, point, form->weight);
    const size_t first = ipsa_lcp_size(form->model);
    for (size_t i = 0; i < form->size; i++) {
        const size_t row = add_row(form, sort, 0);
        extend(form, row, form->on[i], 1);
        extend(form, row, point[i], -1);
    }
    return first;
}

/* The distance to a ball is a floored norm, less the radius; that needs no point of the set. */
static gboolean is_to_ball(const Form *form, Form *ball_form)
{
    *ball_form = *form;
    ball_form->part = form->part->to;
    return g_str_equal(form->part->to->kind->name, "ball");
}

static void squared_distance(const Form *form)
{
    Form to;
    if (!is_to_ball(form, &to)) {
        add_gaps(form, squared);
        return;
    }
    const double radius = *entries(&to, "radius");
    const size_t norm_bound = ipsa_lcp_add_unknown(form->model, radius, INFINITY);
    extend(form, add_row(form, squared, radius), norm_bound, 1);
    add_norm(&to, form->size, form->on, norm_bound);
}

static void distance(const Form *form)
{
    Form to;
    if (is_to_ball(form, &to)) {
        floored_norm(&to);
        return;
    }
    const size_t first = add_gaps(form, equation);
    g_autofree size_t *gaps = add_unknowns(form, form->size);
    for (size_t i = 0; i < form->size; i++)
        extend(form, first + i, gaps[i], -1);
    add_norm(form, form->size, gaps, add_height(form, -INFINITY));
}

static void add_positive(const Form *form, IpsaSmoothSort sort)
{
    for (size_t i = 0; i < form->size; i++)
        add_bounds(form, i, 0, INFINITY);
    g_ptr_array_add(form->piece->smooth, smooth_of(form, sort));
}

static void entropy(const Form *form)
{
    add_positive(form, IPSA_SMOOTH_ENTROPY);
}

static void log_barrier(const Form *form)
{
    add_positive(form, IPSA_SMOOTH_BARRIER);
}

/* With many samples for each feature, a Jacobian in x is far smaller than a row for each sample. */
static void logistic(const Form *form)
{
    IpsaMatrix *a = ipsa_part_value(form->part, "A");
    if (ipsa_matrix_stored(a) > FEW_FEATURES && a->rows > 2 * a->cols &&
        a->cols <= IPSA_LARGEST_DENSE) {
        g_ptr_array_add(form->piece->smooth, smooth_of(form, IPSA_SMOOTH_TYPED));
        return;
    }
    g_autofree size_t *scores = add_image(form, a);
    if (scores)
        g_ptr_array_add(form->piece->smooth, ipsa_smooth_new(IPSA_SMOOTH_LOGISTIC, form->part,
                                                             form->weight, a->rows, scores));
}

/* In x, the Jacobian of a term with a wide map would be singular only to rounding. */
static void typed(const Form *form)
{
    IpsaMatrix *map = form->part->absorbed;
    if (map && fits(map) && (map->rows < map->cols || map->cols > IPSA_LARGEST_DENSE)) {
        g_autofree size_t *image = add_image(form, map);
        ipsa_form_add(form->piece, form->part->unmapped, image, form->weight);
    } else {
        g_ptr_array_add(form->piece->smooth, smooth_of(form, IPSA_SMOOTH_TYPED));
    }
}

typedef void (*Adder)(const Form *form);

static const struct {
    const char *kind;
    Adder add;
} forms[] = {
    {"affine", affine},
    {"affine-set", affine_set},
    {"ball", ball},
    {"bifunction", typed},
    {"box", box},
    {"cone", cone},
    {"distance", distance},
    {"ellipsoid", sublevel},
    {"entropy", entropy},
    {"floored-norm", floored_norm},
    {"group-norm", group_norm},
    {"halfspace", halfspace},
    {"hinge", hinge},
    {"huber", huber},
    {"l1-ball", l1_ball},
    {"l1-norm", l1_norm},
    {"l2-norm", l2_norm},
    {"least-squares", least_squares},
    {"linf-norm", linf_norm},
    {"log-barrier", log_barrier},
    {"logistic", logistic},
    {"maximum", maximum},
    {"operator", typed},
    {"polyhedron", polyhedron},
    {"quadratic", quadratic},
    {"simplex", simplex},
    {"smooth", typed},
    {"squared-distance", squared_distance},
    {"squared-norm", squared_norm},
    {"sublevel", sublevel},
    {"total-variation", total_variation},
};

static Adder form_of(const IpsaPart *part)
{
    for (size_t k = 0; k < G_N_ELEMENTS(forms); k++)
        if (g_str_equal(forms[k].kind, part->kind->name))
            return forms[k].add;
    return NULL;
}

gboolean ipsa_forms_cover(const IpsaProblem *problem)
{
    for (IpsaRole role = IPSA_ROLE_SET; role <= IPSA_ROLE_UPPER; role++) {
        for (size_t i = 0; i < ipsa_problem_count(problem, role); i++) {
            const IpsaPart *part = ipsa_problem_part(problem, role, i);
            if (part->weight != 0 && !form_of(part->map ? part->inner : part))
                return FALSE;
        }
    }
    return TRUE;
}

void ipsa_form_add(IpsaPiece *piece, const IpsaPart *part, const size_t *on, double weight)
{
    const Form form = {piece, piece->linear, part, on, part->size, weight};
    if (part->map) {
        g_autofree size_t *image = add_image(&form, part->map);
        if (image)
            ipsa_form_add(piece, part->inner, image, weight);
        return;
    }
    const Adder add = form_of(part);
    if (add)
        add(&form);
    else
        piece->foreign = part;
}

double ipsa_form_least_unknowns(const IpsaPart *part)
{
    if (part->map)
        return fits(part->map) ? 2 * (double)part->map->rows : INFINITY;
    for (size_t k = 0; k < G_N_ELEMENTS(part->values); k++)
        if (part->values[k] && part->values[k]->implicit && !fits(part->values[k]))
            return INFINITY;
    return 0;
}
