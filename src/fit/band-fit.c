#include "fit/band-fit.h"

#include <lapacke.h>
#include <string.h>

#include "core/parallel.h"
#include "fit/products.h"
#include "inverse/expected-response.h"

#define SOURCE_BEFORE_S 0.001
#define SOURCE_AFTER_S 0.025
#define SMOOTHING_S 0.008
/* Subbands are oversampled and real residuals are correlated, so a sample counts for less than one.
 */
#define SAMPLE_WEIGHT 0.25
#define TINY 1e-20

enum { MAX_TAPS = 26, LEAD = 3, MIN_SPAN = 5 };

/* One observation in this band. Its window is `count` samples from `first`. */
typedef struct {
    size_t first, count;
    const float complex *recorded; /* in the window */
    double complex *model;         /* before the source; from `after` samples ahead of the window */
    float complex *played;         /* through the source; in the window */
    double complex
        products[MAX_TAPS][1 + MAX_TAPS]; /* of each tap: with the recording, then the taps */
} Part;

struct UrBandFit {
    const UrProblem *problem;
    UrEchoPlan plan;
    int before, after, tap_count; /* tap j delays by j - before samples; none if locked */
    size_t span;
    float *weights;         /* by sample of a window */
    double ridge[MAX_TAPS]; /* the precision of each tap's Gaussian prior */
    double complex taps[MAX_TAPS];
    double complex factor[MAX_TAPS][MAX_TAPS]; /* Cholesky's, of the taps' equations */
    bool is_solved; /* if not, the taps are zero and the factor is void */
    Part *parts;
    const double *trial;
};

UrBandFit *ur_band_fit_new(const UrProblem *problem, int band, double span)
{
    const double rate = ur_subband_rate(band);
    UrBandFit *fit = g_new0(UrBandFit, 1);
    fit->problem = problem;
    if (!ur_problem_is_locked(problem, UR_LOCK_SOURCE)) {
        fit->before = CLAMP((int)(SOURCE_BEFORE_S * rate), 2, 7);
        fit->after = CLAMP((int)(SOURCE_AFTER_S * rate), 4, MAX_TAPS - 8);
        fit->tap_count = fit->before + 1 + fit->after;
    }
    fit->parts = g_new0(Part, problem->observation_count);
    size_t last = 0;
    for (size_t i = 0; i < problem->observation_count; i++) {
        const UrObservation *observation = &problem->observations[i];
        Part *part = &fit->parts[i];
        const double end = fmin(observation->arrival + span, problem->horizon - LEAD / rate);
        const size_t stop = MIN((size_t)fmax(0, end * rate), observation->bands.lengths[band]);
        part->first = (size_t)fmax(0, round(observation->arrival * rate) - LEAD);
        part->count = stop - MIN(stop, part->first);
        part->recorded = observation->bands.samples[band] + part->first;
        part->model = g_new0(double complex, part->count + MAX_TAPS);
        part->played = g_new(float complex, part->count);
        fit->span = MAX(fit->span, part->count);
        last = MAX(last, stop);
    }
    if (fit->span < MIN_SPAN) {
        ur_band_fit_free(fit);
        return NULL;
    }
    fit->plan = ur_echo_plan(problem, band, (double)last / rate, (size_t)fit->tap_count);
    fit->weights = g_new(float, fit->span);
    return fit;
}

void ur_band_fit_free(UrBandFit *fit)
{
    for (size_t i = 0; i < fit->problem->observation_count; i++) {
        g_free(fit->parts[i].model);
        g_free(fit->parts[i].played);
    }
    g_free(fit->plan.bins);
    g_free(fit->parts);
    g_free(fit->weights);
    g_free(fit);
}

static const double complex *tap_row(const UrBandFit *fit, const Part *part, int tap)
{
    return part->model + fit->tap_count - 1 - tap;
}

/* The real part of the weighted sum of conj(a) b. */
static double product(const UrBandFit *fit, const Part *part, const float complex *a,
                      const float complex *b)
{
    double sum = 0;
    for (size_t n = 0; n < part->count; n++)
        sum += creal(conj(a[n]) * b[n]) * fit->weights[n];
    return sum;
}

