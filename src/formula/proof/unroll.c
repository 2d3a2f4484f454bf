#include "formula/proof/unroll.h"

#include "formula/proof/rewrite.h"
#include "linear/sparse.h"

enum {
    ENTRY_WORK = 2,
    LONGEST_EXPANSION = 2000000, /* summands; beyond it, Aᵀ(Ax) is not multiplied out */
};

/* The value in a slot: numbers, or forms. */
typedef struct {
    size_t size;
    const double *numbers;
    IpsaForm *forms;
    gboolean partial; /* it may be NaN */
} Slot;

static IpsaForm entry(const Slot *slot, size_t i)
{
    g_assert(slot->forms || slot->numbers);
    i = slot->size == 1 ? 0 : i;
    return slot->forms ? slot->forms[i] : ipsa_form_number(slot->numbers[i]);
}

static void unroll_opaque(IpsaGraph *graph, const Slot *a, const Slot *b, Slot *out)
{
    unsigned reads = 0;
    for (size_t i = 0; i < a->size + b->size; i++)
        reads |= ipsa_form_reads(i < a->size ? entry(a, i) : entry(b, i - a->size));
    for (size_t i = 0; i < out->size; i++)
        out->forms[i] = ipsa_graph_opaque(graph, reads);
    out->partial = TRUE;
}

static void unroll_moves(IpsaGraph *graph, const IpsaInstruction *code, const Slot *a, Slot *out)
{
    const IpsaPattern *pattern = code->pattern;
    for (size_t k = 0; k < pattern->rows * pattern->cols; k++) {
        const gint32 at = pattern->offsets[k / pattern->cols] +
                          pattern->offsets[pattern->rows + k % pattern->cols];
        if (code->op == IPSA_OP_GATHER)
            out->forms[k] = entry(a, (size_t)at);
        else
            out->forms[at] = ipsa_form_combine(graph, 1, entry(a, k), 1, out->forms[at]);
    }
}

static void unroll_rows(IpsaGraph *graph, const IpsaInstruction *code, const Slot *a, Slot *out)
{
    for (size_t i = 0; i < code->rows && ipsa_graph_spend(graph, 0); i++) {
        const IpsaForm *row = a->forms + i * code->cols;
        if (code->op == IPSA_OP_ROW_MAX) {
            out->forms[i] = ipsa_form_maximum(graph, code->cols, row);
        } else if (code->op == IPSA_OP_ROW_NORM) {
            out->forms[i] = ipsa_form_norm(graph, code->cols, row);
        } else if (code->op == IPSA_OP_ROW_SUM) {
            for (size_t j = 0; j < code->cols; j++)
                ipsa_graph_gather(graph, 1, row[j]);
            out->forms[i] = ipsa_graph_take(graph);
        } else {
            IpsaForm *sums = out->forms + i * code->cols;
            for (size_t j = 0; j < code->cols; j++)
                sums[j] = j ? ipsa_form_combine(graph, 1, sums[j - 1], 1, row[j]) : row[j];
        }
    }
}

/* Each entry is about to be added to `uses` sums. If that is long, it goes in as one atom. */
static void shorten(IpsaGraph *graph, const Slot *slot, size_t uses)
{
    size_t summands = 0;
    for (size_t i = 0; slot->forms && i < slot->size; i++)
        summands += slot->forms[i].count;
    for (size_t i = 0; summands * uses > LONGEST_EXPANSION && i < slot->size; i++)
        slot->forms[i] = ipsa_form_pack(graph, slot->forms[i]);
}

static void unroll_product(IpsaGraph *graph, const IpsaInstruction *code, const Slot *a,
                           const Slot *b, Slot *out)
{
    shorten(graph, a, code->cols);
    shorten(graph, b, code->rows);
    g_autofree IpsaForm *terms = g_new(IpsaForm, code->inner + 1);
    g_autofree double *factors = g_new(double, code->inner + 1);
    for (size_t at = 0; at < out->size && ipsa_graph_spend(graph, (double)code->inner / 4); at++) {
        const size_t i = at / code->cols;
        const size_t j = at % code->cols;
        for (size_t k = 0; k < code->inner; k++) {
            const IpsaForm u =
                entry(a, code->transpose_a ? k * code->rows + i : i * code->inner + k);
            const IpsaForm v =
                entry(b, code->transpose_b ? j * code->inner + k : k * code->cols + j);
            factors[k] = u.count == 0 ? u.constant : v.count == 0 ? v.constant : 1;
            terms[k] = u.count == 0   ? v
                       : v.count == 0 ? u
                                      : ipsa_form_apply(graph, IPSA_OP_MULTIPLY, u, v);
        }
        for (size_t k = 0; k < code->inner; k++)
            if (factors[k] != 0)
                ipsa_graph_gather(graph, factors[k], terms[k]);
        out->forms[at] = ipsa_graph_take(graph);
    }
}

/* Of a matrix too large to write out, it is still known that it keeps what is affine so. */
static void unroll_implicit(IpsaGraph *graph, const Slot *a, Slot *out)
{
    gboolean affine = TRUE;
    for (size_t i = 0; i < a->size; i++)
        for (size_t k = 0; k < a->forms[i].count; k++)
            affine &= ipsa_atom_is_affine(a->forms[i].terms[k].atom);
    unroll_opaque(graph, a, &(Slot){0}, out);
    for (size_t i = 0; affine && i < out->size; i++)
        out->forms[i].terms->atom->op = IPSA_OP_APPLY;
    out->partial = a->partial;
}

