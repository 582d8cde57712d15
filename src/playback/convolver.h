/* Streams audio through a matrix of long filters: uniformly partitioned overlap-save convolution
 * with a frequency-domain delay line (Stockham 1966; Wefers 2015). */
#pragma once

#include "core/signals.h"

typedef struct UrConvolver UrConvolver;

/* The block length with the best throughput for filters this long, whatever its latency. */
size_t ur_convolver_block_for(size_t filter_length);

UrConvolver *ur_convolver_new(const UrSignals *filters, size_t block);
/* The memory that such a convolver takes. */
size_t ur_convolver_bytes(const UrSignals *filters, size_t block);
void ur_convolver_free(UrConvolver *convolver);

/* Takes the next block of every input and gives the same block of every output, with no delay of
 * its own. The result belongs to the convolver, and may be changed until the next call. */
UrSignals *ur_convolver_run(UrConvolver *convolver, const UrSignals *input);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrConvolver, ur_convolver_free)
