/* ISO 3382's parameters and the excitations, against their definitions written out plainly. */
#include "acoustics/decay.h"
#include "acoustics/deconvolve.h"
#include "acoustics/preparation.h"
#include "io/excitation-file.h"
#include "study/survey.h"
#include "support/playing.h"
#include "support/recording.h"
#include "support/settings.h"
#include "wording/excitation.h"
#include "wording/parameters.h"

enum { RATE = 8000, LENGTH = 2 * RATE };

/* The least-squares line through Schroeder's curve between two levels, as a time to fall 60 dB. */
static double decay_time(const double *remaining, double upper_db, double lower_db)
{
    double count = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (int n = 0; n < LENGTH; n++) {
        const double level = 10 * log10(remaining[n] / remaining[0]), t = (double)n / RATE;
        if (level > upper_db || level <= lower_db)
            continue;
        count++;
        x += t;
        y += level;
        xx += t * t;
        xy += t * level;
    }
    return -60 * (count * xx - x * x) / (count * xy - x * y);
}

/* The decay slows all the way, so each range of levels gives its own time. */
static void test_curved_decay(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, LENGTH, RATE);
    g_autofree double *remaining = g_new0(double, LENGTH + 1);
    double moment = 0;
    for (int n = LENGTH - 1; n >= 0; n--) {
        const double t = (double)n / RATE, power = pow(10, -7 * pow(t, 0.7));
        response->samples[n] = (float)(n % 2 ? -sqrt(power) : sqrt(power));
        remaining[n] = remaining[n + 1] + power;
        moment += t * power;
    }
    const double early = remaining[0] - remaining[RATE / 20];
    for (UrNoiseFloor noise = UR_NOISE_REMOVED; noise <= UR_NOISE_KEPT; noise++) {
        const UrRoomParameters got = ur_room_parameters(response->samples, LENGTH, RATE, noise);
        const double *values = got.broadband.values;
        g_assert_cmpuint(got.octave_count, ==, 6);
        ur_assert_near(values[UR_EDT], decay_time(remaining, -0.1, -10.1), 1e-3);
        ur_assert_near(values[UR_T20], decay_time(remaining, -5, -25), 1e-3);
        ur_assert_near(values[UR_T30], decay_time(remaining, -5, -35), 1e-3);
        ur_assert_near(values[UR_D50], early / remaining[0], 1e-5);
        ur_assert_near(values[UR_C50], 10 * log10(early / remaining[RATE / 20]), 1e-3);
        ur_assert_near(values[UR_C80], 10 * log10(remaining[0] / remaining[RATE * 2 / 25] - 1),
                       1e-3);
        ur_assert_near(values[UR_CENTRE_TIME], moment / remaining[0], 1e-5);
    }
}

/* Echoes from 8 to 10 ms put a knee above a straight decay that falls 1 dB in 5 ms.
 */
static void test_knee(void)
{
    for (int knee_db = 2; knee_db <= 3; knee_db++) {
        g_autoptr(UrSignals) response = ur_signals_new(1, LENGTH, RATE);
        for (int n = 0; n < LENGTH; n++)
            response->samples[n] = (float)((n % 2 ? -1 : 1) * pow(10, -10.0 * n / RATE));
        const double decay = ur_energy(response->samples, LENGTH);
        const double burst = decay * pow(10, -0.1) * (pow(10, knee_db / 10.0) - 1);
        for (int n = RATE / 125; n < RATE / 100; n++)
            response->samples[n] =
                copysignf(hypotf(response->samples[n], (float)sqrt(burst * 500 / RATE)),
                          response->samples[n]);
        const UrRoomParameters got =
            ur_room_parameters(response->samples, LENGTH, RATE, UR_NOISE_KEPT);
        ur_assert_near(got.broadband.values[UR_T30], 0.3, 0.003);
        g_assert_cmpuint(got.broadband.doubts[UR_T30], ==, knee_db > 2 ? 1U << UR_DOUBT_BENT : 0);
    }
}

/* An octave's filter delays the energy by 12 ms at 125 Hz, and that is no part of the room. */
static void test_centre_time_by_octave(void)
{
    for (int octave = 1; octave < 5; octave++) {
        g_autoptr(UrSignals) tone = ur_signals_new(1, LENGTH, RATE);
        for (int n = 0; n < LENGTH; n++)
            tone->samples[n] =
                (float)(pow(1e-3, (double)n / RATE) * cos(G_PI * ldexp(125, octave) * n / RATE));
        const UrRoomParameters got =
            ur_room_parameters(tone->samples, LENGTH, RATE, UR_NOISE_REMOVED);
        ur_assert_near(got.octaves[octave].values[UR_CENTRE_TIME], 1 / log(1e6), 0.002);
    }
}

