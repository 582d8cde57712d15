/* The variables and attributes of an open SOFA file. Conventions order a variable's dimensions
 * differently and leave out those along which it is constant, so they go by their letters. */
#pragma once

#include "io/netcdf-library.h"

enum { UR_SOFA_MAX_RANK = 4 };

typedef struct {
    const UrNetcdf *nc;
    int id;
    size_t sizes['Z' + 1]; /* of the dimensions, by letter */
} UrSofaFile;

typedef struct {
    double *values; /* NULL if the file lacks it; unwritten ones are NaN */
    size_t strides[UR_SOFA_MAX_RANK];
} UrSofaVariable;

bool ur_sofa_has(const UrSofaFile *file, const char *name);

/* In lower case; empty if there is none. A NULL `variable` means the whole file. */
char *ur_sofa_attribute(const UrSofaFile *file, const char *variable, const char *name);

/* Takes the sizes of M, R, E and N from the variable that holds the data. */
bool ur_sofa_measure(UrSofaFile *file, const char *name, GError **error);

/* `axes` are the letters by which it will be indexed, such as "MRC". */
bool ur_sofa_variable_read(const UrSofaFile *file, const char *name, const char *axes,
                           UrSofaVariable *variable, GError **error);

static inline double ur_sofa_value(const UrSofaVariable *variable, size_t i, size_t j, size_t k,
                                   size_t l)
{
    const size_t *strides = variable->strides;
    return variable->values[i * strides[0] + j * strides[1] + k * strides[2] + l * strides[3]];
}

static inline void ur_sofa_variable_clear(UrSofaVariable *variable)
{
    g_clear_pointer(&variable->values, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrSofaVariable, ur_sofa_variable_clear)
