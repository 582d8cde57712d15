/* What a SOFA file (AES69) holds, whatever its convention. It has M measurements; in each a
 * listener with R receivers hears a source with E emitters. */
#pragma once

#include <complex.h>

#include "core/error.h"
#include "core/limits.h"
#include "core/signals.h"
#include "core/vector.h"

#define UR_ZERO_CELSIUS_K 273.15

/* Cartesian. `view` and `up` are unit vectors at right angles: the local x and z. */
typedef struct {
    UrVector position, view, up;
} UrPose;

#define UR_POSE_AT_ORIGIN ((UrPose){.view.x = 1, .up.z = 1})

typedef struct {
    size_t measurement_count, receiver_count, emitter_count;
    size_t length; /* samples, or frequencies */

    /* Either responses, with M × R outputs and E inputs. Missing samples are NaN. */
    int rate;
    UrSignals *responses;
    double *delays; /* samples to put ahead of each channel; not always whole */
    /* Or transfer functions, `length` values for each channel in the same order. */
    double *frequencies; /* Hz */
    float complex *spectra;

    UrPose *listeners, *sources;  /* M each, in the room */
    UrPose *receivers;            /* M × R, in the listener's frame */
    UrPose *emitters;             /* M × E, in the source's frame */
    bool receivers_are_harmonics; /* Ambisonics; they lie at the listener */

    bool is_head; /* the two receivers are its left ear and its right */

    bool is_free_field;
    UrVector corners[2]; /* of a shoebox, the lower first; or NaN */
    double temperature;  /* °C, or NaN */
    double speed;        /* of sound, m/s, or NaN; a variable of Unroom's own */
} UrSofa;

/* Safe in any thread. Every error names the file. */
UrSofa *ur_sofa_read(const char *path, GError **error);
/* The same for a file's content. An error gives only the cause. */
UrSofa *ur_sofa_decode(const char *bytes, size_t size, GError **error);

/* Writes a simulated shoebox's responses, atomically. */
bool ur_sofa_write(const char *path, const UrSofa *sofa, const char *title, GError **error);

/* With every pose at the origin, no delays, no room and no data. */
UrSofa *ur_sofa_new(size_t measurements, size_t receivers, size_t emitters);

/* Whether the name ends in .sofa. */
bool ur_is_sofa_name(const char *path);

static inline size_t ur_sofa_channel(const UrSofa *sofa, size_t measurement, size_t receiver,
                                     size_t emitter)
{
    return (measurement * sofa->receiver_count + receiver) * sofa->emitter_count + emitter;
}

static inline size_t ur_sofa_channel_count(const UrSofa *sofa)
{
    return ur_sofa_channel(sofa, sofa->measurement_count, 0, 0);
}

/* In the room. */
UrPose ur_sofa_receiver(const UrSofa *sofa, size_t measurement, size_t receiver);
UrPose ur_sofa_emitter(const UrSofa *sofa, size_t measurement, size_t emitter);

/* Where a point of the room lies for `pose`: x ahead, y to the left, z up. */
UrVector ur_pose_sees(UrPose pose, UrVector point);

/* Makes unit vectors at right angles of any two. A zero `view` is +x; an `up` that is zero or
 * along the view gives way to one that is as upright as can be. */
UrPose ur_pose(UrVector position, UrVector view, UrVector up);

UR_DEFINE_SHARED(UrSofa, ur_sofa)
