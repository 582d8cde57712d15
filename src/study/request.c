#include "study/request.h"

#include "patterns/load.h"
#include "scene/derived.h"
#include "scene/routing.h"

bool ur_request_init(UrRequest *request, const UrScene *scene, const UrProgress *progress,
                     GError **error)
{
    if (!ur_scene_has_listeners(scene))
        request->target = (UrToneTarget){UR_TONE_ROOM};
    else if (!ur_tone_target_load(&scene->design, &request->target, error))
        return false;
    if (!ur_setup_load(scene, &request->setup, error))
        return false;
    request->routing = ur_scene_routing(scene);
    for (size_t i = 0; i < request->routing.listener_count; i++)
        if (!ur_transducer_load(scene, ur_scene_listening_kind(scene), i,
                                &request->routing.listeners[i].pattern, error))
            return false;
    request->input =
        (UrInverseInput){&scene->design,
                         &scene->learned,
                         &request->setup,
                         &request->routing,
                         ur_scene_filter_length(scene),
                         ur_scene_delay_samples(scene),
                         request->target.tone,
                         {request->target.count, request->target.hz, request->target.db},
                         .progress = progress};
    return true;
}
