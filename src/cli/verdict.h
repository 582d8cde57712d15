#pragma once

#include "cli/command.h"
#include "study/verdict.h"

/* On standard error: as a warning unless the filters are known to do no harm. NULL says nothing. */
static inline void ur_cli_verdict(UrVerdict verdict, const char *judgement)
{
    if (judgement)
        (verdict == UR_VERDICT_HELPS || verdict == UR_VERDICT_LITTLE ? ur_cli_note : ur_cli_warn)(
            "%s", judgement);
}
