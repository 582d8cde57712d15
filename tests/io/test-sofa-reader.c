#include <glib/gstdio.h>

#include "io/sofa.h"
#include "support/sofa-maker.h"
#include "support/support.h"

static const double counting[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,
                                  12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23};

static void assert_at(UrVector got, double x, double y, double z)
{
    g_assert_cmpfloat(ur_distance(got, (UrVector){{x, y, z}}), <, 1e-9);
}

static UrSofa *finish(int file, const char *name)
{
    ur_test_sofa_close(file);
    g_autoptr(GError) error = NULL;
    UrSofa *sofa = ur_sofa_read(ur_test_path(name), &error);
    g_assert_no_error(error);
    return sofa;
}

static int begin_head(const char *name)
{
    const int file = ur_test_sofa_new(name, 2, 2, 1, 3);
    ur_test_sofa_add(file, "Data.IR", "MRN", NULL, counting);
    ur_test_sofa_add(file, "SourcePosition", "MC", "spherical", (double[]){90, 0, 2, 0, 90, 1});
    return file;
}

static void test_head(void)
{
    const int file = begin_head("head.sofa");
    ur_test_sofa_describe(file, "RoomType", "free field");
    ur_test_sofa_add(file, "Data.Delay", "IR", NULL, (double[]){0, 2.5});
    ur_test_sofa_add(file, "ReceiverPosition", "RCI", "cartesian",
                     (double[]){0, 0.09, 0, 0, -0.09, 0});
    g_autoptr(UrSofa) sofa = finish(file, "head.sofa");
    g_assert_true(sofa->is_free_field);
    g_assert_cmpint(sofa->responses->rate, ==, 8000);
    const size_t channel = ur_sofa_channel(sofa, 1, 1, 0);
    g_assert_cmpfloat(ur_signals_channel(sofa->responses, channel)[1], ==, 10);
    g_assert_cmpfloat(sofa->delays[channel], ==, 2.5);
    g_assert_cmpfloat(sofa->delays[channel - 1], ==, 0);
    assert_at(ur_sofa_emitter(sofa, 0, 0).position, 0, 2, 0);
    assert_at(ur_sofa_emitter(sofa, 1, 0).position, 0, 0, 1);
    assert_at(ur_sofa_receiver(sofa, 1, 1).position, 0, -0.09, 0);
    g_assert_true(isnan(sofa->corners[0].x) && isnan(sofa->temperature));
}

static void test_turned_listener(void)
{
    const int file = begin_head("turned.sofa");
    ur_test_sofa_add(file, "ListenerPosition", "IC", "cartesian", (double[]){1, 0, 0});
    ur_test_sofa_add(file, "ListenerView", "MC", "spherical", (double[]){90, 0, 0, 180, 0, 1});
    ur_test_sofa_add(file, "ReceiverPosition", "RC", "spherical",
                     (double[]){90, 0, 0.1, -90, 0, 0.1});
    ur_test_sofa_add(file, "RoomCornerA", "IC", NULL, (double[]){4, -1, 0});
    ur_test_sofa_add(file, "RoomCornerB", "IC", NULL, (double[]){-1, 3, 2.5});
    ur_test_sofa_add(file, "RoomTemperature", "I", NULL, (double[]){294.15});
    g_autoptr(UrSofa) sofa = finish(file, "turned.sofa");
    assert_at(ur_sofa_receiver(sofa, 0, 0).position, 0.9, 0, 0);
    assert_at(ur_sofa_receiver(sofa, 1, 0).position, 1, -0.1, 0);
    assert_at(ur_pose_sees(sofa->listeners[0], sofa->sources[0].position), 2, 1, 0);
    assert_at(sofa->corners[0], -1, -1, 0);
    assert_at(sofa->corners[1], 4, 3, 2.5);
    g_assert_cmpfloat_with_epsilon(sofa->temperature, 21, 1e-9);
}

static void test_emitters_in_either_order(void)
{
    const char *const orders[] = {"MREN", "MRNE"};
    const float expected[] = {22, 21};
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        const int file = ur_test_sofa_new("room.sofa", 2, 2, 2, 3);
        ur_test_sofa_add(file, "Data.IR", orders[i], NULL, counting);
        ur_test_sofa_add(file, "SourcePosition", "IC", "cartesian", (double[]){1, 1, 1});
        ur_test_sofa_add(file, "EmitterPosition", "ECM", "cartesian", counting);
        g_autoptr(UrSofa) sofa = finish(file, "room.sofa");
        g_assert_cmpfloat(ur_signals_at(sofa->responses, 3, 1)[1], ==, expected[i]);
        assert_at(ur_sofa_emitter(sofa, 1, 1).position, 8, 10, 12);
    }
}

