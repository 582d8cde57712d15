#include "fit/image-gain.h"

#include <string.h>

#include "directions/response.h"

UrAxialGain ur_sender_gain(const UrTransducer *sender, int band)
{
    UrAxialGain gain = {ur_aim_direction(sender->aim), .coefficients = {1}};
    if (sender->kind == UR_PATTERN_TWO_WAY)
        ur_two_way_coefficients(sender->directivity_db[band], gain.coefficients);
    else if (sender->kind == UR_PATTERN_POLYNOMIAL)
        memcpy(gain.coefficients, sender->coefficients, sizeof gain.coefficients);
    for (int n = 1; n < UR_POWERS; n++)
        if (gain.coefficients[n] != 0)
            gain.degree = n;
    return gain;
}

UrImageGain ur_image_gain_new(const UrTransducer *sender, const UrTransducer *receiver, int band)
{
    UrImageGain gain = {ur_sender_gain(sender, band), receiver->kind == UR_PATTERN_OMNI};
    if (!gain.receiver_is_omni)
        gain.receiver = ur_transducer_polynomial(receiver, band);
    return gain;
}
