/* What a listener gets, at points of a synthetic room that were not recorded. */
#include "core/decibel.h"
#include "support/recorded-room.h"
#include "support/rooms.h"

static void use_as_stereo(UrTestRecordedRoom *room)
{
    room->settings.inputs = UR_CAUSAL_FOR_SPEAKERS;
    for (size_t s = 0; s < UR_TEST_SPEAKERS; s++)
        room->roles[s] = (UrCausalRole){s >= 2, {20, 700}};
}

static double octave_db(const UrSignals *signals, size_t channel, double hz)
{
    return ur_test_band_db(signals, channel, hz / G_SQRT2, hz * G_SQRT2);
}

static void test_clearer_with_the_same_tone(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, filters), >, 20);
    g_autoptr(UrSignals) before = ur_test_responses_at(room, room->listeners->position);
    g_autoptr(UrSignals) after = ur_test_play_through(before, filters, 0);
    for (int hz = 125; hz <= 2000; hz *= 2)
        g_assert_cmpfloat_with_epsilon(octave_db(after, 0, hz), octave_db(before, 0, hz), 1);
    g_assert_cmpuint(ur_peak_index(after->samples, after->length), ==, 200);
}

static void test_model_alone_and_pairs_missing(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.model = &room->truth;
    g_autoptr(UrSignals) modelled = ur_test_design(room);
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, modelled), >, 20);

    room->setup.model = NULL;
    ur_test_record(room);
    for (size_t pair = 0; pair < G_N_ELEMENTS(room->present); pair += 5) {
        room->present[pair] = false;
        ur_signals_channel(room->recordings, pair)[500] = 100;
    }
    g_autoptr(UrSignals) recorded = ur_test_design(room);
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, recorded), >, 14);
}

static void test_ball_holds_at_its_edge(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    use_as_stereo(room);
    const UrVector seat = room->listeners->position;
    const UrVector edge = {{seat.x + 0.1, seat.y - 0.08, seat.z + 0.07}};
    const double due =
        room->settings.delay +
        (ur_distance(room->speakers[1], edge) - ur_distance(room->speakers[1], seat)) / 343;
    double clarity[2];
    for (int is_ball = 0; is_ball <= 1; is_ball++) {
        room->listeners->radius = is_ball * 0.15;
        g_autoptr(UrSignals) filters = ur_test_design(room);
        g_assert_cmpuint(filters->inputs, ==, 2);
        g_autoptr(UrSignals) heard = ur_test_hear(room, filters, 1, edge);
        clarity[is_ball] = ur_test_clarity_db(heard, 0, due);
        if (is_ball)
            g_assert_cmpfloat_with_epsilon((double)ur_peak_index(heard->samples, heard->length),
                                           due * heard->rate, 1.5);
    }
    g_assert_cmpfloat(clarity[1], >, clarity[0] + 2);
}

static void test_large_ball_leaves_the_treble_plain(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    use_as_stereo(room);
    room->listeners->radius = 0.25;
    g_autoptr(UrSignals) filters = ur_test_design(room);
    const double flight = ur_distance(room->speakers[0], room->listeners->position) / 343;
    const double delay = round((room->settings.delay - flight) * filters->rate);
    for (int hz = 3000; hz < 3600; hz += 37) {
        const double turns = (double)hz / filters->rate;
        const double complex gain = ur_test_transform(filters->samples, filters->length, turns) *
                                    cexp(2 * G_PI * I * turns * delay);
        g_assert_cmpfloat_with_epsilon(cabs(gain), 1, 0.02);
        /* The minimum-phase levelling lower down turns the phase, by under a tenth of a sample. */
        g_assert_cmpfloat(fabs(carg(gain)), <, 0.1 * 2 * G_PI * turns);
    }
}

static void test_each_listener_alone(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.listener_count = 2;
    room->listeners[0].position.y -= 0.06;
    ur_test_record(room);
    g_autoptr(UrSignals) filters = ur_test_design(room);
    for (size_t input = 0; input < 2; input++) {
        g_autoptr(UrSignals) wanted =
            ur_test_hear(room, filters, input, room->listeners[input].position);
        g_autoptr(UrSignals) leaked =
            ur_test_hear(room, filters, input, room->listeners[1 - input].position);
        g_assert_cmpfloat(ur_test_band_db(wanted, 0, 200, 700), >,
                          ur_test_band_db(leaked, 0, 200, 700) + 15);
    }
}

static void test_drift_is_allowed_for(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    g_autoptr(UrSignals) for_still_air = ur_test_design(room);
    room->setup.drift = 3;
    g_autoptr(UrSignals) for_drift = ur_test_design(room);
    room->truth.room.speed *= 1 + 3 * 0.0017;
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, for_drift), >,
                      ur_test_clarity_gain_db(room, for_still_air) + 4);
}

