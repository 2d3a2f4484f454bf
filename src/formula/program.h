/* Code over flat arrays whose sizes are all known. That of a formula is a straight line; statements
 * add jumps, and variables that are written more than once. */
#pragma once

#include "base/matrix.h"

typedef enum {
    IPSA_OP_CONSTANT,
    IPSA_OP_INPUT,
    IPSA_OP_CELL, /* a variable: an input that the program itself writes to */
    IPSA_OP_CALL, /* of a function that the machine's owner provides */

    /* Entry by entry, of a. */
    IPSA_OP_NEGATE,
    IPSA_OP_SQRT,
    IPSA_OP_EXP,
    IPSA_OP_LOG,
    IPSA_OP_LOG2,
    IPSA_OP_LOG10,
    IPSA_OP_SIN,
    IPSA_OP_COS,
    IPSA_OP_TAN,
    IPSA_OP_ATAN,
    IPSA_OP_TANH,
    IPSA_OP_SINH,
    IPSA_OP_COSH,
    IPSA_OP_ASIN,
    IPSA_OP_ACOS,
    IPSA_OP_ASINH,
    IPSA_OP_ACOSH,
    IPSA_OP_ATANH,
    IPSA_OP_ERF,
    IPSA_OP_ERFC,
    IPSA_OP_LOG1P,
    IPSA_OP_EXPM1,
    IPSA_OP_SOFTPLUS, /* log(1 + exp(a)) */
    IPSA_OP_SIGMOID,  /* its derivative */
    IPSA_OP_GAMMA,
    IPSA_OP_LOG_GAMMA,
    IPSA_OP_ABS,
    IPSA_OP_SIGN,
    IPSA_OP_FLOOR,
    IPSA_OP_CEIL,
    IPSA_OP_ROUND,
    IPSA_OP_FIX,
    IPSA_OP_SPACING, /* from |a| to the next double */

    /* Entry by entry, of a and b. An operand with one entry serves for all. */
    IPSA_OP_ADD,
    IPSA_OP_SUBTRACT,
    IPSA_OP_MULTIPLY,
    IPSA_OP_DIVIDE,
    IPSA_OP_POWER,
    IPSA_OP_MIN,
    IPSA_OP_MAX,
    IPSA_OP_MOD,
    IPSA_OP_REM,
    IPSA_OP_ATAN2,
    IPSA_OP_HYPOT,
    IPSA_OP_ROOT,      /* the real b-th root of a */
    IPSA_OP_POLYGAMMA, /* derivative b + 1 of log Γ, at a > 0 */
    IPSA_OP_WEIGH,     /* a·b, but 0 if either is 0, whatever the other */
    IPSA_OP_IF_FINITE, /* a, but NaN where b is not finite; only in what inline.h makes */
    IPSA_OP_AT_LEAST,  /* 1 if a ≥ b, else 0 */
    IPSA_OP_GREATER,   /* likewise */
    IPSA_OP_EQUAL,
    IPSA_OP_UNEQUAL,
    IPSA_OP_UNIFORM, /* the random value at step a of the stream b */
    IPSA_OP_NORMAL,

    /* On each of the `rows` runs of `cols` entries of a. */
    IPSA_OP_ROW_SUM,
    IPSA_OP_ROW_MAX,
    IPSA_OP_ROW_NORM,
    IPSA_OP_ROW_ARGMAX, /* 1 at the first greatest entry, 0 at the others */
    IPSA_OP_ROW_CUMSUM,
    IPSA_OP_ROW_RECUR, /* r(1) = b(1), and r(j) = a(j)·r(j − 1) + b(j) */
    /* These give positions in the whole of a, from 1, for a PICK. */
    IPSA_OP_ROW_LEADER,     /* of the first greatest entry so far */
    IPSA_OP_ROW_ASCENDING,  /* in stable order, with NaN as the greatest; `cols` of scratch */
    IPSA_OP_ROW_DESCENDING, /* likewise */

    /* On the matrix a, which is rows×cols; lapack.h has their results and scratch. */
    IPSA_OP_SOLVE,
    IPSA_OP_LEAST_SQUARES,
    IPSA_OP_DETERMINANT,
    IPSA_OP_CHOLESKY,
    IPSA_OP_QR,
    IPSA_OP_EIGEN,
    IPSA_OP_EIGEN_GENERAL,
    IPSA_OP_SVD,
    IPSA_OP_EXPM,

    IPSA_OP_GATHER,  /* the entries of a that the pattern lists */
    IPSA_OP_SCATTER, /* zeros, with a added at the entries that the pattern lists */
    IPSA_OP_PICK,    /* the entries of a at the positions b, from 1; NaN where there is none */
    IPSA_OP_PLACE,   /* zeros, with a added at the positions b; all NaN if one does not exist */
    IPSA_OP_JOIN,    /* a, then b */
    IPSA_OP_PRODUCT, /* rows×inner by inner×cols, after any transposition of a or b */
    IPSA_OP_APPLY,   /* the `matrix`, or with `transpose_a` its transpose, on each of `rows` runs */
    IPSA_OP_COPY,

    /* These have no result. A `target` is a CELL to write to, or the slot to go on from. */
    IPSA_OP_STORE,       /* a */
    IPSA_OP_PUT,         /* a, at the positions b, from 1 */
    IPSA_OP_JUMP,        /* forwards */
    IPSA_OP_JUMP_UNLESS, /* forwards, if a is 0 */
    IPSA_OP_REPEAT,      /* backwards, adding 1 to the rounds in the CELL a */
    IPSA_OP_REQUIRE,     /* fails with the `message` if a is 0 */
    IPSA_OP_COUNT,       /* adds 1 to its target */
} IpsaOp;

