#include "app/study/cards.h"

#include "app/editor/card.h"
#include "app/editor/group.h"
#include "app/editor/reveal.h"
#include "app/study/variables.h"

/* Gives the case the definition as it stands, to be changed. Returns its name, to be freed. */
static char *take_over(IpsaDocument *draft, IpsaSectionId id, const char *choice)
{
    char *name = ipsa_variable_define(draft, choice);
    ipsa_document_set(draft, id, name, ipsa_section_get(ipsa_definition_of(draft, name), name));
    return name;
}

G_DECLARE_FINAL_TYPE(IpsaCaseCard, ipsa_case_card, IPSA, CASE_CARD, IpsaCard)

struct _IpsaCaseCard {
    IpsaCard parent;
};

G_DEFINE_FINAL_TYPE(IpsaCaseCard, ipsa_case_card, IPSA_TYPE_CARD)

static void fill(IpsaCard *card, G_GNUC_UNUSED const IpsaSection *section)
{
    ipsa_card_set_rows(card, NULL, 0);
}

static void list_others(GtkWidget *card, IpsaChoices *choices)
{
    const IpsaPlace *place = IPSA_PLACE_OF(card);
    ipsa_list_variables(ipsa_place_document(place), FALSE, ipsa_place_section(place), choices);
}

static void add_other(GtkWidget *card, const char *choice)
{
    const IpsaPlace *place = IPSA_PLACE_OF(card);
    IpsaDocument *draft = ipsa_model_draft(ipsa_place_model(place));
    g_autofree char *name = take_over(draft, place->id, choice);
    ipsa_model_commit(ipsa_place_model(place), draft, card, NULL);
    ipsa_page_reveal(card, place->id, name);
}

static GtkWidget *card_new(const IpsaPlace *place)
{
    static const IpsaPickerActions actions = {list_others, add_other};
    IpsaCard *card = ipsa_card_new(ipsa_case_card_get_type(), place);
    ipsa_card_add_suffix(card, ipsa_picker_new("Change another value", "list-add-symbolic",
                                               &actions, GTK_WIDGET(card)));
    return GTK_WIDGET(card);
}

static void list_all(const IpsaPlace *place, IpsaChoices *choices)
{
    ipsa_choices_add(choices,
                     (IpsaChoice){.id = "", .title = "As it stands", .remark = "changes nothing"});
    ipsa_list_variables(ipsa_place_document(place), FALSE, NULL, choices);
}

static IpsaSectionId add_case(const IpsaPlace *place, IpsaDocument *draft, const char *choice)
{
    const IpsaSectionId id = ipsa_document_add(draft, place->type, NULL);
    if (*choice)
        g_free(take_over(draft, id, choice));
    return id;
}

GtkWidget *ipsa_case_group_new(IpsaController *controller)
{
    static const IpsaGroupInfo cases = {
        IPSA_SECTION_CASE,
        "Named cases",
        "Each case changes some definitions, such as the start point or the data.",
        "Add a case",
        list_all,
        add_case,
        card_new};
    return ipsa_group_new(controller, &cases);
}

static void ipsa_case_card_class_init(IpsaCaseCardClass *class)
{
    IPSA_CARD_CLASS(class)->fill = fill;
}

static void ipsa_case_card_init(G_GNUC_UNUSED IpsaCaseCard *card)
{
}
