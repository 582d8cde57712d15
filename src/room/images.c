#include "room/images.h"

typedef struct {
    GArray *images;
    int max_order;
} List;

int ur_image_order(const UrImage *image)
{
    int order = 0;
    for (int a = 0; a < 3; a++)
        order += image->along[a].hits[0] + image->along[a].hits[1];
    return order;
}

static void append(const UrImage *image, void *data)
{
    const List *list = data;
    if (ur_image_order(image) <= list->max_order)
        g_array_append_vals(list->images, image, 1);
}

static int nearer_first(const void *first, const void *second)
{
    const UrImage *a = first, *b = second;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return ur_image_order(a) - ur_image_order(b);
}

GArray *ur_images(UrVector size, UrVector speaker, UrVector microphone, int max_order)
{
    UrImageAxis axes[3];
    ur_axes_init(axes, &(UrRoom){size}, 0, speaker, microphone, 0);
    for (int a = 0; a < 3; a++)
        axes[a].reach = (max_order + 2) * size.axis[a];
    List list = {g_array_new(FALSE, FALSE, sizeof(UrImage)), max_order};
    ur_each_image(axes, INFINITY, append, &list);
    g_array_sort(list.images, nearer_first);
    return list.images;
}

void ur_image_path(const UrImage *image, UrVector size, UrVector speaker, UrVector *points)
{
    double direction[3], left = image->distance;
    int hits_left[3];
    for (int a = 0; a < 3; a++) {
        direction[a] = left > 0 ? ur_image_departure(image, a) : 0;
        hits_left[a] = image->along[a].hits[0] + image->along[a].hits[1];
    }
    points[0] = speaker;
    for (int n = 0; n <= ur_image_order(image); n++) {
        int wall_axis = -1;
        double step = left;
        for (int a = 0; a < 3; a++) {
            const double gap = copysign(size.axis[a] / 2, direction[a]) - points[n].axis[a];
            /* With both points on one wall, the path runs along it. */
            const double to_wall = direction[a] != 0 ? gap / direction[a] : 0;
            if (hits_left[a] > 0 && (wall_axis < 0 || to_wall < step)) {
                step = to_wall;
                wall_axis = a;
            }
        }
        for (int a = 0; a < 3; a++)
            points[n + 1].axis[a] = points[n].axis[a] + step * direction[a];
        left -= step;
        if (wall_axis >= 0) {
            direction[wall_axis] *= -1;
            hits_left[wall_axis]--;
        }
    }
}
