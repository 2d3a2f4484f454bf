#include "plot/figure.h"

#include "base/vector.h"
#include "plot/typeset.h"

const char *const ipsa_legend_names[] = {"automatic",   "top-right",    "top-left",
                                         "bottom-left", "bottom-right", "above",
                                         "right",       "none",         NULL};

/* All four ends NaN. */
static IpsaLimits automatic_limits(void)
{
    return (IpsaLimits){{NAN, NAN}, {NAN, NAN}};
}

static void set_label(IpsaLabel *label, const char *text, gboolean mathematics)
{
    char *copy = text && *text ? g_utf8_make_valid(text, -1) : NULL;
    g_free(label->text);
    *label = (IpsaLabel){copy, mathematics};
}

void ipsa_label_set_text(IpsaLabel *label, const char *text)
{
    set_label(label, text, FALSE);
}

void ipsa_label_set_mathematics(IpsaLabel *label, const char *mathematics)
{
    set_label(label, mathematics, TRUE);
}

void ipsa_label_set_name(IpsaLabel *label, const char *name)
{
    g_autofree char *symbol = ipsa_symbol_of(name);
    set_label(label, symbol ? symbol : name, symbol != NULL);
}

char *ipsa_label_markup(const IpsaLabel *label)
{
    if (!label->text)
        return g_strdup("");
    return label->mathematics ? ipsa_typeset(label->text) : g_markup_escape_text(label->text, -1);
}

char *ipsa_label_mathematics(const IpsaLabel *label)
{
    if (!label->text)
        return g_strdup("");
    return label->mathematics ? g_strdup(label->text) : ipsa_typeset_quote(label->text);
}

static void free_layer(void *data)
{
    IpsaLayer *layer = data;
    g_free(layer->label.text);
    g_free(layer->caption.text);
    g_array_unref(layer->points);
    g_array_unref(layer->tags);
    g_free(layer->grid.values);
    g_free(layer->image.greys);
    g_free(layer);
}

IpsaFigure *ipsa_figure_new(void)
{
    IpsaFigure *figure = g_new0(IpsaFigure, 1);
    figure->limits = automatic_limits();
    figure->layers = g_ptr_array_new_with_free_func(free_layer);
    return figure;
}

void ipsa_figure_free(IpsaFigure *figure)
{
    if (!figure)
        return;
    g_free(figure->title.text);
    g_free(figure->note.text);
    g_free(figure->x.label.text);
    g_strfreev(figure->x.names);
    g_free(figure->y.label.text);
    g_free(figure->colour.label.text);
    g_ptr_array_unref(figure->layers);
    g_free(figure);
}

IpsaLayer *ipsa_figure_add(IpsaFigure *figure, IpsaLayerKind kind, IpsaPen pen)
{
    IpsaLayer *layer = g_new(IpsaLayer, 1);
    *layer = (IpsaLayer){
        .kind = kind,
        .pen = pen,
        .id = -1,
        .fitted = kind == IPSA_LAYER_CURVE || kind == IPSA_LAYER_PATH || kind == IPSA_LAYER_MARKS ||
                  kind == IPSA_LAYER_RIBBON || kind == IPSA_LAYER_HEAT ||
                  kind == IPSA_LAYER_STEMS || kind == IPSA_LAYER_BARS,
        .points = g_array_new(FALSE, FALSE, sizeof(IpsaPoint)),
        .tags = g_array_new(FALSE, FALSE, sizeof(double)),
        .shown = G_MAXSIZE,
    };
    g_ptr_array_add(figure->layers, layer);
    return layer;
}

void ipsa_figure_add_note(IpsaFigure *figure, const char *sentence)
{
    g_autofree char *note = figure->note.text ? g_strconcat(figure->note.text, " ", sentence, NULL)
                                              : g_strdup(sentence);
    ipsa_label_set_mathematics(&figure->note, note);
}

void ipsa_layer_add_point(IpsaLayer *layer, double x, double y)
{
    const IpsaPoint point = {x, y};
    g_array_append_val(layer->points, point);
}

double *ipsa_layer_set_grid(IpsaLayer *layer, size_t columns, size_t rows, IpsaLimits extent)
{
    g_assert(columns > 0 && rows > 0 && !layer->grid.values);
    layer->grid = (IpsaGrid){columns, rows, extent, g_new(double, (columns * rows))};
    ipsa_fill(columns * rows, NAN, layer->grid.values);
    return layer->grid.values;
}

gboolean ipsa_layer_is_among(const IpsaLayer *layer, const GPtrArray *layers)
{
    for (guint i = 0; layers && i < layers->len; i++) {
        const IpsaLayer *other = layers->pdata[i];
        if (other->id == layer->id && g_strcmp0(other->label.text, layer->label.text) == 0)
            return TRUE;
    }
    return FALSE;
}
