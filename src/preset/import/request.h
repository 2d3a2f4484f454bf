/* Private to src/preset: what `load` asks of a file, and the doubts that its reader meets. */
#pragma once

#include <glib.h>

/* What a table may leave open. Each has a word for yes and a word for no. */
typedef enum {
    IPSA_ASK_HEADER,        /* is the first row a header, though it has numbers? */
    IPSA_ASK_INDEX,         /* does the first column name the rows? */
    IPSA_ASK_DECIMAL_COMMA, /* is a comma between digits a decimal mark? */
    IPSA_ASK_SKIP_GAPS,     /* are rows and columns without any number left out? */
    IPSA_ASK_EMPTY_AS_ZERO, /* is an empty cell 0, as opposed to NaN? */
    IPSA_QUESTION_COUNT,
} IpsaQuestion;

typedef enum { IPSA_UNANSWERED, IPSA_YES, IPSA_NO } IpsaAnswer;

/* All zeros is a request with no words. */
typedef struct {
    const char *const *words; /* those yet to be taken, up to NULL; or NULL */
    IpsaAnswer answers[IPSA_QUESTION_COUNT];
    /* The first question that came up unanswered, with its place and cause; else `doubt` is NULL.
     */
    IpsaQuestion question;
    char *doubt;
    char *warning;    /* every answer that was assumed, and how to give another; or NULL */
    unsigned assumed; /* a bit for each of those questions */
} IpsaRequest;

void ipsa_request_clear(IpsaRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IpsaRequest, ipsa_request_clear)

/* The next word, or NULL; and the same, taking it. */
const char *ipsa_request_peek(const IpsaRequest *request);
const char *ipsa_request_take(IpsaRequest *request);

/* Takes all the words that are left as answers. */
gboolean ipsa_request_take_answers(IpsaRequest *request, GError **error);

gboolean ipsa_word_is_answer(const char *word);

/* What `load` calls an answer, and the same for a reader of the window. */
const char *ipsa_answer_word(IpsaQuestion question, IpsaAnswer answer);
const char *ipsa_answer_meaning(IpsaQuestion question, IpsaAnswer answer);

/* Whether the answer is yes. Without one it is `likely`, and the cause becomes a warning. */
gboolean ipsa_request_assume(IpsaRequest *request, IpsaQuestion question, gboolean likely,
                             const char *cause, ...) G_GNUC_PRINTF(4, 5);

/* Refuses the file, and returns FALSE. If the question is unanswered, the error says how to answer
 * it. */
gboolean ipsa_request_refuse(IpsaRequest *request, IpsaQuestion question, GError **error,
                             const char *cause, ...) G_GNUC_PRINTF(4, 5);
