/* What a user should know about a set of recordings. */
#pragma once

#include "recordings/pulse.h"

/* Translated sentences, each once. NULL-terminated, never NULL. */
char **ur_collect_warnings(const UrRecordings *recordings, const UrSetup *setup,
                           const UrSourcePulses *source);
