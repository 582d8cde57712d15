#include "room/air.h"

#include <math.h>

static const double ZERO_CELSIUS_K = 273.15;
static const double DECIBELS_PER_NEPER = 8.686;

/* Mole fraction of water vapour, by the appendix of Cramer's paper. */
static double vapour_fraction(UrAir air)
{
    const double t = air.temperature, kelvin = t + ZERO_CELSIUS_K, pascal = 1000 * air.pressure;
    const double enhancement = 1.00062 + 3.14e-8 * pascal + 5.6e-7 * t * t;
    const double saturation = exp(1.2811805e-5 * kelvin * kelvin - 1.9509874e-2 * kelvin +
                                  34.04926034 - 6.3536311e3 / kelvin);
    return air.humidity / 100 * enhancement * saturation / pascal;
}

double ur_air_speed(UrAir air)
{
    const double t = air.temperature, p = 1000 * air.pressure;
    const double water = vapour_fraction(air), co2 = 0.0004;
    return 331.5024 + 0.603055 * t - 0.000528 * t * t +
           (51.471935 + 0.1495874 * t - 0.000782 * t * t) * water +
           (-1.82e-7 + 3.73e-8 * t - 2.93e-10 * t * t) * p +
           (-85.20931 - 0.228525 * t + 5.91e-5 * t * t) * co2 - 2.835149 * water * water -
           2.15e-13 * p * p + 29.179762 * co2 * co2 + 0.000486 * water * p * co2;
}

UrAirLoss ur_air_loss(UrAir air)
{
    const double kelvin = air.temperature + ZERO_CELSIUS_K;
    const double warmth = kelvin / 293.15, pressure = air.pressure / 101.325;
    const double saturation = pow(10, 4.6151 - 6.8346 * pow(273.16 / kelvin, 1.261));
    const double vapour = air.humidity * saturation / pressure; /* % of molecules */
    const double oxygen_hz = pressure * (24 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour));
    const double nitrogen_hz =
        pressure / sqrt(warmth) * (9 + 280 * vapour * exp(-4.170 * (1 / cbrt(warmth) - 1)));
    return (UrAirLoss){
        .classical = 1.84e-11 / pressure * sqrt(warmth),
        .oxygen = 0.01275 * exp(-2239.1 / kelvin) * pow(warmth, -2.5) * oxygen_hz,
        .oxygen_hz = oxygen_hz,
        .nitrogen = 0.1068 * exp(-3352.0 / kelvin) * pow(warmth, -2.5) * nitrogen_hz,
        .nitrogen_hz = nitrogen_hz,
    };
}

double ur_air_attenuation(UrAir air, double frequency_hz)
{
    const UrAirLoss loss = ur_air_loss(air);
    return DECIBELS_PER_NEPER * ur_air_loss_at(&loss, frequency_hz);
}
