#include "room/axis.h"

static const double FAINTEST_WEIGHT = 1e-9;

static UrImageAxis axis_new(double size, double speaker, double microphone, double low_absorption,
                            double high_absorption)
{
    const double low = sqrt(1 - low_absorption), high = sqrt(1 - high_absorption);
    const double direct = fabs(speaker - microphone), lean = speaker + microphone;
    UrImageAxis axis = {
        .offset = {direct, size - fabs(lean), size + fabs(lean), 2 * size - direct},
        .weight = {1, lean > 0 ? high : low, lean > 0 ? low : high, low * high},
        .period = 2 * size,
        .ratio = low * high,
        .reach = INFINITY,
    };
    if (axis.ratio < 1)
        axis.reach = axis.period * (1 + log(FAINTEST_WEIGHT) / log(axis.ratio));
    return axis;
}

void ur_axes_init(UrImageAxis axes[3], const UrRoom *room, int band, UrVector speaker,
                  UrVector microphone)
{
    for (int a = 0; a < 3; a++)
        axes[a] = axis_new(room->size.axis[a], speaker.axis[a], microphone.axis[a],
                           room->absorption[2 * a][band], room->absorption[2 * a + 1][band]);
}

double ur_axes_reach(const UrImageAxis axes[3])
{
    /* No direction fades more slowly than the slowest axis, give or take a period on each. */
    double slowest = 0, slack = 0;
    for (int a = 0; a < 3; a++) {
        slowest = fmax(slowest, axes[a].reach);
        slack = hypot(slack, axes[a].period);
    }
    return slowest + slack;
}

size_t ur_axis_count(const UrImageAxis *axis, double distance)
{
    distance = fmin(distance, axis->reach);
    size_t count = 0;
    for (int i = 0; i < 4; i++)
        if (axis->offset[i] <= distance)
            count += 1 + (size_t)((distance - axis->offset[i]) / axis->period);
    return count;
}

void ur_axis_list(const UrImageAxis *axis, size_t first, size_t count, double scale,
                  double *squares, float *weights)
{
    size_t group = first / 4;
    double fade = pow(axis->ratio, (double)group);
    for (size_t n = 0; n < count; n++) {
        const size_t member = (first + n) % 4;
        const double offset = axis->offset[member] + (double)group * axis->period;
        squares[n] = scale * offset * offset;
        weights[n] = (float)(axis->weight[member] * fade);
        if (member == 3) {
            group++;
            fade *= axis->ratio;
        }
    }
}
