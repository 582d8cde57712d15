#include "causal/wiener-hopf.h"

#include <math.h>
#include <string.h>

#include "causal/bins.h"
#include "causal/discount.h"
#include "causal/hermitian.h"
#include "core/buffer.h"
#include "core/fft.h"

/* The cost falls unevenly, so this many steps are judged together. */
enum { JUDGED_STEPS = 3 };

/* Filters are a row of taps for each loudspeaker, `tap_stride` apart. Spectra likewise, with the
 * matrices' stride. */
struct UrWienerHopf {
    UrWienerHopfShape shape;
    size_t tap_stride, stride;
    UrHermitian normal, marked, factors;
    UrDiscount *discount;
    float complex *right_side;         /* spectra */
    float complex *spectra, *products; /* spectra, for work */
    float complex *signal;             /* `size` samples, for work */
    float complex *solution;           /* filters */
};

static float complex *new_filters(const UrWienerHopf *self)
{
    return ur_buffer_new0(self->shape.speakers * self->tap_stride, sizeof(float complex));
}

UrWienerHopf *ur_wiener_hopf_new(const UrWienerHopfShape *shape)
{
    UrWienerHopf *self = g_new0(UrWienerHopf, 1);
    self->shape = *shape;
    self->shape.first = g_memdup2(shape->first, shape->speakers * sizeof *shape->first);
    self->normal = ur_hermitian_new(shape->speakers, shape->size);
    self->marked = ur_hermitian_new(shape->speakers, shape->size);
    self->factors = ur_hermitian_new(shape->speakers, shape->size);
    self->tap_stride = ur_buffer_stride(shape->taps, sizeof *self->solution);
    self->stride = self->normal.stride;
    self->discount = ur_discount_new(shape);
    const size_t values = shape->speakers * self->stride;
    self->right_side = ur_buffer_new0(values, sizeof *self->right_side);
    self->spectra = ur_buffer_new(values, sizeof *self->spectra);
    self->products = ur_buffer_new(values, sizeof *self->products);
    self->signal = ur_buffer_new(shape->size, sizeof *self->signal);
    self->solution = new_filters(self);
    return self;
}

void ur_wiener_hopf_free(UrWienerHopf *self)
{
    g_free((void *)self->shape.first);
    ur_hermitian_clear(&self->normal);
    ur_hermitian_clear(&self->marked);
    ur_hermitian_clear(&self->factors);
    ur_discount_free(self->discount);
    ur_buffer_free(self->right_side);
    ur_buffer_free(self->spectra);
    ur_buffer_free(self->products);
    ur_buffer_free(self->signal);
    ur_buffer_free(self->solution);
    g_free(self);
}

void ur_wiener_hopf_add_row(UrWienerHopf *self, const UrWienerHopfRow *row)
{
    const size_t size = self->shape.size;
    for (size_t i = 0; i < self->shape.speakers; i++) {
        if (!row->responses[i])
            continue;
        float complex *response = self->spectra + i * self->stride;
        ur_bins_transform(row->responses[i], row->lengths[i], size, self->signal, response);
        for (size_t j = 0; j <= i; j++)
            if (row->responses[j])
                ur_bins_add_conjugate_product(response, self->spectra + j * self->stride,
                                              row->weight, size,
                                              ur_hermitian_at(&self->normal, i, j));
        if (row->target)
            ur_bins_add_conjugate_product(response, row->target, row->weight, size,
                                          self->right_side + i * self->stride);
    }
    if (row->discount)
        ur_discount_add_row(self->discount, row);
}

void ur_wiener_hopf_add_penalty(UrWienerHopf *self, size_t speaker, const float *weight)
{
    float complex *diagonal = ur_hermitian_at(&self->normal, speaker, speaker);
    for (size_t k = 0; k < self->shape.size; k++)
        diagonal[k] += weight[k];
}

void ur_wiener_hopf_centre_penalty(UrWienerHopf *self, size_t speaker,
                                   const float complex *weighted)
{
    for (size_t k = 0; k < self->shape.size; k++)
        self->right_side[speaker * self->stride + k] += weighted[k];
}

/* Into `self->spectra`. */
static void to_spectra(UrWienerHopf *self, const float complex *filters)
{
    for (size_t s = 0; s < self->shape.speakers; s++)
        ur_bins_transform(filters + s * self->tap_stride, self->shape.taps, self->shape.size,
                          self->signal, self->spectra + s * self->stride);
}

