#include "import/sofa-layout.h"

#include "core/decibel.h"
#include "core/number.h"

#define SAME_PLACE_M 0.0005
#define SAME_VIEW 0.001
#define WALL_MARGIN_M 0.1
#define EAR_HEIGHT_M 1.2
#define LOWEST_LISTENER_M 0.05
/* A head shadows the far ear by more than this, even in a live room. */
#define CLEAR_SHADOW_DB 1.0

static void clear(void *data)
{
    UrSofaLayout *layout = data;
    ur_position_table_free(layout->table);
    g_array_unref(layout->points[UR_SPEAKER]);
    g_array_unref(layout->points[UR_MICROPHONE]);
}

UrSofaLayout *ur_sofa_layout_new(void)
{
    UrSofaLayout *layout = ur_shared_new(sizeof *layout, clear);
    layout->table = ur_position_table_new();
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        layout->points[kind] = g_array_new(FALSE, FALSE, sizeof(UrSofaPoint));
    return layout;
}

/* Of the first difference, since a head shadows the treble most. */
static double treble_energy(const UrSofa *sofa, size_t channel)
{
    const float *samples = ur_signals_channel(sofa->responses, channel);
    double energy = 0;
    for (size_t n = 1; n < sofa->length; n++)
        energy += ((double)samples[n] - samples[n - 1]) * (samples[n] - samples[n - 1]);
    return energy;
}

/* Whether the right ear is the louder for what the file puts on the left. The two sides are
 * compared, so that ears of unequal gain do not count. */
static bool counts_clockwise(const UrSofa *sofa)
{
    double sides[2] = {0}, counts[2] = {0};
    for (size_t m = 0; sofa->is_head && m < sofa->measurement_count; m++)
        for (size_t e = 0; e < sofa->emitter_count; e++) {
            const UrVector seen =
                ur_pose_sees(sofa->listeners[m], ur_sofa_emitter(sofa, m, e).position);
            const double leftward = seen.y / ur_distance(seen, (UrVector){0});
            const double level =
                ur_db_from_power(treble_energy(sofa, ur_sofa_channel(sofa, m, 0, e)) /
                                 treble_energy(sofa, ur_sofa_channel(sofa, m, 1, e)));
            if (isfinite(level) && fabs(leftward) > 0.2) {
                sides[leftward < 0] += level;
                counts[leftward < 0]++;
            }
        }
    return counts[0] > 0 && counts[1] > 0 &&
           sides[1] / counts[1] - sides[0] / counts[0] > 2 * CLEAR_SHADOW_DB;
}

/* Its number, from 1; or 0 if there are too many. */
static int number_point(UrSofaLayout *layout, UrPointKind kind, UrSofaPoint point)
{
    GArray *points = layout->points[kind];
    for (guint i = points->len; i-- > 0;) {
        const UrSofaPoint *other = &g_array_index(points, UrSofaPoint, i);
        if (other->part == point.part && other->is_ear == point.is_ear &&
            ur_distance(other->position, point.position) < SAME_PLACE_M &&
            ur_distance(other->view, point.view) < SAME_VIEW)
            return (int)i + 1;
    }
    if (points->len == UR_MAX_TABLE_POINTS)
        return 0;
    g_array_append_val(points, point);
    return (int)points->len;
}

static UrSofaPoint point_of(const UrSofa *sofa, UrPose pose, size_t part, bool is_mirrored)
{
    if (is_mirrored) {
        pose.position.y = 2 * sofa->listeners[0].position.y - pose.position.y;
        pose.view.y = -pose.view.y;
    }
    return (UrSofaPoint){pose.position, pose.view, part};
}

static void *pair_key(const UrTablePair *pair)
{
    return GINT_TO_POINTER(pair->numbers[0] * (UR_MAX_TABLE_POINTS + 1) + pair->numbers[1]);
}

static bool is_same_room(const UrSofaLayout *layout, const UrSofa *sofa)
{
    for (int i = 0; i < 2; i++)
        if (isnan(layout->corners[i].x) != isnan(sofa->corners[i].x) ||
            ur_distance(layout->corners[i], sofa->corners[i]) > SAME_PLACE_M)
            return false;
    return true;
}

