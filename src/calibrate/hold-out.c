#include "calibrate/hold-out.h"

enum { ONE_IN = 4 };

typedef struct {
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

static void drop_last_point(Choice *choice, UrPointKind kind)
{
    size_t last = UR_MAX_POINTS - 1;
    while (choice->uses[kind][last] == 0)
        last--;
    if (choice->uses[kind][last] == choice->count)
        return;
    for (size_t pair = 0; pair < choice->pairs; pair++)
        if (choice->fitted[pair] && point_of(choice, pair, kind) == last)
            drop(choice, pair);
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

bool *ur_choose_fitted(const UrScene *scene, const bool *present)
{
    Choice choice = {scene->speaker_count, scene->speaker_count * scene->microphone_count};
    choice.fitted = g_memdup2(present, choice.pairs * sizeof *present);
    for (size_t pair = 0; pair < choice.pairs; pair++) {
        choice.count += present[pair];
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
            choice.uses[kind][point_of(&choice, pair, kind)] += present[pair];
    }
    g_assert(choice.count > 0);

    size_t wanted = choice.count;
    if (scene->fit.hold_out == UR_HOLD_OUT_PAIRS)
        wanted -= wanted / ONE_IN;
    else if (scene->fit.hold_out != UR_HOLD_OUT_NONE)
        drop_last_point(&choice,
                        scene->fit.hold_out == UR_HOLD_OUT_SPEAKER ? UR_SPEAKER : UR_MICROPHONE);
    while (choice.count > MIN(wanted, UR_MAX_FITTED_PAIRS))
        drop(&choice, most_spare(&choice));
    return choice.fitted;
}
