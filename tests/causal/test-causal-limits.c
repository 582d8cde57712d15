/* What the causal inverse promises whatever it is given. */
#include "core/decibel.h"
#include "core/parallel.h"
#include "support/recorded-room.h"
#include "support/rooms.h"
#include "support/support.h"

static double peak_gain_db(const UrSignals *filters, double low_hz, double high_hz)
{
    double peak = 0;
    const double step = 0.3 * filters->rate / (double)filters->length;
    for (size_t channel = 0; channel < filters->channels; channel++)
        for (int k = 0; low_hz + k * step <= high_hz; k++)
            peak = fmax(
                peak, cabs(ur_test_transform(ur_signals_channel(filters, channel), filters->length,
                                             (low_hz + k * step) / filters->rate)));
    return ur_db_from_amplitude(peak);
}

static void assert_same_tone(const UrTestRecordedRoom *room, const UrSignals *filters,
                             double tolerance_db)
{
    g_autoptr(UrSignals) before = ur_test_responses_at(room, room->listeners->position);
    g_autoptr(UrSignals) after = ur_test_play_through(before, filters, 0);
    for (int hz = 100; hz <= 1600; hz *= 2)
        g_assert_cmpfloat_with_epsilon(ur_test_band_db(after, 0, hz, 2 * hz),
                                       ur_test_band_db(before, 0, hz, 2 * hz), tolerance_db);
}

static void test_nothing_comes_early(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    room->listeners->radius = 0.1;
    room->settings.delay = 0.2;
    g_autoptr(UrSignals) filters = ur_test_design(room);
    for (size_t s = 0; s < UR_TEST_SPEAKERS; s++) {
        const double flight = ur_distance(room->speakers[s], room->listeners->position) / 343;
        const size_t start = (size_t)((0.2 - 0.02 - flight) * filters->rate);
        g_assert_cmpfloat(ur_energy(ur_signals_channel(filters, s), start + 1), ==, 0);
    }
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, filters), >, 12);
}

static void test_delay_shorter_than_the_flight(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    ur_test_record(room);
    room->settings.delay = 0;
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, filters), >, 6);
    assert_same_tone(room, filters, 2);
}

static void test_max_boost(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.speaker_count = 1;
    room->listeners->position = room->microphones[0];
    room->settings.tone = UR_TONE_FLAT;
    ur_test_record(room);
    static const size_t lengths[] = {160, 300, 1500};
    for (size_t n = 0; n < G_N_ELEMENTS(lengths); n++)
        for (int db = 0; db <= 6; db += 6) {
            room->settings.length = lengths[n];
            room->settings.max_boost_db = db;
            g_autoptr(UrSignals) filters = ur_test_design(room);
            g_assert_cmpuint(filters->length, ==, lengths[n]);
            g_assert_cmpfloat(peak_gain_db(filters, 0, 4000), <, db + 0.05);
            g_assert_cmpfloat(ur_test_band_db(filters, 0, 100, 3000), >, -6);
        }
}

static void test_tight_limit_keeps_the_tone(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.speaker_count = 1;
    room->settings.max_boost_db = 6;
    ur_test_record(room);
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_assert_cmpfloat(ur_test_clarity_gain_db(room, filters), >, 2);
    assert_same_tone(room, filters, 3);
}

static void test_no_push_outside_the_band(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.speaker_count = 2;
    room->drivers[0] = room->drivers[1] = ur_butterworth_bandpass(3, 200, 1200, room->setup.rate);
    room->settings.tone = UR_TONE_FLAT;
    room->settings.length = 2000;
    ur_test_record(room);
    g_autoptr(UrSignals) filters = ur_test_design(room);
    g_assert_cmpfloat(peak_gain_db(filters, 0, 100), <, 0.5);
    g_assert_cmpfloat(peak_gain_db(filters, 2200, 4000), <, 0.5);
}

