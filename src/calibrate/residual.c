#include "calibrate/residual.h"

#include "core/bands.h"
#include "core/decibel.h"
#include "core/parallel.h"
#include "inverse/expected-response.h"
#include "scene/derived.h"

#define LONGEST_S 1.8
#define LEVEL_SPAN_S 0.01 /* after the direct sound: what a pair's gain is read from */
#define FIRST_MOMENT_S 0.002
#define MOMENTS_PER_OCTAVE 4
#define LEAST_POSITION_ERROR_M 2e-4
#define LEAST_SPEED_ERROR 1e-5
#define CAUTION                                                                                    \
    0.003 /* of errors that describe the misfit about equally well, takes the largest              \
           */
#define LEAST_TRUST_TIME_S 0.004
#define LEAST_UNEXPLAINED_DB (-60.0)
#define MOST_UNEXPLAINED_DB 30.0
#define TINY 1e-30

enum { MOMENTS = 44, ERROR_STEPS = 28, TIME_STEPS = 42, ROUNDS = 2 };

/* Energies of the echoes alone, on the model's scale. */
typedef struct {
    double modelled[UR_BAND_COUNT][MOMENTS], cross[UR_BAND_COUNT][MOMENTS];
    double recorded[UR_BAND_COUNT];
    double whole_model[UR_BAND_COUNT]; /* with the direct sound */
} Sums;

struct UrResidual {
    const UrScene *scene;
    const UrRecordings *recordings;
    const UrSignals *responses;
    const UrProgress *progress;
    Sums **sums; /* by pair; NULL where there is no recording */
    bool *reversed;
};

static UrUncertainty uncertainty_of(const UrScene *scene)
{
    const UrSetup setup = ur_scene_setup(scene);
    return ur_uncertainty(&scene->design, &scene->learned, &setup);
}

static int moment_of(double time)
{
    return (int)fmin(MOMENTS - 1, MOMENTS_PER_OCTAVE * log2(1 + time / FIRST_MOMENT_S));
}

static double time_of(int moment)
{
    return FIRST_MOMENT_S * (exp2((moment + 0.5) / MOMENTS_PER_OCTAVE) - 1);
}

static UrSubbands direct_sound(const UrScene *scene, size_t speaker, size_t microphone,
                               double seconds)
{
    UrRoom field = ur_scene_room(scene);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            field.absorption[wall][band] = 1;
    UrSampling sampling = ur_scene_sampling(scene);
    const double heard =
        ur_scene_arrival(scene, speaker, microphone) + 0.1 * scene->simulation.rate;
    sampling.length = MIN(sampling.length, (size_t)heard);
    g_autoptr(UrSignals) direct = ur_signals_new(1, sampling.length, scene->simulation.rate);
    ur_simulate_pair(&field, &sampling, ur_scene_centred(scene, UR_SPEAKER, speaker),
                     ur_scene_centred(scene, UR_MICROPHONE, microphone), NULL, direct->samples);
    return ur_subbands_split(direct->samples, direct->length, scene->simulation.rate, seconds,
                             &scene->learned.source);
}

/* What the model must be multiplied by to match the start of the recording. */
static double find_gain(const UrSubbands *recorded, const UrSubbands *modelled, double end)
{
    double cross = 0, power = TINY;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double rate = ur_subband_rate(band);
        for (size_t n = 0; n < MIN(recorded->lengths[band], (size_t)(end * rate)); n++) {
            cross += crealf(conjf(modelled->samples[band][n]) * recorded->samples[band][n]);
            power += ur_bin_power(modelled->samples[band][n]);
        }
    }
    return cross == 0 ? 1 : cross / power;
}

