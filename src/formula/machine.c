#include "formula/machine.h"

#include "base/vector.h"
#include "formula/control.h"
#include "formula/fusion/chain.h"

typedef struct Action Action;

/* Returns the action to take next, or NULL to end. */
typedef const Action *(*Act)(const Action *action, IpsaMachine *machine);

/* An instruction, or a chain of them, with the places of its slots looked up. */
struct Action {
    Act act;
    double *const *a;
    double *const *b;
    double **out; /* the result, or the cell written to */
    size_t size;  /* of that; for a view, where in a it starts */
    IpsaChain *chain;
    const Action *target;
    const IpsaInstruction *instruction;
};

struct IpsaMachine {
    const IpsaProgram *program;
    IpsaCallee callee;
    gpointer data;
    GCancellable *cancellable;
    const IpsaInstruction *failed;
    double *rounds; /* NULL if there is no loop */
    IpsaPlan *plan;
    double *memory;
    double **slots;
    GPtrArray *chains;
    const IpsaInstruction **writers; /* for each slot */
    Action *routines[IPSA_MAX_ROUTINES];
};

static const Action *finish(G_GNUC_UNUSED const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    return NULL;
}

static const Action *go_on_if(gboolean fine, const Action *action, IpsaMachine *machine)
{
    if (G_LIKELY(fine))
        return action + 1;
    machine->failed = action->instruction;
    return NULL;
}

static const Action *compute(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    ipsa_execute(action->instruction, *action->a, *action->b, *action->out);
    return action + 1;
}

/* Methods are mostly arithmetic on single numbers and short vectors, where the general way costs
 * more than the work. */
#define NUMBER_ACTION(name, value)                                                                 \
    static const Action *name(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)            \
    {                                                                                              \
        const double a = **action->a;                                                              \
        const double b = **action->b;                                                              \
        **action->out = (value);                                                                   \
        return action + 1;                                                                         \
    }

NUMBER_ACTION(add_numbers, a + b)
NUMBER_ACTION(subtract_numbers, a - b)
NUMBER_ACTION(multiply_numbers, (a) * (b))
NUMBER_ACTION(divide_numbers, a / b)
NUMBER_ACTION(apply_to_numbers, ipsa_op_apply(action->instruction->op, a, b))

static const Action *subtract_vectors(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    ipsa_subtract(action->size, *action->a, *action->b, *action->out);
    return action + 1;
}

static const Action *scale_vector(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    ipsa_scale(action->size, **action->a, *action->b, *action->out);
    return action + 1;
}

static const Action *take_norm(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    **action->out = ipsa_norm(action->instruction->a_size, *action->a);
    return action + 1;
}

static const Action *add_up(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    **action->out = ipsa_long_sum(action->instruction->a_size, *action->a);
    return action + 1;
}

static const Action *view(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    *action->out = *action->a + action->size;
    return action + 1;
}

static const Action *run_chain(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    ipsa_chain_run(action->chain);
    return action + 1;
}

static const Action *call(const Action *action, IpsaMachine *machine)
{
    const int slot = (int)(action->instruction - machine->program->code);
    return go_on_if(machine->callee(slot, machine->data), action, machine);
}

static gboolean are_positions(size_t count, const double *positions, size_t extent)
{
    for (size_t i = 0; i < count; i++)
        if (!(positions[i] >= 1 && positions[i] <= (double)extent) ||
            positions[i] != (double)(gint64)positions[i])
            return FALSE;
    return TRUE;
}

static const Action *pick(const Action *action, IpsaMachine *machine)
{
    if (!are_positions(action->size, *action->b, action->instruction->a_size))
        return go_on_if(FALSE, action, machine);
    for (size_t i = 0; i < action->size; i++)
        (*action->out)[i] = (*action->a)[(gint64)(*action->b)[i] - 1];
    return action + 1;
}

static const Action *store(const Action *action, IpsaMachine *machine)
{
    machine->writers[action->instruction->target] = action->instruction;
    if (action->size == 1)
        **action->out = **action->a;
    else
        ipsa_copy(action->size, *action->a, *action->out);
    return action + 1;
}

static const Action *put(const Action *action, IpsaMachine *machine)
{
    const IpsaInstruction *instruction = action->instruction;
    if (!are_positions(instruction->b_size, *action->b, action->size))
        return go_on_if(FALSE, action, machine);
    machine->writers[instruction->target] = instruction;
    for (size_t i = 0; i < instruction->b_size; i++)
        (*action->out)[(gint64)(*action->b)[i] - 1] =
            (*action->a)[instruction->a_size == 1 ? 0 : i];
    return action + 1;
}

