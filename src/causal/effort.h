/* What holds an input's filters back, apart from what is unknown of the room. */
#pragma once

#include "causal/input-plan.h"

/* Sets the players' `effort`, and the plan's `own_variance` and `fallback`, from all else in it. */
void ur_plan_effort(UrInputPlan *plan);
