#include "causal/discount.h"

#include <string.h>

#include "causal/bins.h"
#include "core/buffer.h"
#include "core/fft.h"

typedef struct {
    size_t first_speaker, end_speaker; /* outside these the row is silent */
    float complex *responses;          /* spectra, for every loudspeaker */
    float *weights;                    /* by sample, with the transforms' scale */
} Row;

struct UrDiscount {
    size_t speakers, early, taps, size, stride;
    GArray *rows;
    float complex *filters, *sums; /* spectra, for every loudspeaker */
    float complex *signal, *spectrum;
};

static void clear_row(void *data)
{
    const Row *row = data;
    ur_buffer_free(row->responses);
    ur_buffer_free(row->weights);
}

UrDiscount *ur_discount_new(const UrWienerHopfShape *shape)
{
    UrDiscount *self = g_new(UrDiscount, 1);
    const size_t taps = MIN(shape->taps, shape->early);
    const size_t size = ur_bins_quick_size(shape->early + taps);
    const size_t stride = ur_buffer_stride(size, sizeof(float complex));
    *self = (UrDiscount){shape->speakers,
                         shape->early,
                         taps,
                         size,
                         stride,
                         g_array_new(false, false, sizeof(Row)),
                         ur_buffer_new(shape->speakers * stride, sizeof *self->filters),
                         ur_buffer_new(shape->speakers * stride, sizeof *self->sums),
                         ur_buffer_new(size, sizeof *self->signal),
                         ur_buffer_new(size, sizeof *self->spectrum)};
    g_array_set_clear_func(self->rows, clear_row);
    return self;
}

void ur_discount_free(UrDiscount *self)
{
    g_array_unref(self->rows);
    ur_buffer_free(self->filters);
    ur_buffer_free(self->sums);
    ur_buffer_free(self->signal);
    ur_buffer_free(self->spectrum);
    g_free(self);
}

void ur_discount_add_row(UrDiscount *self, const UrWienerHopfRow *row)
{
    Row kept = {self->speakers, 0,
                ur_buffer_new0(self->speakers * self->stride, sizeof *kept.responses),
                ur_buffer_new0(self->size, sizeof *kept.weights)};
    for (size_t s = 0; s < self->speakers; s++) {
        if (!row->responses[s])
            continue;
        kept.first_speaker = MIN(kept.first_speaker, s);
        kept.end_speaker = s + 1;
        ur_bins_transform(row->responses[s], MIN(row->lengths[s], self->early), self->size,
                          self->signal, kept.responses + s * self->stride);
    }
    for (size_t n = 0; n < self->early; n++)
        kept.weights[n] = row->weight * row->discount[n] / ((float)self->size * (float)self->size);
    g_array_append_val(self->rows, kept);
}

void ur_discount_subtract(UrDiscount *self, const float complex *filters, size_t stride,
                          float complex *product)
{
    const size_t size = self->size;
    for (size_t s = 0; s < self->speakers; s++)
        ur_bins_transform(filters + s * stride, self->taps, size, self->signal,
                          self->filters + s * self->stride);
    memset(self->sums, 0, self->speakers * self->stride * sizeof *self->sums);
    for (guint r = 0; r < self->rows->len; r++) {
        const Row *row = &g_array_index(self->rows, Row, r);
        memset(self->spectrum, 0, size * sizeof *self->spectrum);
        for (size_t s = row->first_speaker; s < row->end_speaker; s++)
            ur_bins_add_product(row->responses + s * self->stride, self->filters + s * self->stride,
                                1, size, self->spectrum);
        ur_fft_complex(size, 1, self->spectrum, self->signal);
        for (size_t n = 0; n < size; n++)
            self->signal[n] *= row->weights[n];
        ur_fft_complex(size, -1, self->signal, self->spectrum);
        for (size_t s = row->first_speaker; s < row->end_speaker; s++)
            ur_bins_add_conjugate_product(row->responses + s * self->stride, self->spectrum, 1,
                                          size, self->sums + s * self->stride);
    }
    for (size_t s = 0; s < self->speakers; s++) {
        ur_fft_complex(size, 1, self->sums + s * self->stride, self->signal);
        for (size_t n = 0; n < self->taps; n++)
            product[s * stride + n] -= self->signal[n];
    }
}
