#include "directions/polynomial.h"

#include <string.h>

#include "core/decibel.h"

/* What a cabinet still sends backwards, however narrow its beam: -26 dB. */
#define REAR_GAIN 0.05

static const UrPolynomial one = {0, {{{1}}}};

double ur_polynomial_at(const UrPolynomial *polynomial, UrVector direction)
{
    double powers[3][UR_POWERS] = {{1}, {1}, {1}}, sum = 0;
    for (int axis = 0; axis < 3; axis++)
        for (int n = 1; n <= polynomial->degree; n++)
            powers[axis][n] = powers[axis][n - 1] * direction.axis[axis];
    UR_EACH_MONOMIAL (polynomial->degree, a, b, c)
        sum += polynomial->at[a][b][c] * powers[0][a] * powers[1][b] * powers[2][c];
    return sum;
}

void ur_polynomial_add(UrPolynomial *sum, double scale, const UrPolynomial *polynomial)
{
    sum->degree = MAX(sum->degree, polynomial->degree);
    UR_EACH_MONOMIAL (polynomial->degree, a, b, c)
        sum->at[a][b][c] += scale * polynomial->at[a][b][c];
}

bool ur_polynomials_equal(const UrPolynomial *first, const UrPolynomial *second)
{
    UR_EACH_MONOMIAL (MAX(first->degree, second->degree), a, b, c)
        if (first->at[a][b][c] != second->at[a][b][c])
            return false;
    return true;
}

/* Adds the polynomial times the scalar product of the direction with `vector`. */
static void add_times(UrPolynomial *sum, const UrPolynomial *polynomial, UrVector vector)
{
    g_assert(polynomial->degree < UR_MAX_PATTERN_ORDER);
    sum->degree = MAX(sum->degree, polynomial->degree + 1);
    UR_EACH_MONOMIAL (polynomial->degree, a, b, c) {
        sum->at[a + 1][b][c] += vector.x * polynomial->at[a][b][c];
        sum->at[a][b + 1][c] += vector.y * polynomial->at[a][b][c];
        sum->at[a][b][c + 1] += vector.z * polynomial->at[a][b][c];
    }
}

static void multiply(UrPolynomial *polynomial, UrVector vector, int times)
{
    for (int n = 0; n < times; n++) {
        UrPolynomial product = {0};
        add_times(&product, polynomial, vector);
        *polynomial = product;
    }
}

UrPolynomial ur_polynomial_aimed(const UrPolynomial *polynomial, UrAim aim)
{
    const UrAimFrame frame = ur_aim_frame(aim);
    UrPolynomial aimed = {0};
    UR_EACH_MONOMIAL (polynomial->degree, a, b, c) {
        if (polynomial->at[a][b][c] == 0)
            continue;
        UrPolynomial monomial = one;
        multiply(&monomial, frame.axes[0], a);
        multiply(&monomial, frame.axes[1], b);
        multiply(&monomial, frame.axes[2], c);
        ur_polynomial_add(&aimed, polynomial->at[a][b][c], &monomial);
    }
    return aimed;
}

/* The real part of (x + iy)ᵐ, or for a negative m the imaginary part of (x + iy)⁻ᵐ. */
static UrPolynomial around_z(int m)
{
    UrPolynomial real = one, imaginary = {0};
    for (int n = 0; n < abs(m); n++) {
        UrPolynomial next_real = {0}, next_imaginary = {0};
        add_times(&next_real, &real, (UrVector){.x = 1});
        add_times(&next_real, &imaginary, (UrVector){.y = -1});
        add_times(&next_imaginary, &real, (UrVector){.y = 1});
        add_times(&next_imaginary, &imaginary, (UrVector){.x = 1});
        real = next_real;
        imaginary = next_imaginary;
    }
    return m < 0 ? imaginary : real;
}

UrPolynomial ur_harmonic(int acn)
{
    const int order = ur_harmonic_order(acn), signed_m = acn - order * (order + 1);
    const int m = abs(signed_m);
    /* The recurrence of the associated Legendre functions, from order m up. */
    UrPolynomial below = {0}, current = around_z(signed_m);
    for (int l = m + 1; l <= order; l++) {
        UrPolynomial next = {0};
        add_times(&next, &current, (UrVector){.z = (2.0 * l - 1) / (l - m)});
        ur_polynomial_add(&next, -(l + m - 1.0) / (l - m), &below);
        below = current;
        current = next;
    }
    double scale = sqrt((m == 0 ? 1 : 2) * tgamma(order - m + 1) / tgamma(order + m + 1));
    for (int n = 1; n <= m; n++)
        scale *= 2 * n - 1;
    UrPolynomial harmonic = {0};
    ur_polynomial_add(&harmonic, scale, &current);
    return harmonic;
}

double ur_axial_power(const double coefficients[UR_POWERS])
{
    double power = 0;
    for (int i = 0; i < UR_POWERS; i++)
        for (int j = i % 2; j < UR_POWERS; j += 2)
            power += coefficients[i] * coefficients[j] / (i + j + 1);
    return power;
}

/* A cardioid to the power of `order`, mixed from the two nearest whole powers. */
static void beam(double order, double coefficients[UR_POWERS])
{
    double cardioids[UR_POWERS] = {1};
    memset(coefficients, 0, UR_POWERS * sizeof *coefficients);
    coefficients[0] = REAR_GAIN;
    for (int power = 0; power < order + 1; power++) {
        for (int n = power; power > 0 && n >= 0; n--)
            cardioids[n] = (cardioids[n] + (n > 0 ? cardioids[n - 1] : 0)) / 2;
        const double share = (1 - REAR_GAIN) * fmax(0, 1 - fabs(order - power));
        for (int n = 0; n <= power; n++)
            coefficients[n] += share * cardioids[n];
    }
}

void ur_two_way_coefficients(double directivity_db, double coefficients[UR_POWERS])
{
    const double power = pow(ur_amplitude_from_db(-directivity_db), 2);
    double low = 0, high = UR_MAX_PATTERN_ORDER;
    while (directivity_db > 0 && high - low > 1e-10) {
        const double middle = (low + high) / 2;
        beam(middle, coefficients);
        *(ur_axial_power(coefficients) > power ? &low : &high) = middle;
    }
    beam(low, coefficients);
}

double ur_two_way_gain(double directivity_db, double cosine)
{
    double coefficients[UR_POWERS], gain = 0;
    ur_two_way_coefficients(directivity_db, coefficients);
    for (int n = UR_MAX_PATTERN_ORDER; n >= 0; n--)
        gain = gain * cosine + coefficients[n];
    return gain;
}
