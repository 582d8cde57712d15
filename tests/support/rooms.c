#include "support/rooms.h"

#include <stdlib.h>

#include "core/decibel.h"

void ur_test_set_wall(UrRoom *room, int wall, double absorption)
{
    for (int band = 0; band < UR_BAND_COUNT; band++)
        room->absorption[wall][band] = absorption;
}

UrRoom ur_test_box(double x, double y, double z, double absorption)
{
    UrRoom room = {.size = {{x, y, z}}, .speed = 343, .air = {20, 40, 101.325}};
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        ur_test_set_wall(&room, wall, absorption);
    return room;
}

float *ur_test_simulate(const UrRoom *room, UrSampling sampling, UrVector speaker,
                        UrVector microphone)
{
    float *response = g_new(float, sampling.length);
    ur_simulate_pair(room, &sampling, speaker, microphone, NULL, response);
    return response;
}

typedef struct {
    UrVector size, speaker, microphone;
    double reach;
    UrTestImageVisit visit;
    void *data;
    int hits[UR_WALL_COUNT];
} Walk;

static void walk_axis(Walk *walk, int axis, double square)
{
    if (square > walk->reach * walk->reach)
        return;
    if (axis == 3) {
        walk->visit(sqrt(square), walk->hits, walk->data);
        return;
    }
    const double size = walk->size.axis[axis];
    const double source = walk->speaker.axis[axis] + size / 2;
    const double receiver = walk->microphone.axis[axis] + size / 2;
    const int last = (int)(walk->reach / (2 * size)) + 1;
    for (int n = -last; n <= last; n++) {
        for (int mirrored = 0; mirrored < 2; mirrored++) {
            const double offset = (1 - 2 * mirrored) * source + 2 * n * size - receiver;
            walk->hits[2 * axis] = abs(n - mirrored);
            walk->hits[2 * axis + 1] = abs(n);
            walk_axis(walk, axis + 1, square + offset * offset);
        }
    }
}

void ur_test_each_image(UrVector size, UrVector speaker, UrVector microphone, double reach,
                        UrTestImageVisit visit, void *data)
{
    walk_axis(&(Walk){size, speaker, microphone, reach, visit, data}, 0, 0);
}

double complex ur_test_transform(const float *samples, size_t length, double frequency)
{
    const double complex turn = cexp(-2 * I * G_PI * frequency);
    double complex sum = 0;
    for (size_t n = length; n-- > 0;)
        sum = sum * turn + samples[n];
    return sum;
}

double ur_test_worst_tenth_db(const float *got, const float *expected, size_t length)
{
    enum { REACH = 48 };
    double taps[REACH + 1] = {0.82};
    for (int j = 1; j <= REACH; j++)
        taps[j] = sin(0.82 * G_PI * j) / (G_PI * j) * pow(cos(G_PI * j / (2 * REACH + 2)), 4);

    const size_t tenth = (length - REACH) / 10;
    double worst = 0;
    for (size_t start = 0; start < 10 * tenth; start += tenth) {
        double wrong = 0;
        for (size_t n = start; n < start + tenth; n++) {
            double error = 0;
            for (int j = -(int)MIN(n, REACH); j <= REACH; j++)
                error += taps[abs(j)] * ((double)got[n + j] - expected[n + j]);
            wrong += error * error;
        }
        const double ratio = wrong / ur_energy(expected + start, tenth);
        g_assert_true(isfinite(ratio));
        worst = fmax(worst, ratio);
    }
    return ur_db_from_power(worst);
}
