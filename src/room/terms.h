/* A loudspeaker's pattern times those of some microphone channels, as terms that separate by axis.
 *
 * Sound arrives along an image's offset over its distance. It left the loudspeaker along the same
 * line, reversed on each axis where the image is not mirrored. So a term is a product of three
 * factors, each a power of one offset and perhaps that sign, over a power of the distance. */
#pragma once

#include "directions/polynomial.h"

/* A factor's number is twice its power, plus one if it has the sign. */
enum { UR_FACTOR_COUNT = 2 * (2 * UR_MAX_PATTERN_ORDER + 1) };

typedef struct {
    int factors[3];
    double coefficient;
} UrTerm;

/* Terms of one channel whose powers have the same sum, in the order of their first factor. */
typedef struct {
    size_t channel;
    int degree;
    size_t first, end;
} UrTermGroup;

typedef struct {
    size_t channels;
    size_t group_count, term_count, factor_count;
    UrTermGroup groups[2 * UR_MAX_SET];
    UrTerm *terms;
    int degree; /* the highest */
    bool is_used[3][UR_FACTOR_COUNT];
} UrTerms;

/* Both patterns are in the room's frame. */
UrTerms *ur_terms_new(const UrPolynomial *sent, const UrPolynomial *heard, size_t channels);
void ur_terms_free(UrTerms *terms);
