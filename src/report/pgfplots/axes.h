/* The options of a pgfplots axis: its limits, title and ticks.
 *
 * TeX computes with five digits, and up to 16,383 points. An axis that this could not serve runs
 * from 0 to 100 instead, and only its labels tell the true values. */
#pragma once

#include "base/number.h"
#include "plot/frame.h"
#include "plot/ticks.h"

/* What is written for this place on the page. */
IpsaNumberText ipsa_pgfplots_coordinate(const IpsaScale *scale, double pixel);

/* Defines the style "ticks as painted", for every axis of a picture. */
void ipsa_pgfplots_define_tick_style(GString *tex, double font_size);

/* `name` is 'x' or 'y'. */
void ipsa_pgfplots_append_axis(GString *tex, char name, const IpsaAxis *axis,
                               const IpsaScale *scale, const IpsaTicks *ticks);

/* Has the labels of the horizontal axis shrink, if in TeX's wider letters they would touch. */
void ipsa_pgfplots_fit_labels(GString *tex, const IpsaScale *scale, const IpsaTicks *ticks,
                              double em);

void ipsa_pgfplots_append_colour_bar(GString *tex, const IpsaAxis *axis, const IpsaGrid *heat,
                                     const IpsaTicks *ticks, IpsaTheme theme);