/* sums[r] is the weighted sum of conj(first) rows[r]. `weighted` is room for a window. */
static void multiply_rows(const UrBandFit *fit, const Part *part, const double complex *first,
                          const double complex *const *rows, int count, double complex *weighted,
                          double complex *sums)
{
    for (size_t n = 0; n < part->count; n++)
        weighted[n] = first[n] * (double)fit->weights[n];
    ur_inner_products(weighted, rows, (size_t)count, part->count, sums);
}

static void simulate_part(size_t index, void *data)
{
    UrBandFit *fit = data;
    if (ur_progress_cancelled(fit->problem->progress))
        return;
    Part *part = &fit->parts[index];
    ur_autobuffer float complex *echoes =
        ur_echoes(&fit->plan, &fit->problem->observations[index], fit->trial);
    const size_t size = fit->plan.size;
    for (size_t n = 0; n < part->count + fit->before + fit->after; n++)
        part->model[n] = echoes[(part->first + size + n - fit->after) % size];

    g_autofree double complex *recorded = g_new(double complex, part->count);
    g_autofree double complex *weighted = g_new(double complex, part->count);
    for (size_t n = 0; n < part->count; n++)
        recorded[n] = part->recorded[n];
    const double complex *rows[1 + MAX_TAPS] = {recorded};
    for (int tap = 0; tap < fit->tap_count; tap++) {
        rows[1 + tap] = tap_row(fit, part, tap);
        multiply_rows(fit, part, rows[1 + tap], rows, 2 + tap, weighted, part->products[tap]);
    }
}

static void solve_source(UrBandFit *fit)
{
    for (int row = 0; row < fit->tap_count; row++) {
        memset(fit->factor[row], 0, sizeof fit->factor[row]);
        fit->taps[row] = 0;
        for (size_t i = 0; i < fit->problem->observation_count; i++) {
            for (int column = 0; column <= row; column++)
                fit->factor[row][column] += fit->parts[i].products[row][1 + column];
            fit->taps[row] += fit->parts[i].products[row][0];
        }
        fit->factor[row][row] = fit->factor[row][row] * (1 + 1e-9) + fit->ridge[row] + TINY;
    }
    fit->is_solved =
        fit->tap_count == 0 || LAPACKE_zposv(LAPACK_ROW_MAJOR, 'L', fit->tap_count, 1,
                                             fit->factor[0], MAX_TAPS, fit->taps, 1) == 0;
    if (!fit->is_solved)
        memset(fit->taps, 0, sizeof fit->taps);
}

/* Returns the part's misfit. */
static double play_part(const UrBandFit *fit, Part *part)
{
    double misfit = 0;
    for (size_t n = 0; n < part->count; n++) {
        double complex played = fit->tap_count > 0 ? 0 : part->model[n];
        for (int tap = 0; tap < fit->tap_count; tap++)
            played += fit->taps[tap] * tap_row(fit, part, tap)[n];
        part->played[n] = (float complex)played;
        misfit += fit->weights[n] * ur_bin_power(part->recorded[n] - part->played[n]);
    }
    return misfit;
}

double ur_band_fit_try(UrBandFit *fit, const double *values)
{
    fit->trial = values;
    ur_parallel_for(fit->problem->observation_count, simulate_part, fit);
    solve_source(fit);
    double misfit = 0;
    for (size_t i = 0; i < fit->problem->observation_count; i++)
        misfit += play_part(fit, &fit->parts[i]);
    for (int tap = 0; tap < fit->tap_count; tap++)
        misfit += fit->ridge[tap] * creal(fit->taps[tap] * conj(fit->taps[tap]));
    return fit->is_solved ? misfit : INFINITY;
}

/* A one-pole low-pass, forwards and then backwards; `length` is its time constant in samples. */
static void smooth(double *values, size_t count, double length)
{
    const double kept = exp(-1 / length);
    for (size_t n = 1; n < count; n++)
        values[n] += kept * values[n - 1];
    for (size_t n = count - 1; n > 0; n--)
        values[n - 1] += kept * values[n];
}

