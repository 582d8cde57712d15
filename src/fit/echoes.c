#include "fit/echoes.h"

#include <string.h>

#include "core/fft.h"
#include "fit/image-gain.h"

enum {
    /* Each image is interpolated linearly onto a grid this much finer than the subband's samples.
     * What aliases is then 55 dB down at the band's centre. */
    OVERSAMPLING = 12,
    COLUMNS = UR_BY_GAIN + 1, /* of the Jacobian that are summed over the images */
    PRE_RINGING = 5,          /* samples by which a subband's pulse is heard before its time */
};

enum { QUADS = COLUMNS / 4, MARGIN = 2 };
typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

#define AIM_STEP 0.01 /* degrees, for a finite difference */
#define DIRECTIVITY_STEP_DB 0.01
#define FAINTEST 1e-3      /* of an image's weight along one axis */
#define AIR_TOLERANCE 2e-3 /* the first term of the air's series that is left out */

/* The images of one pair, summed with one octave's absorption and patterns. */
typedef struct {
    const UrEchoPlan *plan;
    size_t cells;
    double cells_per_metre;
    UrImageAxis axes[3];
    float *grid;
    bool has_patterns;
    UrImageGain gain;
    float complex *filter; /* by bin, with the latency and that octave's crossovers */
} Sum;

static void sum_clear(Sum *sum)
{
    ur_buffer_free(sum->grid);
    g_free(sum->filter);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sum, sum_clear)

UrEchoPlan ur_echo_plan(const UrProblem *problem, int band, double end, size_t ringing)
{
    const UrFitModel *model = problem->model;
    const UrSampling *sampling = &model->sampling;
    const double rate = ur_subband_rate(band);
    UrEchoPlan plan = {problem, band, .reach = end + PRE_RINGING / rate};
    plan.size = ur_fft_good_size((size_t)(plan.reach * rate) + 3 * PRE_RINGING + ringing);
    const UrAirLoss air = ur_air_loss(model->room.air);
    const double top_loss = ur_air_loss_at(&air, rate);
    plan.air_loss = model->room.air_absorbs ? top_loss : 0;

    UrButterworth highpass = {0};
    if (sampling->highpass > 0)
        highpass = ur_butterworth_highpass(2, sampling->highpass, sampling->rate);
    plan.bins = g_new0(UrEchoBin, plan.size);
    for (size_t k = plan.size / 4; k < plan.size; k++) {
        const double hz = (double)k * rate / (double)plan.size;
        /* Linear interpolation is a low-pass of sinc², which is divided out. */
        const double angle = G_PI * hz / (OVERSAMPLING * rate), sinc = sin(angle) / angle;
        double complex filter = ur_subband_gain(band, hz, sampling->rate) / (sinc * sinc);
        filter *= ur_butterworth_response(&highpass, hz, sampling->rate);
        if (ur_problem_is_locked(problem, UR_LOCK_SOURCE))
            filter *= ur_source_response(&model->source, hz);
        plan.bins[k].filter = (float complex)(filter / (double)plan.size);
        for (int side = -1; side <= 1; side++)
            plan.bins[k].crossovers[side + 1] = (float)ur_crossover_gain(band + side, hz);
        plan.bins[k].air_relief = (float)(1 - ur_air_loss_at(&air, hz) / top_loss);
    }
    return plan;
}

static int neighbour(int band, int side)
{
    return CLAMP(band + side, 0, UR_BAND_COUNT - 1);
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
    if (by >= UR_BY_DIRECTIVITY)
        return observation->pattern_at + UR_AT_DIRECTIVITY +
               (size_t)neighbour(band, by - UR_BY_DIRECTIVITY - 1);
    if (by >= UR_BY_AIM)
        return observation->pattern_at + (size_t)(by - UR_BY_AIM);
    const int wall = by - UR_BY_NEIGHBOURS;
    if (wall >= 0)
        return ur_loss_at(neighbour(band, wall < UR_WALL_COUNT ? -1 : 1), wall % UR_WALL_COUNT);
    return (size_t[]){UR_AT_SPEED, observation->gain_at, observation->latency_at}[by - UR_BY_SPEED];
}

/* A subband overlaps the octave on each side. Returns 1 if those need sums of their own, else 0. */
static int count_sides(const UrEchoPlan *plan, const UrObservation *observation,
                       const double *values)
{
    if (observation->sender->kind == UR_PATTERN_TWO_WAY && !plan->problem->is_rough)
        return 1;
    const UrUnknown *unknowns = plan->problem->unknowns;
    for (int side = -1; side <= 1; side += 2)
        for (int wall = 0; wall < UR_WALL_COUNT; wall++) {
            const size_t own = ur_loss_at(plan->band, wall);
            const size_t other = ur_loss_at(neighbour(plan->band, side), wall);
            if (values[own] != values[other] || unknowns[own].slot != unknowns[other].slot)
                return 1;
        }
    return 0;
}

