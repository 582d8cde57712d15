/* Numbers as text, the same in every locale. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} UrNumberText;

/* The shortest text that reads back as the same double: `ur_number_exact(x).text`. */
UrNumberText ur_number_exact(double value);
/* Rounded to so many significant digits, or to so many decimals. */
UrNumberText ur_number_significant(double value, int digits);
UrNumberText ur_number_fixed(double value, int decimals);

/* One finite decimal number, with a decimal point or comma and a plain or typographic sign. */
bool ur_number_parse(const char *text, double *value);

/* Like ==, but NaN, which stands for "no value", equals itself. */
static inline bool ur_same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}
