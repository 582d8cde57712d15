/* Each image is filtered in a short transform, and added to one track for each band. The bands'
 * crossovers, which ring for far longer, are applied to the tracks. */
#include "room/early.h"

#include <string.h>

#include "core/fft.h"
#include "directions/response.h"
#include "directions/spectrum.h"
#include "room/bands.h"
#include "room/images.h"

#define CROSSOVER_RINGING_S 0.11
#define AIR_RINGING_S 0.003

typedef struct {
    const UrRoom *room;
    const UrDirectedPair *pair;
    int rate;
    size_t bands;      /* 1 if nothing differs between them */
    size_t size, lead; /* of an image's frame, and the samples in it before the image */
    UrAimFrame sender, receiver;
    UrPolynomial sent[UR_BAND_COUNT], heard[UR_MAX_SET]; /* 1 for measured patterns */
    float complex *pulse, *shared, *spectrum;
    float *frame;
    ptrdiff_t first;   /* the tracks' first sample */
    UrSignals *tracks; /* channels × bands */
} Early;

static void init_axes(UrImageAxis axes[3], const UrRoom *room, const UrDirectedPair *pair)
{
    const UrRoom rigid = {room->size};
    ur_axes_init(axes, &rigid, 0, pair->speaker, pair->microphone, 0);
}

/* Stops counting past UR_EARLY_IMAGES. */
static size_t count_within(UrAxisImage *const lists[3], double distance)
{
    size_t count = 0;
    for (size_t i = 0; i <= UR_EARLY_IMAGES; i++) {
        const size_t before = count;
        for (size_t j = 0, k = 1; j <= UR_EARLY_IMAGES && k > 0; j++) {
            const double rest =
                distance * distance - pow(lists[0][i].offset, 2) - pow(lists[1][j].offset, 2);
            for (k = 0; count <= UR_EARLY_IMAGES && pow(lists[2][k].offset, 2) < rest; k++)
                count++;
        }
        if (count == before)
            break;
    }
    return count;
}

double ur_early_reach(const UrRoom *room, const UrDirectedPair *pair)
{
    UrImageAxis axes[3];
    init_axes(axes, room, pair);
    UrAxisImage *lists[3];
    for (int axis = 0; axis < 3; axis++)
        lists[axis] = ur_axis_images(&axes[axis], UR_EARLY_IMAGES + 1);
    const double direct = ur_distance(pair->speaker, pair->microphone);
    double low = direct, high = direct + fabs(lists[0][UR_EARLY_IMAGES].offset);
    for (int axis = 1; axis < 3; axis++)
        high = fmin(high, direct + fabs(lists[axis][UR_EARLY_IMAGES].offset));
    /* Coarsely, since rounding must not decide on which side an image lies. */
    while (high - low > 1e-3 * (high - direct) && high - direct > 1e-6) {
        const double middle = low + (high - low) / G_SQRT2;
        *(count_within(lists, middle) > UR_EARLY_IMAGES ? &high : &low) = middle;
    }
    for (int axis = 0; axis < 3; axis++)
        g_free(lists[axis]);
    return (low + high) / 2;
}

static double wall_gain(const UrRoom *room, const UrImage *image, size_t band)
{
    double energy = 1;
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int hit = 0; hit < image->along[wall / 2].hits[wall % 2]; hit++)
            energy *= 1 - room->absorption[wall][band];
    return sqrt(energy);
}

/* Sets `shared` to what all channels have in common, but for the delay that it returns. */
static double send(const Early *early, const UrImage *image, UrVector departure)
{
    const UrTransducer *sender = early->pair->sender;
    memcpy(early->shared, early->pulse, ur_fft_bins(early->size) * sizeof *early->shared);
    if (early->room->air_absorbs) {
        const UrAirLoss loss = ur_air_loss(early->room->air);
        const double bin_hz = early->rate / (double)early->size;
        for (size_t k = 0; k < ur_fft_bins(early->size); k++)
            early->shared[k] *=
                expf((float)(-image->distance * ur_air_loss_at(&loss, (double)k * bin_hz)));
    }
    if (!sender->measured)
        return 0;
    const UrBlend blend =
        ur_measured_blend(sender->measured, ur_frame_local(&early->sender, departure));
    return ur_measured_multiply(sender->measured, sender->channel, &blend, early->rate, early->size,
                                early->shared);
}

static void add_image(const UrImage *image, void *data)
{
    const Early *early = data;
    UrVector arrival, departure;
    for (int axis = 0; axis < 3; axis++) {
        arrival.axis[axis] = ur_image_arrival(image, axis);
        departure.axis[axis] = ur_image_departure(image, axis);
    }
    double gains[UR_BAND_COUNT], loudest = 0;
    for (size_t band = 0; band < early->bands; band++) {
        gains[band] = wall_gain(early->room, image, band) / image->distance *
                      ur_polynomial_at(&early->sent[band], departure);
        loudest = fmax(loudest, fabs(gains[band]));
    }
    if (loudest == 0)
        return;
    const double time = image->distance / early->room->speed * early->rate;
    const ptrdiff_t start = (ptrdiff_t)time - (ptrdiff_t)early->lead;
    const double sent_delay = send(early, image, departure);
    const UrMeasuredPattern *measured = early->pair->receivers->measured;
    const UrBlend blend =
        measured ? ur_measured_blend(measured, ur_frame_local(&early->receiver, arrival))
                 : (UrBlend){0};
    for (size_t channel = 0; channel < early->pair->count; channel++) {
        memcpy(early->spectrum, early->shared, ur_fft_bins(early->size) * sizeof *early->shared);
        double delay = sent_delay;
        if (measured)
            delay += ur_measured_multiply(measured, early->pair->receivers[channel].channel, &blend,
                                          early->rate, early->size, early->spectrum);
        ur_spectrum_delay(early->spectrum, early->size, delay * early->rate + time - (double)start);
        ur_fft_inverse(early->size, early->spectrum, early->frame);
        const double heard = ur_polynomial_at(&early->heard[channel], arrival);
        for (size_t band = 0; band < early->bands; band++) {
            float *track = ur_signals_at(early->tracks, channel, band) + (start - early->first);
            const float gain = (float)(heard * gains[band]);
            for (size_t n = 0; n < early->size; n++)
                track[n] += gain * early->frame[n];
        }
    }
}

