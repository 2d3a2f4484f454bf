/* The derivatives of the factorisations. The formulas are those of Giles (2008) for solving,
 * determinants and eigenvalues, Golub and Pereyra (1973) for least squares, Murray (2016) for
 * Cholesky's factor, and Townsend (2016) for singular vectors. */
#include "formula/adjoint-private.h"
#include "formula/compose.h"
#include "formula/factor.h"

/* Closer than this, relative to the largest, rounding would swamp the derivative of two vectors. */
static const double least_gap = 1e-9;

static IpsaValue times(const Operation *operation, IpsaValue a, IpsaValue b)
{
    return ipsa_multiply(operation->builder, a, b);
}

static IpsaValue turned(const Operation *operation, IpsaValue a)
{
    return ipsa_transpose(operation->builder, a);
}

static IpsaValue combine(const Operation *operation, IpsaOp op, IpsaValue a, IpsaValue b)
{
    return ipsa_combine(operation->builder, op, "", a, b);
}

/* a `op` aᵀ */
static IpsaValue with_transpose(const Operation *operation, IpsaOp op, IpsaValue a)
{
    return combine(operation, op, a, turned(operation, a));
}

/* u·middle·vᵀ */
static IpsaValue between(const Operation *operation, IpsaValue u, IpsaValue middle, IpsaValue v)
{
    return times(operation, times(operation, u, middle), turned(operation, v));
}

static IpsaValue operand(const Operation *operation)
{
    return ipsa_reshape(operation->a, operation->code.rows, operation->code.cols);
}

static IpsaValue solution_contribution(const Operation *operation, IpsaValue adjoint,
                                       gboolean first)
{
    IpsaBuilder *builder = operation->builder;
    const IpsaInstruction *code = &operation->code;
    const IpsaValue a = operand(operation);
    const IpsaValue at = turned(operation, a);
    const IpsaValue x = ipsa_reshape(operation->result, code->cols, code->inner);
    adjoint = ipsa_reshape(adjoint, code->cols, code->inner);
    const IpsaValue of_b = code->op == IPSA_OP_SOLVE ? ipsa_solve(builder, at, adjoint)
                                                     : ipsa_least_squares(builder, at, adjoint);
    if (!first)
        return of_b;
    const IpsaValue contribution =
        unary(operation, IPSA_OP_NEGATE, times(operation, of_b, turned(operation, x)));
    if (code->op == IPSA_OP_SOLVE)
        return contribution;
    const IpsaValue residual =
        combine(operation, IPSA_OP_SUBTRACT, ipsa_reshape(operation->b, code->rows, code->inner),
                times(operation, a, x));
    const IpsaValue of_range =
        times(operation, residual, turned(operation, ipsa_least_squares(builder, a, of_b)));
    const IpsaValue unseen =
        combine(operation, IPSA_OP_SUBTRACT, adjoint, times(operation, at, of_b));
    const IpsaValue of_kernel =
        times(operation, ipsa_least_squares(builder, at, x), turned(operation, unseen));
    return combine(operation, IPSA_OP_ADD, contribution,
                   combine(operation, IPSA_OP_ADD, of_range, of_kernel));
}

static IpsaValue determinant_contribution(const Operation *operation, IpsaValue adjoint)
{
    const IpsaValue inverse =
        ipsa_inverse(operation->builder, turned(operation, operand(operation)));
    return binary(operation, IPSA_OP_WEIGH, adjoint,
                  binary(operation, IPSA_OP_MULTIPLY, operation->result, inverse));
}

/* For each entry of a square, its column less its row. */
static IpsaValue offsets(const Operation *operation, size_t size)
{
    return with_transpose(operation, IPSA_OP_SUBTRACT, ipsa_count_to(operation->builder, size));
}

static IpsaValue cholesky_contribution(const Operation *operation, IpsaValue adjoint)
{
    IpsaBuilder *builder = operation->builder;
    const size_t size = operation->code.rows;
    const IpsaValue r = ipsa_reshape(operation->result, size, size);
    /* 1 above the diagonal, ½ on it, and 0 below. */
    const IpsaValue upper = binary(operation, IPSA_OP_DIVIDE,
                                   binary(operation, IPSA_OP_ADD,
                                          unary(operation, IPSA_OP_SIGN, offsets(operation, size)),
                                          number(operation, 1)),
                                   number(operation, 2));
    const IpsaValue inside =
        combine(operation, IPSA_OP_WEIGH, upper,
                times(operation, ipsa_reshape(adjoint, size, size), turned(operation, r)));
    const IpsaValue half = ipsa_solve(builder, r, with_transpose(operation, IPSA_OP_ADD, inside));
    return combine(operation, IPSA_OP_WEIGH, upper,
                   ipsa_solve(builder, r, turned(operation, half)));
}

/* The corner of the exponential of [Aᵀ, adjoint; 0, Aᵀ]. */
static IpsaValue exponential_contribution(const Operation *operation, IpsaValue adjoint)
{
    IpsaBuilder *builder = operation->builder;
    const size_t size = operation->code.rows;
    const IpsaValue at = turned(operation, operand(operation));
    const IpsaValue top = ipsa_adjoin(builder, TRUE, at, ipsa_reshape(adjoint, size, size));
    const IpsaValue blocks = ipsa_adjoin(
        builder, FALSE, top, ipsa_adjoin(builder, TRUE, ipsa_build_zeros(builder, size, size), at));
    return ipsa_block(builder, ipsa_matrix_function(builder, IPSA_OP_EXPM, blocks), 0, size, size,
                      size);
}

/* 1/(values(j) − values(i)) off the diagonal, and 0 on it. Infinite where two all but meet, so that
 * the derivative is then NaN and not a wrong number. */