static void test_flat_takes_out_a_bass_peak(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.speaker_count = 1;
    /* Over 12 dB at 80 Hz, a third of an octave wide. */
    const double cosine = cos(2 * G_PI * 80 / room->setup.rate);
    room->drivers[0] = (UrButterworth){
        1, {{1, -2 * 0.975 * cosine, 0.975 * 0.975, -2 * 0.995 * cosine, 0.995 * 0.995}}};
    room->listeners->radius = 0.1;
    ur_test_record(room);
    g_autoptr(UrSignals) before = ur_test_responses_at(room, room->listeners->position);
    g_assert_cmpfloat(ur_test_band_db(before, 0, 71, 90), >, octave_db(before, 0, 1000) + 12);
    room->settings.tone = UR_TONE_FLAT;
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_autoptr(UrSignals) after = ur_test_play_through(before, filters, 0);
    for (int third = -12; third <= 4; third++) {
        const double hz = 1000 * exp2(third / 3.0);
        g_test_message("%.0f Hz", hz);
        g_assert_cmpfloat_with_epsilon(ur_test_band_db(after, 0, hz / 1.12, hz * 1.12),
                                       ur_test_band_db(after, 0, 200, 3000), 2);
    }
}

static void test_curve_is_followed_at_equal_loudness(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    room->settings.tone = UR_TONE_FLAT;
    room->settings.curve = (UrToneCurve){2, (double[]){360, 700}, (double[]){86, 80}};
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_autoptr(UrSignals) before = ur_test_responses_at(room, room->listeners->position);
    g_autoptr(UrSignals) after = ur_test_play_through(before, filters, 0);
    g_assert_cmpfloat_with_epsilon(octave_db(after, 0, 125), octave_db(after, 0, 250), 0.5);
    g_assert_cmpfloat_with_epsilon(octave_db(after, 0, 250), octave_db(after, 0, 1000) + 6, 0.7);
    double change = 0;
    for (int hz = 125; hz <= 2000; hz *= 2)
        change += (octave_db(after, 0, hz) - octave_db(before, 0, hz)) / 5;
    g_assert_cmpfloat_with_epsilon(change, 0, 1);

    room->settings.tone = UR_TONE_ROOM;
    g_autoptr(UrSignals) shelving = ur_test_design(room);
    g_autoptr(UrSignals) shelved = ur_test_play_through(before, shelving, 0);
    for (int hz = 125; hz <= 250; hz *= 2)
        g_assert_cmpfloat_with_epsilon(octave_db(shelved, 0, hz) - octave_db(shelved, 0, 1000),
                                       octave_db(before, 0, hz) - octave_db(before, 0, 1000) + 6,
                                       0.7);
}

static void test_subwoofer(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->drivers[0] = ur_butterworth_highpass(4, 150, room->setup.rate);
    room->drivers[1] = ur_butterworth_lowpass(4, 120, room->setup.rate);
    room->setup.speaker_count = 2;
    ur_test_record(room);
    use_as_stereo(room);
    room->settings.tone = UR_TONE_FLAT;
    g_autoptr(UrSignals) filters = ur_test_design(room);
    /* It gives the small loudspeaker's input its bass, and its own input gains no treble. */
    g_autoptr(UrSignals) small = ur_test_hear(room, filters, 0, room->listeners->position);
    g_assert_cmpfloat_with_epsilon(octave_db(small, 0, 55), octave_db(small, 0, 1000), 3);
    g_autoptr(UrSignals) deep = ur_test_hear(room, filters, 1, room->listeners->position);
    g_assert_cmpfloat(octave_db(deep, 0, 500), <, octave_db(deep, 0, 55) - 30);
    g_assert_cmpfloat(octave_db(filters, ur_signals_index(filters, 0, 0), 45), <, 0.5);
    g_assert_cmpfloat(octave_db(filters, ur_signals_index(filters, 1, 0), 500), <, -30);
    g_assert_cmpfloat(octave_db(filters, ur_signals_index(filters, 1, 1), 500), <, 0.5);
}

static void test_support_keeps_to_its_band(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    use_as_stereo(room);
    room->roles[2] = (UrCausalRole){true, {200, 400}};
    g_autoptr(UrSignals) filters = ur_test_design(room);
    const size_t narrow = ur_signals_index(filters, 2, 0), wide = ur_signals_index(filters, 3, 0);
    g_assert_cmpfloat(ur_test_band_db(filters, narrow, 220, 380), >, -15);
    g_assert_cmpfloat(ur_test_band_db(filters, narrow, 20, 140), <, -30);
    g_assert_cmpfloat(ur_test_band_db(filters, narrow, 560, 900), <, -30);
    g_assert_cmpfloat(ur_test_band_db(filters, wide, 1400, 3999), <, -50);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/causal/clearer", test_clearer_with_the_same_tone);
    g_test_add_func("/causal/model-alone-and-pairs-missing", test_model_alone_and_pairs_missing);
    g_test_add_func("/causal/ball", test_ball_holds_at_its_edge);
    g_test_add_func("/causal/large-ball", test_large_ball_leaves_the_treble_plain);
    g_test_add_func("/causal/each-listener-alone", test_each_listener_alone);
    g_test_add_func("/causal/drift", test_drift_is_allowed_for);
    g_test_add_func("/causal/flat", test_flat_takes_out_a_bass_peak);
    g_test_add_func("/causal/curve", test_curve_is_followed_at_equal_loudness);
    g_test_add_func("/causal/subwoofer", test_subwoofer);
    g_test_add_func("/causal/support", test_support_keeps_to_its_band);
    return g_test_run();
}