/* With an empty grid of `columns` values in each cell, for the octave on `side` (-1, 0 or 1). */
static Sum sum_new(const UrEchoPlan *plan, const UrObservation *observation, const double *values,
                   int side, size_t columns)
{
    const double rate = ur_subband_rate(plan->band);
    Sum sum = {plan, OVERSAMPLING * plan->size, OVERSAMPLING * rate / values[UR_AT_SPEED]};
    UrVector centre, speaker, microphone;
    const UrRoom room = ur_problem_room(plan->problem, values, &centre);
    for (int axis = 0; axis < 3; axis++) {
        speaker.axis[axis] = values[observation->speaker_at + axis] - centre.axis[axis];
        microphone.axis[axis] = values[observation->microphone_at + axis] - centre.axis[axis];
    }
    ur_axes_init(sum.axes, &room, neighbour(plan->band, side), speaker, microphone, FAINTEST);
    const UrTransducer sender = ur_problem_sender(observation, values);
    sum.has_patterns =
        sender.kind != UR_PATTERN_OMNI || observation->receiver->kind != UR_PATTERN_OMNI;
    if (sum.has_patterns)
        sum.gain = ur_image_gain_new(&sender, observation->receiver, neighbour(plan->band, side));
    sum.grid = ur_buffer_new0(sum.cells * columns, sizeof *sum.grid);

    sum.filter = g_new(float complex, plan->size);
    const bool is_alone = count_sides(plan, observation, values) == 0;
    const double latency = values[observation->latency_at] * rate; /* samples */
    const double complex step = cexp(-2 * I * G_PI * latency / (double)plan->size);
    double complex delay = 1;
    for (size_t k = 0; k < plan->size; k++, delay *= step)
        sum.filter[k] = plan->bins[k].filter * (float complex)delay *
                        (is_alone ? 1 : plan->bins[k].crossovers[side + 1]);
    for (size_t k = plan->size / 4; sender.filter && k < plan->size; k++)
        sum.filter[k] *=
            (float complex)ur_source_response(sender.filter, (double)k * rate / (double)plan->size);
    return sum;
}

/* Adds `gain` times the subband of `column`, a signal on the fine grid, to `spectrum`. The air
 * scales it by exp(-loss(f) d) = exp(-top d) Σ (relief(f) top d)ⁿ / n!, where each term is a window
 * in time and a filter. Destroys `column`. */
static void add_subband(const Sum *sum, float *column, double gain, float complex *spectrum)
{
    const UrEchoPlan *plan = sum->plan;
    const double per_cell = plan->air_loss / sum->cells_per_metre, step = exp(-per_cell);
    double window = 1, bound = 1;
    for (size_t cell = 0; per_cell > 0 && cell < sum->cells; cell++, window *= step)
        column[cell] *= (float)window;
    ur_autobuffer float complex *fine = ur_buffer_new(ur_fft_bins(sum->cells), sizeof *fine);
    g_autofree float complex *filter = g_memdup2(sum->filter, plan->size * sizeof *filter);
    for (int term = 1;; term++) {
        ur_fft_forward(sum->cells, column, fine);
        for (size_t k = 0; k < plan->size; k++) {
            spectrum[k] += fine[k] * filter[k] * (float)gain;
            filter[k] *= plan->bins[k].air_relief;
        }
        bound *= per_cell * (double)sum->cells / term;
        if (!(bound > AIR_TOLERANCE) || isinf(bound))
            return;
        for (int cell = 0; cell < (int)sum->cells; cell++)
            column[cell] *= (float)cell * (float)(per_cell / term);
    }
}

/* Takes `spectrum`. */
static float complex *to_time(const UrEchoPlan *plan, float complex *spectrum)
{
    float complex *samples = ur_buffer_new(plan->size, sizeof *samples);
    ur_fft_complex(plan->size, 1, spectrum, samples);
    ur_buffer_free(spectrum);
    return samples;
}

/* An image's shares of the two cells around it. */
typedef struct {
    int cell;
    float early, late;
} Shares;

static inline Shares share_out(const Sum *sum, const UrImage *image, double gain)
{
    const double place = image->distance * sum->cells_per_metre;
    const float amplitude =
        (float)(gain * image->weight) / (float)MAX(image->distance, UR_MIN_DISTANCE_M);
    const float late = amplitude * (float)(place - (int)place);
    return (Shares){(int)place, amplitude - late, late};
}

