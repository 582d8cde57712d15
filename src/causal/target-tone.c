#include "causal/target-tone.h"

#include "causal/tone-curve.h"
#include "core/decibel.h"

/* A tone with finer detail than this would ring for as long as the echoes that it replaces. */
#define TONE_OCTAVES 0.5
#define TONE_MIN_HZ 15.0
#define POWER_FLOOR 1e-6
/* Loudness is the mean level in dB over the octaves from 125 Hz to 8 kHz. */
#define LOUDNESS_LOW_HZ 88.0
#define LOUDNESS_HIGH_HZ 11300.0

static const UrToneStrictness strictness[] = {
    [UR_TONE_ROOM] = {0.015, 0.55, 1},
    [UR_TONE_FLAT] = {0.2, 0.3, 3},
};

/* Sets the smoothed power, and the detail that smoothing took from it. */
static void find_room_power(UrInputPlan *plan)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    UrNodeSums sums = {0};
    for (size_t n = plan->first_listener; n < plan->end_listener; n++)
        ur_log_grid_add_sums(
            grid, &ur_field_response(plan->field, n, plan->players->speaker)->power, &sums);
    ur_log_grid_smooth(grid, &sums, TONE_OCTAVES, TONE_MIN_HZ, plan->room_power);
    double highest = 1e-24;
    for (size_t node = 0; node < grid->count; node++)
        highest = fmax(highest, plan->room_power[node]);
    for (size_t node = 0; node < grid->count; node++) {
        plan->room_power[node] += POWER_FLOOR * highest;
        plan->detail[node] = sums.weight[node] > 0
                                 ? sums.sum[node] / (sums.weight[node] * plan->room_power[node])
                                 : 1;
    }
}

/* A subwoofer has hardly any of the usual octaves, so all of its band counts. */
static double loudness(const UrInputPlan *plan, const double *power)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    const double *band = plan->field->speakers[plan->players->speaker].bands.played;
    double low = fmax(band[0], LOUDNESS_LOW_HZ), high = fmin(band[1], LOUDNESS_HIGH_HZ);
    if (high < 4 * low) {
        low = band[0];
        high = band[1];
    }
    double sum = 0, octaves = 0;
    for (size_t node = 0; node + 1 < grid->count; node++)
        if (grid->hz[node + 1] >= low && grid->hz[node] <= high) {
            const double width = log2(grid->hz[node + 1] / grid->hz[node]);
            sum += width * log(power[node]);
            octaves += width;
        }
    return exp(sum / octaves);
}

/* The most power that the limit on the boost leaves within reach. Below the band of the input's
 * own loudspeaker, a subwoofer may give more than it does. */
static double power_within_reach(const UrInputPlan *plan, size_t node)
{
    double most = plan->room_power[node];
    for (size_t p = 1; p < plan->player_count && plan->players->boost_share[node] < 1; p++) {
        const UrNodeSums *power =
            &ur_field_response(plan->field, plan->first_listener, plan->players[p].speaker)->power;
        if (power->weight[node] > 0)
            most = fmax(most, plan->players[p].boost_share[node] * power->sum[node] /
                                  power->weight[node]);
    }
    return most * pow(ur_amplitude_from_db(plan->settings->max_boost_db), 2);
}

/* Sets the power gains from the room's tone to the chosen one. That reaches as
 * deep as any player does, so subwoofers take over the bass. */
static void change_tone(UrInputPlan *plan, double *changes)
{
    const UrCausalSettings *settings = plan->settings;
    const UrLogGrid *grid = &plan->field->observations->grid;
    double shape[UR_MAX_NODES];
    for (size_t node = 0; node < grid->count; node++) {
        const double db = ur_tone_curve_db(&settings->curve, grid->hz[node]);
        shape[node] = pow(10, CLAMP(db, -1000, 1000) / 10) *
                      (settings->tone == UR_TONE_ROOM ? plan->room_power[node] : 1);
    }
    const double *own = plan->field->speakers[plan->players->speaker].bands.played;
    double band[2] = {own[0], own[1]};
    for (size_t p = 1; p < plan->player_count; p++) {
        const size_t speaker = plan->players[p].speaker;
        band[0] = fmin(band[0], fmax(plan->field->speakers[speaker].bands.played[0],
                                     settings->roles[speaker].band[0]));
    }
    const double level = plan->mean_power / loudness(plan, shape);
    for (size_t node = 0; node < grid->count; node++) {
        const double share = ur_share_within_band(band, grid->hz[node]);
        const double change =
            fmin(level * shape[node], power_within_reach(plan, node)) / plan->room_power[node];
        changes[node] = pow(CLAMP(change, POWER_FLOOR, 1 / POWER_FLOOR), share);
        if (settings->tone == UR_TONE_FLAT)
            plan->detail[node] = share + (1 - share) * plan->detail[node];
        plan->share[node] = fmax(plan->share[node], share);
    }
}

/* Microphones may turn all sound over. If the target did not follow, filters would change sign on
 * their way to a plain delay. One sign serves all inputs, which keeps them in phase. */
static double usual_polarity(const UrSoundField *field)
{
    double votes = 0;
    for (size_t s = 0; s < field->observations->setup.speaker_count; s++)
        votes += field->speakers[s].polarity;
    return votes < 0 ? -1 : 1;
}

void ur_plan_tone(UrInputPlan *plan)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    plan->strictness = strictness[plan->settings->tone];
    find_room_power(plan);
    plan->mean_power = loudness(plan, plan->room_power);
    double changes[UR_MAX_NODES];
    for (size_t node = 0; node < grid->count; node++) {
        changes[node] = 1;
        plan->share[node] = plan->players->share[node];
    }
    if (plan->settings->tone != UR_TONE_ROOM || plan->settings->curve.count > 0)
        change_tone(plan, changes);
    for (size_t node = 0; node < grid->count; node++)
        plan->target_power[node] = plan->room_power[node] * changes[node];
    ur_log_grid_minimum_phase(grid, changes, plan->equaliser);
    ur_log_grid_minimum_phase(grid, plan->target_power, plan->target);
    const double polarity = usual_polarity(plan->field);
    for (size_t node = 0; node < grid->count; node++) {
        plan->target[node] *= polarity;
        /* A loudspeaker that others relieve of the bass is itself left as it is. */
        if (changes[node] > 1)
            plan->equaliser[node] *= pow(changes[node], (plan->players->boost_share[node] - 1) / 2);
    }
}
