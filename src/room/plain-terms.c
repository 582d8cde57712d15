/* The plain sum with patterns. */
#include "core/buffer.h"
#include "room/images.h"
#include "room/pulses.h"
#include "room/stretch.h"

enum { QUEUE_LENGTH = 128, MARGIN = UR_FINE_WIDTH / 2 };

/* Images that wait to be placed. */
typedef struct {
    const UrStretch *stretch;
    double near; /* m */
    size_t count, stride;
    float *grids; /* one for each channel, which starts 2 MARGIN before the stretch */
    double positions[QUEUE_LENGTH];
    float amplitudes[QUEUE_LENGTH];
    float factors[3][UR_FACTOR_COUNT][QUEUE_LENGTH];
} Queue;

static void place(Queue *queue)
{
    const UrTerms *terms = queue->stretch->terms;
    for (int axis = 0; axis < 3; axis++) {
        float(*factors)[QUEUE_LENGTH] = queue->factors[axis];
        for (int factor = 3; factor / 2 <= terms->degree; factor++)
            for (size_t n = 0; n < queue->count; n++)
                factors[factor][n] = factors[factor - 2][n] * factors[2][n];
    }
    for (size_t g = 0; g < terms->group_count; g++) {
        const UrTermGroup *group = &terms->groups[g];
        float gains[QUEUE_LENGTH] = {0};
        for (const UrTerm *term = terms->terms + group->first; term < terms->terms + group->end;
             term++) {
            const float *x = queue->factors[0][term->factors[0]];
            const float *y = queue->factors[1][term->factors[1]];
            const float *z = queue->factors[2][term->factors[2]];
            for (size_t n = 0; n < queue->count; n++)
                gains[n] += (float)term->coefficient * x[n] * y[n] * z[n] * queue->amplitudes[n];
        }
        ur_kernels()->spread(&ur_pulses()->fine, queue->positions, gains, queue->count,
                             queue->grids + group->channel * queue->stride + MARGIN);
    }
    queue->count = 0;
}

static void add_image(const UrImage *image, void *data)
{
    Queue *queue = data;
    if (image->distance < queue->near || image->weight == 0)
        return;
    const UrStretch *stretch = queue->stretch;
    const size_t n = queue->count++;
    queue->positions[n] =
        fmax(0, image->distance * stretch->per_metre - (double)(stretch->first - MARGIN));
    queue->amplitudes[n] = (float)(image->weight / image->distance);
    for (int axis = 0; axis < 3; axis++) {
        queue->factors[axis][0][n] = 1;
        queue->factors[axis][1][n] = (float)ur_departure_sign(&image->along[axis]);
        queue->factors[axis][2][n] = (float)ur_image_arrival(image, axis);
    }
    if (queue->count == QUEUE_LENGTH)
        place(queue);
}

void ur_plain_add_terms(const UrStretch *stretch, double near, double far, float gain, float *fine)
{
    near = fmax(near, (double)(stretch->first - MARGIN) / stretch->per_metre);
    far = fmin(far, ur_stretch_reach(stretch) + MARGIN / stretch->per_metre);
    if (near >= far)
        return;
    const size_t channels = stretch->terms->channels, stride = stretch->count + 4 * MARGIN + 1;
    ur_autobuffer float *grids = ur_buffer_new0(channels * stride, sizeof *grids);
    g_autofree Queue *queue = g_new(Queue, 1);
    queue->stretch = stretch;
    queue->near = near;
    queue->count = 0;
    queue->stride = stride;
    queue->grids = grids;
    ur_each_image(stretch->axes, far, add_image, queue);
    place(queue);
    for (size_t channel = 0; channel < channels; channel++)
        for (size_t n = 0; n < stretch->count; n++)
            fine[channel * stretch->count + n] += gain * grids[channel * stride + 2 * MARGIN + n];
}