static inline gboolean ipsa_op_is_entrywise(IpsaOp op)
{
    return op >= IPSA_OP_NEGATE && op <= IPSA_OP_NORMAL;
}

static inline gboolean ipsa_op_compares(IpsaOp op)
{
    return op >= IPSA_OP_AT_LEAST && op <= IPSA_OP_UNEQUAL;
}

/* Whether an entrywise operation is constant or linear between jumps. */
static inline gboolean ipsa_op_has_steps(IpsaOp op)
{
    return (op >= IPSA_OP_SIGN && op <= IPSA_OP_SPACING) || op == IPSA_OP_MOD ||
           op == IPSA_OP_REM || ipsa_op_compares(op);
}

static inline gboolean ipsa_op_is_rowwise(IpsaOp op)
{
    return op >= IPSA_OP_ROW_SUM && op <= IPSA_OP_ROW_DESCENDING;
}

static inline gboolean ipsa_op_is_factorisation(IpsaOp op)
{
    return op >= IPSA_OP_SOLVE && op <= IPSA_OP_EXPM;
}

static inline gboolean ipsa_op_jumps(IpsaOp op)
{
    return op >= IPSA_OP_JUMP && op <= IPSA_OP_REPEAT;
}

/* The positions offsets[i] + offsets[rows + j] for i < rows and j < cols, row by row. Indexing,
 * transposing, broadcasting, diag and toeplitz all have this form. A g_rc_box. */
typedef struct {
    size_t rows;
    size_t cols;
    gint32 offsets[];
} IpsaPattern;

enum { IPSA_NO_SLOT = -1 };

typedef struct {
    int slot;
    size_t rows;
    size_t cols;
    gboolean diagonal; /* the slot holds only the diagonal */
} IpsaOperand;

/* What a CALL passes to the machine's owner. A g_rc_box. */
typedef struct {
    int function;
    char **words; /* the arguments that are not numbers, up to NULL */
    size_t count;
    IpsaOperand operands[];
} IpsaCallSite;

/* An instruction's position in the program is the slot that holds its result. */
typedef struct {
    IpsaOp op;
    int a; /* slots */
    int b;
    size_t size; /* of the result */
    size_t a_size;
    size_t b_size;
    size_t rows;
    size_t inner;
    size_t cols;
    gboolean transpose_a;
    gboolean transpose_b;
    size_t scratch; /* entries after the result, for the instruction's own use */
    int target;
    unsigned line;       /* of the statement that it comes from, or 0 */
    const char *message; /* why it failed, interned. With one, a PICK fails where it gives NaN. */
    IpsaCallSite *call;
    IpsaMatrix *constant;
    IpsaMatrix *matrix; /* of an APPLY, in any layout */
    IpsaPattern *pattern;
    unsigned routines; /* the bits of the routines that run it */
} IpsaInstruction;

enum { IPSA_MAX_ROUTINES = 5 };

/* Only its builder writes to a program; after that any thread may read it. */
typedef struct {
    int count;
    int capacity;
    IpsaInstruction *code;
} IpsaProgram;

IpsaProgram *ipsa_program_new(void);
void ipsa_program_free(IpsaProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaProgram, ipsa_program_free)

/* Returns the slot. References what the instruction points to. */
int ipsa_program_append(IpsaProgram *program, const IpsaInstruction *instruction);

/* Adds to a routine the instruction at `slot` and all that it needs. */
void ipsa_program_require(IpsaProgram *program, int slot, unsigned routine);

/* The slot of an operand, a call's included; IPSA_NO_SLOT past the last. */
int ipsa_instruction_operand(const IpsaInstruction *instruction, size_t position);

/* The one number that a slot always holds; else, or for no slot, NaN. */
double ipsa_program_number(const IpsaProgram *program, int slot);

/* The first position of a pattern that lists consecutive ones; else −1. */
gssize ipsa_pattern_run(const IpsaPattern *pattern);

/* Whether two instructions compute the same, and a fingerprint that such ones share. */
gboolean ipsa_instruction_equal(const IpsaInstruction *a, const IpsaInstruction *b);
guint ipsa_instruction_hash(const IpsaInstruction *instruction);

/* Adds every instruction to a routine, as a program with jumps needs. */
void ipsa_program_require_all(IpsaProgram *program, unsigned routine);

void ipsa_call_site_unref(IpsaCallSite *call);

/* Whether any instruction has the slot as an operand. */
gboolean ipsa_program_reads(const IpsaProgram *program, int slot);

/* For each slot, whether it depends on one of the `count` sources. To be freed. */
gboolean *ipsa_program_dependents(const IpsaProgram *program, size_t count, const int *sources);

/* For each slot, whether `slot` of a straight-line program is it or depends on it. To be freed. */
gboolean *ipsa_program_sources(const IpsaProgram *program, int slot);

/* Computes any instruction from NEGATE to COPY. `out` overlaps neither operand. */
void ipsa_execute(const IpsaInstruction *instruction, const double *a, const double *b,
                  double *out);

/* The value of an entrywise operation. */
double ipsa_op_apply(IpsaOp op, double a, double b);
