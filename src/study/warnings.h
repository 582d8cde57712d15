#pragma once

#include "study/result.h"

/* What a reader of these scores should know, the recordings' warnings included. */
char **ur_result_list_warnings(const UrResult *result);