/* From the recordings' power, times `floor`, and the last trial's misfit if there was one. */
static void set_weights(UrBandFit *fit, double floor, bool has_trial)
{
    g_autofree double *variance = g_new0(double, fit->span);
    g_autofree double *samples = g_new0(double, fit->span);
    for (size_t i = 0; i < fit->problem->observation_count; i++) {
        const Part *part = &fit->parts[i];
        for (size_t n = 0; n < part->count; n++) {
            variance[n] += floor * ur_bin_power(part->recorded[n]);
            variance[n] += has_trial ? ur_bin_power(part->recorded[n] - part->played[n]) : 0;
            samples[n]++;
        }
    }
    const double length = fmax(3, SMOOTHING_S * ur_subband_rate(fit->plan.band));
    smooth(variance, fit->span, length);
    smooth(samples, fit->span, length);
    for (size_t n = 0; n < fit->span; n++)
        fit->weights[n] = (float)(SAMPLE_WEIGHT / (variance[n] / samples[n] + TINY));
}

/* The prior expects taps about as large as the recordings' level needs, decaying away from 0. */
static void set_ridge(UrBandFit *fit)
{
    double recorded = TINY, modelled = 0;
    for (size_t i = 0; i < fit->problem->observation_count; i++) {
        const Part *part = &fit->parts[i];
        recorded += product(fit, part, part->recorded, part->recorded);
        for (size_t n = 0; n < part->count; n++)
            modelled += fit->weights[n] * ur_bin_power((float complex)part->model[fit->after + n]);
    }
    for (int tap = 0; tap < fit->tap_count; tap++) {
        const double delay = tap - fit->before;
        fit->ridge[tap] =
            modelled / recorded * exp(4 * fmax(delay / fit->after, -delay / fit->before));
    }
}

void ur_band_fit_weigh(UrBandFit *fit, const double *values, double floor)
{
    set_weights(fit, 0.1, false);
    ur_band_fit_try(fit, values);
    set_ridge(fit);
    solve_source(fit);
    for (size_t i = 0; i < fit->problem->observation_count; i++)
        play_part(fit, &fit->parts[i]);
    set_weights(fit, floor, true);
}

void ur_band_fit_add_match(const UrBandFit *fit, size_t observation, double *cross, double *power)
{
    const Part *part = &fit->parts[observation];
    *cross += product(fit, part, part->played, part->recorded);
    *power += product(fit, part, part->played, part->played);
}

static double complex source_response(const UrBandFit *fit, double frequency_hz)
{
    const double complex step =
        cexp(-2 * I * G_PI * frequency_hz / ur_subband_rate(fit->plan.band));
    double complex sum = 0;
    for (int tap = fit->tap_count - 1; tap >= 0; tap--)
        sum = sum * step + fit->taps[tap];
    return fit->tap_count > 0 ? sum * cpow(step, -fit->before) : 1;
}

void ur_band_fit_add_source(const UrBandFit *fit, double frequency_hz, double complex *sum,
                            double *weight)
{
    const double gain =
        ur_subband_gain(fit->plan.band, frequency_hz, fit->problem->model->sampling.rate);
    *sum += gain * gain * source_response(fit, frequency_hz);
    *weight += gain * gain;
}

/* The weighted products of one part's Jacobian: with itself, the residual and the taps' rows. */
typedef struct {
    int rows;
    double jacobian[UR_BY_COUNT][UR_BY_COUNT], residual[UR_BY_COUNT];
    double complex taps[UR_BY_COUNT][MAX_TAPS];
} Products;

typedef struct {
    const UrBandFit *fit;
    const double *values;
    float complex *source;
    Products *products;
} Linearisation;

