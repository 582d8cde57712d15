#include "acoustics/fade.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>

#include "core/decibel.h"
#include "core/median.h"

#define BUILD_UP_DB 6.0    /* under the top, within which a hall's level may linger */
#define LEAST_BULGE_DB 1.5 /* of a fade */
#define SLIGHT_BULGE_DB 0.3

enum { PARTS = 48, LEAST_PART = 100, ZOOMS = 3 };

typedef struct {
    double raw[PARTS], db[PARTS]; /* as measured, and smoothed */
    double roughness;             /* dB, by which a part strays from its neighbours */
    size_t late;                  /* the first part past the build-up */
} Levels;

/* A stretch whose levels lie above the straight line between its ends. */
typedef struct {
    size_t from, to;
    size_t knee; /* where they lie furthest above it */
    double db;
} Bulge;

/* Differences stress the treble, which reaches its floor first and fluctuates least. */
static Levels levels_of(const float *samples, size_t part)
{
    Levels levels = {0};
    double top = -INFINITY, strays[PARTS - 2];
    for (size_t i = 0; i < PARTS; i++) {
        double sum = 1e-100;
        for (size_t n = i * part + 1; n < (i + 1) * part; n++)
            sum += (double)(samples[n] - samples[n - 1]) * (samples[n] - samples[n - 1]);
        levels.raw[i] = levels.db[i] = ur_db_from_power(sum);
        top = MAX(top, levels.db[i]);
    }
    for (size_t i = 0; i < PARTS; i++)
        levels.late = levels.db[i] > top - BUILD_UP_DB ? i + 1 : levels.late;
    for (size_t i = 0; i + 2 < PARTS; i++)
        strays[i] = fabs(levels.db[i + 1] - (levels.db[i] + levels.db[i + 2]) / 2);
    levels.roughness = ur_median(strays, PARTS - 2);
    for (size_t i = levels.late + 1; i + 1 < PARTS; i++)
        levels.db[i] = (levels.raw[i - 1] + levels.raw[i] + levels.raw[i + 1]) / 3;
    return levels;
}

static double slope_between(const Levels *levels, size_t from, size_t to)
{
    return (levels->db[to] - levels->db[from]) / (double)(to - from);
}

/* The stretch that ends at `to`, along the levels' lower convex hull. */
static Bulge bulge_before(const Levels *levels, size_t to)
{
    Bulge bulge = {to - 1, to, to};
    for (size_t i = levels->late; i < to; i++)
        if (slope_between(levels, i, to) > slope_between(levels, bulge.from, to))
            bulge.from = i;
    const double slope = slope_between(levels, bulge.from, to);
    for (size_t i = bulge.from + 1; i < to; i++) {
        const double above = levels->db[i] - levels->db[to] + slope * (double)(to - i);
        if (above > bulge.db) {
            bulge.db = above;
            bulge.knee = i;
        }
    }
    return bulge;
}

/* By how much the two steps from part `i` on fall less than those on both sides of them. */
static double jump_at(const double *db, size_t i)
{
    return db[i + 2] - db[i] - 2 * MAX(db[i] - db[i - 1], db[i + 3] - db[i + 2]);
}

/* A late echo or a passing noise bulges too, but the level jumps or rises to it. */
static bool is_fade(const Levels *levels, const Bulge *bulge)
{
    double lift = 0;
    for (size_t i = bulge->from; i <= bulge->knee; i++) {
        lift = MAX(lift, 2 * (levels->db[bulge->knee] - levels->db[i]));
        if (i + 3 < PARTS)
            lift = MAX(lift, jump_at(levels->raw, i));
    }
    return bulge->db > LEAST_BULGE_DB + 6 * levels->roughness + lift;
}

static size_t length_before_knee(const float *samples, size_t length)
{
    const size_t part = length / PARTS;
    if (part < LEAST_PART)
        return length;
    const Levels levels = levels_of(samples, part);
    size_t last = PARTS;
    for (size_t to = PARTS - 1; to > levels.late && last == PARTS;) {
        const Bulge bulge = bulge_before(&levels, to);
        last = is_fade(&levels, &bulge) ? bulge.knee : last;
        to = bulge.from;
    }
    if (last == PARTS)
        return length;
    /* A fade may set in gently, well ahead of its knee. */
    const double slight = SLIGHT_BULGE_DB + levels.roughness;
    while (last > levels.late + 1 &&
           MAX(bulge_before(&levels, last).db, bulge_before(&levels, last - 1).db) > slight)
        last--;
    return (last + 1) * part;
}

/* An early knee shows only when the start is divided more finely. */
size_t ur_length_before_fade(const float *samples, size_t length)
{
    size_t unfaded = length;
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        const size_t seen = length >> zoom, before = length_before_knee(samples, seen);
        unfaded = before < seen ? MIN(unfaded, before) : unfaded;
    }
    return unfaded;
}
