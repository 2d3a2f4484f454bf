#include "analysis/reference/certificate.h"

#include <math.h>

#include "base/memory.h"

IpsaAnswer *ipsa_answer_new(const IpsaLcp *model)
{
    const size_t size = ipsa_lcp_size(model);
    IpsaAnswer *answer = g_new0(IpsaAnswer, 1);
    answer->z = IPSA_NEW_LARGE(IpsaWide, size);
    answer->w = IPSA_NEW_LARGE(IpsaWide, size);
    answer->places = g_new0(IpsaActivity, size);
    return answer;
}

void ipsa_answer_free(IpsaAnswer *answer)
{
    g_free(answer->z);
    g_free(answer->w);
    g_free(answer->places);
    g_free(answer);
}

gboolean ipsa_answer_evaluate(const IpsaLcp *model, IpsaAnswer *answer, GCancellable *cancellable)
{
    const size_t size = ipsa_lcp_size(model);
    for (size_t i = 0; i < size; i++)
        answer->w[i] = ipsa_unknown(model, i)->offset;
    const gboolean done = ipsa_add_products(model->coefficients, size, answer->z, answer->w,
                                            answer->width, cancellable);
    for (size_t i = 0; i < size; i++) {
        if (ipsa_unknown(model, i)->fixed)
            answer->w[i] = (IpsaWide){0};
    }
    return done;
}

static gboolean verify_point(const IpsaLcp *model, IpsaAnswer *answer, IpsaBudget *budget)
{
    if (!ipsa_answer_evaluate(model, answer, budget->cancellable))
        return FALSE;
    for (size_t i = 0; i < ipsa_lcp_size(model); i++) {
        const IpsaUnknown *unknown = ipsa_unknown(model, i);
        const int above = ipsa_wide_compare(&answer->z[i], &unknown->lower, &budget->test);
        const int below = ipsa_wide_compare(&unknown->upper, &answer->z[i], &budget->test);
        ipsa_wide_settle(&answer->w[i], &budget->test);
        const double w = answer->w[i].value;
        if (above < 0 || below < 0 || (above > 0 && w > 0) || (below > 0 && w < 0))
            return FALSE;
        answer->places[i] = unknown->fixed || above + below == 0 ? IPSA_AT_BOTH
                            : above == 0                         ? IPSA_AT_LOWER
                            : below == 0                         ? IPSA_AT_UPPER
                                                                 : IPSA_BETWEEN;
    }
    return TRUE;
}

static gboolean verify_ray(const IpsaLcp *model, const IpsaWide *ray, IpsaZeroTest *test)
{
    const size_t size = ipsa_lcp_size(model);
    g_autofree IpsaWide *slopes = g_new0(IpsaWide, size);
    for (size_t k = 0; k < model->coefficients->len; k++) {
        const IpsaCoefficient *coefficient = ipsa_coefficient(model->coefficients, k);
        const IpsaWide entry = ipsa_coefficient_wide(coefficient);
        ipsa_wide_add_product(&slopes[coefficient->column], 1, &entry, &ray[coefficient->row]);
    }
    IpsaWide supremum = {0};
    for (size_t i = 0; i < size; i++) {
        const IpsaUnknown *unknown = ipsa_unknown(model, i);
        if ((ray[i].value > 0 && isfinite(unknown->upper.value)) ||
            (ray[i].value < 0 && isfinite(unknown->lower.value)))
            return FALSE;
        ipsa_wide_add_product(&supremum, 1, &unknown->offset, &ray[i]);
        if (ipsa_wide_settle(&slopes[i], test) == 0)
            continue;
        const IpsaWide *bound = slopes[i].value > 0 ? &unknown->upper : &unknown->lower;
        if (isinf(bound->value))
            return FALSE;
        ipsa_wide_add_product(&supremum, 1, &slopes[i], bound);
    }
    ipsa_wide_settle(&supremum, test);
    return supremum.value < 0;
}

gboolean ipsa_answer_verify(const IpsaLcp *model, IpsaAnswer *answer, IpsaBudget *budget)
{
    if (answer->kind == IPSA_PROPOSED_NOTHING)
        return FALSE;
    const gboolean passes = answer->kind == IPSA_PROPOSED_POINT
                                ? verify_point(model, answer, budget)
                                : verify_ray(model, answer->z, &budget->test);
    return passes && !budget->test.out_of_range;
}
