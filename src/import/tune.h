/* Choices for an imported scene that follow from its recordings. Each leaves a note. */
#pragma once

#include "import/build.h"

/* Reverses the microphones and loudspeakers that look reversed, except in pairs marked `fixed`. */
void ur_import_tune_polarity(UrImported *imported, const bool *fixed);
/* Chooses the simulation's length, the modelling delay and the walls' absorption. */
void ur_import_tune_model(UrImported *imported);
