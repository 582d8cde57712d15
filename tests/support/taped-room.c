#include "support/taped-room.h"

#include "core/butterworth.h"
#include "core/random.h"
#include "io/audio-file.h"
#include "io/scene-file.h"
#include "scene/parameter.h"
#include "study/pipeline.h"
#include "support/support.h"

UrScene *ur_test_true_room(void)
{
    g_autoptr(GError) error = NULL;
    UrScene *scene = ur_scene_parse("[room]\nsize = 5.2 4.1 2.9\norigin = corner\n"
                                    "absorption = 0.2 0.3 0.25 0.35 0.15 0.45\n"
                                    "[air]\nspeed = 344\n"
                                    "[speaker 1]\nposition = 1.1 0.9 1.2\n"
                                    "[speaker 2]\nposition = 1.5 3.0 1.9\n"
                                    "[microphone 1]\nposition = 3.7 1.6 1.5\n"
                                    "[microphone 2]\nposition = 4.1 2.7 0.8\n"
                                    "[simulation]\nrate = 4000\nlength = 2400\n"
                                    "[inversion]\nmode = scalar\ndelay = 0.25\n",
                                    "true room", NULL, NULL, &error);
    g_assert_no_error(error);
    return scene;
}

static void record_pair(UrScene *scene, const UrSignals *responses, int pair, float gain)
{
    const size_t latency = (size_t)lrint(UR_TEST_LATENCY_S * scene->simulation.rate);
    g_autoptr(UrSignals) recording =
        ur_signals_new(1, latency + responses->length, scene->simulation.rate);
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)pair);
    for (size_t n = 0; n < responses->length; n++)
        recording->samples[latency + n] = gain * ur_signals_channel(responses, (size_t)pair)[n];
    const UrButterworth loudspeaker = ur_butterworth_highpass(2, 120, scene->simulation.rate);
    ur_butterworth_apply(&loudspeaker, recording->samples, recording->length);
    for (size_t n = 0; n < recording->length; n++)
        recording->samples[n] += (float)(2e-5 * ur_random_normal(random));

    g_autofree char *name = g_strdup_printf("pair%d.wav", pair);
    g_assert_true(ur_audio_write(ur_test_path(name), recording, NULL));
    g_autofree char *section = g_strdup_printf("measurement %d", pair);
    g_assert_true(ur_scene_set(scene, section, "file", ur_test_path(name), NULL, NULL));
    scene->recordings.measurements[pair].speaker = pair % (int)scene->points.speaker_count + 1;
    scene->recordings.measurements[pair].microphone = pair / (int)scene->points.speaker_count + 1;
}

UrScene *ur_test_tape_room(const UrScene *room, int reversed)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) responses = ur_pipeline_responses(pipeline, room, NULL, NULL);
    UrScene *scene = ur_scene_copy(room);
    for (int pair = 0; pair < (int)responses->channels; pair++)
        record_pair(scene, responses, pair,
                    (pair == reversed ? -0.3F : 0.3F) * (1 + 0.1F * (float)pair));

    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int axis = 0; axis < 3; axis++) {
        scene->room.size.axis[axis] += 0.015 * ur_random_normal(random);
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
            for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
                ur_scene_point(scene, kind, i)->position.axis[axis] +=
                    0.01 * ur_random_normal(random);
    }
    scene->room.speed -= 1;
    g_autoptr(UrScene) plain = ur_scene_new();
    scene->room.walls = plain->room.walls;
    g_assert_true(ur_scene_assign(scene, "room.absorption=0.2", NULL));
    return scene;
}
