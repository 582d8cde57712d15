#pragma once

#include "core/signals.h"
#include "core/source-response.h"

/* `responses` as `source` would give them; just a new reference if it is ideal. */
UrSignals *ur_source_apply(const UrSourceFilter *source, const UrSignals *responses);
