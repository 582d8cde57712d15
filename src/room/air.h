#pragma once

typedef struct {
    double temperature; /* °C */
    double humidity;    /* relative, % */
    double pressure;    /* kPa */
} UrAir;

/* In m/s, after Cramer (1993). */
double ur_air_speed(UrAir air);

/* In dB/m, after ISO 9613-1. */
double ur_air_attenuation(UrAir air, double frequency_hz);

/* The same formula in two steps, for many frequencies. */
typedef struct {
    double classical, oxygen, nitrogen; /* strengths of the three mechanisms */
    double oxygen_hz, nitrogen_hz;      /* relaxation frequencies */
} UrAirLoss;

UrAirLoss ur_air_loss(UrAir air);

/* In nepers per metre: amplitude falls as exp(-loss * distance). */
static inline double ur_air_loss_at(const UrAirLoss *loss, double frequency_hz)
{
    const double square = frequency_hz * frequency_hz;
    return square * (loss->classical + loss->oxygen / (loss->oxygen_hz * loss->oxygen_hz + square) +
                     loss->nitrogen / (loss->nitrogen_hz * loss->nitrogen_hz + square));
}
