#include "calibrate/hold-out.h"

#define ROUNDING_M 1e-9

enum { ONE_IN = 4, LEAST_FITTED_PAIRS = 2 };

typedef struct {
    const UrScene *scene;
    const GArray *pairs;
    UrSplit split;
    size_t fitted;
    size_t uses[2][UR_MAX_POINTS]; /* by UrPointKind: the fitted pairs that have each point */
} Choice;

static size_t point_of(const Choice *choice, size_t index, UrPointKind kind)
{
    const UrFitPair *pair = &g_array_index(choice->pairs, UrFitPair, index);
    return kind == UR_SPEAKER ? pair->speaker : pair->microphone;
}

static void drop(Choice *choice, size_t pair, UrPairGroup group)
{
    choice->split.groups[pair] = group;
    choice->fitted--;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        choice->uses[kind][point_of(choice, pair, kind)]--;
}

static void drop_point(Choice *choice, UrPointKind kind, size_t index)
{
    for (size_t pair = 0; pair < choice->pairs->len; pair++)
        if (point_of(choice, pair, kind) == index)
            drop(choice, pair, UR_PAIRS_HELD_OUT);
}

static void drop_last_point(Choice *choice, UrPointKind kind)
{
    size_t last = UR_MAX_POINTS - 1;
    while (choice->uses[kind][last] == 0)
        last--;
    if (choice->uses[kind][last] < choice->fitted)
        drop_point(choice, kind, last);
}

static double points_apart(const Choice *choice, UrPointKind kind, size_t index, size_t other)
{
    return ur_distance(ur_scene_point(choice->scene, kind, index)->position,
                       ur_scene_point(choice->scene, kind, other)->position);
}

/* The point that is farthest from the nearest other of its kind; of equals, the last. */
static void drop_distant_point(Choice *choice)
{
    UrSplit *split = &choice->split;
    double farthest = 0;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t index = 0; index < UR_MAX_POINTS; index++) {
            const size_t *uses = choice->uses[kind];
            if (uses[index] == 0 || choice->fitted - uses[index] < LEAST_FITTED_PAIRS)
                continue;
            double nearest = INFINITY;
            for (size_t other = 0; other < UR_MAX_POINTS; other++)
                if (other != index && uses[other] > 0)
                    nearest = fmin(nearest, points_apart(choice, kind, index, other));
            if (nearest < farthest - ROUNDING_M)
                continue;
            farthest = nearest;
            *split =
                (UrSplit){split->groups, .is_distant_point = true, .kind = kind, .index = index};
        }
    if (split->is_distant_point)
        drop_point(choice, split->kind, split->index);
}

/* Two pairs are as far apart as their loudspeakers or their microphones, whichever is farther. */
static double least_distance(const Choice *choice)
{
    const UrPairGroup *groups = choice->split.groups;
    double least = NAN;
    for (size_t pair = 0; pair < choice->pairs->len; pair++)
        for (size_t other = 0; groups[pair] == UR_PAIRS_FITTED && other < choice->pairs->len;
             other++) {
            double apart = 0;
            for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
                apart = fmax(apart, points_apart(choice, kind, point_of(choice, pair, kind),
                                                 point_of(choice, other, kind)));
            if (groups[other] == UR_PAIRS_HELD_OUT)
                least = fmin(least, apart);
        }
    return least;
}

/* The fitted pair whose points have the most other pairs; of equals, the last microphone's last. */
static size_t most_redundant(const Choice *choice)
{
    size_t best = 0, most = 0;
    for (size_t pair = 0; pair < choice->pairs->len; pair++) {
        const size_t microphone = point_of(choice, pair, UR_MICROPHONE);
        const size_t uses = choice->uses[UR_SPEAKER][point_of(choice, pair, UR_SPEAKER)] *
                            choice->uses[UR_MICROPHONE][microphone];
        const size_t rank = uses * UR_MAX_POINTS + microphone;
        if (choice->split.groups[pair] == UR_PAIRS_FITTED && rank >= most) {
            most = rank;
            best = pair;
        }
    }
    return best;
}

static Choice fit_all(const UrScene *scene, const GArray *pairs)
{
    g_assert(pairs->len > 0);
    Choice choice = {scene, pairs, {g_new0(UrPairGroup, pairs->len)}, pairs->len};
    for (size_t pair = 0; pair < pairs->len; pair++)
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
            choice.uses[kind][point_of(&choice, pair, kind)]++;
    return choice;
}

static UrSplit keep_at_most(Choice *choice, size_t wanted)
{
    while (choice->fitted > MIN(wanted, UR_MAX_FITTED_PAIRS))
        drop(choice, most_redundant(choice),
             choice->split.is_distant_point ? UR_PAIRS_UNUSED : UR_PAIRS_HELD_OUT);
    choice->split.distance = least_distance(choice);
    return choice->split;
}

UrSplit ur_split_microphone(const UrScene *scene, size_t microphone, const GArray *pairs)
{
    Choice choice = fit_all(scene, pairs);
    if (choice.uses[UR_MICROPHONE][microphone] < choice.fitted)
        drop_point(&choice, UR_MICROPHONE, microphone);
    return keep_at_most(&choice, pairs->len);
}

UrSplit ur_split_pairs(const UrScene *scene, UrHoldOut hold_out, const GArray *pairs)
{
    Choice choice = fit_all(scene, pairs);
    size_t wanted = pairs->len;
    if (hold_out == UR_HOLD_OUT_DISTANT)
        drop_distant_point(&choice);
    else if (hold_out == UR_HOLD_OUT_PAIRS)
        wanted -= wanted / ONE_IN;
    else if (hold_out != UR_HOLD_OUT_NONE)
        drop_last_point(&choice, hold_out == UR_HOLD_OUT_SPEAKER ? UR_SPEAKER : UR_MICROPHONE);
    return keep_at_most(&choice, wanted);
}
