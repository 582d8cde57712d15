/* Any bytes give an error in valid UTF-8, or a scene that survives being changed and saved. */
#include <stdint.h>

#include "io/scene-file.h"
#include "system/text-file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(const UrScene *scene, const char *folder)
{
    g_autofree char *text = ur_scene_to_text(scene, folder);
    g_autoptr(GError) error = NULL;
    g_autoptr(UrScene) again = ur_scene_parse(text, "saved", folder, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(ur_scene_equal(scene, again));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = ur_text_decode((const char *)data, size, &error);
    g_autoptr(UrScene) scene =
        text ? ur_scene_parse(text, "fuzz", "/no/where", NULL, &error) : NULL;
    if (!scene) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return 0;
    }
    check_round_trip(scene, "/no/where");
    scene->design.beta /= 2;
    scene->room.walls.absorption[1] /= 2;
    if (scene->points.speaker_count > 1 && scene->scoring.against != UR_AGAINST_MEASURED)
        ur_scene_remove_point(scene, UR_SPEAKER, 0);
    check_round_trip(scene, "/no/other/folder");
    g_clear_pointer(&scene->source_text, g_free);
    check_round_trip(scene, "/no/where");
    return 0;
}
