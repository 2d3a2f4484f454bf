/* Figures as PNG, SVG and PDF files of an exact size. Safe on any thread. */
#pragma once

#include "plot/paint.h"

typedef enum { IPSA_PICTURE_PNG, IPSA_PICTURE_SVG, IPSA_PICTURE_PDF } IpsaPictureFormat;

typedef enum { IPSA_UNIT_PIXEL, IPSA_UNIT_MILLIMETRE, IPSA_UNIT_INCH } IpsaUnit;

/* "px", "mm", "in" */
extern const char *const ipsa_unit_names[IPSA_UNIT_INCH + 1];

typedef struct {
    double width, height;
    IpsaUnit unit;
} IpsaSize;

/* Reads "800x600", "800x600px", "85x60mm", "8.5 × 6 cm" or "3.5x2.5in". */
gboolean ipsa_size_parse(const char *text, IpsaSize *size, GError **error);

/* Text that reads back as `size`, to be freed. */
char *ipsa_size_format(IpsaSize size);

typedef struct {
    IpsaSize size;
    double dpi;       /* 0 for 300, or for 96 if the size is in pixels */
    double font_size; /* in points; 0 to suit the size */
    gboolean serif;
    IpsaTheme theme;
    gboolean svg_text; /* an SVG has its labels as text, and not as outlines */
} IpsaPage;

/* The same page's size in another unit. */
IpsaSize ipsa_page_size_in(const IpsaPage *page, IpsaUnit unit);

/* Refuses a page too small to read, or too large for a `raster` or a vector file. */
gboolean ipsa_page_check(const IpsaPage *page, gboolean raster, GError **error);

/* How the page is painted with so many panels, in points. */
IpsaLook ipsa_page_look(const IpsaPage *page, size_t count);

/* Paints the page as it would be exported, scaled to be `width` wide: a preview. */
void ipsa_page_paint(const IpsaPage *page, const IpsaFigure *const *figures, size_t count,
                     cairo_t *cr, double width);

/* The contents of a file with the figures as panels, always opaque. A PNG or SVG carries
 * `preset`, unless that is NULL. The same arguments give the same bytes. */
GBytes *ipsa_picture_render(const IpsaFigure *const *figures, size_t count, const IpsaPage *page,
                            IpsaPictureFormat format, const char *preset, GError **error);
