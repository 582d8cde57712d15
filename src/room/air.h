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
