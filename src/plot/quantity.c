#include "plot/quantity.h"

#include <math.h>
#include <string.h>

#include "core/number.h"

static UrUnit unit_for(const char *unit, double size)
{
    if (g_strcmp0(unit, "s") == 0 && size < 1)
        return (UrUnit){"ms", 1000};
    if (g_strcmp0(unit, "m") == 0 && size < 1)
        return (UrUnit){"cm", 100};
    return (UrUnit){unit, 1};
}

UrUnit ur_axis_unit(const UrAxis *axis, UrRange range)
{
    return unit_for(axis->unit, fmax(fabs(range.min), fabs(range.max)));
}

static UrQuantityText with_true_minus(const char *plain)
{
    const bool signed_text = plain[0] == '-';
    const bool negative = signed_text && strpbrk(plain, "123456789");
    UrQuantityText result;
    g_strlcpy(result.text, negative ? "−" : "", sizeof result.text);
    g_strlcat(result.text, plain + signed_text, sizeof result.text);
    return result;
}

UrQuantityText ur_quantity_fixed(double value, int decimals)
{
    if (!isfinite(value))
        return (UrQuantityText){"–"};
    if (fabs(value) >= 1e12)
        return ur_quantity_significant(value, 4);
    return with_true_minus(ur_number_fixed(value, CLAMP(decimals, 0, 12)).text);
}

static UrQuantityText without_zeros(double value, int decimals)
{
    UrNumberText number = ur_number_fixed(value, MAX(decimals, 0));
    if (strchr(number.text, '.')) {
        size_t length = strlen(number.text);
        while (number.text[length - 1] == '0')
            length--;
        number.text[length - (number.text[length - 1] == '.')] = '\0';
    }
    return with_true_minus(number.text);
}

static int exponent_of(double value)
{
    return value == 0 ? 0 : (int)floor(log10(fabs(value)) + 1e-9);
}

UrQuantityText ur_quantity_power(double value, int digits)
{
    const int exponent = exponent_of(value);
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    UrQuantityText result = without_zeros(value / pow(10, exponent), digits - 1);
    if (g_str_equal(result.text, "1"))
        g_strlcpy(result.text, "10", sizeof result.text);
    else
        g_strlcat(result.text, "×10", sizeof result.text);
    char plain[16];
    g_snprintf(plain, sizeof plain, "%d", exponent);
    for (const char *c = plain; *c; c++)
        g_strlcat(result.text, *c == '-' ? "⁻" : raised[*c - '0'], sizeof result.text);
    return result;
}

UrQuantityText ur_quantity_significant(double value, int digits)
{
    if (!isfinite(value))
        return (UrQuantityText){"–"};
    const int exponent = exponent_of(value);
    if (exponent < -4 || exponent > 5)
        return ur_quantity_power(value, digits);
    return without_zeros(value, digits - 1 - exponent);
}

UrQuantityText ur_quantity_with_unit(UrQuantityText number, const char *unit)
{
    if (unit && *unit) {
        if (!g_str_equal(unit, "°"))
            g_strlcat(number.text, "\u00a0", sizeof number.text);
        g_strlcat(number.text, unit, sizeof number.text);
    }
    return number;
}

UrQuantityText ur_quantity(double value, const char *unit)
{
    const bool kilohertz = g_strcmp0(unit, "Hz") == 0 && value >= 1000;
    const UrUnit best = kilohertz ? (UrUnit){"kHz", 0.001} : unit_for(unit, fabs(value));
    return ur_quantity_with_unit(ur_quantity_significant(value * best.factor, 3), best.name);
}

char *ur_with_true_minus(const char *text)
{
    GString *typeset = g_string_new(NULL);
    for (const char *at = text; *at; at++)
        if (*at == '-' && g_ascii_isdigit(at[1]) && (at == text || at[-1] == ' '))
            g_string_append(typeset, "−");
        else
            g_string_append_c(typeset, *at);
    return g_string_free(typeset, FALSE);
}