static const Action *jump(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    return action->target;
}

static const Action *jump_unless(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    return **action->a != 0 ? action + 1 : action->target;
}

static const Action *repeat(const Action *action, IpsaMachine *machine)
{
    if (++*machine->rounds > IPSA_MAX_LOOP_ROUNDS ||
        g_cancellable_is_cancelled(machine->cancellable))
        return go_on_if(FALSE, action, machine);
    return action->target;
}

static const Action *require(const Action *action, IpsaMachine *machine)
{
    return go_on_if(**action->a != 0, action, machine);
}

static const Action *count(const Action *action, G_GNUC_UNUSED IpsaMachine *machine)
{
    **action->out += 1;
    return action + 1;
}

static Act arithmetic_for(const IpsaInstruction *code)
{
    const gboolean numbers = code->a_size == 1 && code->b_size == 1;
    if (code->op == IPSA_OP_ADD && numbers)
        return add_numbers;
    if (code->op == IPSA_OP_SUBTRACT && code->a_size == code->b_size)
        return numbers ? subtract_numbers : subtract_vectors;
    if (code->op == IPSA_OP_MULTIPLY && code->a_size == 1)
        return numbers ? multiply_numbers : scale_vector;
    if (code->op == IPSA_OP_DIVIDE && numbers)
        return divide_numbers;
    if (code->op == IPSA_OP_ROW_NORM && code->rows == 1)
        return take_norm;
    if (code->op == IPSA_OP_ROW_SUM && code->rows == 1 && code->a_size >= IPSA_LONG_VECTOR)
        return add_up;
    return numbers && ipsa_op_is_entrywise(code->op) ? apply_to_numbers : compute;
}

/* NULL for what only holds values. */
static Act act_for(const IpsaInstruction *code)
{
    static const Act controls[] = {
        [IPSA_OP_STORE] = store,   [IPSA_OP_PUT] = put,
        [IPSA_OP_JUMP] = jump,     [IPSA_OP_JUMP_UNLESS] = jump_unless,
        [IPSA_OP_REPEAT] = repeat, [IPSA_OP_REQUIRE] = require,
        [IPSA_OP_COUNT] = count,
    };
    if (code->op <= IPSA_OP_CALL)
        return code->op == IPSA_OP_CALL ? call : NULL;
    if (code->op >= IPSA_OP_STORE)
        return controls[code->op];
    return code->op == IPSA_OP_PICK && code->message ? pick : arithmetic_for(code);
}

/* A chain runs in the place of its last instruction. */
static gboolean has_action(const IpsaMachine *machine, unsigned routine, int slot)
{
    const IpsaInstruction *code = &machine->program->code[slot];
    const int end = machine->plan->slots[slot].chain_ends[routine];
    return code->routines & machine->plan->routines & 1U << routine && act_for(code) &&
           (end == IPSA_NO_SLOT || end == slot);
}

static Action bind_action(IpsaMachine *machine, unsigned routine, int slot)
{
    const IpsaInstruction *code = &machine->program->code[slot];
    const IpsaSlotPlan *plan = &machine->plan->slots[slot];
    double **slots = machine->slots;
    const gboolean writes =
        code->op == IPSA_OP_STORE || code->op == IPSA_OP_PUT || code->op == IPSA_OP_COUNT;
    const int out = writes ? code->target : slot;
    Action action = {
        .act = act_for(code),
        .a = &slots[code->a == IPSA_NO_SLOT ? slot : code->a],
        .b = &slots[code->b == IPSA_NO_SLOT ? slot : code->b],
        .out = &slots[out],
        .size = machine->program->code[out].size,
        .instruction = code,
    };
    if (plan->storage == IPSA_STORAGE_VIEW) {
        action.act = view;
        action.size = plan->offset;
    } else if (plan->chain_ends[routine] == slot) {
        action.act = run_chain;
        action.chain = ipsa_chain_new(machine->plan, routine, slot, slots);
        g_ptr_array_add(machine->chains, action.chain);
    }
    return action;
}