static inline double gain_of(const Sum *sum, const UrImage *image)
{
    return sum->has_patterns ? ur_image_gain(&sum->gain, image) : 1;
}

static inline void add_image(const UrImage *image, void *data)
{
    const Sum *sum = data;
    const Shares shares = share_out(sum, image, gain_of(sum, image));
    sum->grid[shares.cell] += shares.early;
    sum->grid[shares.cell + 1] += shares.late;
}

float complex *ur_echoes(const UrEchoPlan *plan, const UrObservation *observation,
                         const double *values)
{
    float complex *spectrum = ur_buffer_new0(plan->size, sizeof *spectrum);
    const int sides = count_sides(plan, observation, values);
    for (int side = -sides; side <= sides; side++) {
        g_auto(Sum) sum = sum_new(plan, observation, values, side, 1);
        ur_each_image(sum.axes, plan->reach * values[UR_AT_SPEED], add_image, &sum);
        add_subband(&sum, sum.grid, values[observation->gain_at], spectrum);
    }
    return to_time(plan, spectrum);
}

/* The derivatives of half an image's squared distance by one axis's unknowns. */
static inline Quad axis_derivatives(const UrAxisImage *along)
{
    const float offset = (float)along->offset, reach = 2 * fabsf(offset);
    const float departure = (along->hits[0] + along->hits[1]) % 2 ? offset : -offset;
    return (Quad){-reach, reach, -departure, -offset} *
           (Quad){(float)along->hits[0], (float)along->hits[1], 1, 1};
}

/* The derivatives of an image's distance, of its log weight, and of its delay times c². */
static inline void add_derivatives(const UrImage *image, void *data)
{
    const Sum *sum = data;
    const UrAxisImage *x = image->along, *y = x + 1, *z = x + 2;
    const float nearness = 1 / (float)image->distance;
    const Quad row[QUADS] = {
        axis_derivatives(x) * nearness,
        axis_derivatives(y) * nearness,
        axis_derivatives(z) * nearness,
        {(float)-x->hits[0], (float)-x->hits[1], (float)-y->hits[0], (float)-y->hits[1]},
        {(float)-z->hits[0], (float)-z->hits[1], (float)-image->distance, 1},
    };
    const Shares shares = share_out(sum, image, gain_of(sum, image));
    Quad *cell = (Quad *)sum->grid + shares.cell * QUADS;
    for (int quad = 0; quad < QUADS; quad++) {
        cell[quad] += row[quad] * shares.early;
        cell[QUADS + quad] += row[quad] * shares.late;
    }
}

static size_t column_length(const Sum *sum)
{
    return sum->cells + 2 * MARGIN;
}

/* The grid's columns one after another, each between margins of zeros. Free them. */
static float *transpose(const Sum *sum)
{
    enum { BLOCK = 64 }; /* cells that stay in the nearest cache */
    float *columns = g_new(float, COLUMNS *column_length(sum));
    for (size_t by = 0; by < COLUMNS; by++) {
        float *column = columns + by * column_length(sum);
        for (size_t n = 0; n < MARGIN; n++)
            column[n] = column[MARGIN + sum->cells + n] = 0;
    }
    for (size_t start = 0; start < sum->cells; start += BLOCK)
        for (size_t by = 0; by < COLUMNS; by++) {
            float *column = columns + by * column_length(sum) + MARGIN;
            for (size_t cell = start; cell < MIN(start + BLOCK, sum->cells); cell++)
                column[cell] = sum->grid[cell * COLUMNS + by];
        }
    return columns;
}

/* How `pulses` change for each cell that they move later, by a five-point central difference. If
 * they move because their paths lengthen, they also weaken as 1 / d. */
static void differentiate(const float *pulses, int cells, bool weakens, float *column)
{
    for (int n = 0; n < cells; n++) {
        const float slope =
            (8 * (pulses[n + 1] - pulses[n - 1]) - pulses[n + 2] + pulses[n - 2]) / 12;
        column[n] = -slope - (float)weakens * pulses[n] / (float)MAX(n, 1);
    }
}

static void add_row(const Sum *sum, const float *columns, int by, double gain, double speed,
                    float complex *spectrum)
{
    ur_autobuffer float *column = ur_buffer_new(sum->cells, sizeof *column);
    const bool moves = by < UR_BY_LOSSES || by == UR_BY_SPEED || by == UR_BY_LATENCY;
    const float *pulses = columns + (size_t)MIN(by, UR_BY_GAIN) * column_length(sum) + MARGIN;
    if (moves) {
        differentiate(pulses, (int)sum->cells, by < UR_BY_LOSSES, column);
        const double metres = by == UR_BY_SPEED ? 1 / speed : by == UR_BY_LATENCY ? speed : 1;
        gain *= metres * sum->cells_per_metre;
    } else {
        memcpy(column, pulses, sum->cells * sizeof *column);
    }
    add_subband(sum, column, by == UR_BY_GAIN ? 1 : gain, spectrum);
}

