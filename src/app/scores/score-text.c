#include "app/scores/score-text.h"

#include <glib.h>
#include <math.h>

char *ur_score_text(double value, int decimals, bool with_plus)
{
    if (isnan(value))
        return g_strdup("–");
    const bool is_zero = fabs(value) < 0.5 * pow(10, -decimals);
    const char *sign = is_zero ? "" : value < 0 ? "−" : with_plus ? "+" : "";
    if (isinf(value))
        return g_strconcat(sign, "∞", NULL);
    return g_strdup_printf("%s%.*f", sign, decimals, fabs(value));
}

const UrScoreField *ur_score_field_named(const char *name)
{
    size_t count = 0, index = 0;
    const UrScoreField *fields = ur_score_fields(&count);
    while (index < count && !g_str_equal(fields[index].name, name))
        index++;
    g_assert(index < count);
    return &fields[index];
}
