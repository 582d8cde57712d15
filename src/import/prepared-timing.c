#include "import/prepared-timing.h"

#include <glib/gi18n.h>

#include "recordings/latency.h"
#include "scene/derived.h"

#define TRIGGER_JITTER_S 0.001
#define SAME_TIME_SAMPLES 1.5
#define SAME_TIME_S 5e-5
#define ROUND_STEP_S 0.005
/* Differences of path: one that is worth mending, and one that a tape's error does not explain. */
#define NOTICEABLE_M 0.01
#define CLEAR_M 0.05

enum {
    LEAST_ROUND_SAMPLE = 32,
    ROUND_SAMPLES = 100,
    TELLING_SPEAKERS = 3,
    TELLING_MICROPHONES = 5
};

/* Which of a group's times a program may have cut at, besides that of one member. */
enum { EARLIEST = -1, TALLEST = -2 };

typedef struct {
    double low, high;
} Range;

static const Range no_range = {INFINITY, -INFINITY};

static void include(Range *range, double value)
{
    *range = (Range){fmin(range->low, value), fmax(range->high, value)};
}

static const UrShot *first_shot(const UrTake *take)
{
    const UrShot *shot = take->shots;
    while (!shot->used)
        shot++;
    return shot;
}

/* The present pairs, in groups that would share a latency. */
static GPtrArray *group_pairs(const UrRecordings *recordings, UrAlign align)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autofree GPtrArray **by_number = g_new0(GPtrArray *, recordings->pair_count);
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        if (!recordings->present[pair])
            continue;
        GPtrArray **group = &by_number[ur_latency_group(recordings, pair, align)];
        if (!*group)
            g_ptr_array_add(groups, *group = g_ptr_array_new());
        g_ptr_array_add(*group, &recordings->pairs[pair]);
    }
    return groups;
}

static const UrTake *take_at(const GPtrArray *group, guint member)
{
    return ((const UrPairReport *)group->pdata[member])->take;
}

/* The time of the direct sound or else the tallest sample; NaN if the group lacks that member. */
static double anchor_time(const GPtrArray *group, int member, bool is_direct)
{
    double time = NAN, tallest = 0;
    for (guint i = 0; i < group->len; i++) {
        const UrShot *shot = first_shot(take_at(group, i));
        const double own =
            is_direct ? ur_take_arrival(take_at(group, i)) : shot->start + shot->peak_time;
        if (member == (int)i || (member == EARLIEST && !(time < own)))
            time = own;
        if (member == TALLEST && shot->file_peak > tallest) {
            tallest = shot->file_peak;
            time = shot->start + shot->file_peak_time;
        }
    }
    return time;
}

/* Programs put a peak at 10 ms, at 1 s, or at sample 200 or 256; chance seldom does. */
static bool is_round(double time, int rate)
{
    const double sample = time * rate, power = exp2(round(log2(fmax(sample, LEAST_ROUND_SAMPLE))));
    return fmin(fabs(remainder(time, ROUND_STEP_S)) * rate,
                fmin(fabs(remainder(sample, ROUND_SAMPLES)), fabs(sample - power))) <=
           SAME_TIME_SAMPLES / 2;
}

/* Two loudspeakers often stand equally far away, and so do microphones that are close together. So
 * few groups with the same time tell nothing by themselves. */
typedef enum { NOT_TRIMMED, FEW_AT_SAME_TIME, SAME_TIME, SAME_ROUND_TIME } Trimming;

static Trimming find_trimming(const GPtrArray *groups, UrAlign align)
{
    const guint telling = align == UR_ALIGN_MICROPHONE ? TELLING_MICROPHONES : TELLING_SPEAKERS;
    const GPtrArray *first = groups->pdata[0];
    const int rate = first_shot(take_at(first, 0))->file_rate;
    Trimming found = NOT_TRIMMED;
    for (int member = first->len > 1 ? TALLEST : 0; member < (int)first->len && groups->len > 1;
         member++)
        for (int is_direct = 0; is_direct < 2; is_direct++) {
            Range range = no_range;
            for (guint i = 0; i < groups->len; i++) {
                const double time = anchor_time(groups->pdata[i], member, is_direct);
                include(&range, isnan(time) ? INFINITY : time);
            }
            if (!(range.high - range.low <= fmax(SAME_TIME_SAMPLES / rate, SAME_TIME_S)))
                continue;
            if (is_round((range.low + range.high) / 2, rate))
                return SAME_ROUND_TIME;
            found = groups->len >= telling ? SAME_TIME : FEW_AT_SAME_TIME;
        }
    return found;
}

/* From the most that can be lost to the least. */
static const UrAlign groupings[] = {UR_ALIGN_EACH, UR_ALIGN_SPEAKER, UR_ALIGN_MICROPHONE};

bool ur_recordings_look_trimmed(const UrRecordings *recordings)
{
    for (size_t i = 0; i < G_N_ELEMENTS(groupings); i++) {
        g_autoptr(GPtrArray) groups = group_pairs(recordings, groupings[i]);
        if (find_trimming(groups, groupings[i]) >= SAME_TIME)
            return true;
    }
    return false;
}

/* How far the arrivals stray from the positions, in metres of path. */
typedef struct {
    double between; /* from the earliest group to the latest */
    double within;  /* the most in any group, from its middle; infinite if no group has two pairs */
} Scatter;

