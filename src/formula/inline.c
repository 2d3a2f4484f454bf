#include "formula/inline.h"

static IpsaInstruction with_operands_moved(IpsaInstruction code, const int *moved)
{
    code.a = code.a == IPSA_NO_SLOT ? code.a : moved[code.a];
    code.b = code.b == IPSA_NO_SLOT ? code.b : moved[code.b];
    return code;
}

static IpsaCallSite *call_with_operands_moved(IpsaCallSite *call, const int *moved)
{
    IpsaCallSite *copy = g_rc_box_dup(sizeof *call + call->count * sizeof(IpsaOperand), call);
    copy->words = g_strdupv(call->words);
    for (size_t k = 0; k < call->count; k++)
        copy->operands[k].slot = moved[call->operands[k].slot];
    return copy;
}

static void move_targets(IpsaProgram *program, const int *moved, const int *starts)
{
    for (IpsaInstruction *code = program->code; code < program->code + program->count; code++) {
        if (ipsa_op_jumps(code->op))
            code->target = starts[code->target];
        else if (code->op >= IPSA_OP_STORE && code->op != IPSA_OP_REQUIRE)
            code->target = moved[code->target];
    }
}

IpsaProgram *ipsa_program_inline(const IpsaProgram *program, IpsaInliner inliner,
                                 gconstpointer data, int *moved)
{
    IpsaProgram *inlined = ipsa_program_new();
    g_autofree int *starts = g_new0(int, (size_t)program->count + 1);
    for (int i = 0; i < program->count; i++) {
        IpsaInstruction code = with_operands_moved(program->code[i], moved);
        code.call = code.call ? call_with_operands_moved(code.call, moved) : NULL;
        moved[i] = code.call ? inliner(inlined, code.call, data) : IPSA_NO_SLOT;
        if (moved[i] == IPSA_NO_SLOT)
            moved[i] = ipsa_program_append(inlined, &code);
        g_clear_pointer(&code.call, ipsa_call_site_unref);
        starts[i + 1] = inlined->count;
        for (int k = starts[i]; k < inlined->count; k++) {
            inlined->code[k].line = code.line;
            inlined->code[k].routines = code.routines;
        }
    }
    move_targets(inlined, moved, starts);
    return inlined;
}

int ipsa_append_copy(IpsaProgram *program, const IpsaProgram *from, int result, int argument)
{
    g_autofree gboolean *needed = ipsa_program_sources(from, result);
    g_autofree int *moved = g_new0(int, (size_t)result + 1);
    for (int i = 0; i <= result; i++) {
        if (!needed[i])
            continue;
        const IpsaInstruction code = with_operands_moved(from->code[i], moved);
        moved[i] = code.op == IPSA_OP_INPUT ? argument : ipsa_program_append(program, &code);
    }
    return moved[result];
}

int ipsa_append_constant(IpsaProgram *program, IpsaMatrix *constant)
{
    return ipsa_program_append(
        program, &(IpsaInstruction){IPSA_OP_CONSTANT, IPSA_NO_SLOT, IPSA_NO_SLOT,
                                    ipsa_matrix_stored(constant), .constant = constant});
}

int ipsa_append_binary(IpsaProgram *program, IpsaOp op, int a, int b)
{
    const size_t size = program->code[a].size;
    return ipsa_program_append(
        program, &(IpsaInstruction){op, a, b, size, size, .b_size = program->code[b].size});
}
