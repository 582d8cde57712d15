/* Recognises maximum-length and inverse-repeated sequences, and deconvolves by them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const float *samples; /* of the whole excitation, which must outlive this */
    size_t begin, end;    /* the part that sounds */
    size_t period;        /* 2^order - 1: an inverse-repeated sequence changes sign after it */
    bool alternates;      /* inverse-repeated */
} UrSequence;

/* True if samples[begin] to samples[end - 1] are whole periods of such a sequence. */
bool ur_sequence_recognise(const float *samples, size_t begin, size_t end, UrSequence *sequence);

/* The first of the `period` samples that hold the response. It is 0 unless the recording began so
 * long before the sequence that the response would otherwise wrap round. */
size_t ur_sequence_find_start(const UrSequence *sequence, const float *recording, size_t length);

/* Averages the periods and writes response[start] to response[start + period - 1]. */
void ur_sequence_deconvolve(const UrSequence *sequence, const float *recording, size_t length,
                            size_t start, float *response);