static UrPolynomial unmeasured(const UrTransducer *transducer, int band)
{
    return ur_transducer_polynomial(transducer->measured ? &(UrTransducer){0} : transducer, band);
}

static void plan(Early *early)
{
    const UrDirectedPair *pair = early->pair;
    early->sender = ur_aim_frame(pair->sender->aim);
    early->receiver = ur_aim_frame(pair->receivers->aim);
    early->bands = 1;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        early->sent[band] = unmeasured(pair->sender, band);
        if (!ur_polynomials_equal(&early->sent[band], early->sent) ||
            !ur_walls_alike(early->room, band, 0))
            early->bands = UR_BAND_COUNT;
    }
    for (size_t channel = 0; channel < pair->count; channel++)
        early->heard[channel] = unmeasured(&pair->receivers[channel], 0);
    double before = early->room->air_absorbs ? AIR_RINGING_S : 0, after = before;
    const UrMeasuredPattern *const patterns[] = {pair->sender->measured, pair->receivers->measured};
    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++) {
        before += patterns[i] ? patterns[i]->before : 0;
        after += patterns[i] ? patterns[i]->after : 0;
    }
    early->lead = UR_TAPER_RINGING + (size_t)ceil(before * early->rate);
    early->size =
        ur_fft_good_size(early->lead + (size_t)ceil(after * early->rate) + UR_TAPER_RINGING);
}

/* Leaves the sum in the channel's first track. */
static void join_bands(const UrSignals *tracks, size_t channel)
{
    const size_t size = tracks->length, bins = ur_fft_bins(size);
    const double bin_hz = tracks->rate / (double)size;
    ur_autobuffer float complex *sum = ur_buffer_new0(bins, sizeof *sum);
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        ur_fft_forward(size, ur_signals_at(tracks, channel, (size_t)band), spectrum);
        const size_t first = band > 0 ? (size_t)(ur_band_centre_hz(band - 1) / bin_hz) : 0;
        const size_t end =
            band < UR_BAND_COUNT - 1 ? (size_t)(ur_band_centre_hz(band + 1) / bin_hz) : bins;
        for (size_t k = first; k < MIN(end, bins); k++)
            sum[k] += (float)ur_crossover_gain(band, (double)k * bin_hz) * spectrum[k];
    }
    ur_fft_inverse_scaled(size, sum, 1 / (float)size, ur_signals_at(tracks, channel, 0));
}

void ur_add_early(const UrRoom *room, const UrDirectedPair *pair, double reach,
                  const UrSignals *responses)
{
    g_autofree Early *early = g_new0(Early, 1);
    early->room = room;
    early->pair = pair;
    early->rate = responses->rate;
    plan(early);
    const double per_metre = early->rate / room->speed;
    const size_t margin = early->bands > 1 ? (size_t)(CROSSOVER_RINGING_S * early->rate) : 0;
    const double direct = ur_distance(pair->speaker, pair->microphone);
    reach = fmin(reach, (double)(responses->length + early->lead + margin) / per_metre);
    if (reach <= direct)
        return;
    early->first = (ptrdiff_t)(direct * per_metre) - (ptrdiff_t)(early->lead + margin) - 1;
    const size_t length =
        ur_fft_good_size((size_t)((reach - direct) * per_metre) + early->size + 2 * margin + 4);
    g_autoptr(UrSignals) tracks = early->tracks =
        ur_signals_new_matrix(pair->count, early->bands, length, early->rate);
    const size_t bins = ur_fft_bins(early->size);
    ur_autobuffer float complex *pulse = early->pulse = ur_buffer_new(bins, sizeof *pulse);
    ur_autobuffer float complex *shared = early->shared = ur_buffer_new(bins, sizeof *shared);
    ur_autobuffer float complex *spectrum = early->spectrum = ur_buffer_new(bins, sizeof *spectrum);
    ur_autobuffer float *frame = early->frame = ur_buffer_new(early->size, sizeof *frame);
    ur_spectrum_fill(pulse, early->size, 1 / (float)early->size);
    ur_spectrum_taper(pulse, early->size);

    UrImageAxis axes[3];
    init_axes(axes, room, pair);
    ur_each_image(axes, reach, add_image, early);
    const ptrdiff_t end = MIN((ptrdiff_t)responses->length, early->first + (ptrdiff_t)length);
    for (size_t channel = 0; channel < pair->count; channel++) {
        if (early->bands > 1)
            join_bands(tracks, channel);
        const float *track = ur_signals_at(tracks, channel, 0);
        for (ptrdiff_t n = MAX(0, early->first); n < end; n++)
            ur_signals_channel(responses, channel)[n] += track[n - early->first];
    }
}
