#include "support/endless.h"

#include "study/pipeline.h"

#define ENDLESS_TITLE "Endless"

/* The linker's --wrap sends the engine's calls of ur_pipeline_run to the second of these. */
extern __typeof__(ur_pipeline_run) __real_ur_pipeline_run, __wrap_ur_pipeline_run;

UrResult *__wrap_ur_pipeline_run(UrPipeline *pipeline, const UrScene *scene,
                                 const UrProgress *progress, GError **error)
{
    UrResult *result = __real_ur_pipeline_run(pipeline, scene, progress, error);
    if (!result || g_strcmp0(scene->title, ENDLESS_TITLE) != 0)
        return result;
    ur_result_unref(result);
    while (ur_progress_step(progress, 1, ENDLESS_TITLE, error))
        g_usleep(1000);
    return NULL;
}

void ur_test_make_endless(UrScene *scene)
{
    g_free(scene->title);
    scene->title = g_strdup(ENDLESS_TITLE);
}
