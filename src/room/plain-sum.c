#include <string.h>

#include "core/buffer.h"
#include "room/pulses.h"
#include "room/stretch.h"

enum {
    QUEUE_LENGTH = 256,
    LONGEST_LIST = 1 << 20,     /* past this the lattice, which stores no list, takes over */
    MARGIN = UR_FINE_WIDTH / 2, /* images this far outside a stretch still reach into it */
};

/* One axis, nearest first, in fine samples. */
typedef struct {
    size_t count;
    double *squares;
    float *weights;
} List;

/* Images that wait to be placed. */
typedef struct {
    size_t count;
    double positions[QUEUE_LENGTH]; /* squared distances, until they are placed */
    float amplitudes[QUEUE_LENGTH];
    const UrStretch *stretch;
    float *grid; /* starts MARGIN before the stretch */
} Queue;

static size_t list_length(const UrStretch *stretch, int axis)
{
    return ur_axis_count(&stretch->axes[axis],
                         ur_stretch_reach(stretch) + MARGIN / stretch->per_metre);
}

static List list_new(const UrStretch *stretch, int axis)
{
    const size_t count = list_length(stretch, axis);
    const List list = {count, g_new(double, count), g_new(float, count)};
    ur_axis_list(&stretch->axes[axis], 0, count, pow(stretch->per_metre, 2), list.squares,
                 list.weights);
    return list;
}

static int shorter_first(const void *first, const void *second, void *data)
{
    const List *a = first, *b = second;
    return (a->count > b->count) - (a->count < b->count);
}

static void place(Queue *queue)
{
    const double first = (double)(queue->stretch->first - MARGIN);
    const float per_metre = (float)queue->stretch->per_metre;
    for (size_t n = 0; n < queue->count; n++) {
        const double distance = sqrt(queue->positions[n]);
        queue->positions[n] = distance - first;
        queue->amplitudes[n] *= per_metre / (float)distance;
    }
    ur_kernels()->spread(&ur_pulses()->fine, queue->positions, queue->amplitudes, queue->count,
                         queue->grid);
    queue->count = 0;
}

/* Queues the images of one plane whose squared distance lies from `near` up to `far`. */
static void add_plane(Queue *queue, double square, float weight, const List *y, const List *z,
                      double near, double far)
{
    size_t begin = z->count, end = z->count;
    for (size_t j = 0; j < y->count && end > 0; j++) {
        const double row_square = square + y->squares[j];
        const float row_weight = weight * y->weights[j];
        while (end > 0 && row_square + z->squares[end - 1] >= far)
            end--;
        while (begin > 0 && row_square + z->squares[begin - 1] >= near)
            begin--;
        for (size_t k = begin; k < end && row_weight > 0; k++) {
            queue->positions[queue->count] = row_square + z->squares[k];
            queue->amplitudes[queue->count] = row_weight * z->weights[k];
            if (++queue->count == QUEUE_LENGTH)
                place(queue);
        }
    }
}

void ur_plain_sum(const UrStretch *stretch, float *fine)
{
    List lists[3];
    for (int a = 0; a < 3; a++)
        lists[a] = list_new(stretch, a);
    g_qsort_with_data(lists, 3, sizeof *lists, shorter_first, NULL);

    const double near = pow((double)MAX(stretch->first - MARGIN, 0), 2);
    const double far = pow((double)stretch->first + (double)stretch->count + MARGIN, 2);
    ur_autobuffer float *padded = ur_buffer_new0(stretch->count + 4 * MARGIN + 1, sizeof *padded);
    Queue queue = {.stretch = stretch, .grid = padded + MARGIN};
    for (size_t i = 0; i < lists[0].count && !ur_progress_cancelled(stretch->progress); i++)
        add_plane(&queue, lists[0].squares[i], lists[0].weights[i], &lists[1], &lists[2], near,
                  far);
    place(&queue);
    memcpy(fine, queue.grid + MARGIN, stretch->count * sizeof *fine);

    for (int a = 0; a < 3; a++) {
        g_free(lists[a].squares);
        g_free(lists[a].weights);
    }
}

double ur_plain_sum_cost(const UrStretch *stretch)
{
    const UrTerms *terms = stretch->terms;
    const double share_of_box = 0.5;
    const double cycles_an_image =
        terms ? 50 + 15 * (double)terms->group_count + (double)terms->term_count : 30;
    double box = 1;
    for (int a = 0; a < 3; a++) {
        const size_t count = list_length(stretch, a);
        if (count > LONGEST_LIST)
            return INFINITY;
        box *= (double)count;
    }
    return cycles_an_image * share_of_box * box;
}
