/* The last samples of a response, which the comparisons over whole responses pass over. */
#include "support/rooms.h"
#include "support/settings.h"

/* Echoes that arrive just after the end still ring into it. */
static void test_a_response_is_the_start_of_a_longer_one(void)
{
    const UrVector speaker = {{-1.7, 1.1, 0.4}}, microphone = {{1.2, -0.9, -0.8}};
    for (int kind = 0; kind < 3; kind++) {
        UrRoom room = ur_test_box(4.1, 3.3, 2.6, 0.1);
        room.air_absorbs = kind == 1;
        room.absorption[4][5] = kind == 2 ? 0.6 : 0.1;
        g_autofree float *longer =
            ur_test_simulate(&room, (UrSampling){16000, 700, 20}, speaker, microphone);
        for (size_t length = 170; length < 500; length += 47) {
            g_autofree float *got =
                ur_test_simulate(&room, (UrSampling){16000, length, 20}, speaker, microphone);
            for (size_t n = 0; n < length; n++)
                ur_assert_near(got[n], longer[n], kind == 0 ? 2e-7 : 1e-5);
        }
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/ends/start-of-a-longer-one", test_a_response_is_the_start_of_a_longer_one);
    return g_test_run();
}
