#include "fit/residual.h"

#include "core/decibel.h"
#include "core/parallel.h"
#include "inverse/expected-response.h"
#include "room/directional.h"

#define LONGEST_S 1.8
#define LEVEL_SPAN_S 0.01 /* after the direct sound: what a pair's gain is read from */
#define FIRST_INTERVAL_S 0.002
#define INTERVALS_PER_OCTAVE 4
#define LEAST_POSITION_ERROR_M 2e-4
#define LEAST_SPEED_ERROR 1e-5
#define CAUTION 0.003 /* a slight preference for less trust, where several fit equally */
#define LEAST_TRUST_TIME_S 0.004
#define LEAST_UNEXPLAINED_DB (-60.0)
#define MOST_UNEXPLAINED_DB 30.0
#define TINY 1e-30

enum { ERROR_STEPS = 28, TIME_STEPS = 42, ROUNDS = 4 };

typedef struct {
    const UrFitModel *model;
    const UrSignals *recordings, *responses;
    const UrFitPair *pairs;
    const UrProgress *progress;
    UrResidual *residuals;
} Job;

static int interval_of(double time)
{
    return (int)fmin(UR_RESIDUAL_TIMES - 1,
                     INTERVALS_PER_OCTAVE * log2(1 + time / FIRST_INTERVAL_S));
}

static double time_of(int interval)
{
    return FIRST_INTERVAL_S * (exp2((interval + 0.5) / INTERVALS_PER_OCTAVE) - 1);
}

static UrSubbands direct_sound(const UrFitModel *model, const UrFitPair *pair, double seconds)
{
    const double arrival = ur_fit_arrival(model, pair), distance = arrival * model->room.speed;
    UrRoom anechoic = model->room;
    anechoic.size = (UrVector){{2 * distance, 2 * distance, 2 * distance}};
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            anechoic.absorption[wall][band] = 1;
    UrSampling sampling = model->sampling;
    sampling.length = MIN(sampling.length, (size_t)((arrival + 0.1) * sampling.rate));
    ur_autobuffer float *direct = ur_buffer_new(sampling.length, sizeof *direct);
    const size_t microphone = model->speaker_count + pair->microphone;
    UrDirectedPair directed = {.sender = &model->patterns[pair->speaker],
                               .receivers = &model->patterns[microphone],
                               .count = 1};
    for (int axis = 0; axis < 3; axis++)
        directed.speaker.axis[axis] =
            model->points[pair->speaker].axis[axis] - model->points[microphone].axis[axis];
    ur_simulate_set(&anechoic, &sampling, &directed, NULL, (float *[]){direct});
    return ur_subbands_split(direct, sampling.length, sampling.rate, seconds, &model->source);
}

/* What the model must be multiplied by to match the start of the recording. */
static double find_gain(const UrSubbands *recorded, const UrSubbands *modelled,
                        UrOctaveRange octaves, double end)
{
    double cross = 0, power = TINY;
    for (int band = octaves.first; band < octaves.end; band++) {
        const double rate = ur_subband_rate(band);
        for (size_t n = 0; n < MIN(recorded->lengths[band], (size_t)(end * rate)); n++) {
            cross += crealf(conjf(modelled->samples[band][n]) * recorded->samples[band][n]);
            power += ur_bin_power(modelled->samples[band][n]);
        }
    }
    return cross == 0 ? 1 : cross / power;
}

static void compare_pair(size_t index, void *data)
{
    const Job *job = data;
    if (ur_progress_cancelled(job->progress))
        return;
    const UrFitPair *pair = &job->pairs[index];
    const UrSignals *recordings = job->recordings, *responses = job->responses;
    const double arrival = ur_fit_arrival(job->model, pair);
    const double seconds = fmin(arrival + LONGEST_S, (double)recordings->length / recordings->rate);
    g_auto(UrSubbands) recorded =
        ur_subbands_split(ur_signals_at(recordings, pair->microphone, pair->speaker),
                          recordings->length, recordings->rate, seconds, NULL);
    g_auto(UrSubbands) modelled =
        ur_subbands_split(ur_signals_at(responses, pair->microphone, pair->speaker),
                          responses->length, responses->rate, seconds, &job->model->source);
    g_auto(UrSubbands) direct = direct_sound(job->model, pair, seconds);

    const double gain =
        find_gain(&recorded, &modelled, ur_fitted_octaves(job->model), arrival + LEVEL_SPAN_S);
    UrResidual *sums = &job->residuals[index];
    sums->is_reversed = gain < 0 && !(job->model->locks & UR_LOCK_POLARITY);
    const double scale = (sums->is_reversed ? -1 : 1) / fabs(gain);
    for (int band = 0; band < UR_BAND_COUNT; band++)
        for (size_t n = 0; n < recorded.lengths[band]; n++) {
            const int interval = interval_of((double)n / ur_subband_rate(band));
            const double complex heard =
                recorded.samples[band][n] * scale - direct.samples[band][n];
            const float complex echoes = modelled.samples[band][n] - direct.samples[band][n];
            sums->modelled[band][interval] += ur_bin_power(echoes);
            sums->cross[band][interval] += creal(conjf(echoes) * heard);
            sums->recorded[band] += creal(conj(heard) * heard);
            sums->whole_model[band] += ur_bin_power(modelled.samples[band][n]);
        }
}

UrResidual *ur_residuals(const UrFitModel *model, const UrSignals *recordings,
                         const UrSignals *responses, const UrFitPair *pairs, size_t count,
                         const UrProgress *progress)
{
    Job job = {model, recordings, responses, pairs, progress, g_new0(UrResidual, count)};
    ur_parallel_for(count, compare_pair, &job);
    return job.residuals;
}

