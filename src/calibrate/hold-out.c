#include "calibrate/hold-out.h"

#define ROUNDING_M 1e-9

enum { ONE_IN = 4, LEAST_FITTED_PAIRS = 2 };

typedef struct {
    const UrScene *scene;
    size_t speakers, pairs, count;
    bool *fitted;
    size_t uses[2][UR_MAX_POINTS]; /* by UrPointKind: the fitted pairs that have each point */
} Choice;

static size_t point_of(const Choice *choice, size_t pair, UrPointKind kind)
{
    return kind == UR_SPEAKER ? pair % choice->speakers : pair / choice->speakers;
}

static void drop(Choice *choice, size_t pair)
{
    choice->fitted[pair] = false;
    choice->count--;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        choice->uses[kind][point_of(choice, pair, kind)]--;
}

static void drop_point(Choice *choice, UrPointKind kind, size_t index)
{
    for (size_t pair = 0; pair < choice->pairs; pair++)
        if (choice->fitted[pair] && point_of(choice, pair, kind) == index)
            drop(choice, pair);
}

static void drop_last_point(Choice *choice, UrPointKind kind)
{
    size_t last = UR_MAX_POINTS - 1;
    while (choice->uses[kind][last] == 0)
        last--;
    if (choice->uses[kind][last] < choice->count)
        drop_point(choice, kind, last);
}

static double points_apart(const Choice *choice, UrPointKind kind, size_t index, size_t other)
{
    return ur_distance(ur_scene_point(choice->scene, kind, index)->position,
                       ur_scene_point(choice->scene, kind, other)->position);
}

/* The point that is farthest from the nearest other of its kind; of equals, the last. */
static void drop_distant_point(Choice *choice, UrSplit *split)
{
    double farthest = 0;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t index = 0; index < ur_scene_point_count(choice->scene, kind); index++) {
            const size_t *uses = choice->uses[kind];
            if (uses[index] == 0 || choice->count - uses[index] < LEAST_FITTED_PAIRS)
                continue;
            double nearest = INFINITY;
            for (size_t other = 0; other < ur_scene_point_count(choice->scene, kind); other++)
                if (other != index && uses[other] > 0)
                    nearest = fmin(nearest, points_apart(choice, kind, index, other));
            if (nearest < farthest - ROUNDING_M)
                continue;
            farthest = nearest;
            *split = (UrSplit){.is_distant_point = true, .kind = kind, .index = index};
        }
    if (split->is_distant_point)
        drop_point(choice, split->kind, split->index);
}

/* Two pairs are as far apart as their loudspeakers or their microphones, whichever is farther. */
static double least_distance(const Choice *choice, const bool *held_out)
{
    double least = NAN;
    for (size_t pair = 0; pair < choice->pairs; pair++)
        for (size_t other = 0; held_out[pair] && other < choice->pairs; other++) {
            double apart = 0;
            for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
                apart = fmax(apart, points_apart(choice, kind, point_of(choice, pair, kind),
                                                 point_of(choice, other, kind)));
            if (choice->fitted[other])
                least = fmin(least, apart);
        }
    return least;
}

/* The fitted pair whose points can best spare it; of equals, the last. */
static size_t most_spare(const Choice *choice)
{
    size_t best = 0, most = 0;
    for (size_t pair = 0; pair < choice->pairs; pair++) {
        const size_t spare = choice->uses[UR_SPEAKER][point_of(choice, pair, UR_SPEAKER)] *
                             choice->uses[UR_MICROPHONE][point_of(choice, pair, UR_MICROPHONE)];
        if (choice->fitted[pair] && spare >= most) {
            most = spare;
            best = pair;
        }
    }
    return best;
}

UrSplit ur_split_pairs(const UrScene *scene, UrHoldOut hold_out, const bool *present)
{
    Choice choice = {scene, scene->points.speaker_count,
                     scene->points.speaker_count * scene->points.microphone_count};
    choice.fitted = g_memdup2(present, choice.pairs * sizeof *present);
    for (size_t pair = 0; pair < choice.pairs; pair++) {
        choice.count += present[pair];
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
            choice.uses[kind][point_of(&choice, pair, kind)] += present[pair];
    }
    g_assert(choice.count > 0);

    UrSplit split = {0};
    size_t wanted = choice.count;
    if (hold_out == UR_HOLD_OUT_DISTANT)
        drop_distant_point(&choice, &split);
    else if (hold_out == UR_HOLD_OUT_PAIRS)
        wanted -= wanted / ONE_IN;
    else if (hold_out != UR_HOLD_OUT_NONE)
        drop_last_point(&choice, hold_out == UR_HOLD_OUT_SPEAKER ? UR_SPEAKER : UR_MICROPHONE);
    while (choice.count > MIN(wanted, UR_MAX_FITTED_PAIRS))
        drop(&choice, most_spare(&choice));

    split.fitted = choice.fitted;
    split.held_out = g_new(bool, choice.pairs);
    for (size_t pair = 0; pair < choice.pairs; pair++)
        split.held_out[pair] =
            present[pair] && !choice.fitted[pair] &&
            (!split.is_distant_point || point_of(&choice, pair, split.kind) == split.index);
    split.distance = least_distance(&choice, split.held_out);
    return split;
}

void ur_split_clear(UrSplit *split)
{
    g_clear_pointer(&split->fitted, g_free);
    g_clear_pointer(&split->held_out, g_free);
}
