#include "analysis/rate.h"

#include <math.h>

#include "base/number.h"

enum { FEWEST_POINTS = 8 };

/* A fit is shown if the curve falls by this much in logarithm, the scatter is within this fraction
 * of the fall, and the two halves of the stretch agree on the slope to within this fraction. */
static const double least_fall = 0.25;
static const double most_scatter = 0.02;
static const double most_bend = 0.1;

/* A slope that changes by less than this fraction is steady. One that changes more must be heading
 * for a limit within this fraction of it. */
static const double steady = 0.001;
static const double most_drift = 0.07;

typedef struct {
    const double *n;
    const double *values;
    size_t first;
    size_t end;
} Stretch;

/* log value = level + slope·(t − t at the stretch's last point), with t = log n or n. */
typedef struct {
    double slope;
    double level;
    double scatter;
} Line;

static double abscissa(IpsaRateKind kind, double n, double last)
{
    return kind == IPSA_RATE_POWER ? log(n / last) : n - last;
}

static gboolean is_usable(double value)
{
    return value > 0 && isfinite(value);
}

/* Each point counts for the length of log n around it, so that thinning does not tilt the fit. */
static Line fit_line(IpsaRateKind kind, Stretch stretch)
{
    const double *n = stretch.n;
    double total = 0;
    double mean[2] = {0};
    double moments[3] = {0}; /* tt, ty, yy, by West's update */
    for (size_t i = stretch.first; i < stretch.end; i++) {
        const double weight =
            log(n[MIN(i + 1, stretch.end - 1)] / n[i > stretch.first ? i - 1 : i]);
        if (!is_usable(stretch.values[i]) || !(weight > 0))
            continue;
        const double dt = abscissa(kind, n[i], n[stretch.end - 1]) - mean[0];
        const double dy = log(stretch.values[i]) - mean[1];
        const double fraction = weight * total / (total + weight);
        total += weight;
        mean[0] += dt * weight / total;
        mean[1] += dy * weight / total;
        moments[0] += fraction * dt * dt;
        moments[1] += fraction * dt * dy;
        moments[2] += fraction * dy * dy;
    }
    const double slope = moments[1] / moments[0];
    return (Line){slope, mean[1] - slope * mean[0],
                  sqrt(fabs(moments[2] - slope * moments[1]) / total)};
}

/* The first point of the stretch at or after n. */
static size_t position_of(Stretch stretch, double n)
{
    size_t i = stretch.end;
    while (i > stretch.first && stretch.n[i - 1] >= n)
        i--;
    return i;
}

/* The scatter as a fraction of the fall, or inf if the law does not fit. */
static double misfit(IpsaRateKind kind, Stretch stretch, const Line *line)
{
    const double first = stretch.n[stretch.first];
    const double last = stretch.n[stretch.end - 1];
    const double fall = line->slope * abscissa(kind, first, last);
    Stretch early = stretch;
    Stretch late = stretch;
    late.first = early.end = position_of(stretch, sqrt(first * last));
    const double bend = fabs(fit_line(kind, early).slope - fit_line(kind, late).slope);
    const gboolean good = fall >= least_fall && line->scatter <= most_scatter * fall &&
                          bend <= most_bend * -line->slope;
    return good ? line->scatter / fall : INFINITY;
}

/* The slope of a curve that will stall, or of 1/log n, fades so slowly that any one stretch looks
 * straight. So the slopes of its thirds are extrapolated, by Aitken's Δ² method. */
