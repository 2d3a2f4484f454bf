#include "app/editor/reveal.h"

#include "app/editor/page.h"
#include "app/editor/rows.h"
#include "app/editor/setting-row.h"

/* The row of `key`, or with NULL the outermost view of the section. */
static GtkWidget *find_view(GtkWidget *widget, IpsaSectionId id, const char *key)
{
    const IpsaSection *section = IPSA_IS_SECTION_BOX(widget) && IPSA_PLACE_OF(widget)->id == id
                                     ? ipsa_place_section(IPSA_PLACE_OF(widget))
                                     : NULL;
    if (IPSA_IS_SETTING_ROW(widget) && key) {
        section = ipsa_place_section(IPSA_PLACE_OF(widget));
        const char *own = ipsa_setting_row_key(IPSA_SETTING_ROW(widget));
        if (section && section->id == id && ipsa_keys_match(section->type, own, key))
            return widget;
    } else if (section && !key) {
        return widget;
    }
    IPSA_FOR_CHILDREN (child, widget) {
        GtkWidget *found = find_view(child, id, key);
        if (found)
            return found;
    }
    return NULL;
}

void ipsa_page_reveal(GtkWidget *page, IpsaSectionId id, const char *key)
{
    GtkWidget *view = find_view(page, id, key);
    if (!view)
        view = find_view(page, id, NULL);
    if (view)
        ipsa_page_present(view, view);
}