static void test_one_figure_for_the_room(void)
{
    UrRoomParameters room = {0};
    for (int i = 0; i < UR_BAND_COUNT; i++)
        room.octaves[i] = (UrBandParameters){.centre_hz = 8000 >> (7 - i),
                                             .values = {[UR_T20] = i, [UR_T30] = 10 * i},
                                             .doubts = {[UR_T20] = 1U << UR_DOUBT_BENT},
                                             .range_db = 45};
    unsigned doubts = 0;
    ur_assert_near(ur_room_parameters_t60(&room, &doubts), (30 + 40) / 2.0, 0);
    g_assert_cmpuint(doubts, ==, 0);
    room.octaves[3].range_db = 44;
    ur_assert_near(ur_room_parameters_t60(&room, &doubts), (3 + 40) / 2.0, 0);
    g_assert_cmpuint(doubts, ==, 1U << UR_DOUBT_BENT);
    room.octaves[3].values[UR_T20] = NAN;
    ur_assert_near(ur_room_parameters_t60(&room, &doubts), 40, 0);
}

static void test_values_as_text(void)
{
    const UrBandParameters band = {2000, {0.1234, 1.5, NAN, -0.04, 3.26, 0.456, 0.0724}};
    static const char *const texts[] = {"0.123", "1.500", "–", "0.0", "3.3", "0.46", "72"};
    for (UrQuantity q = 0; q < UR_QUANTITY_COUNT; q++) {
        g_autofree char *text = ur_quantity_text(&band, q);
        g_assert_cmpstr(text, ==, texts[q]);
    }
    g_autofree char *label = ur_band_label(&band);
    g_autofree char *time = ur_t60_text(0.5, 1U << UR_DOUBT_NOISE | 1U << UR_DOUBT_SHORT);
    g_assert_cmpstr(label, ==, "2 kHz");
    g_assert_cmpstr(time, ==, "0.500 s*‡");
}

static void test_survey_keeps_pairs_in_order(void)
{
    g_autoptr(UrScene) scene = ur_test_room(2, 3, RATE);
    ur_test_assign(scene, "room.absorption=0.6");
    g_autoptr(UrSurvey) survey = ur_survey_new(scene, NULL, NULL);
    double sum = 0;
    for (size_t pair = 0; pair < 6; pair++) {
        const UrRoomParameters *parameters = &survey->simulated.pairs[pair];
        /* A pulse between two samples comes within 20 dB of its peak up to four samples early. */
        const double early = ur_test_arrival(pair % 2, pair / 2) - parameters->arrival;
        ur_assert_near(early * RATE, 2, 2.5);
        sum += ur_room_parameters_t60(parameters, &(unsigned){0});
    }
    ur_assert_near(survey->simulated.t60, sum / 6, 1e-12);
}

static UrExcitation short_excitation(UrExcitationKind kind)
{
    return (UrExcitation){kind, RATE, -20, 1, 100, 3200, 0.25, 9, 3};
}

/* Farina's sweep, faded in over half an octave and out over a twenty-fourth. */
static void test_sweep(void)
{
    const UrExcitation settings = short_excitation(UR_EXCITATION_SWEEP);
    g_autoptr(UrSignals) sweep = ur_excitation_generate(&settings);
    g_assert_cmpuint(sweep->length, ==, RATE + RATE / 4);
    for (int n = 0; n < RATE; n++) {
        const double t = (double)n / RATE, phase = 2 * G_PI * 100 / log(32) * (pow(32, t) - 1);
        const double fade = sin(G_PI / 2 * fmin(1, fmin(10 * t, 120 * (1 - t))));
        ur_assert_near(sweep->samples[n], 0.1 * fade * fade * sin(phase), 1e-6);
    }
    g_autofree char *summary = ur_excitation_summary(&settings);
    ur_assert_contains(summary, "lasts 1.25 s, and measures a response of up to 0.25 s");
}

static void test_sequences(void)
{
    for (UrExcitationKind kind = UR_EXCITATION_MLS; kind <= UR_EXCITATION_IRS; kind++) {
        const UrExcitation settings = short_excitation(kind);
        const size_t sounding = 511 * 3 * (kind == UR_EXCITATION_IRS ? 2 : 1);
        g_autoptr(UrSignals) sequence = ur_excitation_generate(&settings);
        g_assert_cmpuint(sequence->length, ==, sounding + 511);
        for (size_t n = 0; n < sequence->length; n++)
            ur_assert_near(fabsf(sequence->samples[n]), n < sounding ? 0.1 : 0, 1e-7);
    }
}

