#include "calibrate/echoes.h"

#include "core/buffer.h"
#include "core/butterworth.h"
#include "core/fft.h"
#include "scoring/source-filter.h"

enum {
    /* Each image is shared between two cells of a grid this much finer than the band's samples.
     * What aliases is then 55 dB down at the band's centre. */
    FINENESS = 12,
    COLUMNS = UR_BY_GAIN + 1, /* that the images are summed into */
    PRE_RINGING = 5,          /* samples by which a band's pulse is heard before its time */
};

#define FAINTEST 1e-3F /* of the reflections' product */

/* One image along one axis. */
typedef struct {
    float slopes[4]; /* of half the squared offset, in the order of UR_BY_AXES */
    float hits[2];
    float weight;
    double squared;
} Image;

typedef struct {
    Image *images;
    size_t count;
} Axis;

UrEchoPlan ur_echo_plan(const UrProblem *problem, int band, double end, size_t ringing)
{
    const UrScene *scene = problem->scene;
    const double rate = ur_subband_rate(band);
    UrEchoPlan plan = {.band = band, .reach = end + PRE_RINGING / rate};
    plan.size = ur_fft_good_size((size_t)(plan.reach * rate) + 3 * PRE_RINGING + ringing);
    if (scene->room.air_absorbs)
        plan.air_loss = ur_air_attenuation(scene->room.air, ur_band_centre_hz(band)) * G_LN10 / 20;

    UrButterworth highpass = {0};
    if (scene->simulation.highpass > 0)
        highpass = ur_butterworth_highpass(2, scene->simulation.highpass, scene->simulation.rate);
    plan.shaping = ur_buffer_new0(plan.size, sizeof *plan.shaping);
    for (size_t k = plan.size / 4; k < plan.size; k++) {
        const double hz = (double)k * rate / (double)plan.size;
        const double half_turn = G_PI * hz / (FINENESS * rate), sinc = sin(half_turn) / half_turn;
        double complex shaping = ur_subband_gain(band, hz, scene->simulation.rate) / (sinc * sinc);
        shaping *= ur_butterworth_response(&highpass, hz, scene->simulation.rate);
        if (ur_problem_is_locked(problem, UR_LOCK_SOURCE))
            shaping *= ur_source_response(&scene->learned.source, hz);
        plan.shaping[k] = (float complex)(shaping / (double)plan.size);
    }
    return plan;
}

void ur_echo_plan_clear(UrEchoPlan *plan)
{
    g_clear_pointer(&plan->shaping, ur_buffer_free);
}

size_t ur_echo_stride(const UrEchoPlan *plan)
{
    return ur_buffer_stride(plan->size, sizeof(float complex));
}

size_t ur_echo_unknown(const UrObservation *observation, int band, int by)
{
    if (by < UR_BY_LOSSES) {
        const size_t axis = (size_t)by / 4, wall = UR_AT_WALLS + 2 * axis;
        const size_t places[] = {wall, wall + 1, observation->speaker_at + axis,
                                 observation->microphone_at + axis};
        return places[by % 4];
    }
    if (by < UR_BY_SPEED)
        return ur_loss_at(band, by - UR_BY_LOSSES);
    if (by == UR_BY_SPEED)
        return UR_AT_SPEED;
    return by == UR_BY_GAIN ? observation->gain_at : observation->latency_at;
}

static int by_distance(const void *a, const void *b)
{
    const double first = ((const Image *)a)->squared, second = ((const Image *)b)->squared;
    return (first > second) - (first < second);
}

/* Nearest first. */
static Axis list_images(const UrObservation *observation, const double *values, int band, int axis,
                        double reach_m)
{
    const double *walls = values + UR_AT_WALLS + 2 * axis;
    const double *losses = values + ur_loss_at(band, 2 * axis);
    const int most = (int)(reach_m / (walls[1] - walls[0])) + 2;
    Axis list = {g_new(Image, 2 * most + 1), 0};
    for (int order = -most; order <= most; order++) {
        const int high = order > 0 ? (order + 1) / 2 : -order / 2, low = abs(order) - high;
        const double way = order > 0 ? 2 : -2, mirror = order % 2 ? -1 : 1;
        const double offset = way * (high * walls[1] - low * walls[0]) +
                              mirror * values[observation->speaker_at + axis] -
                              values[observation->microphone_at + axis];
        const float weight = (float)exp(-low * losses[0] - high * losses[1]);
        if (fabs(offset) < reach_m && weight > FAINTEST)
            list.images[list.count++] =
                (Image){{(float)(-way * low * offset), (float)(way * high * offset),
                         (float)(mirror * offset), (float)-offset},
                        {(float)low, (float)high},
                        weight,
                        offset * offset};
    }
    qsort(list.images, list.count, sizeof *list.images, by_distance);
    return list;
}

static inline void add_slopes(float *restrict cell, float late, const Image *const images[3],
                              float amplitude, float distance)
{
    float row[COLUMNS];
    const float per_metre = amplitude / distance;
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < 4; i++)
            row[UR_BY_AXES + 4 * axis + i] = images[axis]->slopes[i] * per_metre;
        for (int i = 0; i < 2; i++)
            row[UR_BY_LOSSES + 2 * axis + i] = images[axis]->hits[i] * amplitude;
    }
    row[UR_BY_SPEED] = amplitude * distance;
    row[UR_BY_GAIN] = amplitude;
    for (int column = 0; column < COLUMNS; column++) {
        cell[column] += row[column] * (1 - late);
        cell[COLUMNS + column] += row[column] * late;
    }
}

