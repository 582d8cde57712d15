#include "room/axis.h"

void ur_axes_init(UrImageAxis axes[3], const UrRoom *room, int band, UrVector speaker,
                  UrVector microphone, double faintest)
{
    for (int a = 0; a < 3; a++) {
        const double low = sqrt(1 - room->absorption[2 * a][band]);
        const double high = sqrt(1 - room->absorption[2 * a + 1][band]);
        const double size = room->size.axis[a], ratio = low * high;
        const double direct = speaker.axis[a] - microphone.axis[a];
        const double sum = speaker.axis[a] + microphone.axis[a];
        const UrAxisImage in_low = {-fabs(size + sum), low, {1, 0}};
        const UrAxisImage in_high = {fabs(size - sum), high, {0, 1}};
        axes[a] = (UrImageAxis){
            .first = {{direct, 1},
                      sum > 0 ? in_high : in_low,
                      sum > 0 ? in_low : in_high,
                      {direct - copysign(2 * size, direct), ratio, {1, 1}}},
            .period = 2 * size,
            .ratio = ratio,
            .reach = ratio < 1 ? 2 * size * (1 + log(faintest) / log(ratio)) : INFINITY,
        };
    }
}

size_t ur_axis_count(const UrImageAxis *axis, double distance)
{
    size_t count = 0;
    for (int i = 0; i < 4; i++) {
        const double beyond = fmin(distance, axis->reach) - fabs(axis->first[i].offset);
        count += beyond >= 0 ? 1 + (size_t)(beyond / axis->period) : 0;
    }
    return count;
}

/* The nth nearest. `fade` is the axis's ratio to the power of n / 4, which callers keep running. */
static UrAxisImage nth_image(const UrImageAxis *axis, size_t n, double fade)
{
    const UrAxisImage *first = &axis->first[n % 4];
    const int group = (int)(n / 4);
    return (UrAxisImage){first->offset + copysign(group * axis->period, first->offset),
                         first->weight * fade,
                         {first->hits[0] + group, first->hits[1] + group}};
}

UrAxisImage *ur_axis_images(const UrImageAxis *axis, size_t count)
{
    UrAxisImage *images = g_new(UrAxisImage, count);
    double fade = 1;
    for (size_t n = 0; n < count; n++) {
        images[n] = nth_image(axis, n, fade);
        fade *= n % 4 == 3 ? axis->ratio : 1;
    }
    return images;
}

void ur_axis_list(const UrImageAxis *axis, size_t first, size_t count, double scale,
                  double *squares, float *weights)
{
    const size_t group = first / 4;
    double fade = pow(axis->ratio, (double)group);
    for (size_t n = 0; n < count; n++) {
        const UrAxisImage image = nth_image(axis, first + n, fade);
        squares[n] = scale * image.offset * image.offset;
        weights[n] = (float)image.weight;
        if ((first + n) % 4 == 3)
            fade *= axis->ratio;
    }
}

void ur_axis_weigh(const UrImageAxis *axis, size_t first, size_t count, int factor, double unit,
                   float *weights)
{
    for (size_t n = 0; n < count; n++) {
        const UrAxisImage image = nth_image(axis, first + n, 1);
        double value = factor % 2 ? ur_departure_sign(&image) : 1;
        for (int power = 0; power < factor / 2; power++)
            value *= image.offset / unit;
        weights[n] *= (float)value;
    }
}
