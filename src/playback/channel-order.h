/* The order in which channels go into the filters and come out of them. */
#pragma once

#include "scene/channels.h"

/* Says which channels those are, if loudspeakers have any. With `by_position`, for files and
 * programs that know no names, it also says if their order is not the usual one. */
void ur_note_channel_names(const UrScene *scene, bool by_position, GStrvBuilder *notes);

/* Fails unless the scene's filters have two inputs and two outputs. */
bool ur_check_true_stereo(const UrScene *scene, GError **error);
/* Those filters as left to left, left to right, right to left and right to right. */
UrSignals *ur_true_stereo(const UrScene *scene, const UrSignals *filters);