/* The fine grid: in each cell the amplitude alone, or with `slopes` all COLUMNS. */
static float *sum_images(const UrEchoPlan *plan, const UrObservation *observation,
                         const double *values, bool slopes)
{
    const double reach_m = plan->reach * values[UR_AT_SPEED], limit = reach_m * reach_m;
    const double cells_per_metre = FINENESS * ur_subband_rate(plan->band) / values[UR_AT_SPEED];
    float *grid = ur_buffer_new0(FINENESS * plan->size * (slopes ? COLUMNS : 1), sizeof *grid);
    Axis axes[3];
    for (int axis = 0; axis < 3; axis++)
        axes[axis] = list_images(observation, values, plan->band, axis, reach_m);

    for (const Image *x = axes[0].images; x < axes[0].images + axes[0].count; x++)
        for (const Image *y = axes[1].images; y < axes[1].images + axes[1].count; y++)
            for (const Image *z = axes[2].images; z < axes[2].images + axes[2].count; z++) {
                const double squared = x->squared + y->squared + z->squared;
                if (squared >= limit)
                    break;
                const double distance = fmax(sqrt(squared), UR_MIN_DISTANCE_M);
                const double place = distance * cells_per_metre;
                const int cell = (int)place;
                const float late = (float)(place - cell);
                float amplitude = x->weight * y->weight * z->weight / (float)distance;
                if (plan->air_loss > 0)
                    amplitude *= expf((float)(-plan->air_loss * distance));
                if (slopes) {
                    add_slopes(grid + cell * COLUMNS, late, (const Image *[]){x, y, z}, amplitude,
                               (float)distance);
                } else {
                    grid[cell] += amplitude * (1 - late);
                    grid[cell + 1] += amplitude * late;
                }
            }
    for (int axis = 0; axis < 3; axis++)
        g_free(axes[axis].images);
    return grid;
}

static double bin_omega(const UrEchoPlan *plan)
{
    return 2 * G_PI * ur_subband_rate(plan->band) / (double)plan->size;
}

/* The plan's shaping, delayed by the pair's latency. */
static float complex *delayed_shaping(const UrEchoPlan *plan, double latency)
{
    float complex *shaping = ur_buffer_new(plan->size, sizeof *shaping);
    const double complex step = cexp(-I * bin_omega(plan) * latency);
    double complex turn = 1;
    for (size_t k = 0; k < plan->size; k++, turn *= step)
        shaping[k] = plan->shaping[k] * (float complex)turn;
    return shaping;
}

/* The band of a fine grid, times `factor`; with `by_time`, its derivative by a delay. */
static void to_band(const UrEchoPlan *plan, const float *grid, const float complex *shaping,
                    double factor, bool by_time, float complex *result)
{
    const size_t cells = FINENESS * plan->size;
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(cells), sizeof *spectrum);
    ur_fft_forward(cells, grid, spectrum);
    const float flat = by_time ? 0 : (float)factor;
    const float rising = by_time ? (float)(-factor * bin_omega(plan)) : 0;
    for (size_t k = 0; k < plan->size; k++)
        spectrum[k] *= shaping[k] * CMPLXF(flat, rising * (float)k);
    ur_fft_complex(plan->size, 1, spectrum, result);
}

float complex *ur_echoes(const UrEchoPlan *plan, const UrObservation *observation,
                         const double *values)
{
    ur_autobuffer float *grid = sum_images(plan, observation, values, false);
    ur_autobuffer float complex *shaping = delayed_shaping(plan, values[observation->latency_at]);
    float complex *response = ur_buffer_new(plan->size, sizeof *response);
    to_band(plan, grid, shaping, values[observation->gain_at], false, response);
    return response;
}

float complex *ur_echo_slopes(const UrEchoPlan *plan, const UrObservation *observation,
                              const double *values, const float complex *source)
{
    const size_t cells = FINENESS * plan->size, stride = ur_echo_stride(plan);
    const double gain = values[observation->gain_at], speed = values[UR_AT_SPEED];
    ur_autobuffer float *grid = sum_images(plan, observation, values, true);
    ur_autobuffer float *column = ur_buffer_new(cells, sizeof *column);
    ur_autobuffer float complex *shaping = delayed_shaping(plan, values[observation->latency_at]);
    for (size_t k = 0; k < plan->size; k++)
        shaping[k] *= source[k];

    float complex *slopes = ur_buffer_new(UR_BY_COUNT * stride, sizeof *slopes);
    for (int by = 0; by < UR_BY_COUNT; by++) {
        for (size_t cell = 0; by < COLUMNS && cell < cells; cell++)
            column[cell] = grid[cell * COLUMNS + by];
        float complex *row = slopes + by * stride;
        if (by < UR_BY_LOSSES)
            to_band(plan, column, shaping, gain / speed, true, row);
        else if (by < UR_BY_SPEED)
            to_band(plan, column, shaping, -gain, false, row);
        else if (by == UR_BY_SPEED)
            to_band(plan, column, shaping, -gain / (speed * speed), true, row);
        else
            to_band(plan, column, shaping, by == UR_BY_GAIN ? 1 : gain, by == UR_BY_LATENCY, row);
    }
    return slopes;
}
