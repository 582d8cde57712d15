#include "causal/effort.h"

#include "core/decibel.h"

/* Tikhonov weights, against the power of the room. The second grows as the limit on the boost
 * tightens, so that the filters' peaks need little cutting. */
#define LEAST_EFFORT 0.002
#define BOOST_EFFORT 0.06
/* One loudspeaker must fill the room's dips by itself, so its peaks are taller. Cutting them
 * afterwards would change the tone. */
#define LONE_BOOST_EFFORT 0.4
/* Where a loudspeaker is weak, this share of its mean power still sets the scale. */
#define WEAK_SHARE 0.3
/* Where a player may not be raised, and where it may not play at all. */
#define EDGE_EFFORT 0.04
#define OUT_OF_BAND_EFFORT 3.0
#define OUT_OF_BAND_MEAN_EFFORT 0.5

/* With less than this share of its echoes known, a loudspeaker on its own is better left plain. */
#define LEAST_KNOWN_SHARE 0.2

/* A helper's direct sound, if only the model tells of it, is as uncertain in time as its echoes.
 * The input's own sets the time, so its error does not count. */
static double mistimed_power(const UrInputPlan *plan, size_t speaker, size_t node)
{
    const UrObservations *observations = plan->field->observations;
    const UrFieldSetup *setup = &observations->setup;
    if (speaker == plan->players->speaker || plan->field->speakers[speaker].is_recorded)
        return 0;
    const double jitter =
        ur_wavenumber(setup, observations->grid.hz[node]) * setup->model->position_error;
    return expm1(fmin(jitter * jitter, 6)) *
           ur_field_response(plan->field, plan->first_listener, speaker)->direct_power[node];
}

static double effort_in_band(const UrInputPlan *plan, size_t node)
{
    const double headroom = fmax(ur_amplitude_from_db(plan->settings->max_boost_db), 1) - 0.9;
    double players = 1;
    for (size_t p = 1; p < plan->player_count; p++)
        players += plan->players[p].share[node];
    return LEAST_EFFORT + (BOOST_EFFORT + LONE_BOOST_EFFORT / (players * players * players)) /
                              (headroom * headroom);
}

static void find_effort(const UrInputPlan *plan, UrPlayer *player)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    double own_power[UR_MAX_NODES];
    ur_log_grid_smooth(
        grid, &ur_field_response(plan->field, plan->first_listener, player->speaker)->power, 0.5,
        20, own_power);
    for (size_t node = 0; node < grid->count; node++) {
        const double wanted = fmax(plan->room_power[node], plan->target_power[node]);
        const double outside = (1 - player->share[node]) * (1 - player->share[node]);
        const double stop = OUT_OF_BAND_EFFORT * (wanted + own_power[node]) +
                            OUT_OF_BAND_MEAN_EFFORT * plan->mean_power;
        /* Where a player may not be raised, it must not be asked for more than it gives. */
        const double edge = (1 - player->boost_share[node]) * (1 - player->boost_share[node]);
        const double strain = EDGE_EFFORT * wanted + fmax(0, wanted - 2 * own_power[node]);
        player->effort[node] =
            effort_in_band(plan, node) * (wanted + WEAK_SHARE * plan->mean_power) + edge * strain +
            outside * outside * stop + mistimed_power(plan, player->speaker, node);
    }
}

/* All that a filter could do there is to sharpen the direct sound, and colour the rest by it. */
static void find_fallback(UrInputPlan *plan, size_t node)
{
    double known = 0, variance = 0, helped = 0;
    for (size_t n = plan->first_listener; n < plan->end_listener; n++) {
        const UrBallResponse *response = ur_field_response(plan->field, n, plan->players->speaker);
        known += response->known_echoes[node];
        variance += response->variance[node];
    }
    for (size_t p = 1; p < plan->player_count; p++)
        helped = fmax(helped, plan->players[p].share[node]);
    const double known_share = variance > 0 ? known / (known + variance) : 1;
    plan->own_variance[node] = variance / (double)(plan->end_listener - plan->first_listener);
    plan->fallback[node] = (1 - helped) * fmax(0, 1 - known_share / LEAST_KNOWN_SHARE);
}

void ur_plan_effort(UrInputPlan *plan)
{
    for (size_t p = 0; p < plan->player_count; p++)
        find_effort(plan, &plan->players[p]);
    for (size_t node = 0; node < plan->field->observations->grid.count; node++)
        find_fallback(plan, node);
}