static Action *bind_routine(IpsaMachine *machine, unsigned routine)
{
    const IpsaProgram *program = machine->program;
    g_autofree size_t *before = g_new0(size_t, (size_t)program->count + 1); /* actions */
    for (int i = 0; i < program->count; i++)
        before[i + 1] = before[i] + (size_t)has_action(machine, routine, i);
    Action *actions = g_new0(Action, before[program->count] + 1);
    actions[before[program->count]].act = finish;
    for (int i = 0; i < program->count; i++) {
        const IpsaInstruction *code = &program->code[i];
        if (before[i + 1] == before[i])
            continue;
        actions[before[i]] = bind_action(machine, routine, i);
        if (ipsa_op_jumps(code->op))
            actions[before[i]].target = &actions[before[code->target]];
        if (code->op == IPSA_OP_REPEAT)
            machine->rounds = machine->slots[code->a];
    }
    return actions;
}

static double *storage_of(const IpsaMachine *machine, int slot)
{
    const IpsaSlotPlan *plan = &machine->plan->slots[slot];
    if (plan->storage == IPSA_STORAGE_CONSTANT)
        return machine->program->code[slot].constant->data;
    return plan->storage == IPSA_STORAGE_OWN || plan->storage == IPSA_STORAGE_SHARED
               ? machine->memory + plan->offset
               : NULL;
}

IpsaMachine *ipsa_machine_new_fused(const IpsaProgram *program, IpsaCallee callee,
                                    unsigned routines, const gboolean *wanted)
{
    IpsaPlan *plan = ipsa_plan_new(program, routines, wanted);
    IpsaMachine *machine = g_new(IpsaMachine, 1);
    *machine = (IpsaMachine){
        .program = program,
        .callee = callee,
        .plan = plan,
        .memory = ipsa_vector_new(plan->memory),
        .slots = g_new0(double *, (size_t)program->count),
        .chains = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_chain_free),
        .writers = g_new0(const IpsaInstruction *, (size_t)program->count),
    };
    for (int i = 0; i < program->count; i++)
        machine->slots[i] = storage_of(machine, i);
    for (unsigned routine = 0; routine < IPSA_MAX_ROUTINES; routine++)
        machine->routines[routine] = bind_routine(machine, routine);
    return machine;
}

IpsaMachine *ipsa_machine_new(const IpsaProgram *program, IpsaCallee callee)
{
    return ipsa_machine_new_fused(program, callee, ~0U, NULL);
}

void ipsa_machine_free(IpsaMachine *machine)
{
    for (unsigned routine = 0; routine < IPSA_MAX_ROUTINES; routine++)
        g_free(machine->routines[routine]);
    g_free(machine->writers);
    g_free(machine->slots);
    g_ptr_array_unref(machine->chains);
    ipsa_vector_free(machine->memory);
    ipsa_plan_free(machine->plan);
    g_free(machine);
}

void ipsa_machine_set_cancellable(IpsaMachine *machine, GCancellable *cancellable)
{
    machine->cancellable = cancellable;
}

double *ipsa_machine_slot(const IpsaMachine *machine, int slot)
{
    const IpsaStorage storage = machine->plan->slots[slot].storage;
    return storage == IPSA_STORAGE_OWN || storage == IPSA_STORAGE_CONSTANT ? machine->slots[slot]
                                                                           : NULL;
}

double *const *ipsa_machine_places(const IpsaMachine *machine)
{
    return machine->slots;
}

void ipsa_machine_move(IpsaMachine *machine, int slot, const double *entries)
{
    machine->slots[slot] = entries ? (double *)entries : storage_of(machine, slot);
}

gboolean ipsa_machine_can_move(const IpsaMachine *machine, int slot)
{
    const IpsaInstruction *code = &machine->program->code[slot];
    return machine->plan->slots[slot].storage == IPSA_STORAGE_OWN && code->op != IPSA_OP_CELL &&
           code->scratch == 0;
}

const IpsaInstruction *ipsa_machine_run(IpsaMachine *machine, unsigned routine, gpointer data)
{
    machine->data = data;
    machine->failed = NULL;
    if (machine->rounds)
        *machine->rounds = 0;
    for (const Action *action = machine->routines[routine]; action;)
        action = action->act(action, machine);
    return machine->failed;
}

int ipsa_machine_writer(const IpsaMachine *machine, int cell)
{
    const IpsaInstruction *writer = machine->writers[cell];
    return writer ? (int)(writer - machine->program->code) : IPSA_NO_SLOT;
}
