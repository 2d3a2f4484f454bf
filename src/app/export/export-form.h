/* The settings of an exported figure. Each is a key of the document, so it is saved and undone
 * like any edit. An entry that cannot be used is marked, and leaves the document as it was. */
#pragma once

#include "app/model.h"
#include "report/view.h"

#include <gtk/gtk.h>

#define IPSA_TYPE_EXPORT_FORM (ipsa_export_form_get_type())
G_DECLARE_FINAL_TYPE(IpsaExportForm, ipsa_export_form, IPSA, EXPORT_FORM, GtkGrid)

/* Shows the settings of `figure`. The model must be the same each time. */
void ipsa_export_form_show(IpsaExportForm *form, IpsaModel *model, IpsaPlot figure);

/* Says how many panels the figure has, since its default size grows with them. */
void ipsa_export_form_set_panels(IpsaExportForm *form, size_t panels);

/* Shows or hides the choice that only an SVG has. */
void ipsa_export_form_offer_svg_text(IpsaExportForm *form, gboolean offered);

/* Shows a button that gives the plot these limits. */
void ipsa_export_form_offer_zoom(IpsaExportForm *form, IpsaPlot plot, IpsaLimits zoom);
