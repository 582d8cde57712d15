/* The tone that an input is to have, at the loudness of its own loudspeaker played plain. */
#pragma once

#include "causal/input-plan.h"

/* Sets the plan's members about tone, from its players. */
void ur_plan_tone(UrInputPlan *plan);