static void multiply_jacobian(size_t index, void *data)
{
    const Linearisation *job = data;
    const UrBandFit *fit = job->fit;
    const Part *part = &fit->parts[index];
    if (part->count == 0 || ur_progress_cancelled(fit->problem->progress))
        return;
    Products *products = &job->products[index];
    float complex *derivatives[UR_BY_COUNT];
    products->rows = ur_echo_jacobian(&fit->plan, &fit->problem->observations[index], job->values,
                                      job->source, derivatives);

    /* The rows are the taps', the residual, and then the derivatives. */
    g_autofree double complex *weighted = g_new(double complex, part->count *(2 + UR_BY_COUNT));
    double complex *residual = weighted + part->count;
    for (size_t n = 0; n < part->count; n++)
        residual[n] = (double complex)part->recorded[n] - part->played[n];
    const double complex *rows[MAX_TAPS + 1 + UR_BY_COUNT];
    const int taps = fit->tap_count;
    for (int tap = 0; tap < taps; tap++)
        rows[tap] = tap_row(fit, part, tap);
    rows[taps] = residual;
    for (int by = 0; by < products->rows; by++) {
        double complex *row = residual + (size_t)(1 + by) * part->count, sums[G_N_ELEMENTS(rows)];
        for (size_t n = 0; n < part->count; n++)
            row[n] = derivatives[by][part->first + n];
        ur_buffer_free(derivatives[by]);
        rows[taps + 1 + by] = row;
        multiply_rows(fit, part, row, rows, taps + 2 + by, weighted, sums);
        for (int tap = 0; tap < taps; tap++)
            products->taps[by][tap] = conj(sums[tap]);
        products->residual[by] = creal(sums[taps]);
        for (int other = 0; other <= by; other++)
            products->jacobian[by][other] = products->jacobian[other][by] =
                creal(sums[taps + 1 + other]);
    }
}

/* Eliminates the taps from the normal equations, which leaves their Schur complement. `coupling`
 * is the block between slots and taps. */
static void eliminate_source(const UrBandFit *fit, double complex (*coupling)[MAX_TAPS],
                             double *matrix)
{
    const size_t slots = fit->problem->slot_count;
    for (size_t slot = 0; slot < slots; slot++) {
        double complex *row = coupling[slot];
        for (int tap = 0; tap < fit->tap_count; tap++) {
            for (int earlier = 0; earlier < tap; earlier++)
                row[tap] -= fit->factor[tap][earlier] * row[earlier];
            row[tap] /= creal(fit->factor[tap][tap]);
        }
    }
    for (size_t slot = 0; slot < slots; slot++)
        for (size_t other = 0; other < slots; other++)
            for (int tap = 0; tap < fit->tap_count; tap++)
                matrix[slot * slots + other] -=
                    creal(conj(coupling[slot][tap]) * coupling[other][tap]);
}

void ur_band_fit_add_equations(const UrBandFit *fit, const double *values, double *matrix,
                               double *gradient)
{
    if (!fit->is_solved)
        return;
    const UrProblem *problem = fit->problem;
    const int band = fit->plan.band;
    g_autofree float complex *source = g_new(float complex, fit->plan.size);
    for (size_t k = 0; k < fit->plan.size; k++)
        source[k] = (float complex)source_response(fit, (double)k * ur_subband_rate(band) /
                                                            (double)fit->plan.size);
    g_autofree Products *products = g_new0(Products, problem->observation_count);
    ur_parallel_for(problem->observation_count, multiply_jacobian,
                    &(Linearisation){fit, values, source, products});

    double complex(*coupling)[MAX_TAPS] = g_malloc0_n(problem->slot_count, sizeof *coupling);
    for (size_t i = 0; i < problem->observation_count; i++) {
        int slots[UR_BY_COUNT];
        for (int by = 0; by < products[i].rows; by++)
            slots[by] =
                problem->unknowns[ur_echo_unknown(&problem->observations[i], band, by)].slot;
        for (int by = 0; by < products[i].rows; by++) {
            if (slots[by] < 0)
                continue;
            gradient[slots[by]] += products[i].residual[by];
            for (int other = 0; other < products[i].rows; other++)
                if (slots[other] >= 0)
                    matrix[slots[by] * problem->slot_count + slots[other]] +=
                        products[i].jacobian[by][other];
            for (int tap = 0; tap < fit->tap_count; tap++)
                coupling[slots[by]][tap] += products[i].taps[by][tap];
        }
    }
    eliminate_source(fit, coupling, matrix);
    g_free(coupling);
}
