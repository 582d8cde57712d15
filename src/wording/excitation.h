#pragma once

#include "acoustics/excitation.h"
#include "core/error.h"

/* Fails, saying what would be right, unless the settings are valid. */
bool ur_excitation_check(const UrExcitation *excitation, GError **error);
/* A translated sentence: how long it lasts, and how long a response it measures. */
char *ur_excitation_summary(const UrExcitation *excitation);
