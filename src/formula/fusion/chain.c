#include "formula/fusion/chain.h"

#include "base/vector.h"
#include "formula/fusion/series.h"
#include "formula/kernels/arithmetic.h"

/* A block's entries are at *place + stride·(the position of its first). */
typedef struct {
    double *const *place;
    size_t stride;
} Source;

/* An instruction, or a series of arithmetic that ends in it. */
typedef struct {
    const IpsaInstruction *code;
    int slot;
    IpsaArithmetic series;
    gboolean arithmetic; /* it had a series, which a later stage may have taken in */
    IpsaKernel kernel;   /* for the others; NULL if there is none */
    Source sources[IPSA_LONGEST_SERIES]
                  [2]; /* of each step, or in the first row of the instruction */
    Source out;
    double *buffer;  /* for a result that exists only block by block */
    double *block;   /* where the result's present block is */
    size_t last_use; /* the last stage that reads it */
} Stage;

struct IpsaChain {
    size_t size;
    GPtrArray *buffers;
    size_t count;
    Stage *stages;
};

static Stage *stage_of(IpsaChain *chain, int slot)
{
    size_t low = 0;
    for (size_t high = chain->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (chain->stages[middle].slot < slot)
            low = middle + 1;
        else
            high = middle;
    }
    return low < chain->count && chain->stages[low].slot == slot ? &chain->stages[low] : NULL;
}

/* The series that gives the result at `slot`, if only one instruction reads that. */
static IpsaArithmetic *own_series(IpsaChain *chain, const IpsaPlan *plan, int slot)
{
    Stage *maker = stage_of(chain, slot);
    return maker && maker->arithmetic && plan->slots[slot].storage == IPSA_STORAGE_BLOCK &&
                   plan->slots[slot].readings == 1
               ? &maker->series
               : NULL;
}

static void add_stage(IpsaChain *chain, const IpsaPlan *plan, int slot)
{
    const IpsaInstruction *code = &plan->program->code[slot];
    IpsaArithmetic *const own[] = {own_series(chain, plan, code->a),
                                   own_series(chain, plan, code->b)};
    Stage *stage = &chain->stages[chain->count++];
    *stage = (Stage){code, slot, .series = ipsa_arithmetic_for(plan->program, slot, own)};
    stage->arithmetic = stage->series.length > 0;
    if (!stage->arithmetic)
        stage->kernel = ipsa_kernel_for(code, ipsa_program_number(plan->program, code->b));
}

static void drop_absorbed(IpsaChain *chain)
{
    size_t kept = 0;
    for (size_t i = 0; i < chain->count; i++)
        if (!chain->stages[i].arithmetic || chain->stages[i].series.length > 0)
            chain->stages[kept++] = chain->stages[i];
    chain->count = kept;
    chain->stages = g_renew(Stage, chain->stages, kept);
}

static void connect_operands(IpsaChain *chain, const IpsaPlan *plan, size_t position,
                             double *const *places)
{
    Stage *stage = &chain->stages[position];
    const IpsaInstruction *code = stage->code;
    const int operands[] = {code->a, code->b == IPSA_NO_SLOT ? code->a : code->b};
    for (size_t k = 0; k < 2 * MAX(stage->series.length, 1); k++) {
        const int slot = stage->arithmetic ? stage->series.slots[k / 2][k % 2] : operands[k];
        Stage *maker = stage_of(chain, slot);
        const size_t stride = code->op != IPSA_OP_JOIN && plan->program->code[slot].size > 1;
        stage->sources[k / 2][k % 2] =
            maker ? (Source){&maker->block, 0} : (Source){&places[slot], stride};
        if (maker)
            maker->last_use = position;
    }
    stage->out = plan->slots[stage->slot].storage == IPSA_STORAGE_BLOCK
                     ? (Source){&stage->buffer, 0}
                     : (Source){&places[stage->slot], 1};
}

