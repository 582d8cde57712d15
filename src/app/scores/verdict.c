#include "app/scores/verdict.h"

#include <glib/gi18n.h>

/* About 1 dB is the least audible change in level, and 6 dB leaves a quarter of the energy.
 * A spread of 3 dB between third-octave bands clearly changes the timbre. */
static const double NOTICEABLE_DB = 1, STRONG_DB = 6, COLOURED_DB = 3;

UrHeadlineVerdict ur_verdict(const UrScore *mean)
{
    const double gain = mean->matched_dr_db;
    if (isnan(gain))
        return (UrHeadlineVerdict){UR_TONE_NEUTRAL, _("There is no reverberation to score")};
    if (gain <= -NOTICEABLE_DB)
        return (UrHeadlineVerdict){UR_TONE_BAD, _("The filter makes the reverberation worse")};
    if (gain < NOTICEABLE_DB)
        return (UrHeadlineVerdict){UR_TONE_NEUTRAL, _("The filter makes almost no difference")};
    if (mean->colouration_db > COLOURED_DB)
        return (UrHeadlineVerdict){UR_TONE_DOUBTFUL, _("The filter helps, but colours the sound")};
    if (gain < STRONG_DB)
        return (UrHeadlineVerdict){UR_TONE_GOOD, _("The filter removes some reverberation")};
    return (UrHeadlineVerdict){UR_TONE_GOOD, _("The filter removes most reverberation")};
}

const char *ur_verdict_basis(UrAgainst against)
{
    if (against == UR_AGAINST_MEASURED)
        return _("Scored against the scene's measurements");
    if (against == UR_AGAINST_MODEL)
        return _("Scored against the model itself, which no real room matches");
    return _("Scored against a synthetic stand-in, not a measured room");
}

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