static void compare_pair(size_t pair, void *data)
{
    UrResidual *residual = data;
    const UrScene *scene = residual->scene;
    if (!residual->recordings->present[pair] || ur_progress_cancelled(residual->progress))
        return;
    const size_t speaker = pair % scene->points.speaker_count,
                 microphone = pair / scene->points.speaker_count;
    const UrSignals *recordings = residual->recordings->responses, *responses = residual->responses;
    const double arrival = ur_scene_arrival(scene, speaker, microphone) / scene->simulation.rate;
    const double seconds =
        fmin(arrival + LONGEST_S, (double)recordings->length / scene->simulation.rate);
    g_auto(UrSubbands) recorded =
        ur_subbands_split(ur_signals_channel(recordings, pair), recordings->length,
                          scene->simulation.rate, seconds, NULL);
    g_auto(UrSubbands) modelled =
        ur_subbands_split(ur_signals_channel(responses, pair), responses->length,
                          scene->simulation.rate, seconds, &scene->learned.source);
    g_auto(UrSubbands) direct = direct_sound(scene, speaker, microphone, seconds);

    const double gain = find_gain(&recorded, &modelled, arrival + LEVEL_SPAN_S);
    residual->reversed[pair] = gain < 0;
    const bool may_flip = !(scene->calibration.locks & UR_LOCK_POLARITY);
    const double scale = 1 / (may_flip ? gain : fabs(gain));
    Sums *sums = residual->sums[pair] = g_new0(Sums, 1);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        for (size_t n = 0; n < recorded.lengths[band]; n++) {
            const int moment = moment_of((double)n / ur_subband_rate(band));
            const double complex heard =
                recorded.samples[band][n] * scale - direct.samples[band][n];
            const float complex echoes = modelled.samples[band][n] - direct.samples[band][n];
            sums->modelled[band][moment] += ur_bin_power(echoes);
            sums->cross[band][moment] += creal(conjf(echoes) * heard);
            sums->recorded[band] += creal(conj(heard) * heard);
            sums->whole_model[band] += ur_bin_power(modelled.samples[band][n]);
        }
}

UrResidual *ur_residual_new(const UrScene *scene, const UrRecordings *recordings,
                            const UrSignals *responses, const UrProgress *progress)
{
    g_autoptr(UrResidual) residual = g_new(UrResidual, 1);
    *residual = (UrResidual){scene,
                             recordings,
                             responses,
                             progress,
                             g_new0(Sums *, responses->channels),
                             g_new0(bool, responses->channels)};
    ur_parallel_for(responses->channels, compare_pair, residual);
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&residual);
}

void ur_residual_free(UrResidual *residual)
{
    if (!residual)
        return;
    for (size_t pair = 0; pair < residual->responses->channels; pair++)
        g_free(residual->sums[pair]);
    g_free(residual->sums);
    g_free(residual->reversed);
    g_free(residual);
}

bool ur_residual_is_reversed(const UrResidual *residual, size_t pair)
{
    return residual->reversed[pair];
}

static Sums add_pairs(const UrResidual *residual, const bool *chosen)
{
    Sums total = {0};
    for (size_t pair = 0; pair < residual->responses->channels; pair++) {
        const Sums *sums = residual->sums[pair];
        for (int band = 0; sums && chosen[pair] && band < UR_BAND_COUNT; band++) {
            for (int moment = 0; moment < MOMENTS; moment++) {
                total.modelled[band][moment] += sums->modelled[band][moment];
                total.cross[band][moment] += sums->cross[band][moment];
            }
            total.recorded[band] += sums->recorded[band];
            total.whole_model[band] += sums->whole_model[band];
        }
    }
    return total;
}

/* The energy of the recordings less the trusted echoes. `foreseen` gets what that doubt expects. */
static double misfit(const Sums *sums, int band, const UrUncertainty *doubt, double *foreseen)
{
    double energy = sums->recorded[band];
    *foreseen = 0;
    for (int moment = 0; moment < MOMENTS; moment++) {
        const double time = time_of(moment);
        const double real = exp(-doubt->fading[band] * time);
        const double trust = real * ur_coherence(doubt, ur_band_centre_hz(band), time);
        const double modelled = sums->modelled[band][moment];
        energy += trust * (trust * modelled - 2 * sums->cross[band][moment]);
        *foreseen += (real * real - trust * trust) * modelled;
    }
    return fmax(energy, 0);
}

