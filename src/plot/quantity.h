/* Numbers as figures show them: with a decimal point in every locale, and a true minus sign. */
#pragma once

#include "plot/axis.h"

typedef struct {
    char text[48];
} UrQuantityText;

typedef struct {
    const char *name; /* or NULL */
    double factor;    /* from the axis's own unit */
} UrUnit;

/* The unit in which this range of the axis reads best. */
UrUnit ur_axis_unit(const UrAxis *axis, UrRange range);

UrQuantityText ur_quantity_fixed(double value, int decimals);
/* Without trailing zeros; very large and small values as powers of ten. */
UrQuantityText ur_quantity_significant(double value, int digits);
/* "10⁻⁴", or "2×10³". */
UrQuantityText ur_quantity_power(double value, int digits);
/* `unit` may be NULL. */
UrQuantityText ur_quantity_with_unit(UrQuantityText number, const char *unit);
/* To three digits, in the unit that suits it: "60 ms", "1.5 kHz". */
UrQuantityText ur_quantity(double value, const char *unit);

/* A copy of a cell that was worded for the terminal, with true minus signs on its numbers. */
char *ur_with_true_minus(const char *text);
