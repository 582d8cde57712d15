#include "room/images.h"

#include <stdlib.h>

static UrImage image_in(const int cell[3], UrVector size, UrVector speaker, UrVector microphone)
{
    UrImage image = {0};
    for (int a = 0; a < 3; a++) {
        image.cell[a] = cell[a];
        image.position.axis[a] = ur_image_coordinate(cell[a], size.axis[a], speaker.axis[a]);
        image.hits[2 * a + 1] = ur_high_wall_hits(cell[a]);
        image.hits[2 * a] = abs(cell[a]) - image.hits[2 * a + 1];
        image.order += abs(cell[a]);
    }
    image.distance = ur_distance(image.position, microphone);
    return image;
}

static int nearer_first(const void *first, const void *second)
{
    const UrImage *a = first, *b = second;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return a->order - b->order;
}

GArray *ur_images(UrVector size, UrVector speaker, UrVector microphone, int max_order,
                  double max_distance)
{
    g_assert(max_order < G_MAXINT || isfinite(max_distance));
    int span[3];
    for (int a = 0; a < 3; a++)
        span[a] = (int)fmin(max_order, max_distance / size.axis[a] + 1);

    GArray *images = g_array_new(FALSE, FALSE, sizeof(UrImage));
    for (int x = -span[0]; x <= span[0]; x++) {
        const int y_span = MIN(span[1], max_order - abs(x));
        for (int y = -y_span; y <= y_span; y++) {
            const int z_span = MIN(span[2], max_order - abs(x) - abs(y));
            for (int z = -z_span; z <= z_span; z++) {
                const UrImage image = image_in((int[]){x, y, z}, size, speaker, microphone);
                if (image.distance <= max_distance)
                    g_array_append_val(images, image);
            }
        }
    }
    g_array_sort(images, nearer_first);
    return images;
}

/* The point of the room that a point in one of its mirrored copies stands for. */
static double fold(double coordinate, double size)
{
    const double cell = round(coordinate / size);
    return (coordinate - cell * size) * (fmod(cell, 2) != 0 ? -1 : 1);
}

/* The place at `share` of the straight way from the image to the microphone. */
static UrVector folded_point(const UrImage *image, UrVector size, UrVector microphone, double share)
{
    UrVector point;
    for (int a = 0; a < 3; a++) {
        const double start = image->position.axis[a];
        point.axis[a] = fold(start + share * (microphone.axis[a] - start), size.axis[a]);
    }
    return point;
}

void ur_image_path(const UrImage *image, UrVector size, UrVector microphone, UrVector *points)
{
    int cell[3] = {image->cell[0], image->cell[1], image->cell[2]};
    points[0] = folded_point(image, size, microphone, 0);
    for (int n = 1; n <= image->order; n++) {
        int next_axis = 0;
        double next_share = INFINITY;
        for (int a = 0; a < 3; a++) {
            if (cell[a] == 0)
                continue;
            const double wall = (cell[a] - copysign(0.5, cell[a])) * size.axis[a];
            const double way = microphone.axis[a] - image->position.axis[a];
            /* Both points on one wall: the path runs along it. */
            const double share = way != 0 ? (wall - image->position.axis[a]) / way : 0;
            if (share < next_share) {
                next_share = share;
                next_axis = a;
            }
        }
        cell[next_axis] -= cell[next_axis] > 0 ? 1 : -1;
        points[n] = folded_point(image, size, microphone, next_share);
    }
    points[image->order + 1] = microphone;
}
