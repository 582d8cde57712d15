/* Where people listen, as far as the microphones' positions tell. */
#pragma once

#include "recordings/recordings.h"

/* Adds a listener amid each group of recorded microphones, the largest group's first. */
void ur_add_listeners_amid_microphones(UrScene *scene, const UrRecordings *recordings);
/* For positions that are made up: a listener at each recorded microphone, or at a few of many. */
void ur_add_listeners_at_microphones(UrScene *scene, const UrRecordings *recordings);

void ur_describe_listeners(const UrScene *scene, GStrvBuilder *notes);
