/* Finding the samples and their rate among the arrays that NumPy or MATLAB saved. */
#pragma once

#include "io/audio-foreign.h"

enum { UR_MAX_RANK = 8 };

typedef enum { UR_ELEMENT_FLOAT, UR_ELEMENT_SIGNED, UR_ELEMENT_UNSIGNED } UrElementKind;

/* A view of real numbers. */
typedef struct {
    const char *name; /* UTF-8, or NULL */
    UrElementKind kind;
    size_t width; /* bytes: 1, 2, 4 or 8, and for floats 4 or 8 */
    bool is_big_endian, is_column_major;
    size_t rank, shape[UR_MAX_RANK];
    const char *bytes;
} UrArray;

/* In the order of storage. */
double ur_array_element(const UrArray *array, size_t index);

/* The longest axis is time, and the others count channels, the last one fastest. A scalar with a
 * name such as "fs" is the rate. Fails if no array, or several, could be the samples. */
bool ur_arrays_decode(const UrArray *arrays, size_t count, UrDecoded *decoded, GError **error);
