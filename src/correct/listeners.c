#include "correct/listeners.h"

#include <glib/gi18n.h>

#include "core/median.h"
#include "core/number.h"
#include "system/notes.h"

#define HEAD_RADIUS_M 0.1
/* A head that sways. A larger ball gives up more at its centre than it gains at its edge. */
#define SEAT_RADIUS_M 0.16
#define LARGEST_RADIUS_M 1.0
/* Microphones with a wider gap between them belong to different seats. */
#define SEAT_GAP_M 0.4

enum {
    MAX_SEATS = 4,
    MAX_UNPLACED = 8,
    SCORED_MICROPHONES = 3, /* that a ball should hold, if its group has them */
    STRAY_RATIO = 3,        /* a group this many times smaller than the largest is no seat */
};

typedef struct {
    size_t count;
    UrVector positions[UR_MAX_POINTS];
} Group;

static Group recorded_microphones(const UrScene *scene, const UrRecordings *recordings)
{
    Group all = {0};
    for (size_t m = 0; m < scene->points.microphone_count; m++) {
        bool is_recorded = false;
        for (size_t s = 0; s < scene->points.speaker_count; s++)
            is_recorded |= recordings->present[ur_signals_index(recordings->responses, m, s)];
        if (is_recorded)
            all.positions[all.count++] = scene->points.microphones[m].position;
    }
    return all;
}

/* Moves the first of `rest`, and all that a chain of short gaps joins to it, into a group. */
static Group take_group(Group *rest)
{
    Group group = {1, {rest->positions[0]}};
    memmove(rest->positions, rest->positions + 1, --rest->count * sizeof *rest->positions);
    for (size_t member = 0; member < group.count; member++) {
        size_t kept = 0;
        for (size_t i = 0; i < rest->count; i++)
            if (ur_distance(group.positions[member], rest->positions[i]) <= SEAT_GAP_M)
                group.positions[group.count++] = rest->positions[i];
            else
                rest->positions[kept++] = rest->positions[i];
        rest->count = kept;
    }
    return group;
}

static int larger_first(const void *a, const void *b)
{
    return (int)((const Group *)b)->count - (int)((const Group *)a)->count;
}

static GArray *find_seats(Group rest)
{
    GArray *seats = g_array_new(FALSE, FALSE, sizeof(Group));
    while (rest.count > 0) {
        const Group group = take_group(&rest);
        g_array_append_val(seats, group);
    }
    g_array_sort(seats, larger_first);
    while (STRAY_RATIO * g_array_index(seats, Group, seats->len - 1).count <=
           g_array_index(seats, Group, 0).count)
        g_array_set_size(seats, seats->len - 1);
    return seats;
}

static double distance_to_speakers(const UrScene *scene, UrVector point)
{
    double least = INFINITY;
    for (size_t s = 0; s < scene->points.speaker_count; s++)
        least = fmin(least, ur_distance(scene->points.speakers[s].position, point));
    return least;
}

static UrVector centre_of(const UrScene *scene, const Group *group)
{
    UrVector centre = {{0}};
    for (int axis = 0; axis < 3; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < group->count; i++) {
            centre.axis[axis] += group->positions[i].axis[axis] / (double)group->count;
            low = fmin(low, group->positions[i].axis[axis]);
            high = fmax(high, group->positions[i].axis[axis]);
        }
        /* Rounding must not take it through a wall. */
        centre.axis[axis] = CLAMP(round(1000 * centre.axis[axis]) / 1000, low, high);
    }
    /* The microphones may stand round a loudspeaker. */
    return distance_to_speakers(scene, centre) < HEAD_RADIUS_M ? group->positions[0] : centre;
}

/* The ball holds the whole group, or else a seat's worth of it and at least `held` microphones. */
static void add_listener(UrScene *scene, const Group *group, size_t held)
{
    const UrVector centre = centre_of(scene, group);
    double distances[UR_MAX_POINTS];
    for (size_t i = 0; i < group->count; i++)
        distances[i] = ur_distance(group->positions[i], centre);
    ur_median(distances, group->count); /* sorts them */
    const double reach = fmax(fmin(distances[group->count - 1], SEAT_RADIUS_M),
                              distances[MIN(held, group->count) - 1]);
    const double radius = ceil(100 * CLAMP(reach, HEAD_RADIUS_M, LARGEST_RADIUS_M) - 1e-6) / 100;
    ur_scene_add_point(scene, UR_LISTENER, centre, NULL);
    scene->points.listeners[scene->points.listener_count - 1].radius =
        fmin(radius, floor(100 * distance_to_speakers(scene, centre) / 2) / 100);
}

void ur_add_listeners_amid_microphones(UrScene *scene, const UrRecordings *recordings)
{
    const Group all = recorded_microphones(scene, recordings);
    g_autoptr(GArray) seats = find_seats(all);
    /* So many groups are samples of one listening area. */
    if (seats->len > MAX_SEATS)
        add_listener(scene, &all, all.count);
    else
        for (guint i = 0; i < seats->len; i++)
            add_listener(scene, &g_array_index(seats, Group, i), SCORED_MICROPHONES);
}

void ur_describe_listeners(const UrScene *scene, GStrvBuilder *notes)
{
    for (size_t i = 0; i < scene->points.listener_count; i++) {
        const UrPoint *listener = &scene->points.listeners[i];
        ur_note(notes, _("Listener %zu is at %s %s %s m, with a radius of %s cm."), i + 1,
                ur_number_fixed(listener->position.x, 2).text,
                ur_number_fixed(listener->position.y, 2).text,
                ur_number_fixed(listener->position.z, 2).text,
                ur_number_fixed(100 * listener->radius, 0).text);
    }
}

void ur_add_listeners_at_microphones(UrScene *scene, const UrRecordings *recordings)
{
    const Group all = recorded_microphones(scene, recordings);
    const size_t count = MIN(all.count, MAX_UNPLACED);
    for (size_t i = 0; i < count; i++)
        add_listener(scene, &(Group){1, {all.positions[i * all.count / count]}}, 1);
}
