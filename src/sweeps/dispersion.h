/* A recording that is divided by a sweep of slightly the wrong pace gives a smeared response: each
 * frequency comes late by the error in growth, times ur_sweep_scale. This finds that error. */
#pragma once

#include "acoustics/sweep-track.h"
#include "core/signals.h"

typedef struct {
    double error; /* the recorded sweep's growth less the law's */
    /* A loudspeaker delays some frequencies too. This is the error that one could feign. */
    double doubt;
} UrDispersion;

/* `peak` is a sample of the smeared direct sound. The law's band must be one that was heard. */
UrDispersion ur_find_dispersion(const UrSignals *quotient, gint64 peak, const UrSweepLaw *law);
