/* SOFA files, good or bad, written straight through netCDF. */
#pragma once

#include <stddef.h>

/* At ur_test_path(name). It has one variable so far: a rate of 8000 Hz. */
int ur_test_sofa_new(const char *name, size_t m, size_t r, size_t e, size_t n);
/* `dimensions` are letters, such as "MRN". `type` and `values` may be NULL. */
void ur_test_sofa_add(int file, const char *name, const char *dimensions, const char *type,
                      const double *values);
void ur_test_sofa_set_rate(int file, double rate);
void ur_test_sofa_describe(int file, const char *attribute, const char *text);
void ur_test_sofa_close(int file);
