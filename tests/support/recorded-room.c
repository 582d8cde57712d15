#include "support/recorded-room.h"

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "support/rooms.h"

UrTestRecordedRoom *ur_test_recorded_room_new(void)
{
    UrTestRecordedRoom *room = g_new(UrTestRecordedRoom, 1);
    const UrVector seat = {{0.7, -0.35, -0.2}};
    *room = (UrTestRecordedRoom){
        .truth = {ur_test_box(6.1, 4.7, 2.9, 0.2), .highpass = 20},
        .speakers = {{{-1.3, 0.6, -0.1}},
                     {{-1.9, -1.5, 0.3}},
                     {{2.4, 1.7, 0.6}},
                     {{-0.4, 1.9, -0.9}}},
        .listeners = {{seat, 0}, {{{seat.x, seat.y + 0.12, seat.z}}, 0}},
        .setup = {8000, 4000, 343, 0, UR_TEST_SPEAKERS, UR_TEST_MICROPHONES, 1, room->speakers,
                  room->microphones, room->listeners, .present = room->present},
        .settings = {UR_CAUSAL_FOR_LISTENERS, room->roles, 0.025, 4000, 20},
    };
    for (size_t m = 0; m < UR_TEST_MICROPHONES; m++) {
        room->microphones[m] = seat;
        room->microphones[m].axis[m / 2] += m % 2 ? 0.09 : -0.08;
    }
    for (size_t pair = 0; pair < G_N_ELEMENTS(room->present); pair++)
        room->present[pair] = true;
    for (size_t s = 0; s < UR_TEST_SPEAKERS; s++)
        room->roles[s].band[1] = INFINITY;
    return room;
}

void ur_test_recorded_room_free(UrTestRecordedRoom *room)
{
    ur_signals_unref(room->recordings);
    g_free(room);
}

static UrSignals *responses_at(const UrTestRecordedRoom *room, const UrVector *points, size_t count)
{
    const UrFieldSetup *setup = &room->setup;
    const UrSampling sampling = {setup->rate, setup->length, room->truth.highpass};
    UrSignals *responses = ur_simulate(&room->truth.room, &sampling, room->speakers,
                                       setup->speaker_count, points, count, NULL);
    for (size_t pair = 0; pair < responses->channels; pair++)
        ur_butterworth_apply(&room->drivers[pair % setup->speaker_count],
                             ur_signals_channel(responses, pair), setup->length);
    return responses;
}

void ur_test_record(UrTestRecordedRoom *room)
{
    ur_signals_unref(room->recordings);
    room->recordings = responses_at(room, room->microphones, room->setup.microphone_count);
    room->setup.recordings = room->recordings;
}

UrSignals *ur_test_design(const UrTestRecordedRoom *room)
{
    g_autoptr(UrSoundField) field = ur_sound_field_new(&room->setup, NULL);
    return ur_causal_design(field, &room->settings, NULL);
}

UrSignals *ur_test_responses_at(const UrTestRecordedRoom *room, UrVector point)
{
    return responses_at(room, &point, 1);
}

UrSignals *ur_test_play_through(const UrSignals *responses, const UrSignals *filters, size_t input)
{
    UrSignals *sum = ur_signals_new(1, responses->length + filters->length - 1, filters->rate);
    g_autofree float *part = g_new(float, sum->length);
    for (size_t s = 0; s < filters->outputs; s++) {
        ur_convolve(ur_signals_channel(responses, s), responses->length,
                    ur_signals_at(filters, s, input), filters->length, part);
        for (size_t n = 0; n < sum->length; n++)
            sum->samples[n] += part[n];
    }
    return sum;
}

UrSignals *ur_test_hear(const UrTestRecordedRoom *room, const UrSignals *filters, size_t input,
                        UrVector point)
{
    g_autoptr(UrSignals) responses = ur_test_responses_at(room, point);
    return ur_test_play_through(responses, filters, input);
}

double ur_test_band_db(const UrSignals *signals, size_t channel, double low_hz, double high_hz)
{
    const size_t size = ur_fft_good_size(2 * signals->length);
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    ur_fft_forward_padded(size, ur_signals_channel(signals, channel), signals->length, spectrum);
    const size_t first = (size_t)(low_hz * (double)size / signals->rate);
    const size_t last = (size_t)(high_hz * (double)size / signals->rate);
    double sum = 0;
    for (size_t k = first; k <= last; k++)
        sum += pow(cabsf(spectrum[k]), 2);
    return ur_db_from_power(sum / (double)(last - first + 1));
}

double ur_test_clarity_db(const UrSignals *signals, size_t channel, double due)
{
    const size_t first = (size_t)fmax(0, (due - 0.02) * signals->rate);
    const size_t end = (size_t)((due + 0.05) * signals->rate);
    double sum = 0;
    for (int hz = 125; hz <= 500; hz *= 2) {
        g_autofree float *octave =
            g_memdup2(ur_signals_channel(signals, channel), signals->length * sizeof *octave);
        const UrButterworth filter =
            ur_butterworth_bandpass(3, hz / G_SQRT2, hz * G_SQRT2, signals->rate);
        ur_butterworth_apply(&filter, octave, signals->length);
        const double useful = ur_energy(octave + first, end - first);
        sum += ur_db_from_power(useful / (ur_energy(octave, signals->length) - useful));
    }
    return sum / 3;
}

double ur_test_clarity_gain_db(const UrTestRecordedRoom *room, const UrSignals *filters)
{
    const UrVector seat = room->listeners->position;
    const double flight = ur_distance(room->speakers[0], seat) / room->truth.room.speed;
    g_autoptr(UrSignals) before = ur_test_responses_at(room, seat);
    g_autoptr(UrSignals) after = ur_test_play_through(before, filters, 0);
    const double gain = ur_test_clarity_db(after, 0, fmax(flight, room->settings.delay)) -
                        ur_test_clarity_db(before, 0, flight);
    g_test_message("clarity gain %.1f dB", gain);
    return gain;
}
