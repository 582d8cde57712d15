/* A list of numbers whose length the user chooses. */
#pragma once

#include <stddef.h>

enum { UR_MAX_NUMBERS = 512 };

typedef struct {
    size_t count;
    double values[UR_MAX_NUMBERS];
} UrNumbers;