bool ur_sofa_layout_add(UrSofaLayout *layout, const UrSofa *sofa, const char *path)
{
    GArray *pairs = layout->table->pairs;
    if (pairs->len == 0) {
        memcpy(layout->corners, sofa->corners, sizeof layout->corners);
        layout->temperature = sofa->temperature;
        layout->speed = sofa->speed;
    }
    if (!is_same_room(layout, sofa))
        return false;
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < pairs->len; i++)
        g_hash_table_add(known, pair_key(&g_array_index(pairs, UrTablePair, i)));
    const bool is_mirrored = counts_clockwise(sofa);
    layout->is_mirrored |= is_mirrored;
    layout->is_ambisonic |= sofa->receivers_are_harmonics;

    const size_t receivers = sofa->receivers_are_harmonics ? 1 : sofa->receiver_count;
    for (size_t i = 0; i < sofa->measurement_count * receivers; i++) {
        const size_t m = i / receivers, r = i % receivers;
        UrSofaPoint receiver =
            point_of(sofa, sofa->is_head ? sofa->listeners[m] : ur_sofa_receiver(sofa, m, r), r,
                     is_mirrored);
        receiver.is_ear = sofa->is_head;
        const int microphone = number_point(layout, UR_MICROPHONE, receiver);
        for (size_t e = 0; e < sofa->emitter_count; e++) {
            const UrSofaPoint emitter = point_of(sofa, ur_sofa_emitter(sofa, m, e), e, is_mirrored);
            UrTablePair pair = {.channel = (int)ur_sofa_channel(sofa, m, r, e) + 1,
                                .numbers = {number_point(layout, UR_SPEAKER, emitter), microphone}};
            if (!microphone || !pair.numbers[0] || pairs->len == UR_MAX_MEASUREMENTS ||
                !g_hash_table_add(known, pair_key(&pair))) {
                layout->left_out++;
                continue;
            }
            pair.file = g_strdup(path);
            g_array_append_val(pairs, pair);
        }
    }
    return true;
}

/* Some files keep the corners that their writer had by default. */
static bool room_holds_points(const UrSofaLayout *layout)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < layout->points[kind]->len; i++)
            for (int axis = 0; axis < 3; axis++) {
                const double at =
                    g_array_index(layout->points[kind], UrSofaPoint, i).position.axis[axis];
                if (!(at >= layout->corners[0].axis[axis] - WALL_MARGIN_M &&
                      at <= layout->corners[1].axis[axis] + WALL_MARGIN_M))
                    return false;
            }
    return true;
}

static double to_micrometres(double metres)
{
    return round(1e6 * metres) / 1e6 + 0.0;
}

/* Round one head, loudspeakers are known by their angle. */
static char *name_speaker(const UrSofaLayout *layout, UrVector position)
{
    const GArray *microphones = layout->points[UR_MICROPHONE];
    const UrSofaPoint *ear = &g_array_index(microphones, UrSofaPoint, 0);
    if (microphones->len != 2 || !ear->is_ear)
        return NULL;
    const UrVector seen = ur_pose_sees(ur_pose(ear->position, ear->view, (UrVector){0}), position);
    return g_strdup_printf("%ld°", lround(ur_aim_towards((UrVector){0}, seen).azimuth));
}

void ur_sofa_layout_finish(UrSofaLayout *layout)
{
    UrVector origin = {0};
    if (room_holds_points(layout)) {
        origin = layout->corners[0];
        for (int axis = 0; axis < 3; axis++)
            layout->table->room.axis[axis] =
                to_micrometres(layout->corners[1].axis[axis] - origin.axis[axis]);
    } else {
        const double height =
            g_array_index(layout->points[UR_MICROPHONE], UrSofaPoint, 0).position.z;
        layout->is_lifted = fabs(height) < LOWEST_LISTENER_M;
        origin.z = layout->is_lifted ? -EAR_HEIGHT_M : 0;
    }
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < layout->points[kind]->len; i++) {
            UrVector *position = &g_array_index(layout->points[kind], UrSofaPoint, i).position;
            g_autofree char *name = kind == UR_SPEAKER ? name_speaker(layout, *position) : NULL;
            for (int axis = 0; axis < 3; axis++)
                position->axis[axis] = to_micrometres(position->axis[axis] - origin.axis[axis]);
            ur_position_table_add(layout->table, kind, (int)i + 1, name, *position);
        }
}