void ur_residual_add(UrResidual *sum, const UrResidual *residual)
{
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        for (int interval = 0; interval < UR_RESIDUAL_TIMES; interval++) {
            sum->modelled[band][interval] += residual->modelled[band][interval];
            sum->cross[band][interval] += residual->cross[band][interval];
        }
        sum->recorded[band] += residual->recorded[band];
        sum->whole_model[band] += residual->whole_model[band];
    }
}

/* The energy of the recordings less the trusted part of the echoes. `expected` gets the energy that
 * `errors` predict for that. */
static double misfit(const UrResidual *sums, int band, double speed, const UrModelErrors *errors,
                     double *expected)
{
    const UrUncertainty timing = {errors->position_error / speed, errors->speed_error};
    double energy = sums->recorded[band];
    *expected = 0;
    for (int interval = 0; interval < UR_RESIDUAL_TIMES; interval++) {
        const double time = time_of(interval);
        const double real = exp(-time / errors->trust_time[band]);
        const double trust = real * ur_coherence(&timing, ur_band_centre_hz(band), time);
        const double modelled = sums->modelled[band][interval];
        energy += trust * (trust * modelled - 2 * sums->cross[band][interval]);
        *expected += (real * real - trust * trust) * modelled;
    }
    return fmax(energy, 0);
}

/* Of a Gaussian residual. Too large a variance is penalised too: with it, the filter only reverses
 * the echoes in time, where it could have cancelled them. */
static double negative_log_likelihood(const UrResidual *sums, int band, double speed,
                                      const UrModelErrors *errors)
{
    double expected;
    const double left = misfit(sums, band, speed, errors, &expected) + TINY;
    const double variance = fmax(left, expected);
    return log(variance) + left / variance - 1;
}

/* Two significant digits are all that the evidence supports. */
static double value_at_step(double least, int step)
{
    const double value = least * exp2(step / 3.0), unit = pow(10, 1 - floor(log10(value)));
    return round(value * unit) / unit;
}

/* The two errors serve all bands. A band's cost is capped at that of predicting no echo at all. */
static void find_timing_errors(const UrResidual *sums, const UrFitModel *model,
                               UrModelErrors *errors)
{
    const UrOctaveRange octaves = ur_fitted_octaves(model);
    UrModelErrors trial = *errors;
    double least = INFINITY;
    for (int step = 0; step < ERROR_STEPS * ERROR_STEPS; step++) {
        trial.position_error = value_at_step(LEAST_POSITION_ERROR_M, step / ERROR_STEPS);
        trial.speed_error = value_at_step(LEAST_SPEED_ERROR, step % ERROR_STEPS);
        double cost = -CAUTION * log(trial.position_error * trial.speed_error);
        for (int band = octaves.first; band < octaves.end; band++)
            cost += fmin(negative_log_likelihood(sums, band, model->room.speed, &trial),
                         log(sums->recorded[band] + TINY));
        if (cost < least) {
            least = cost;
            *errors = trial;
        }
    }
}

/* The band's trust time, and the power that is then still unexplained. An octave that was not
 * fitted gets the least. */
static void find_band_errors(const UrResidual *sums, int band, const UrFitModel *model,
                             UrModelErrors *errors)
{
    const UrOctaveRange octaves = ur_fitted_octaves(model);
    const int steps = band >= octaves.first && band < octaves.end ? TIME_STEPS : 1;
    const double speed = model->room.speed;
    UrModelErrors trial = *errors;
    double least = INFINITY, expected;
    for (int step = 0; step < steps; step++) {
        trial.trust_time[band] = value_at_step(LEAST_TRUST_TIME_S, step);
        const double cost = negative_log_likelihood(sums, band, speed, &trial) +
                            CAUTION * log(trial.trust_time[band]);
        if (step == 0 || cost < least) {
            least = cost;
            *errors = trial;
        }
    }
    const double left = misfit(sums, band, speed, errors, &expected);
    const double db =
        ur_db_from_power(fmax(left - expected, TINY) / (sums->whole_model[band] + TINY));
    errors->unexplained_db[band] =
        round(10 * CLAMP(db, LEAST_UNEXPLAINED_DB, MOST_UNEXPLAINED_DB)) / 10;
}

UrModelErrors ur_residual_errors(const UrResidual *residual, const UrFitModel *model)
{
    const int count = ur_subband_count(model->sampling.rate);
    UrModelErrors errors = {LEAST_POSITION_ERROR_M, LEAST_SPEED_ERROR};
    for (int band = 0; band < UR_BAND_COUNT; band++)
        errors.trust_time[band] = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        find_timing_errors(residual, model, &errors);
        for (int band = 0; band < count; band++)
            find_band_errors(residual, band, model, &errors);
    }
    for (int band = count; band < UR_BAND_COUNT; band++) {
        errors.trust_time[band] = errors.trust_time[count - 1];
        errors.unexplained_db[band] = errors.unexplained_db[count - 1];
    }
    return errors;
}

double ur_residual_explained(const UrResidual *residual, const UrFitModel *model,
                             const UrModelErrors *errors)
{
    double left = 0, recorded = 0, expected;
    const UrOctaveRange octaves = ur_fitted_octaves(model);
    for (int band = octaves.first; band < octaves.end; band++) {
        left += misfit(residual, band, model->room.speed, errors, &expected);
        recorded += residual->recorded[band];
    }
    return recorded > 0 ? 1 - left / recorded : NAN;
}
