#include "analysis/reference/piece.h"

#include "analysis/reference/forms.h"

/* An unknown takes about 4 kB through a search. */
enum { MOST_UNKNOWNS = 300000 };

static void clear_image(gpointer data)
{
    IpsaImage *image = data;
    ipsa_matrix_unref(image->matrix);
    g_free(image->on);
}

/* Asked of the whole problem, so that no piece is built in vain. */
static gboolean is_plainly_too_large(const IpsaProblem *problem)
{
    double most_added = 0;
    for (IpsaRole role = IPSA_ROLE_SET; role <= IPSA_ROLE_UPPER; role++) {
        for (size_t i = 0; i < ipsa_problem_count(problem, role); i++) {
            const IpsaPart *part = ipsa_problem_part(problem, role, i);
            if (part->weight != 0)
                most_added = MAX(most_added, ipsa_form_least_unknowns(part));
        }
    }
    return (double)ipsa_problem_dimension(problem) + most_added > MOST_UNKNOWNS;
}

IpsaPiece *ipsa_piece_new(const IpsaProblem *problem, IpsaRole role)
{
    const size_t d = ipsa_problem_dimension(problem);
    IpsaPiece *piece = g_new0(IpsaPiece, 1);
    piece->too_large = is_plainly_too_large(problem);
    piece->linear = ipsa_lcp_new(piece->too_large ? 0 : d);
    piece->smooth = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_smooth_free);
    piece->curved = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_curved_free);
    piece->images = g_array_new(FALSE, FALSE, sizeof(IpsaImage));
    g_array_set_clear_func(piece->images, clear_image);
    for (size_t i = 0; i < ipsa_problem_count(problem, role) && !piece->too_large; i++) {
        const IpsaPart *part = ipsa_problem_part(problem, role, i);
        if (part->weight != 0)
            ipsa_form_add(piece, part, part->on, part->weight);
        piece->too_large |= ipsa_lcp_size(piece->linear) > MOST_UNKNOWNS;
    }
    return piece;
}

void ipsa_piece_free(IpsaPiece *piece)
{
    ipsa_lcp_free(piece->linear);
    g_ptr_array_unref(piece->smooth);
    g_ptr_array_unref(piece->curved);
    g_array_unref(piece->images);
    g_free(piece);
}

void ipsa_piece_complete(const IpsaPiece *piece, double *point)
{
    for (guint n = 0; n < piece->images->len; n++) {
        const IpsaImage *image = &g_array_index(piece->images, IpsaImage, n);
        const IpsaMatrix *matrix = image->matrix;
        for (size_t i = 0; i < matrix->rows; i++) {
            double sum = 0;
            for (int k = matrix->starts[i]; k < matrix->starts[i + 1]; k++)
                sum += matrix->data[k] * point[image->on[matrix->columns[k]]];
            point[image->first + i] = sum;
        }
    }
}
