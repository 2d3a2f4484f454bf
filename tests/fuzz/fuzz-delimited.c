#include "fuzz/fuzz.h"
#include "preset/import/readers.h"

/* Reads with no answers, and then with each answer to whatever that leaves in doubt. */
static void check_readings(const char *text, const IpsaRequest *given)
{
    GError *error = NULL;
    g_auto(IpsaRequest) request = *given;
    IpsaMatrix *matrix = ipsa_delimited_read(text, &request, &error);
    check_outcome(matrix, error);
    for (IpsaAnswer answer = IPSA_YES; request.doubt && answer <= IPSA_NO; answer++) {
        IpsaRequest more = *given;
        g_assert(!more.answers[request.question] && g_utf8_validate(request.doubt, -1, NULL));
        more.answers[request.question] = answer;
        check_readings(text, &more);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    GError *error = NULL;
    g_autofree char *text = ipsa_text_decode((const char *)data, size, &error);
    if (!text) {
        check_outcome(NULL, error);
        return 0;
    }
    check_readings(text, &(IpsaRequest){0});
    check_readings(
        text,
        &(IpsaRequest){.answers = {[IPSA_ASK_HEADER] = IPSA_YES, [IPSA_ASK_INDEX] = IPSA_YES}});
    return 0;
}