/* A steady hum at the end of the response, 60 dB under its peak, stands for the noise. */
static void test_peak_against_noise(void)
{
    const UrExcitation settings = short_excitation(UR_EXCITATION_MLS);
    g_autoptr(UrSignals) excitation = ur_excitation_generate(&settings);
    g_autoptr(UrSignals) room = ur_signals_new(2, 511, RATE);
    float *louder = ur_signals_channel(room, 1);
    room->samples[10] = 0.1F;
    louder[40] = -0.5F;
    for (int n = 400; n < 510; n++)
        louder[n] = n % 2 ? 5e-4F : -5e-4F;
    g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, excitation);
    g_auto(UrDeconvolved) result = {0};
    ur_deconvolve(recording, excitation, NAN, NULL, NULL, &result);
    g_assert_nonnull(result.responses);
    ur_assert_near(result.peak, 40.0 / RATE, 1e-12);
    ur_assert_near(result.peak_to_noise_db, 60, 0.2);
}

/* The response can last as long as the recording goes on after the sweep, and needs 0.1 s. */
static void test_length_that_a_recording_supports(void)
{
    const UrExcitation settings = short_excitation(UR_EXCITATION_SWEEP);
    g_autoptr(UrSignals) sweep = ur_excitation_generate(&settings);
    g_autoptr(UrSignals) room = ur_signals_new(1, 401, RATE);
    room->samples[400] = 1;
    g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, sweep);
    for (int is_short = 0; is_short < 2; is_short++) {
        recording->length = RATE + (is_short ? 1150 : 1250);
        g_auto(UrDeconvolved) result = {0};
        ur_deconvolve(recording, sweep, NAN, NULL, NULL, &result);
        g_assert_cmpint(result.is_cut_short, ==, is_short);
        ur_assert_near((double)result.responses->length, is_short ? 400 + RATE : 1250, 3);
    }
}

/* After `silence` samples, random signs that fall by 60 dB in `t60`, over a steady floor. */
static UrSignals *decay_in_noise(int silence, double t60, double floor_db)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    UrSignals *response = ur_signals_new(1, LENGTH, RATE);
    for (int n = 0; n < LENGTH; n++) {
        const double decay = n < silence ? 0 : pow(1e-6, (n - silence) / (t60 * RATE));
        const double amplitude = sqrt(decay + pow(10, floor_db / 10));
        response->samples[n] = (float)(g_rand_boolean(random) ? amplitude : -amplitude);
    }
    return response;
}

/* With the noise taken out and the tail continued, the integral is the exponential's own. */
static void test_noise_is_taken_out(void)
{
    const double rate = log(1e6) / RATE;
    g_autoptr(UrSignals) response = decay_in_noise(0, 1, -25);
    g_autoptr(UrDecay) decay = ur_decay_new(response->samples, LENGTH, RATE);
    ur_assert_near(10 * log10(decay->noise), -25, 0.05);
    ur_assert_near((double)decay->cut / RATE, 25.0 / 60, 0.025);
    for (size_t n = 0; n < RATE / 2; n += 400)
        ur_assert_near(ur_decay_level(decay, n), -60.0 * (double)n / RATE, n < 2500 ? 0.3 : 1.5);
    ur_assert_near(ur_decay_centre(decay) * rate, 1, 0.01);
}

/* A time needs 10 dB under its range, and so does the late energy of a clarity. */
static void test_each_value_has_its_own_need_of_range(void)
{
    static const double needed_db[] = {
        [UR_EDT] = 20.1, [UR_T20] = 35, [UR_T30] = 45,        [UR_C50] = 22,
        [UR_C80] = 29.2, [UR_D50] = 20, [UR_CENTRE_TIME] = 20};
    for (int floor_db = 18; floor_db < 50; floor_db++) {
        g_autoptr(UrSignals) response = decay_in_noise(800, 0.25, -floor_db);
        response->length = RATE;
        const UrRoomParameters got =
            ur_room_parameters(response->samples, response->length, RATE, UR_NOISE_REMOVED);
        ur_assert_near(got.arrival, 0.1, 1e-9);
        ur_assert_near(got.broadband.range_db, floor_db, 1.5);
        for (UrQuantity q = 0; q < UR_QUANTITY_COUNT; q++)
            if (fabs(got.broadband.range_db - needed_db[q]) > 0.5)
                g_assert_cmpint(got.broadband.doubts[q] >> UR_DOUBT_NOISE & 1, ==,
                                got.broadband.range_db < needed_db[q]);
    }
}

