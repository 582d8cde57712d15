/* What the content of a plan's files says about their part in it. */
#pragma once

#include "import/plan.h"

/* Sets each file's `is_stray` and `only_channel`. A file is read only the first time. */
void ur_import_screen(UrImportPlan *plan);