static IpsaValue inverse_gaps(const Operation *operation, IpsaValue values)
{
    const IpsaValue row = turned(operation, values);
    const IpsaValue gaps = with_transpose(operation, IPSA_OP_SUBTRACT, row);
    const IpsaValue largest =
        ipsa_row_extreme(operation->builder, IPSA_OP_MAX, unary(operation, IPSA_OP_ABS, row));
    const IpsaValue clear =
        binary(operation, IPSA_OP_GREATER, unary(operation, IPSA_OP_ABS, gaps),
               binary(operation, IPSA_OP_MULTIPLY, largest, number(operation, least_gap)));
    const IpsaValue apart =
        binary(operation, IPSA_OP_UNEQUAL, offsets(operation, values.rows), number(operation, 0));
    return binary(operation, IPSA_OP_WEIGH, apart,
                  reciprocal(operation, 1, binary(operation, IPSA_OP_MULTIPLY, gaps, clear)));
}

static IpsaValue eigen_contribution(const Operation *operation, IpsaValue adjoint)
{
    IpsaBuilder *builder = operation->builder;
    if (operation->code.inner == 0) {
        const IpsaValue v =
            ipsa_eigensystem(builder, IPSA_OP_EIGEN, operand(operation), TRUE).vectors;
        return between(operation, v, ipsa_diagonal(adjoint), v);
    }
    const IpsaEigensystem eigen = ipsa_eigen_parts(builder, &operation->code, operation->result);
    const IpsaEigensystem of = ipsa_eigen_parts(builder, &operation->code, adjoint);
    const IpsaValue turns =
        combine(operation, IPSA_OP_MULTIPLY, inverse_gaps(operation, eigen.values),
                times(operation, turned(operation, eigen.vectors), of.vectors));
    const IpsaValue symmetric =
        binary(operation, IPSA_OP_DIVIDE, with_transpose(operation, IPSA_OP_ADD, turns),
               number(operation, 2));
    return between(operation, eigen.vectors,
                   combine(operation, IPSA_OP_ADD, symmetric, ipsa_diagonal(of.values)),
                   eigen.vectors);
}

/* The contribution that comes through the left singular vectors `u`, whose adjoint is given. */
static IpsaValue singular_vectors_contribution(const Operation *operation, IpsaValue u,
                                               IpsaValue adjoint, IpsaValue values, IpsaValue v)
{
    const IpsaValue within = times(operation, turned(operation, u), adjoint);
    const IpsaValue gaps =
        inverse_gaps(operation, binary(operation, IPSA_OP_POWER, values, number(operation, 2)));
    const IpsaValue turns = combine(operation, IPSA_OP_MULTIPLY, gaps,
                                    with_transpose(operation, IPSA_OP_SUBTRACT, within));
    const IpsaValue contribution =
        between(operation, u, times(operation, turns, ipsa_diagonal(values)), v);
    if (u.rows == u.cols)
        return contribution;
    const IpsaValue beyond =
        combine(operation, IPSA_OP_SUBTRACT, adjoint, times(operation, u, within));
    return combine(operation, IPSA_OP_ADD, contribution,
                   between(operation, beyond, ipsa_diagonal(reciprocal(operation, 1, values)), v));
}

static IpsaValue svd_contribution(const Operation *operation, IpsaValue adjoint)
{
    IpsaBuilder *builder = operation->builder;
    if (operation->code.inner == 0) {
        const IpsaSvd svd = ipsa_svd(builder, operand(operation), IPSA_VECTORS_THIN);
        return between(operation, svd.u, ipsa_diagonal(adjoint), svd.v);
    }
    if (operation->code.inner > MIN(operation->code.rows, operation->code.cols))
        return ipsa_refuse(builder, IPSA_ERROR_VALUE,
                           "a full svd has no derivative; write svd(A, \"econ\")");
    const IpsaSvd svd = ipsa_svd_parts(builder, &operation->code, operation->result);
    const IpsaSvd of = ipsa_svd_parts(builder, &operation->code, adjoint);
    const IpsaValue left = singular_vectors_contribution(operation, svd.u, of.u, svd.values, svd.v);
    const IpsaValue right =
        singular_vectors_contribution(operation, svd.v, of.v, svd.values, svd.u);
    return combine(operation, IPSA_OP_ADD,
                   between(operation, svd.u, ipsa_diagonal(of.values), svd.v),
                   combine(operation, IPSA_OP_ADD, left, turned(operation, right)));
}

IpsaValue ipsa_factorisation_contribution(const Operation *operation, IpsaValue adjoint,
                                          gboolean first)
{
    switch (operation->code.op) {
    case IPSA_OP_SOLVE:
    case IPSA_OP_LEAST_SQUARES:
        return solution_contribution(operation, adjoint, first);
    case IPSA_OP_DETERMINANT:
        return determinant_contribution(operation, adjoint);
    case IPSA_OP_CHOLESKY:
        return cholesky_contribution(operation, adjoint);
    case IPSA_OP_EXPM:
        return exponential_contribution(operation, adjoint);
    case IPSA_OP_EIGEN:
        return eigen_contribution(operation, adjoint);
    case IPSA_OP_SVD:
        return svd_contribution(operation, adjoint);
    case IPSA_OP_QR:
        return ipsa_refuse(
            operation->builder, IPSA_ERROR_VALUE,
            "qr has no derivative, since the signs of its factors jump; chol(A'*A) has one");
    default:
        return ipsa_refuse(operation->builder, IPSA_ERROR_VALUE,
                           "abs(eig(A)) and real(eig(A)) have no derivative; if A is symmetric, "
                           "write svd(A) or eig(A)");
    }
}