static void unroll_apply(IpsaGraph *graph, const IpsaInstruction *code, const Slot *a, Slot *out)
{
    IpsaMatrix *given = code->matrix;
    const size_t entries = given->implicit ? given->rows * given->cols : ipsa_matrix_stored(given);
    g_autoptr(IpsaMatrix) sparse = entries > LONGEST_EXPANSION ? NULL : ipsa_sparse_of(given, NULL);
    g_autoptr(IpsaMatrix) transposed =
        sparse && code->transpose_a ? ipsa_sparse_transpose(sparse, NULL) : NULL;
    const IpsaMatrix *matrix = code->transpose_a ? transposed : sparse;
    if (!matrix) {
        unroll_implicit(graph, a, out);
        return;
    }
    shorten(graph, a, 1 + entries / matrix->cols);
    for (size_t at = 0; at < out->size && ipsa_graph_spend(graph, 0); at++) {
        const size_t i = at % matrix->rows;
        const IpsaForm *run = a->forms + at / matrix->rows * matrix->cols;
        for (int k = matrix->starts[i]; k < matrix->starts[i + 1]; k++)
            ipsa_graph_gather(graph, matrix->data[k], run[matrix->columns[k]]);
        out->forms[at] = ipsa_graph_take(graph);
    }
}

static gboolean may_lack_value(IpsaOp op, const Slot *b)
{
    if (op != IPSA_OP_POWER)
        return op == IPSA_OP_DIVIDE ? b->forms != NULL : isnan(ipsa_op_apply(op, -2, 2));
    gboolean whole = b->numbers != NULL;
    for (size_t i = 0; whole && i < b->size; i++)
        whole = b->numbers[i] >= 0 && b->numbers[i] == floor(b->numbers[i]);
    return !whole;
}

/* Whether it may give a number for NaN. */
static gboolean hides_nan(IpsaOp op)
{
    return op == IPSA_OP_MIN || op == IPSA_OP_MAX || op == IPSA_OP_ROW_MAX || op == IPSA_OP_WEIGH ||
           op == IPSA_OP_GATHER || ipsa_op_has_steps(op);
}

static void unroll(IpsaGraph *graph, const IpsaInstruction *code, const Slot *a, const Slot *b,
                   Slot *out)
{
    const IpsaOp op = code->op;
    out->partial = a->partial || b->partial;
    graph->masks |= out->partial && hides_nan(op);
    graph->jumps |= ipsa_op_has_steps(op);
    if (ipsa_op_is_entrywise(op)) {
        out->partial |= may_lack_value(op, b);
        for (size_t i = 0; i < out->size && ipsa_graph_spend(graph, 0); i++)
            out->forms[i] = ipsa_form_apply(graph, op, entry(a, i), entry(b->size ? b : a, i));
    } else if (op == IPSA_OP_GATHER || op == IPSA_OP_SCATTER) {
        unroll_moves(graph, code, a, out);
    } else if (op == IPSA_OP_JOIN || op == IPSA_OP_COPY) {
        for (size_t i = 0; i < out->size; i++)
            out->forms[i] = i < a->size ? entry(a, i) : entry(b, i - a->size);
    } else if (op == IPSA_OP_PRODUCT) {
        unroll_product(graph, code, a, b, out);
    } else if (a->forms && op == IPSA_OP_APPLY) {
        unroll_apply(graph, code, a, out);
    } else if (a->forms && (op == IPSA_OP_ROW_SUM || op == IPSA_OP_ROW_MAX ||
                            op == IPSA_OP_ROW_NORM || op == IPSA_OP_ROW_CUMSUM)) {
        unroll_rows(graph, code, a, out);
    } else {
        unroll_opaque(graph, a, b, out);
    }
}

IpsaForm *ipsa_unroll(IpsaGraph *graph, const IpsaTypedCode *compiled, int slot)
{
    g_autofree Slot *slots = g_new0(Slot, (size_t)slot + 1);
    const Slot none = {0};
    g_autofree gboolean *needed = ipsa_program_sources(compiled->program, slot);
    for (int i = 0; i <= slot; i++)
        if (needed[i] && !compiled->program->code[i].constant)
            ipsa_graph_spend(graph, ENTRY_WORK * (double)compiled->program->code[i].size);
    for (int i = 0; i <= slot && ipsa_graph_spend(graph, 0); i++) {
        const IpsaInstruction *code = &compiled->program->code[i];
        Slot *out = &slots[i];
        out->size = code->size;
        out->numbers = code->constant ? code->constant->data : NULL;
        if (!needed[i] || code->constant)
            continue;
        out->forms = g_new0(IpsaForm, out->size + 1);
        const size_t first = i == compiled->y ? 0 : graph->held;
        for (size_t k = 0; code->op == IPSA_OP_INPUT && k < out->size; k++)
            out->forms[k] = ipsa_graph_form(graph, graph->atoms->pdata[first + k]);
        if (code->op != IPSA_OP_INPUT)
            unroll(graph, code, &slots[code->a], code->b == IPSA_NO_SLOT ? &none : &slots[code->b],
                   out);
    }
    IpsaForm *result = ipsa_graph_spend(graph, 0) ? g_new(IpsaForm, slots[slot].size) : NULL;
    for (size_t k = 0; result && k < slots[slot].size; k++)
        result[k] = entry(&slots[slot], k);
    for (int i = 0; i <= slot; i++)
        g_free(slots[i].forms);
    return result;
}
