#include "study/stand-in.h"

#include <stdint.h>

#include "core/butterworth.h"
#include "core/decibel.h"
#include "scene/derived.h"
#include "study/simulated.h"

typedef enum { DRAW_SIZE, DRAW_SPEED, DRAW_WALL, DRAW_SPEAKER, DRAW_MICROPHONE, DRAW_NOISE } Draw;

/* The pulse has fallen by 140 dB after this many of its widths. */
enum { PULSE_WIDTHS = 20 };

/* A hash rather than a generator, so that any draw can be made alone, and noise vectorises. */
static inline uint32_t hash(uint32_t x)
{
    x = (x ^ (x >> 16)) * 0x7feb352dU;
    x = (x ^ (x >> 15)) * 0x846ca68bU;
    return x ^ (x >> 16);
}

static uint32_t draw_key(const UrStandIn *stand_in, Draw draw, size_t index)
{
    return hash(hash(hash((uint32_t)stand_in->seed + 1) + draw) + (uint32_t)index);
}

/* The sum of four uniform bytes: unit variance, near normal, and never past 3.5. */
static inline float near_normal(uint32_t bits)
{
    const uint32_t halves = (bits & 0x00ff00ff) + ((bits >> 8) & 0x00ff00ff);
    return (float)((int32_t)((halves & 0xffff) + (halves >> 16)) - 510) / 147.8F;
}

static double draw_error(const UrStandIn *stand_in, Draw draw, size_t index)
{
    return near_normal(draw_key(stand_in, draw, index));
}

static void displace(const UrStandIn *stand_in, Draw draw, UrVector size, UrVector *points,
                     size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            const double moved =
                points[i].axis[axis] +
                stand_in->position_error * draw_error(stand_in, draw, 3 * i + axis);
            points[i].axis[axis] = CLAMP(moved, -size.axis[axis] / 2, size.axis[axis] / 2);
        }
    }
}

/* The two ears of a head are off by the same error. */
static void keep_sets_together(const UrSetup *model, UrSetup *setup)
{
    for (size_t m = 0; m < setup->microphone_count; m++)
        for (size_t earlier = 0; earlier < m; earlier++)
            if (ur_setup_are_one_set(model, m, earlier))
                setup->microphones[m] = setup->microphones[earlier];
}

/* Large errors can press two points into one corner; the microphone then steps inwards. */
static void keep_apart(UrSetup *setup)
{
    for (size_t m = 0; m < setup->microphone_count; m++) {
        UrVector *microphone = &setup->microphones[m];
        const double step = copysign(UR_MIN_DISTANCE_M / 4, -microphone->x);
        for (size_t s = 0; s < setup->speaker_count; s++)
            while (ur_distance(*microphone, setup->speakers[s]) < UR_MIN_DISTANCE_M / 2)
                microphone->x += step;
    }
}

UrSetup ur_stand_in_setup(const UrStandIn *stand_in, const UrSetup *model)
{
    UrSetup setup = *model;
    UrRoom *room = &setup.room;
    for (size_t axis = 0; axis < 3; axis++)
        room->size.axis[axis] =
            MAX(room->size.axis[axis] +
                    stand_in->position_error * draw_error(stand_in, DRAW_SIZE, axis),
                UR_MIN_ROOM_M);
    room->speed *= 1 + stand_in->speed_error * draw_error(stand_in, DRAW_SPEED, 0);
    room->air_absorbs = stand_in->air_absorbs;
    ur_walls_by_band(&stand_in->walls, room->absorption);
    for (size_t wall = 0; stand_in->wall_variation > 0 && wall < UR_WALL_COUNT; wall++) {
        for (size_t band = 0; band < UR_BAND_COUNT; band++) {
            const double factor = exp(stand_in->wall_variation *
                                      draw_error(stand_in, DRAW_WALL, wall * UR_BAND_COUNT + band));
            room->absorption[wall][band] = 1 - pow(1 - room->absorption[wall][band], factor);
        }
    }
    displace(stand_in, DRAW_SPEAKER, room->size, setup.speakers, setup.speaker_count);
    displace(stand_in, DRAW_MICROPHONE, room->size, setup.microphones, setup.microphone_count);
    keep_sets_together(model, &setup);
    keep_apart(&setup);
    return setup;
}

/* Friedlander's blast wave (1 - t/w) exp(-t/w) has the transform s / (s + 1/w)², here at unit
 * gain where it peaks, and made discrete by the bilinear transform. */
static UrButterworth blast_filter(const UrStandIn *stand_in, int rate)
{
    const double k = 2 * stand_in->pulse_width * rate;
    const double gain = 2 * k / ((1 + k) * (1 + k)), pole = (k - 1) / (k + 1);
    return (UrButterworth){1, {{gain, 0, -gain, -2 * pole, pole * pole}}};
}

void ur_stand_in_finish(float *response, const UrSampling *sampling, size_t speaker,
                        size_t microphone, const void *data)
{
    const UrStandIn *stand_in = data;
    const uint32_t length = (uint32_t)sampling->length;
    if (!isnan(stand_in->pulse_width)) {
        const UrButterworth blast = blast_filter(stand_in, sampling->rate);
        ur_butterworth_apply(&blast, response, length);
    }
    if (isnan(stand_in->noise_db))
        return;
    const float level = fabsf(response[ur_peak_index(response, length)]) *
                        (float)ur_amplitude_from_db(stand_in->noise_db);
    const uint32_t key = draw_key(stand_in, DRAW_NOISE, microphone * UR_MAX_POINTS + speaker);
    for (uint32_t n = 0; n < length; n++)
        response[n] += level * near_normal(hash(key + n));
}

UrSignals *ur_stand_in_pulse(const UrStandIn *stand_in, int rate)
{
    if (isnan(stand_in->pulse_width))
        return NULL;
    /* A pulse shorter than a sample rings as long as one that is longer by the same factor. */
    const double width = 2 * stand_in->pulse_width * rate;
    UrSignals *pulse =
        ur_signals_new(1, (size_t)(PULSE_WIDTHS * MAX(width, 1 / width) / 2) + 3, rate);
    pulse->samples[0] = 1;
    const UrButterworth blast = blast_filter(stand_in, rate);
    ur_butterworth_apply(&blast, pulse->samples, pulse->length);
    return pulse;
}
