/* Air, Sabine's formula, materials and the list of images. */
#include "room/images.h"
#include "room/sabine.h"
#include "scene/materials.h"
#include "support/rooms.h"
#include "support/support.h"

static void test_speed_of_sound(void)
{
    g_assert_cmpfloat_with_epsilon(ur_air_speed((UrAir){24.4, 37.5, 101.325}), 346.58, 0.05);
    g_assert_cmpfloat_with_epsilon(ur_air_speed((UrAir){0, 0, 101.325}), 331.45, 0.01);
}

/* ISO 9613-2, table 2, which is ISO 9613-1 at the exact centres of base-ten octaves. */
static void test_air_attenuation(void)
{
    static const struct {
        double temperature, humidity, db_per_km[8];
    } rows[] = {
        {10, 70, {0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117}},
        {20, 70, {0.1, 0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6}},
        {30, 70, {0.1, 0.3, 1.0, 3.1, 7.4, 12.7, 23.1, 59.3}},
        {15, 20, {0.3, 0.6, 1.2, 2.7, 8.2, 28.2, 88.8, 202}},
        {15, 50, {0.1, 0.5, 1.2, 2.2, 4.2, 10.8, 36.2, 129}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const UrAir air = {rows[i].temperature, rows[i].humidity, 101.325};
        for (int band = 0; band < 8; band++) {
            const double got = 1000 * ur_air_attenuation(air, 1000 * pow(10, 0.3 * (band - 4)));
            const double expected = rows[i].db_per_km[band];
            g_assert_cmpfloat_with_epsilon(got, expected, expected < 100 ? 0.051 : 0.51);
        }
    }
    /* ISO 9613-1, table 1. */
    g_assert_cmpfloat_with_epsilon(ur_air_attenuation((UrAir){-20, 10, 101.325}, 50.119), 0.589e-3,
                                   0.001e-3);
}

static void test_sabine(void)
{
    g_assert_cmpfloat_with_epsilon(ur_sabine_absorption((UrVector){{2, 2, 2}}, 1.32), 0.0407, 5e-5);
    g_assert_cmpfloat_with_epsilon(ur_sabine_absorption((UrVector){{1.84, 1.79, 1.83}}, 1.32),
                                   0.0370, 5e-5);
    const UrVector size = {{4, 7, 2.8}};
    g_assert_cmpfloat_with_epsilon(ur_sabine_absorption(size, 0.1), 1.074, 1e-3);
    g_assert_cmpfloat_with_epsilon(ur_sabine_t60(size, 1), 0.107, 5e-4);
    g_assert_true(isinf(ur_sabine_t60(size, 0)));
}

static void test_materials(void)
{
    size_t count;
    const UrMaterial *materials = ur_materials(&count);
    g_assert_cmpuint(count, >, 5);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++)
            g_assert_cmpstr(materials[i].name, !=, materials[j].name);
        for (int band = 0; band < UR_BAND_COUNT; band++)
            g_assert_true(materials[i].absorption[band] > 0 && materials[i].absorption[band] < 1);
    }
}

static const UrVector SIZE = {{4, 3, 2.5}};
static const UrVector SPEAKER = {{1.1, -0.4, 0.3}}, MICROPHONE = {{-0.7, 0.9, -0.8}};

static bool has_hits(const UrImage *image, const int hits[UR_WALL_COUNT])
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        if (image->along[wall / 2].hits[wall % 2] != hits[wall])
            return false;
    return true;
}

static void keep_image(const UrImage *image, void *images)
{
    g_array_append_vals(images, image, 1);
}

static void find_image(double distance, const int hits[UR_WALL_COUNT], void *data)
{
    GArray *images = data;
    for (guint i = 0; i < images->len; i++) {
        const UrImage *image = &g_array_index(images, UrImage, i);
        if (fabs(image->distance - distance) < 1e-9 && has_hits(image, hits)) {
            g_array_remove_index(images, i);
            return;
        }
    }
    g_assert_not_reached();
}

static void test_image_list(void)
{
    g_autoptr(GArray) by_order = ur_images(SIZE, SPEAKER, MICROPHONE, 3);
    g_assert_cmpuint(by_order->len, ==, 1 + 6 + 18 + 38);
    g_assert_cmpint(ur_image_order(&g_array_index(by_order, UrImage, 0)), ==, 0);
    for (guint i = 1; i < by_order->len; i++)
        g_assert_cmpfloat(g_array_index(by_order, UrImage, i - 1).distance, <=,
                          g_array_index(by_order, UrImage, i).distance);

    g_autoptr(GArray) near = g_array_new(false, false, sizeof(UrImage));
    UrImageAxis axes[3];
    ur_axes_init(axes, &(UrRoom){SIZE}, 0, SPEAKER, MICROPHONE, 0);
    ur_each_image(axes, 14, keep_image, near);
    ur_test_each_image(SIZE, SPEAKER, MICROPHONE, 14, find_image, near);
    g_assert_cmpuint(near->len, ==, 0);
}

static void test_echo_paths(void)
{
    g_autoptr(GArray) images = ur_images(SIZE, SPEAKER, MICROPHONE, 4);
    for (guint i = 0; i < images->len; i++) {
        const UrImage *image = &g_array_index(images, UrImage, i);
        UrVector points[6];
        ur_image_path(image, SIZE, SPEAKER, points);
        const int order = ur_image_order(image);
        g_assert_cmpfloat(ur_distance(points[0], SPEAKER), <, 1e-9);
        g_assert_cmpfloat(ur_distance(points[order + 1], MICROPHONE), <, 1e-9);
        double length = 0;
        int hits[UR_WALL_COUNT] = {0};
        for (int n = 0; n <= order; n++) {
            length += ur_distance(points[n], points[n + 1]);
            for (int wall = 0; wall < UR_WALL_COUNT; wall++)
                hits[wall] +=
                    fabs(points[n].axis[wall / 2] - (wall % 2 - 0.5) * SIZE.axis[wall / 2]) < 1e-9;
        }
        g_assert_cmpfloat_with_epsilon(length, image->distance, 1e-9);
        g_assert_true(has_hits(image, hits));
        for (int a = 0; a < 3; a++)
            g_assert_cmpfloat_with_epsilon(ur_image_arrival(image, a) *
                                               ur_distance(points[order], MICROPHONE),
                                           points[order].axis[a] - MICROPHONE.axis[a], 1e-9);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/room/speed-of-sound", test_speed_of_sound);
    g_test_add_func("/room/air-attenuation", test_air_attenuation);
    g_test_add_func("/room/sabine", test_sabine);
    g_test_add_func("/room/materials", test_materials);
    g_test_add_func("/room/image-list", test_image_list);
    g_test_add_func("/room/echo-paths", test_echo_paths);
    return g_test_run();
}