/* Less the logarithm of the likelihood. Foreseeing more misfit than there is does harm too: the
 * filter then only reverses the echoes in time, where it could have cancelled them. */
static double surprise(const Sums *sums, int band, const UrUncertainty *doubt)
{
    double foreseen;
    const double left = misfit(sums, band, doubt, &foreseen) + TINY;
    const double variance = fmax(left, foreseen);
    return log(variance) + left / variance - 1;
}

/* Two significant digits are all that the evidence supports. */
static double value_at_step(double least, int step)
{
    const double value = least * exp2(step / 3.0), unit = pow(10, 1 - floor(log10(value)));
    return round(value * unit) / unit;
}

/* The errors must suit all bands at once. A band whose echoes only mislead has no say in them. */
static void find_errors(const Sums *sums, UrScene *scene)
{
    UrUncertainty doubt = uncertainty_of(scene);
    double least = INFINITY;
    for (int step = 0; step < ERROR_STEPS * ERROR_STEPS; step++) {
        const double position_error = value_at_step(LEAST_POSITION_ERROR_M, step / ERROR_STEPS);
        doubt.jitter = position_error / ur_scene_speed(scene);
        doubt.speed_error = value_at_step(LEAST_SPEED_ERROR, step % ERROR_STEPS);
        double cost = -CAUTION * log(doubt.jitter * doubt.speed_error);
        for (int band = 0; band < ur_subband_count(scene->simulation.rate); band++)
            cost += fmin(surprise(sums, band, &doubt), log(sums->recorded[band] + TINY));
        if (cost < least) {
            least = cost;
            scene->design.position_error = position_error;
            scene->design.speed_error = doubt.speed_error;
        }
    }
}

static double find_trust_time(const Sums *sums, int band, UrUncertainty doubt)
{
    double least = INFINITY, best = LEAST_TRUST_TIME_S;
    for (int step = 0; step < TIME_STEPS; step++) {
        const double time = value_at_step(LEAST_TRUST_TIME_S, step);
        doubt.fading[band] = 1 / time;
        const double cost = surprise(sums, band, &doubt);
        if (cost < least) {
            least = cost;
            best = time;
        }
    }
    return best;
}

static double find_unexplained_db(const Sums *sums, int band, UrUncertainty doubt)
{
    double foreseen;
    const double left = misfit(sums, band, &doubt, &foreseen);
    const double db =
        ur_db_from_power(fmax(left - foreseen, TINY) / (sums->whole_model[band] + TINY));
    return round(10 * CLAMP(db, LEAST_UNEXPLAINED_DB, MOST_UNEXPLAINED_DB)) / 10;
}

void ur_residual_set_doubt(const UrResidual *residual, const bool *chosen, UrScene *scene)
{
    const Sums sums = add_pairs(residual, chosen);
    const int highest = ur_subband_count(scene->simulation.rate) - 1;
    for (int band = 0; band < UR_BAND_COUNT; band++)
        scene->learned.trust_time[band] = NAN;
    for (int round = 0; round < ROUNDS; round++) {
        find_errors(&sums, scene);
        for (int band = 0; band < UR_BAND_COUNT; band++)
            scene->learned.trust_time[band] =
                find_trust_time(&sums, MIN(band, highest), uncertainty_of(scene));
    }
    for (int band = 0; band < UR_BAND_COUNT; band++)
        scene->learned.unexplained_db[band] =
            find_unexplained_db(&sums, MIN(band, highest), uncertainty_of(scene));
}

double ur_residual_explained(const UrResidual *residual, const bool *chosen, const UrScene *scene)
{
    const Sums sums = add_pairs(residual, chosen);
    const UrUncertainty doubt = uncertainty_of(scene);
    double left = 0, recorded = 0, foreseen;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        left += misfit(&sums, band, &doubt, &foreseen);
        recorded += sums.recorded[band];
    }
    return recorded > 0 ? 1 - left / recorded : NAN;
}