static void zero_leading_taps(const UrWienerHopf *self, float complex *filters)
{
    for (size_t s = 0; s < self->shape.speakers; s++)
        memset(filters + s * self->tap_stride, 0,
               MIN(self->shape.first[s], self->shape.taps) * sizeof *filters);
}

/* Keeps the taps that the filters may have. */
static void to_filters(UrWienerHopf *self, const float complex *spectra, float complex *filters)
{
    const float scale = 1 / (float)self->shape.size;
    for (size_t s = 0; s < self->shape.speakers; s++) {
        ur_fft_complex(self->shape.size, 1, spectra + s * self->stride, self->signal);
        float complex *filter = filters + s * self->tap_stride;
        for (size_t n = 0; n < self->shape.taps; n++)
            filter[n] = scale * self->signal[n];
    }
    zero_leading_taps(self, filters);
}

void ur_wiener_hopf_scale(UrWienerHopf *self, const float *gain)
{
    to_spectra(self, self->solution);
    for (size_t s = 0; s < self->shape.speakers; s++)
        for (size_t k = 0; k < self->shape.size; k++) {
            self->right_side[s * self->stride + k] *= gain[k];
            self->spectra[s * self->stride + k] *= gain[k];
        }
    to_filters(self, self->spectra, self->solution);
}

void ur_wiener_hopf_mark(UrWienerHopf *self)
{
    ur_hermitian_copy(&self->normal, &self->marked);
}

void ur_wiener_hopf_power(UrWienerHopf *self, float *power)
{
    to_spectra(self, self->solution);
    ur_hermitian_multiply(&self->marked, self->spectra, self->products);
    memset(power, 0, self->shape.size * sizeof *power);
    for (size_t s = 0; s < self->shape.speakers; s++)
        for (size_t k = 0; k < self->shape.size; k++)
            power[k] +=
                ur_dot(self->spectra[s * self->stride + k], self->products[s * self->stride + k]);
}

static void apply_matrix(UrWienerHopf *self, const float complex *filters, float complex *product)
{
    to_spectra(self, filters);
    ur_hermitian_multiply(&self->normal, self->spectra, self->products);
    to_filters(self, self->products, product);
    ur_discount_subtract(self->discount, filters, self->tap_stride, product);
    zero_leading_taps(self, product);
}

/* The solution if filters could start at any time and all errors counted alike. */
static void precondition(UrWienerHopf *self, const float complex *residual, float complex *guess)
{
    to_spectra(self, residual);
    ur_hermitian_solve(&self->factors, self->spectra);
    to_filters(self, self->spectra, guess);
}

void ur_wiener_hopf_solve(UrWienerHopf *self, size_t steps, double tolerance,
                          const UrProgress *progress)
{
    const size_t count = self->shape.speakers * self->tap_stride;
    ur_autobuffer float complex *residual = new_filters(self);
    ur_autobuffer float complex *direction = new_filters(self);
    ur_autobuffer float complex *work = new_filters(self);
    ur_hermitian_factor(&self->normal, &self->factors);
    to_filters(self, self->right_side, residual);
    apply_matrix(self, self->solution, work);
    double energy = ur_bins_dot(self->solution, work, count);
    for (size_t n = 0; n < count; n++)
        residual[n] -= work[n];

    double gains[JUDGED_STEPS] = {0}, previous = 1, gained = 0;
    for (size_t step = 0; step < steps && !ur_progress_cancelled(progress); step++) {
        precondition(self, residual, work);
        const double size = ur_bins_dot(residual, work, count);
        const float carried = step > 0 ? (float)(size / previous) : 0;
        for (size_t n = 0; n < count; n++)
            direction[n] = work[n] + carried * direction[n];
        apply_matrix(self, direction, work);
        const double curvature = ur_bins_dot(direction, work, count);
        if (!(size > 0 && curvature > 0))
            break;
        const float length = (float)(size / curvature);
        for (size_t n = 0; n < count; n++) {
            self->solution[n] += length * direction[n];
            residual[n] -= length * work[n];
        }
        previous = size;
        gained += gains[step % JUDGED_STEPS] = length * size;
        double recent = 0;
        for (size_t n = 0; n < JUDGED_STEPS; n++)
            recent += gains[n];
        if (recent < tolerance * fmax(energy, gained))
            break;
    }
}

const float complex *ur_wiener_hopf_filter(const UrWienerHopf *self, size_t speaker)
{
    return self->solution + speaker * self->tap_stride;
}
