/* Constants, and matrices made from their sizes or read from a file. */
#include <float.h>
#include <math.h>

#include "formula/functions/arguments.h"
#include "formula/functions/groups.h"
#include "formula/structured.h"

typedef enum { ZERO, ONE, NO, YES, INFINITE, UNDEFINED, PI, LARGEST, SMALLEST } Entry;

static IpsaValue build_filled(IpsaBuilder *builder, const IpsaCall *call)
{
    static const double entries[] = {
        [ONE] = 1,   [YES] = 1,           [INFINITE] = INFINITY, [UNDEFINED] = NAN,
        [PI] = G_PI, [LARGEST] = DBL_MAX, [SMALLEST] = DBL_MIN,
    };
    const Entry entry = (Entry)call->function->variant;
    const IpsaSides size = ipsa_call_size(builder, call, 0, FALSE);
    const IpsaValue matrix = ipsa_filled(builder, size.rows, size.cols, entries[entry]);
    return entry == NO || entry == YES ? ipsa_as_logical(matrix) : matrix;
}

static IpsaValue build_eps(IpsaBuilder *builder, const IpsaCall *call)
{
    return call->count == 0 ? ipsa_build_number(builder, DBL_EPSILON)
                            : ipsa_map(builder, IPSA_OP_SPACING, call->arguments[0]);
}

static IpsaValue build_eye(IpsaBuilder *builder, const IpsaCall *call)
{
    const IpsaSides size = ipsa_call_size(builder, call, 0, TRUE);
    const IpsaValue ones = ipsa_filled(builder, MIN(size.rows, size.cols), 1, 1);
    return size.rows == size.cols ? ipsa_diagonal(ones)
                                  : ipsa_spread(builder, ones, size.rows, size.cols, 0);
}

/* Vectors as ends give a row for each of their entries. */
static IpsaValue evenly_spaced(IpsaBuilder *builder, const IpsaCall *call, IpsaValue last,
                               double usual_count)
{
    const double asked =
        call->count == 3 ? ipsa_known_number(builder, call->arguments[2], "the number of points")
                         : usual_count;
    const double count = fmax(floor(asked), 0);
    if (!ipsa_value_is_vector(call->arguments[0]) || !ipsa_value_is_vector(last))
        return ipsa_refuse_form(builder, call);
    const IpsaValue first = ipsa_flatten(call->arguments[0]);
    last = ipsa_flatten(last);
    const IpsaValue span = ipsa_combine(builder, IPSA_OP_SUBTRACT, call->name, last, first);
    if (count == 0 || span.rows == 0 || !ipsa_builder_admit(builder, (double)span.rows, count))
        return ipsa_build_zeros(builder, span.rows, 0);
    const IpsaValue steps = ipsa_combine(builder, IPSA_OP_WEIGH, call->name,
                                         ipsa_range(builder, 0, 1, count - 2), span);
    const IpsaValue head =
        ipsa_combine(builder, IPSA_OP_ADD, call->name, first,
                     ipsa_with_number(builder, IPSA_OP_DIVIDE, steps, count - 1));
    const IpsaValue ends = ipsa_build_view(builder, last, span.rows, 1, 0, last.rows > 1, 0);
    return ipsa_as_numbers(ipsa_adjoin(builder, TRUE, head, ends));
}

static IpsaValue build_linspace(IpsaBuilder *builder, const IpsaCall *call)
{
    return evenly_spaced(builder, call, call->arguments[1], 100);
}

static IpsaValue build_logspace(IpsaBuilder *builder, const IpsaCall *call)
{
    /* MATLAB ends at π itself, and not at 10^π. */
    const IpsaValue last = ipsa_value_equals(call->arguments[1], G_PI)
                               ? ipsa_build_number(builder, log10(G_PI))
                               : call->arguments[1];
    return ipsa_combine(builder, IPSA_OP_POWER, call->name, ipsa_build_number(builder, 10),
                        evenly_spaced(builder, call, last, 50));
}

