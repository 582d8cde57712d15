#include "core/median.h"
#include "import/propose.h"
#include "recordings/direct.h"
#include "recordings/shot-reader.h"

#define SPEED 343.0
#define RATE 48000
/* One assignment of loudspeakers and microphones must fit this much better than the swapped one. */
#define DECISIVE_RATIO 2.0
#define DECISIVE_M 0.03

enum { MAX_TIMED = 32 };

static size_t count_unplaced(const UrImportPlan *plan)
{
    size_t count = 0;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        g_autofree const UrTablePoint **rows = ur_import_positions(plan, kind);
        for (guint i = 0; i < plan->points[kind]->len; i++)
            count += !rows[i];
    }
    return count;
}

/* The direct sound's arrival, as a path length in metres, for up to MAX_TIMED evenly spread
 * entries; NaN for the others. */
static double *time_entries(const UrImportPlan *plan)
{
    g_autoptr(UrShotReader) reader = ur_shot_reader_new(RATE, plan->rate);
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    const size_t count = plan->entries->len;
    double *paths = g_new0(double, count);
    for (size_t i = 0; i < count; i++) {
        paths[i] = NAN;
        if (i * MAX_TIMED / count == (i + 1) * MAX_TIMED / count)
            continue;
        const UrImportEntry *entry = ur_import_entry(plan, i);
        UrShot shot;
        g_autoptr(UrSignals) signal = ur_shot_read(reader, ur_import_file(plan, entry->file)->path,
                                                   entry->channel, &shot, warnings);
        g_free(shot.file);
        if (signal)
            paths[i] = (shot.start + ur_find_direct_sound(signal) / RATE) * SPEED;
    }
    return paths;
}

/* The mean absolute error of `paths` against the points' distances, less a common latency. */
static double misfit(const UrImportPlan *plan, const double *paths)
{
    g_autofree const UrTablePoint **speakers = ur_import_positions(plan, UR_SPEAKER);
    g_autofree const UrTablePoint **microphones = ur_import_positions(plan, UR_MICROPHONE);
    g_autofree double *excess = g_new(double, plan->entries->len);
    size_t count = 0;
    for (guint i = 0; i < plan->entries->len; i++) {
        const size_t *points = ur_import_entry(plan, i)->points;
        if (!isnan(paths[i]))
            excess[count++] = paths[i] - ur_distance(speakers[points[UR_SPEAKER]]->position,
                                                     microphones[points[UR_MICROPHONE]]->position);
    }
    const double latency = ur_median(excess, count);
    double mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += fabs(excess[i] - latency) / (double)count;
    return mean;
}

int ur_import_compare_timing(const UrImportPlan *a, const UrImportPlan *b, double margin)
{
    g_autofree double *paths = time_entries(a);
    const double first = misfit(a, paths), second = misfit(b, paths);
    const double less = fmin(first, second), more = fmax(first, second);
    return DECISIVE_RATIO * less < more && less + margin < more ? (first < second ? -1 : 1) : 0;
}

void ur_import_orient(UrImportPlan *plan)
{
    if (!plan->is_guess || ur_import_rows(plan, UR_SPEAKER)->len == 0 ||
        ur_import_rows(plan, UR_MICROPHONE)->len == 0)
        return;
    g_autoptr(UrImportPlan) swapped = ur_import_plan_copy(plan);
    ur_import_swap(swapped);

    const size_t unplaced = count_unplaced(plan), unplaced_swapped = count_unplaced(swapped);
    bool keep = unplaced < unplaced_swapped, swap = unplaced_swapped < unplaced;
    if (unplaced == 0 && unplaced_swapped == 0) {
        const int order = ur_import_compare_timing(plan, swapped, DECISIVE_M);
        keep = order < 0;
        swap = order > 0;
    }
    if (swap)
        ur_import_swap(plan);
    plan->is_guess = !keep && !swap;
}