static gboolean slope_settles(IpsaRateKind kind, Stretch stretch, const Line *line)
{
    const double first = stretch.n[stretch.first];
    const double last = stretch.n[stretch.end - 1];
    Line thirds[3];
    double scatter = 0;
    for (size_t k = 0, start = stretch.first; k < 3; k++) {
        const double fraction = (double)(k + 1) / 3;
        const double edge = kind == IPSA_RATE_POWER ? first * pow(last / first, fraction)
                                                    : first + (last - first) * fraction;
        Stretch third = {stretch.n, stretch.values, start, stretch.end};
        start = k < 2 ? position_of(stretch, edge) : stretch.end - 1;
        third.end = start + 1;
        thirds[k] = fit_line(kind, third);
        scatter = fmax(scatter, thirds[k].scatter);
    }
    /* The scatter of a third can tilt it by about three times that over its length. */
    const double tilt = 3 * scatter / (-abscissa(kind, first, last) / 3);
    const double early = thirds[1].slope - thirds[0].slope;
    const double late = thirds[2].slope - thirds[1].slope;
    if (fabs(early + late) <= steady * -line->slope + tilt)
        return TRUE;
    const double ratio = late / early;
    const double limit = thirds[2].slope + late * ratio / (1 - ratio);
    return fabs(ratio) < 1 && fabs(limit - line->slope) <= most_drift * -line->slope;
}

static size_t end_above(Stretch stretch, double level)
{
    size_t end = stretch.end;
    while (end > stretch.first && stretch.values[end - 1] <= level)
        end--;
    return end;
}

/* The level at which a curve that fell by many orders has come to rest, or 0. */
static double resting_level(Stretch whole)
{
    const size_t later = position_of(whole, 0.8 * whole.n[whole.end - 1]);
    const size_t earlier = position_of(whole, 0.6 * whole.n[whole.end - 1]);
    double peaks[3] = {0};
    for (size_t i = whole.first; i < whole.end; i++) {
        const size_t part = (size_t)(i >= earlier) + (size_t)(i >= later);
        peaks[part] = fmax(peaks[part], whole.values[i]);
    }
    return peaks[2] < 1e-11 * peaks[0] && peaks[1] <= 1.3 * peaks[2] ? peaks[2] : 0;
}

static void spell(IpsaRate *rate)
{
    if (rate->kind == IPSA_RATE_POWER) {
        const IpsaNumberText power = ipsa_number(rate->parameter, rate->parameter < 10 ? 2 : 3);
        g_snprintf(rate->text, sizeof rate->text, "n^{−%s}", power.text);
        g_snprintf(rate->plain, sizeof rate->plain, "n^-%s", power.text);
        return;
    }
    const int digits = CLAMP(1 - (int)floor(log10(1 - rate->parameter)), 2, 16);
    g_snprintf(rate->plain, sizeof rate->plain, "%s^n", ipsa_number(rate->parameter, digits).text);
    g_strlcpy(rate->text, rate->plain, sizeof rate->text);
}

IpsaRate ipsa_rate_fit(size_t count, const double *n, const double *values, double noise)
{
    IpsaRate rate = {.kind = IPSA_RATE_NONE};
    Stretch tail = {n, values, 0, count};
    tail.first = position_of(tail, 1);
    if (count - tail.first < FEWEST_POINTS || !isfinite(values[count - 1]))
        return rate;
    tail.end = end_above(tail, fmax(fmax(10 * noise, 100 * resting_level(tail)), 1e-300));
    if (tail.end - tail.first < FEWEST_POINTS)
        return rate;
    tail.first = position_of(tail, n[tail.end - 1] / 4);
    rate.sank = tail.end < count;
    double best = INFINITY;
    for (IpsaRateKind kind = IPSA_RATE_POWER; kind <= IPSA_RATE_LINEAR; kind++) {
        const Line line = fit_line(kind, tail);
        const double error = misfit(kind, tail, &line);
        if (tail.end - tail.first < FEWEST_POINTS || !(error < best) ||
            !(rate.sank || slope_settles(kind, tail, &line)))
            continue;
        best = error;
        rate = (IpsaRate){kind,
                          kind == IPSA_RATE_POWER ? -line.slope : exp(line.slope),
                          n[tail.first],
                          n[tail.end - 1],
                          .last_value = exp(line.level),
                          .sank = rate.sank};
        spell(&rate);
    }
    return rate;
}

double ipsa_rate_at(const IpsaRate *rate, double n)
{
    return rate->last_value * (rate->kind == IPSA_RATE_POWER
                                   ? pow(n / rate->last, -rate->parameter)
                                   : pow(rate->parameter, n - rate->last));
}
