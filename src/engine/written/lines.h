/* The statements of a written method, compiled to one program. */
#pragma once

#include "engine/written/written.h"
#include "formula/control.h"

typedef enum { IPSA_SEES_X, IPSA_SEES_XPREV, IPSA_SEES_X0, IPSA_SEES_X1, IPSA_SEEN_COUNT } IpsaSeen;
typedef enum { IPSA_GIVES_Y, IPSA_GIVES_Z, IPSA_GIVES_XNEXT, IPSA_GIVEN_COUNT } IpsaGiven;

/* "x", "xprev", "x0", "x1", and then NULL. */
extern const char *const ipsa_seen_names[];

/* Where a name's value is after a step. */
typedef struct {
    char *name;
    char *shown;     /* the name, or diag(name) if the slot holds only the diagonal */
    IpsaValue value; /* with a slot; the program holds its constant */
    int guard;       /* the slot that is 0 if the step did not set it; or none */
    gboolean carried;
} IpsaLineName;

/* Immutable and reference counted. */
typedef struct IpsaLines IpsaLines;
struct IpsaLines {
    IpsaLines *source; /* of inlined ones: it owns their texts and remarks */
    char *text;
    IpsaProgram *program; /* with the one routine 0 */
    size_t dimension;
    char *schedule_names[IPSA_MAX_SCHEDULES + 1];
    GArray *names;    /* IpsaLineName: the schedules, and then the rest in order */
    GArray *carried;  /* int: the cells of the carried names */
    GArray *counters; /* IpsaCounter */
    GArray *remarks;  /* IpsaRemark, up to one of zeros */
    /* Slots. */
    int n;
    int schedules[IPSA_MAX_SCHEDULES];
    int seen[IPSA_SEEN_COUNT];
    int weight; /* lambda as it stood when xnext was set; none if the lines leave it alone */
    /* Positions in `names`; −1 for a y or z that the lines lack. */
    int given[IPSA_GIVEN_COUNT];
};

/* The arguments are those of ipsa_written_method_new. */
IpsaLines *ipsa_lines_compile(const char *text, IpsaScope *scope, const IpsaMethodContext *context,
                              unsigned *line, GError **error);
IpsaLines *ipsa_lines_ref(IpsaLines *lines);
void ipsa_lines_unref(IpsaLines *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaLines, ipsa_lines_unref)

static inline const IpsaLineName *ipsa_lines_name(const IpsaLines *lines, size_t position)
{
    return &g_array_index(lines->names, IpsaLineName, position);
}

/* Gives a new builder the inputs x, xprev, x0 and x1, and the problem's functions. Returns the slot
 * of n. */
int ipsa_lines_begin(IpsaBuilder *builder, size_t dimension, int seen[IPSA_SEEN_COUNT]);