static void test_plain_where_nothing_is_known(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->settings.inputs = UR_CAUSAL_FOR_SPEAKERS;
    room->setup.speaker_count = 1;
    const double flight = ur_distance(room->speakers[0], room->listeners->position) / 343;
    const size_t delay = (size_t)lround((room->settings.delay - flight) * room->setup.rate);
    g_autoptr(UrSignals) unrecorded = ur_test_design(room);
    g_assert_cmpfloat(unrecorded->samples[delay], ==, 1);
    g_assert_cmpfloat(ur_energy(unrecorded->samples, unrecorded->length), ==, 1);

    /* A microphone two metres away tells only of the deepest bass. */
    room->setup.microphone_count = 1;
    room->microphones[0] = (UrVector){{-0.9, -1.4, 0.4}};
    ur_test_record(room);
    g_autoptr(UrSignals) far = ur_test_design(room);
    for (int hz = 300; hz < 3600; hz += 37)
        g_assert_cmpfloat(cabs(ur_test_transform(far->samples, far->length, hz / 8000.0) -
                               ur_test_transform(unrecorded->samples, far->length, hz / 8000.0)),
                          <, 0.15);
}

static void test_same_on_any_threads_and_for_one_input(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.model = &room->truth;
    room->setup.drift = 0.5;
    room->listeners->radius = 0.1;
    room->settings.inputs = UR_CAUSAL_FOR_SPEAKERS;
    ur_test_record(room);
    const size_t threads = ur_parallel_threads();
    ur_parallel_set_threads(3);
    g_autoptr(UrSignals) all = ur_test_design(room);
    ur_parallel_set_threads(1);
    g_autoptr(UrSoundField) field = ur_sound_field_new(&room->setup, NULL);
    g_autoptr(UrSignals) one = ur_causal_design_input(field, &room->settings, 2, NULL);
    ur_parallel_set_threads(threads);
    for (size_t s = 0; s < UR_TEST_SPEAKERS; s++)
        g_assert_cmpmem(ur_signals_at(all, s, 2), all->length * sizeof(float),
                        ur_signals_at(one, s, 0), one->length * sizeof(float));
}

static void test_any_rate_length_and_level(void)
{
    static const struct {
        int rate;
        size_t length;
        double gain;
    } cases[] = {{1000, 16, 1},       {1000, 500, 3e4},  {11025, 16, 1},
                 {44100, 6000, 1e-6}, {768000, 9000, 1}, {8000, 900, 0}};
    for (size_t n = 0; n < 2 * G_N_ELEMENTS(cases); n++) {
        g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
        room->setup.rate = cases[n / 2].rate;
        room->setup.length = room->settings.length = cases[n / 2].length;
        room->setup.speaker_count = room->setup.microphone_count = 2;
        room->setup.model = n % 2 ? &room->truth : NULL;
        room->setup.drift = (double)(n % 2);
        /* The larger ball reaches through the walls, and round a loudspeaker. */
        room->listeners->radius = n % 2 ? 3 : 0;
        room->drivers[0] = room->drivers[1] = (UrButterworth){1, {{cases[n / 2].gain}}};
        ur_test_record(room);
        g_autoptr(UrSignals) filters = ur_test_design(room);
        g_test_message("case %zu", n);
        const double energy = ur_energy(filters->samples, filters->length);
        g_assert_cmpfloat(energy, >, 1e-3);
        g_assert_cmpfloat(energy, <, 100);
    }
}

static void test_cancelled(void)
{
    g_autoptr(UrTestRecordedRoom) room = ur_test_recorded_room_new();
    room->setup.model = &room->truth;
    ur_test_record(room);
    g_autoptr(UrSoundField) field = ur_sound_field_new(&room->setup, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    const UrProgress progress = {cancellable};
    g_assert_null(ur_sound_field_new(&room->setup, &progress));
    g_assert_null(ur_sound_field_without(field, 0, &progress));
    g_assert_null(ur_sound_field_draw(field, room->microphones[0], NULL, 1, &progress));
    g_assert_null(ur_causal_design(field, &room->settings, &progress));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/causal/nothing-early", test_nothing_comes_early);
    g_test_add_func("/causal/short-delay", test_delay_shorter_than_the_flight);
    g_test_add_func("/causal/max-boost", test_max_boost);
    g_test_add_func("/causal/tight-limit", test_tight_limit_keeps_the_tone);
    g_test_add_func("/causal/outside-the-band", test_no_push_outside_the_band);
    g_test_add_func("/causal/plain", test_plain_where_nothing_is_known);
    g_test_add_func("/causal/threads", test_same_on_any_threads_and_for_one_input);
    g_test_add_func("/causal/any-size", test_any_rate_length_and_level);
    g_test_add_func("/causal/cancelled", test_cancelled);
    return g_test_run();
}
