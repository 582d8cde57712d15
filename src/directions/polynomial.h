/* Polynomials in the three cosines of a direction. */
#pragma once

#include "directions/transducer.h"

enum { UR_POWERS = UR_MAX_PATTERN_ORDER + 1 };

typedef struct {
    int degree;
    double at[UR_POWERS][UR_POWERS][UR_POWERS]; /* the coefficient of xᵃ yᵇ zᶜ */
} UrPolynomial;

/* Runs its body for each a, b and c whose sum is at most `degree`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments name variables */
#define UR_EACH_MONOMIAL(degree, a, b, c)                                                          \
    for (int a = 0; (a) <= (degree); (a)++)                                                        \
        for (int b = 0; (a) + (b) <= (degree); (b)++)                                              \
            for (int c = 0; (a) + (b) + (c) <= (degree); (c)++)
/* NOLINTEND(bugprone-macro-parentheses) */

double ur_polynomial_at(const UrPolynomial *polynomial, UrVector direction);
void ur_polynomial_add(UrPolynomial *sum, double scale, const UrPolynomial *polynomial);
bool ur_polynomials_equal(const UrPolynomial *a, const UrPolynomial *b);

/* From a transducer's own frame to the room's. */
UrPolynomial ur_polynomial_aimed(const UrPolynomial *polynomial, UrAim aim);

/* A real spherical harmonic as Ambisonics has it: by ACN, with SN3D. Its mean square over the
 * sphere is 1 / (2 order + 1). */
UrPolynomial ur_harmonic(int acn);

static inline int ur_harmonic_order(int acn)
{
    return (int)sqrt(acn);
}

/* The two-way loudspeaker in a band where it has this directivity index: the coefficients of the
 * powers of the cosine of the angle from its aim, and their sum for one cosine. */
void ur_two_way_coefficients(double directivity_db, double coefficients[UR_POWERS]);
double ur_two_way_gain(double directivity_db, double cosine);

/* The mean square over the sphere of a polynomial in one cosine. */
double ur_axial_power(const double coefficients[UR_POWERS]);