static Scatter find_scatter(const GPtrArray *groups, const UrSetup *setup)
{
    Range middles = no_range;
    double within = -INFINITY;
    for (guint i = 0; i < groups->len; i++) {
        const GPtrArray *group = groups->pdata[i];
        Range range = no_range;
        for (guint member = 0; member < group->len; member++)
            include(&range, ur_pair_offset(group->pdata[member], setup) * setup->room.speed);
        include(&middles, (range.low + range.high) / 2);
        if (group->len > 1)
            within = fmax(within, (range.high - range.low) / 2);
    }
    return (Scatter){middles.high - middles.low, fabs(within)};
}

static void choose(UrImported *imported, UrAlign align, GPtrArray *list, const char *finding)
{
    imported->scene->recordings.conditioning.align = align;
    const char *const remedy =
        align == UR_ALIGN_EACH      ? _("Each is aligned to the arrival that its positions give.")
        : align == UR_ALIGN_SPEAKER ? _("Each loudspeaker’s are aligned to its position, keeping "
                                        "the times between the microphones.")
                                    : _("Each microphone’s are aligned to its position, keeping "
                                        "the times between the loudspeakers.");
    ur_import_note(list, "%s %s", finding, remedy);
    if (align != UR_ALIGN_MICROPHONE && imported->scene->points.speaker_count > 1)
        ur_import_note(
            list,
            _("The times between the loudspeakers are lost, and no score can check those that the "
              "positions give. An error of 1 cm lets one loudspeaker cancel another’s sound by "
              "only 15 dB at 1 kHz. Have them that exact, or record with one timing reference."));
}

static bool mend_trimming(UrImported *imported, const UrSetup *setup)
{
    bool is_harmless = false, is_doubtful = false;
    for (size_t i = 0; i < G_N_ELEMENTS(groupings); i++) {
        g_autoptr(GPtrArray) groups = group_pairs(imported->recordings, groupings[i]);
        const Trimming trimming = find_trimming(groups, groupings[i]);
        if (trimming == NOT_TRIMMED)
            continue;
        const double sample =
            setup->room.speed / first_shot(take_at(groups->pdata[0], 0))->file_rate;
        const bool is_unexplained = find_scatter(groups, setup).between >
                                    sample + (trimming == SAME_ROUND_TIME ? NOTICEABLE_M : CLEAR_M);
        is_doubtful |=
            is_unexplained && groupings[i] != UR_ALIGN_MICROPHONE && setup->speaker_count == 2;
        if (is_unexplained && trimming != FEW_AT_SAME_TIME) {
            choose(imported, groupings[i], imported->warnings,
                   _("The recordings were shifted to put their peaks at one time, which the "
                     "positions do not explain."));
            return true;
        }
        is_harmless |= trimming == SAME_ROUND_TIME && groupings[i] != UR_ALIGN_MICROPHONE;
    }
    if (is_doubtful)
        ur_import_note(imported->warnings,
                       _("Both loudspeakers’ peaks come at one time, though the positions put one "
                         "further away. Correct the positions or, if the recordings were shifted, "
                         "set evaluation.align = speaker."));
    else if (is_harmless && setup->speaker_count > 1)
        ur_import_note(
            imported->notes,
            _("The recordings seem shifted to put their peaks at one time. The positions agree "
              "with that, but any true difference between the loudspeakers’ delays is lost."));
    return false;
}

/* One latency for each loudspeaker, or else each microphone, if that explains every arrival. */
static UrAlign find_explanation(const UrRecordings *recordings, const UrSetup *setup)
{
    for (size_t i = 1; i < G_N_ELEMENTS(groupings); i++) {
        g_autoptr(GPtrArray) groups = group_pairs(recordings, groupings[i]);
        if (groups->len > 1 && find_scatter(groups, setup).within <= CLEAR_M)
            return groupings[i];
    }
    return UR_ALIGN_EACH;
}

static bool has_untriggered_shots(const UrTake *take)
{
    size_t moved = 0;
    for (size_t i = 0; i < take->shot_count; i++)
        moved += take->shots[i].used && take->start == 0 &&
                 fabs(take->shots[i].shift) > TRIGGER_JITTER_S;
    return 2 * moved >= take->used_count;
}

void ur_import_tune_alignment(UrImported *imported)
{
    const UrRecordings *recordings = imported->recordings;
    const UrScene *scene = imported->scene;
    const UrSetup setup = ur_scene_setup(scene);
    if (scene->recordings.conditioning.align != UR_ALIGN_COMMON || mend_trimming(imported, &setup))
        return;

    /* A small timing error may be a wrong position, which aligning would hide. But no position
     * explains an error longer than the room's diagonal, or a negative latency. */
    const double crossing = ur_distance(scene->room.size, (UrVector){{0}}) / setup.room.speed;
    bool untriggered = false, unrelated = false;
    size_t present = 0, disagreeing = 0;
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        if (!recordings->present[pair])
            continue;
        present++;
        disagreeing += report->disagrees;
        untriggered |= has_untriggered_shots(report->take);
        unrelated |= report->disagrees &&
                     (fabs(report->lateness) > crossing || report->latency < -TRIGGER_JITTER_S);
    }
    const UrAlign align = untriggered ? UR_ALIGN_EACH : find_explanation(recordings, &setup);
    if (untriggered || unrelated)
        choose(imported, align, imported->notes, _("The recordings do not share one latency."));
    else if (align != UR_ALIGN_EACH && 2 * disagreeing > present)
        choose(imported, align, imported->warnings,
               _("The recordings do not share one latency, or else most positions are wrong."));
    else if (align != UR_ALIGN_EACH && disagreeing > 0)
        ur_import_note(imported->notes,
                       align == UR_ALIGN_SPEAKER
                           ? _("If the positions are right, the loudspeakers were timed "
                               "separately; then set evaluation.align = speaker.")
                           : _("If the positions are right, the microphones were timed separately; "
                               "then set evaluation.align = microphone."));
}
