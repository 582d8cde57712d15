/* One response in the paper's cube, beside other image-source simulators. */
#include <stdio.h>

#include "bench.h"

static void print_peer(const char *module, int length)
{
    const char *python = g_getenv("PYTHON");
    g_autofree char *samples = g_strdup_printf("%d", length);
    const char *const words[] = {python ? python : "python3", PEERS_SCRIPT, module, samples, NULL};
    double peak_mb = 0;
    g_autoptr(JsonObject) peer = run_for_json(words, &peak_mb);
    if (!peer || !json_object_has_member(peer, "wall_s")) {
        printf("%-16s %s\n", module, peer ? "is not installed" : "could not be run");
        return;
    }
    const double wall = json_object_get_double_member(peer, "wall_s");
    const double processor = json_object_get_double_member(peer, "processor_s");

    g_autoptr(UrScene) scene = ur_scene_new_paper();
    scene->simulation.length = length;
    const Timing ours = time_response(scene, 21);
    printf("%-16s %-8s %7d %6.1f s (%5.1f) %5.0f MB %6.2f ms (%5.2f) %6.0f (%.0f)\n", module,
           json_object_get_string_member(peer, "version"), length, wall, processor, peak_mb,
           1000 * ours.wall, 1000 * ours.processor, wall / ours.wall, processor / ours.processor);
}

void print_peers(int length)
{
    printf("Against pyroomacoustics at 32768 samples, Unroom must be 1000 times faster and aims at "
           "5000.\n\n%-25s %7s %16s %8s %17s  %s\n",
           "Peer", "samples", "its time", "memory", "Unroom's time", "times faster");
    print_peer("pyroomacoustics", length);
    print_peer("rir_generator", length / 2);
}
