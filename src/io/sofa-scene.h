/* A scene's simulated responses as SOFA. Its microphones are the receivers of one listener, and its
 * loudspeakers the emitters of one source. */
#pragma once

#include "io/sofa.h"
#include "scene/scene.h"

/* With the scene's room, and as yet no positions or responses. */
UrSofa *ur_sofa_for_scene(const UrScene *scene, size_t measurements);
/* Records where the scene's points are. Unless it is a head, the listener looks along the azimuth
 * `facing`, in degrees. */
void ur_sofa_place(UrSofa *sofa, size_t measurement, const UrScene *scene, double facing);

/* `responses` are microphones × loudspeakers. */
bool ur_sofa_write_scene(const char *path, const UrScene *scene, const UrSignals *responses,
                         GError **error);
