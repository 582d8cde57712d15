#include "support/directed.h"

typedef struct {
    double offset, sent, gains[UR_BAND_COUNT];
} Along;

/* Allen and Berkley's image 2 n L ± x, with x counted from the low wall. */
static GArray *list_axis(const UrRoom *room, const UrDirectedPair *pair, int axis, double reach)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(Along));
    const double size = room->size.axis[axis], from = pair->speaker.axis[axis] + size / 2;
    const int most = (int)(reach / (2 * size)) + 1;
    for (int n = -most; n <= most; n++) {
        for (int mirrored = 0; mirrored < 2; mirrored++) {
            const double offset =
                2 * n * size + (mirrored ? -from : from) - (pair->microphone.axis[axis] + size / 2);
            Along along = {offset, mirrored ? offset : -offset};
            for (int band = 0; band < UR_BAND_COUNT; band++)
                along.gains[band] =
                    pow(1 - room->absorption[2 * axis][band], abs(n - mirrored) / 2.0) *
                    pow(1 - room->absorption[2 * axis + 1][band], abs(n) / 2.0);
            if (along.gains[0] + along.gains[UR_BAND_COUNT - 1] > 1e-8)
                g_array_append_val(list, along);
        }
    }
    return list;
}

void ur_test_each_ray(const UrRoom *room, const UrDirectedPair *pair, double reach,
                      void (*visit)(const UrTestRay *ray, void *data), void *data)
{
    g_autoptr(GArray) xs = list_axis(room, pair, 0, reach);
    g_autoptr(GArray) ys = list_axis(room, pair, 1, reach);
    g_autoptr(GArray) zs = list_axis(room, pair, 2, reach);
    for (guint i = 0; i < xs->len * ys->len * zs->len; i++) {
        const Along *x = &g_array_index(xs, Along, i % xs->len);
        const Along *y = &g_array_index(ys, Along, i / xs->len % ys->len);
        const Along *z = &g_array_index(zs, Along, i / xs->len / ys->len);
        const double d = ur_distance((UrVector){{x->offset, y->offset, z->offset}}, (UrVector){0});
        if (d >= reach)
            continue;
        UrTestRay ray = {d, .departure = {{x->sent / d, y->sent / d, z->sent / d}},
                         .arrival = {{x->offset / d, y->offset / d, z->offset / d}}};
        for (int band = 0; band < UR_BAND_COUNT; band++)
            ray.gains[band] = x->gains[band] * y->gains[band] * z->gains[band] / d;
        visit(&ray, data);
    }
}

UrVector ur_test_seen(UrAim aim, UrVector direction)
{
    const double a = aim.azimuth * G_PI / 180, e = aim.elevation * G_PI / 180;
    const double ahead = cos(a) * direction.x + sin(a) * direction.y;
    return (UrVector){{cos(e) * ahead + sin(e) * direction.z,
                       cos(a) * direction.y - sin(a) * direction.x,
                       cos(e) * direction.z - sin(e) * ahead}};
}

UrSignals *ur_test_simulate_set(const UrRoom *room, UrSampling sampling, const UrDirectedPair *pair)
{
    UrSignals *responses = ur_signals_new(pair->count, sampling.length, sampling.rate);
    float *channels[UR_MAX_SET];
    for (size_t i = 0; i < pair->count; i++)
        channels[i] = ur_signals_channel(responses, i);
    ur_simulate_set(room, &sampling, pair, NULL, channels);
    return responses;
}