static void test_transfer_functions(void)
{
    const int file = ur_test_sofa_new("speaker.sofa", 1, 4, 1, 2);
    ur_test_sofa_add(file, "Data.Real", "MRN", NULL, counting);
    ur_test_sofa_add(file, "Data.Imag", "MRN", NULL, counting + 8);
    ur_test_sofa_add(file, "N", "N", NULL, (double[]){500, 1000});
    ur_test_sofa_add(file, "SourcePosition", "IC", "cartesian", (double[]){0, 0, 0});
    g_autoptr(UrSofa) sofa = finish(file, "speaker.sofa");
    g_assert_null(sofa->responses);
    g_assert_cmpfloat(sofa->frequencies[1], ==, 1000);
    g_assert_true(sofa->spectra[ur_sofa_channel(sofa, 0, 2, 0) * sofa->length + 1] == 5 + 13 * I);
}

static void assert_refused(const char *name, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_sofa_read(ur_test_path(name), &error));
    ur_assert_contains(error->message, name);
    ur_assert_contains(error->message, cause);
}

static void assert_file_refused(int file, const char *cause)
{
    ur_test_sofa_close(file);
    assert_refused("bad.sofa", cause);
}

static void test_malformed(void)
{
    assert_file_refused(ur_test_sofa_new("bad.sofa", 1, 1, 1, 1), "neither impulse responses");
    int file = begin_head("bad.sofa");
    ur_test_sofa_set_rate(file, 0);
    assert_file_refused(file, "Data.SamplingRate holds an impossible value");
    file = begin_head("bad.sofa");
    ur_test_sofa_add(file, "ListenerPosition", "IC", "cartesian", NULL);
    assert_file_refused(file, "ListenerPosition holds an impossible value");
    file = begin_head("bad.sofa");
    ur_test_sofa_add(file, "ReceiverPosition", "RM", "cartesian", counting);
    assert_file_refused(file, "ReceiverPosition has dimensions");
    file = ur_test_sofa_new("bad.sofa", 1, 1, 1, 3);
    ur_test_sofa_add(file, "Data.IR", "MRN", NULL, counting);
    assert_file_refused(file, "lacks the variable SourcePosition");
    file = ur_test_sofa_new("bad.sofa", 100000, 2, 1, 100000);
    ur_test_sofa_add(file, "Data.IR", "MRN", NULL, NULL);
    assert_file_refused(file, "more than 134217728 samples");
}

static void test_no_sofa(void)
{
    ur_test_write("text.sofa", "no sound here");
    assert_refused("text.sofa", "not a SOFA file");
    ur_test_write("empty.sofa", "");
    assert_refused("empty.sofa", "not a SOFA file");
    assert_refused("missing.sofa", "No such file");
    ur_test_sofa_close(begin_head("cut.sofa"));
    g_assert_cmpint(truncate(ur_test_path("cut.sofa"), 3000), ==, 0);
    assert_refused("cut.sofa", "truncated");
}

static void test_any_name(void)
{
    const char *name = "a\\b [1] #mode=zarr ü.sofa";
    ur_test_sofa_close(begin_head("plain.sofa"));
    g_assert_cmpint(g_rename(ur_test_path("plain.sofa"), ur_test_path(name)), ==, 0);
    g_autoptr(UrSofa) sofa = ur_sofa_read(ur_test_path(name), NULL);
    g_assert_cmpuint(sofa->length, ==, 3);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/sofa/head", test_head);
    g_test_add_func("/sofa/turned-listener", test_turned_listener);
    g_test_add_func("/sofa/emitters-in-either-order", test_emitters_in_either_order);
    g_test_add_func("/sofa/transfer-functions", test_transfer_functions);
    g_test_add_func("/sofa/malformed", test_malformed);
    g_test_add_func("/sofa/no-sofa", test_no_sofa);
    g_test_add_func("/sofa/any-name", test_any_name);
    return g_test_run();
}