enum { PATTERN_ROWS = 3 }; /* of one octave: azimuth, elevation and directivity */

/* Finite differences of the loudspeaker's gain, each on a fine grid of its own. */
typedef struct {
    const Sum *sum;
    UrAxialGain stepped[PATTERN_ROWS];
    float *columns[PATTERN_ROWS];
} PatternSum;

static inline void add_pattern_differences(const UrImage *image, void *data)
{
    const PatternSum *job = data;
    const UrImageGain *gain = &job->sum->gain;
    const Shares shares = share_out(job->sum, image, ur_received_gain(gain, image));
    const UrVector departure = ur_departure_of(image);
    const double sent = ur_axial_gain_at(&gain->sender, departure);
    for (int row = 0; row < PATTERN_ROWS; row++) {
        const float difference = (float)(ur_axial_gain_at(&job->stepped[row], departure) - sent);
        job->columns[row][shares.cell] += difference * shares.early;
        job->columns[row][shares.cell + 1] += difference * shares.late;
    }
}

static void add_pattern_rows(const Sum *sum, const UrObservation *observation, const double *values,
                             int side, float complex *rows[UR_BY_COUNT])
{
    const int band = neighbour(sum->plan->band, side);
    const UrTransducer sender = ur_problem_sender(observation, values);
    const bool is_high = sender.directivity_db[band] > UR_MAX_DIRECTIVITY_DB / 2;
    const double steps[PATTERN_ROWS] = {AIM_STEP, AIM_STEP,
                                        is_high ? -DIRECTIVITY_STEP_DB : DIRECTIVITY_STEP_DB};
    const int by[PATTERN_ROWS] = {UR_BY_AIM, UR_BY_AIM + 1, UR_BY_DIRECTIVITY + 1 + side};
    UrTransducer stepped[PATTERN_ROWS] = {sender, sender, sender};
    stepped[0].aim.azimuth += steps[0];
    stepped[1].aim.elevation += steps[1];
    stepped[2].directivity_db[band] += steps[2];
    PatternSum job = {sum};
    for (int row = 0; row < PATTERN_ROWS; row++) {
        job.stepped[row] = ur_sender_gain(&stepped[row], band);
        job.columns[row] = ur_buffer_new0(sum->cells, sizeof **job.columns);
    }
    ur_each_image(sum->axes, sum->plan->reach * values[UR_AT_SPEED], add_pattern_differences, &job);
    for (int row = 0; row < PATTERN_ROWS; row++) {
        add_subband(sum, job.columns[row], values[observation->gain_at] / steps[row],
                    rows[by[row]]);
        ur_buffer_free(job.columns[row]);
    }
}

int ur_echo_jacobian(const UrEchoPlan *plan, const UrObservation *observation, const double *values,
                     const float complex *source, float complex *rows[UR_BY_COUNT])
{
    const int sides = count_sides(plan, observation, values);
    const int count = observation->pattern_at ? UR_BY_COUNT : sides ? UR_BY_AIM : UR_BY_NEIGHBOURS;
    for (int by = 0; by < count; by++)
        rows[by] = ur_buffer_new0(plan->size, sizeof **rows);
    for (int side = -sides; side <= sides; side++) {
        g_auto(Sum) sum = sum_new(plan, observation, values, side, COLUMNS);
        for (size_t k = 0; k < plan->size; k++)
            sum.filter[k] *= source[k];
        ur_each_image(sum.axes, plan->reach * values[UR_AT_SPEED], add_derivatives, &sum);
        g_autofree float *columns = transpose(&sum);
        const int losses =
            (int[]){UR_BY_NEIGHBOURS, UR_BY_LOSSES, UR_BY_NEIGHBOURS + UR_WALL_COUNT}[side + 1];
        for (int by = 0; by < UR_BY_NEIGHBOURS; by++) {
            const bool is_loss = by >= UR_BY_LOSSES && by < UR_BY_SPEED;
            add_row(&sum, columns, by, values[observation->gain_at], values[UR_AT_SPEED],
                    rows[is_loss ? losses + by - UR_BY_LOSSES : by]);
        }
        if (observation->pattern_at)
            add_pattern_rows(&sum, observation, values, side, rows);
    }
    for (int by = 0; by < count; by++)
        rows[by] = to_time(plan, rows[by]);
    return count;
}
