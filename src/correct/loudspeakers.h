/* What each loudspeaker does in a correction. */
#pragma once

#include "recordings/recordings.h"

/* Takes back a reversed polarity that belongs to a loudspeaker and not to a microphone, since the
 * filters must drive the loudspeaker as it is wired. */
void ur_keep_speaker_polarities(UrScene *scene, GStrvBuilder *notes);

/* Makes supports of the subwoofers, unless the scene already gives any loudspeaker a role. */
void ur_assign_subwoofers(UrScene *scene, const UrRecordings *recordings, GStrvBuilder *notes);
