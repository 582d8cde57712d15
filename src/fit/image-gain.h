/* What the patterns of a loudspeaker and a microphone make of each image, in one octave. */
#pragma once

#include "directions/polynomial.h"
#include "room/images.h"

/* A polynomial in the cosine of the angle from `axis`. */
typedef struct {
    UrVector axis;
    int degree;
    double coefficients[UR_POWERS];
} UrAxialGain;

typedef struct {
    UrAxialGain sender;
    bool receiver_is_omni;
    UrPolynomial receiver;
} UrImageGain;

/* Neither pattern may be a measured one. */
UrAxialGain ur_sender_gain(const UrTransducer *sender, int band);
UrImageGain ur_image_gain_new(const UrTransducer *sender, const UrTransducer *receiver, int band);

static inline double ur_axial_gain_at(const UrAxialGain *gain, UrVector direction)
{
    const double cosine = ur_vector_dot(gain->axis, direction);
    double sum = 0;
    for (int n = gain->degree; n >= 0; n--)
        sum = sum * cosine + gain->coefficients[n];
    return sum;
}

/* As ur_image_departure, for all axes. Zero for an image at the microphone. */
static inline UrVector ur_departure_of(const UrImage *image)
{
    const double nearness = 1 / (image->distance + 1e-30);
    UrVector direction;
    for (int axis = 0; axis < 3; axis++)
        direction.axis[axis] =
            ur_departure_sign(&image->along[axis]) * image->along[axis].offset * nearness;
    return direction;
}

static inline double ur_received_gain(const UrImageGain *gain, const UrImage *image)
{
    if (gain->receiver_is_omni)
        return 1;
    UrVector direction;
    for (int axis = 0; axis < 3; axis++)
        direction.axis[axis] = image->along[axis].offset / (image->distance + 1e-30);
    return ur_polynomial_at(&gain->receiver, direction);
}

static inline double ur_image_gain(const UrImageGain *gain, const UrImage *image)
{
    const double sent = gain->sender.degree > 0
                            ? ur_axial_gain_at(&gain->sender, ur_departure_of(image))
                            : gain->sender.coefficients[0];
    return sent * ur_received_gain(gain, image);
}