static IpsaValue build_hilb(IpsaBuilder *builder, const IpsaCall *call)
{
    const size_t size = ipsa_known_count(builder, call->arguments[0], "a size");
    if (size == 0)
        return ipsa_build_zeros(builder, 0, 0);
    const IpsaValue fractions = ipsa_build_binary(
        builder, IPSA_OP_DIVIDE, ipsa_build_number(builder, 1), ipsa_count_to(builder, 2 * size));
    return ipsa_build_view(builder, fractions, size, size, 0, 1, 1);
}

/* The file, a sheet, a range, and the five things that a table may leave open. */
enum { MOST_LOAD_ARGUMENTS = 8 };

static IpsaValue build_load(IpsaBuilder *builder, const IpsaCall *call)
{
    const char *words[MOST_LOAD_ARGUMENTS + 1] = {NULL};
    for (size_t i = 0; i < call->count; i++) {
        words[i] = call->strings[i];
        if (!words[i])
            return ipsa_refuse(
                builder, IPSA_ERROR_VALUE,
                "load takes names in quotes: load(\"A.csv\") or load(\"data.mat\", \"A\")");
    }
    g_autoptr(IpsaMatrix) matrix =
        ipsa_scope_load(builder->scope, words[0], words + 1, &builder->error);
    /* Reading a file costs more than its entries: this bounds the number of loads too. */
    const double opening_work = 1e6;
    ipsa_builder_spend(builder, opening_work);
    return ipsa_adopt(builder, g_steal_pointer(&matrix));
}

const IpsaFunction ipsa_creating_functions[] = {
    {"pi", 0, 0, build_filled, PI, 0, "pi", .help = "The number π"},
    {"Inf", 0, 2, build_filled, INFINITE, 0, "Inf, Inf(rows, cols)", .help = "Infinity"},
    {"inf", 0, 2, build_filled, INFINITE, 0, "inf, inf(rows, cols)", .help = "Infinity"},
    {"NaN", 0, 2, build_filled, UNDEFINED, 0, "NaN, NaN(rows, cols)", .help = "Not a number"},
    {"nan", 0, 2, build_filled, UNDEFINED, 0, "nan, nan(rows, cols)", .help = "Not a number"},
    {"true", 0, 2, build_filled, YES, 0, "true, true(rows, cols)", .help = "Logical 1"},
    {"false", 0, 2, build_filled, NO, 0, "false, false(rows, cols)", .help = "Logical 0"},
    {"eps", 0, 1, build_eps, 0, IPSA_FUNCTION_ENTRYWISE, "eps, eps(A)",
     .help = "The spacing of doubles at 1, or at each entry"},
    {"realmax", 0, 0, build_filled, LARGEST, 0, "realmax", .help = "The largest finite double"},
    {"realmin", 0, 0, build_filled, SMALLEST, 0, "realmin",
     .help = "The smallest positive normal double"},
    {"zeros", 0, 2, build_filled, ZERO, 0, "zeros(k), zeros(rows, cols), zeros(size(A))",
     .help = "A matrix of zeros; one size gives a square"},
    {"ones", 0, 2, build_filled, ONE, 0, "ones(k), ones(rows, cols), ones(size(A))",
     .help = "A matrix of ones; one size gives a square"},
    {"eye", 0, 2, build_eye, 0, 0, "eye(k), eye(rows, cols)", .help = "The identity matrix"},
    {"linspace", 2, 3, build_linspace, 0, 0, "linspace(a, b, count)",
     .help = "A row of evenly spaced points, 100 unless told"},
    {"logspace", 2, 3, build_logspace, 0, 0, "logspace(a, b, count)",
     .help = "A row from 10^a to 10^b in equal ratios, of 50 points unless told"},
    {"hilb", 1, 1, build_hilb, 0, 0, "hilb(k)", .help = "The Hilbert matrix, 1/(i + j − 1)"},
    {"load", 1, MOST_LOAD_ARGUMENTS, build_load, 0, IPSA_FUNCTION_TAKES_STRINGS,
     "load(\"A.csv\"), load(\"data.mat\", \"A\"), load(\"A.csv\", \"header\")",
     .help = "The matrix in a data file"},
    {0},
};
