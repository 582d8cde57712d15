#include "causal/input-plan.h"

#include "causal/effort.h"
#include "causal/target-tone.h"

#define MOST_EARLY_S 0.02

static const UrFieldSetup *setup_of(const UrInputPlan *plan)
{
    return &plan->field->observations->setup;
}

/* The first sample at which nothing from a loudspeaker reaches any ball too early. */
static size_t find_start(const UrInputPlan *plan, size_t speaker)
{
    const UrFieldSetup *setup = setup_of(plan);
    const size_t own = ur_causal_own_speaker(plan->field, plan->settings, plan->input);
    const UrVector from = setup->speakers[speaker], own_from = setup->speakers[own];
    double start = 0;
    for (size_t n = plan->first_listener; n < plan->end_listener; n++) {
        const UrListeningBall ball = setup->listeners[n];
        /* Within the ball, the two distances change by at most this against each other. */
        const double spread = fmin(2 * ball.radius, 2 * ur_distance(from, own_from));
        const double arrival = (ur_distance(from, ball.position) - spread) / setup->speed +
                               fmin(0, plan->field->speakers[speaker].lateness);
        const double due = ur_causal_due(plan->field, plan->settings, plan->input, ball.position);
        start = fmax(start, due - MOST_EARLY_S - arrival);
    }
    return (size_t)ceil(start * setup->rate);
}

/* Adds it unless it can play nothing of use. */
static void add_player(UrInputPlan *plan, size_t speaker)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    const bool is_own = plan->player_count == 0;
    UrPlayer *player = &plan->players[plan->player_count];
    player->speaker = speaker;
    player->start = find_start(plan, speaker);
    const UrSpeakerBands *bands = &plan->field->speakers[speaker].bands;
    /* Above the band of the input's own loudspeaker there is nothing to help with. */
    const double below_top[2] = {0, plan->field->speakers[plan->players->speaker].bands.played[1]};
    bool is_of_use = false;
    for (size_t node = 0; node < grid->count; node++) {
        const double hz = grid->hz[node];
        const double role = is_own ? 1
                                   : ur_share_in_band(plan->settings->roles[speaker].band, hz) *
                                         ur_share_in_band(below_top, hz);
        player->share[node] = role * ur_share_in_band(bands->audible, hz);
        player->boost_share[node] = role * ur_share_within_band(bands->played, hz);
        is_of_use |= player->share[node] > 0;
    }
    if (is_own || (is_of_use && player->start < plan->settings->length))
        plan->player_count++;
}

/* The nearest ones, if there are too many. */
static void choose_players(UrInputPlan *plan)
{
    const UrFieldSetup *setup = setup_of(plan);
    const size_t own = ur_causal_own_speaker(plan->field, plan->settings, plan->input);
    const UrVector centre = setup->listeners[plan->first_listener].position;
    g_autofree bool *considered = g_new0(bool, setup->speaker_count);
    for (size_t next = own; next < setup->speaker_count && plan->player_count < UR_MAX_PLAYERS;) {
        add_player(plan, next);
        considered[next] = true;
        next = setup->speaker_count;
        for (size_t s = 0; s < setup->speaker_count; s++)
            if (!considered[s] && plan->field->speakers[s].is_known &&
                (next == setup->speaker_count || ur_distance(setup->speakers[s], centre) <
                                                     ur_distance(setup->speakers[next], centre)))
                next = s;
    }
    plan->start = G_MAXSIZE;
    for (size_t p = 0; p < plan->player_count; p++)
        plan->start = MIN(plan->start, plan->players[p].start);
}

UrInputPlan *ur_input_plan_new(const UrSoundField *field, const UrCausalSettings *settings,
                               size_t input)
{
    const UrFieldSetup *setup = &field->observations->setup;
    const bool is_for_all = settings->inputs == UR_CAUSAL_FOR_SPEAKERS;
    UrInputPlan *plan = g_new0(UrInputPlan, 1);
    plan->field = field;
    plan->settings = settings;
    plan->input = input;
    plan->first_listener = is_for_all ? 0 : input;
    plan->end_listener = is_for_all ? setup->listener_count : input + 1;
    choose_players(plan);
    const size_t own = plan->players->speaker;
    const double wait =
        ur_causal_due(field, settings, input, setup->speakers[own]) - field->speakers[own].lateness;
    plan->plain_delay = (size_t)lround(fmax(0, wait) * setup->rate);
    ur_plan_tone(plan);
    ur_plan_effort(plan);
    return plan;
}
