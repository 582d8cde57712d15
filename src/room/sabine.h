/* Sabine's formula and its inverse. */
#pragma once

#include "core/vector.h"

/* In seconds; infinite when nothing absorbs. */
double ur_sabine_t60(UrVector size, double mean_absorption);

/* Above 1 when no walls can give so short a time. */
double ur_sabine_absorption(UrVector size, double t60);