static void assign_buffers(IpsaChain *chain)
{
    g_autofree size_t *busy_until = g_new0(size_t, chain->count);
    for (size_t i = 0; i < chain->count; i++) {
        Stage *stage = &chain->stages[i];
        if (stage->out.place != &stage->buffer)
            continue;
        guint spare = 0;
        while (spare < chain->buffers->len && busy_until[spare] >= i)
            spare++;
        if (spare == chain->buffers->len)
            g_ptr_array_add(chain->buffers, ipsa_vector_new(MIN(chain->size, IPSA_BLOCK_ENTRIES)));
        busy_until[spare] = stage->last_use;
        stage->buffer = chain->buffers->pdata[spare];
    }
}

IpsaChain *ipsa_chain_new(const IpsaPlan *plan, unsigned routine, int end, double *const *places)
{
    const int start = plan->slots[end].chain_starts[routine];
    IpsaChain *chain = g_new0(IpsaChain, 1);
    chain->stages = g_new(Stage, (size_t)(end - start + 1));
    chain->size = plan->program->code[end].size;
    chain->buffers = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_vector_free);
    for (int slot = start; slot <= end; slot++)
        if (plan->slots[slot].chain_starts[routine] == start)
            add_stage(chain, plan, slot);
    drop_absorbed(chain);
    for (size_t i = 0; i < chain->count; i++)
        connect_operands(chain, plan, i, places);
    assign_buffers(chain);
    return chain;
}

void ipsa_chain_free(IpsaChain *chain)
{
    g_ptr_array_unref(chain->buffers);
    g_free(chain->stages);
    g_free(chain);
}

static inline double *entries_of(Source source, size_t first)
{
    return *source.place + source.stride * first;
}

/* A block that lies within one of the two parts is left there, unless the whole is needed. */
static void join(Stage *stage, size_t first, size_t count, double *a, double *b)
{
    const size_t seam = stage->code->a_size;
    const size_t of_a = MIN(count, seam - MIN(seam, first));
    double *from_a = a + MIN(first, seam);
    double *from_b = b + (MAX(first, seam) - seam);
    if (stage->buffer && (of_a == 0 || of_a == count)) {
        stage->block = of_a == 0 ? from_b : from_a;
        return;
    }
    ipsa_copy(of_a, from_a, stage->block);
    ipsa_copy(count - of_a, from_b, stage->block + of_a);
}

static void execute_block(const Stage *stage, size_t count, const double *a, const double *b)
{
    IpsaInstruction narrow = *stage->code;
    narrow.size = count;
    narrow.a_size = MIN(narrow.a_size, count);
    narrow.b_size = MIN(narrow.b_size, count);
    ipsa_execute(&narrow, a, b, stage->block);
}

static void run_stage(Stage *stage, size_t first, size_t count)
{
    stage->block = entries_of(stage->out, first);
    if (stage->arithmetic) {
        for (size_t k = 0; k < stage->series.length; k++) {
            stage->series.steps[k].a = entries_of(stage->sources[k][0], first);
            stage->series.steps[k].b = entries_of(stage->sources[k][1], first);
        }
        ipsa_accumulate(stage->series.length, stage->series.steps, count, stage->block);
        return;
    }
    double *a = entries_of(stage->sources[0][0], first);
    double *b = entries_of(stage->sources[0][1], first);
    if (stage->kernel)
        stage->kernel(count, a, b, stage->block);
    else if (stage->code->op == IPSA_OP_JOIN)
        join(stage, first, count, a, b);
    else
        execute_block(stage, count, a, b);
}

/* A short last block starts within the one before it, so that it is a long vector too. */
void ipsa_chain_run(IpsaChain *chain)
{
    for (size_t done = 0; done < chain->size; done += IPSA_BLOCK_ENTRIES) {
        const size_t first = MIN(done, chain->size - IPSA_LONG_VECTOR);
        const size_t count = MIN(IPSA_BLOCK_ENTRIES, chain->size - first);
        for (size_t k = 0; k < chain->count; k++)
            run_stage(&chain->stages[k], first, count);
    }
}
