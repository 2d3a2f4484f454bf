#include "preset/import/request.h"

#include "base/error.h"
#include "preset/text.h"

typedef struct {
    const char *word;
    const char *meaning;
    const char *occasion; /* on which to give it, as a refusal says; NULL if it would not help */
} Wording;

static const Wording wordings[IPSA_QUESTION_COUNT][IPSA_NO + 1] = {
    [IPSA_ASK_HEADER][IPSA_YES] = {"header", "the first row is a header",
                                   "if the first row is a header"},
    [IPSA_ASK_HEADER][IPSA_NO] = {"no header", "the first row is data", NULL},
    [IPSA_ASK_INDEX][IPSA_YES] = {"index", "the first column names the rows",
                                  "if the first column names the rows"},
    [IPSA_ASK_INDEX][IPSA_NO] = {"no index", "the first column is data", NULL},
    [IPSA_ASK_DECIMAL_COMMA][IPSA_YES] = {"decimal comma", "commas are decimal marks",
                                          "if it is a decimal mark"},
    [IPSA_ASK_DECIMAL_COMMA][IPSA_NO] = {"decimal point", "commas are separators", "if not"},
    [IPSA_ASK_SKIP_GAPS][IPSA_YES] = {"skip gaps", "empty rows and columns are left out",
                                      "to leave it out"},
    [IPSA_ASK_SKIP_GAPS][IPSA_NO] = {"keep gaps", "empty rows and columns are kept", "to keep it"},
    [IPSA_ASK_EMPTY_AS_ZERO][IPSA_YES] = {"empty as 0", "empty cells are 0", "for zeros"},
    [IPSA_ASK_EMPTY_AS_ZERO][IPSA_NO] = {"empty as NaN", "empty cells are NaN",
                                         "for missing values"},
};

void ipsa_request_clear(IpsaRequest *request)
{
    g_clear_pointer(&request->doubt, g_free);
    g_clear_pointer(&request->warning, g_free);
}

const char *ipsa_request_peek(const IpsaRequest *request)
{
    return request->words ? *request->words : NULL;
}

const char *ipsa_request_take(IpsaRequest *request)
{
    return ipsa_request_peek(request) ? *request->words++ : NULL;
}

const char *ipsa_answer_word(IpsaQuestion question, IpsaAnswer answer)
{
    return wordings[question][answer].word;
}

const char *ipsa_answer_meaning(IpsaQuestion question, IpsaAnswer answer)
{
    return wordings[question][answer].meaning;
}

static IpsaAnswer find_answer(const char *word, IpsaQuestion *question)
{
    for (*question = 0; *question < IPSA_QUESTION_COUNT; ++*question) {
        for (IpsaAnswer answer = IPSA_YES; answer <= IPSA_NO; answer++) {
            if (g_ascii_strcasecmp(word, ipsa_answer_word(*question, answer)) == 0)
                return answer;
        }
    }
    return IPSA_UNANSWERED;
}

gboolean ipsa_word_is_answer(const char *word)
{
    IpsaQuestion question;
    return find_answer(word, &question) != IPSA_UNANSWERED;
}

static gboolean refuse_word(const char *word, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (IpsaQuestion question = 0; question < IPSA_QUESTION_COUNT; question++)
        g_string_append_printf(known, "%s\"%s\", \"%s\"", known->len ? ", " : "",
                               ipsa_answer_word(question, IPSA_YES),
                               ipsa_answer_word(question, IPSA_NO));
    return ipsa_fail(error, IPSA_ERROR_VALUE,
                     "a table has no variables, and \"%s\" is no way to read one; the ways are %s",
                     ipsa_span_excerpt(ipsa_span(word)).text, known->str);
}

gboolean ipsa_request_take_answers(IpsaRequest *request, GError **error)
{
    for (const char *word; (word = ipsa_request_take(request));) {
        IpsaQuestion question;
        const IpsaAnswer answer = find_answer(word, &question);
        if (!answer)
            return refuse_word(word, error);
        const IpsaAnswer earlier = request->answers[question];
        if (earlier && earlier != answer)
            return ipsa_fail(error, IPSA_ERROR_VALUE, "\"%s\" contradicts \"%s\"", word,
                             ipsa_answer_word(question, earlier));
        request->answers[question] = answer;
    }
    return TRUE;
}

static void note_doubt(IpsaRequest *request, IpsaQuestion question, const char *cause)
{
    if (request->doubt)
        return;
    request->question = question;
    request->doubt = g_strdup(cause);
}

gboolean ipsa_request_assume(IpsaRequest *request, IpsaQuestion question, gboolean likely,
                             const char *cause, ...)
{
    if (request->answers[question])
        return request->answers[question] == IPSA_YES;
    if (request->assumed & 1U << question)
        return likely;
    va_list arguments;
    va_start(arguments, cause);
    g_autofree char *text = g_strdup_vprintf(cause, arguments);
    va_end(arguments);
    note_doubt(request, question, text);

    const Wording *taken = &wordings[question][likely ? IPSA_YES : IPSA_NO];
    const Wording *other = &wordings[question][likely ? IPSA_NO : IPSA_YES];
    g_autofree char *earlier = request->warning;
    request->warning = g_strdup_printf(
        "%s%s%s. As it is read, %s: confirm that with load(\"…\", \"%s\"), or give \"%s\"",
        earlier ? earlier : "", earlier ? "; " : "", text, taken->meaning, taken->word,
        other->word);
    request->assumed |= 1U << question;
    return likely;
}

gboolean ipsa_request_refuse(IpsaRequest *request, IpsaQuestion question, GError **error,
                             const char *cause, ...)
{
    g_autoptr(GString) text = g_string_new(NULL);
    va_list arguments;
    va_start(arguments, cause);
    g_string_append_vprintf(text, cause, arguments);
    va_end(arguments);
    if (!request->answers[question]) {
        const Wording *yes = &wordings[question][IPSA_YES];
        const Wording *no = &wordings[question][IPSA_NO];
        note_doubt(request, question, text->str);
        g_string_append_printf(text, ". Write load(\"…\", \"%s\") %s", yes->word, yes->occasion);
        if (no->occasion)
            g_string_append_printf(text, ", or \"%s\" %s", no->word, no->occasion);
    }
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "%s", text->str);
}