/* Of the recordings, only the first is noisy. */
static void test_survey_doubts_need_half_of_the_pairs(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 3, RATE);
    ur_test_assign(scene, "room.absorption=1");
    for (size_t m = 0; m < 3; m++) {
        g_autoptr(UrSignals) response = decay_in_noise(800, 0.8, m == 0 ? -31 : -70);
        ur_test_measure(scene, 0, m, ur_test_save((char[]){(char)('a' + m), 0}, response));
        g_autoptr(UrSurvey) survey = ur_survey_new(scene, NULL, NULL);
        g_assert_cmpint(survey->measured.doubts >> UR_DOUBT_NOISE & 1, ==, m < 2);
        ur_assert_near(survey->measured.t60, 0.8, 0.1);
    }
}

static void test_survey_outlasts_the_scenes_length(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_assign(scene, "room.absorption=0.3", "simulation.length=16000");
    g_autoptr(UrSurvey) whole = ur_survey_new(scene, NULL, NULL);
    ur_test_assign(scene, "simulation.length=500");
    g_autoptr(UrSurvey) lengthened = ur_survey_new(scene, NULL, NULL);
    ur_assert_near(lengthened->simulated.t60, whole->simulated.t60, 0.005);
}

/* The excitation's file begins with a second of silence that the recording lacks. */
static void test_what_deconvolving_reports(void)
{
    const UrExcitation settings = short_excitation(UR_EXCITATION_SWEEP);
    g_autoptr(UrSignals) sweep = ur_excitation_generate(&settings);
    g_autoptr(UrSignals) padded = ur_signals_new(1, RATE + sweep->length, RATE);
    memcpy(padded->samples + RATE, sweep->samples, sweep->length * sizeof(float));
    g_auto(GStrv) notes =
        ur_deconvolve_files(ur_test_save("recording.wav", sweep), ur_test_save("sweep.wav", padded),
                            ur_test_path("response.wav"), NAN, 0, NULL, NULL);
    g_assert_cmpuint(g_strv_length(notes), ==, 2);
    ur_assert_contains(notes[0], "The peak lies at 10.0 ms");
    ur_assert_contains(notes[1], "delayed by 1010.0 ms");
    g_autoptr(UrSignals) response = ur_test_load_audio("response.wav");
    ur_assert_near((double)response->length / RATE, 0.26, 1e-3);
}

/* A mode fills its octave, although it takes up only a few bins of it. */
static void test_modes_fill_their_octaves(void)
{
    g_autoptr(UrSignals) modes = ur_signals_new(1, LENGTH, RATE);
    for (int n = 0; n < LENGTH; n++) {
        const double t = (double)n / RATE - 1;
        modes->samples[n] =
            (float)(exp(-200 * t * t) * (cos(2 * G_PI * 125 * t) + cos(2 * G_PI * 1000 * t)));
    }
    bool is_filled[UR_BAND_COUNT];
    ur_find_filled_octaves(modes->samples, LENGTH, RATE, 6, is_filled);
    for (int octave = 0; octave < 6; octave++)
        g_assert_cmpint(is_filled[octave], ==, octave == 1 || octave == 4);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/definitions/curved-decay", test_curved_decay);
    g_test_add_func("/definitions/knee", test_knee);
    g_test_add_func("/definitions/centre-time-by-octave", test_centre_time_by_octave);
    g_test_add_func("/definitions/one-figure-for-the-room", test_one_figure_for_the_room);
    g_test_add_func("/definitions/values-as-text", test_values_as_text);
    g_test_add_func("/definitions/survey-order", test_survey_keeps_pairs_in_order);
    g_test_add_func("/definitions/sweep", test_sweep);
    g_test_add_func("/definitions/sequences", test_sequences);
    g_test_add_func("/definitions/peak-against-noise", test_peak_against_noise);
    g_test_add_func("/definitions/supported-length", test_length_that_a_recording_supports);
    g_test_add_func("/definitions/noise-is-taken-out", test_noise_is_taken_out);
    g_test_add_func("/definitions/each-value-has-its-own-need-of-range",
                    test_each_value_has_its_own_need_of_range);
    g_test_add_func("/definitions/survey-doubts-need-half-of-the-pairs",
                    test_survey_doubts_need_half_of_the_pairs);
    g_test_add_func("/definitions/survey-outlasts-the-scenes-length",
                    test_survey_outlasts_the_scenes_length);
    g_test_add_func("/definitions/what-deconvolving-reports", test_what_deconvolving_reports);
    g_test_add_func("/definitions/filled-octaves", test_modes_fill_their_octaves);
    return g_test_run();
}
