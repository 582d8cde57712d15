#include "wording/parameters.h"

#include <glib/gi18n.h>
#include <math.h>

const UrQuantityWords ur_quantity_words[UR_QUANTITY_COUNT] = {
    [UR_EDT] = {"edt_s", N_("EDT (s)"),
                N_("Early decay time: the time to fall 60 dB at the slope of the first 10 dB."), 1,
                3},
    [UR_T20] = {"t20_s", N_("T20 (s)"),
                N_("The time to fall 60 dB at the slope between −5 and −25 dB."), 1, 3},
    [UR_T30] = {"t30_s", N_("T30 (s)"),
                N_("The time to fall 60 dB at the slope between −5 and −35 dB."), 1, 3},
    [UR_C50] = {"c50_db", N_("C50 (dB)"),
                N_("Clarity for speech: the energy of the first 50 ms over all that follows."), 1,
                1},
    [UR_C80] = {"c80_db", N_("C80 (dB)"),
                N_("Clarity for music: the energy of the first 80 ms over all that follows."), 1,
                1},
    [UR_D50] = {"d50", N_("D50"),
                N_("Definition: the share of the energy that comes in the first 50 ms."), 1, 2},
    [UR_CENTRE_TIME] = {"centre_time_s", N_("Ts (ms)"),
                        N_("Centre time: the energy’s centre of gravity, after the arrival."), 1000,
                        0},
};

const UrDoubtWords ur_doubt_words[UR_DOUBT_COUNT] = {
    [UR_DOUBT_NOISE] = {"noise", "*",
                        N_("The noise floor is less than 10 dB under the part that was used.")},
    [UR_DOUBT_BENT] = {"bent", "†", N_("The decay curve is bent, so no single time describes it.")},
    [UR_DOUBT_SHORT] = {"short", "‡",
                        N_("Too short: the response ends too soon, or the decay is nearly as "
                           "quick as the octave filter’s own.")},
    [UR_DOUBT_FADED] = {"faded", "§",
                        N_("The response was faded out before this much of its decay was over, "
                           "which shortens the times.")},
};

const char *ur_unavailable_help(void)
{
    return _("Unavailable: the response holds too little decay for this value, or nothing in this "
             "band.");
}

char *ur_band_label(const UrBandParameters *band)
{
    if (band->centre_hz == 0)
        return g_strdup(_("Broadband"));
    return band->centre_hz < 1000 ? g_strdup_printf(_("%d Hz"), band->centre_hz)
                                  : g_strdup_printf(_("%d kHz"), band->centre_hz / 1000);
}

char *ur_doubt_marks(unsigned doubts)
{
    GString *marks = g_string_new(NULL);
    for (int doubt = 0; doubt < UR_DOUBT_COUNT; doubt++)
        if (doubts & (1U << doubt))
            g_string_append(marks, ur_doubt_words[doubt].mark);
    return g_string_free(marks, FALSE);
}

char *ur_t60_text(double seconds, unsigned doubts)
{
    g_autofree char *marks = ur_doubt_marks(doubts);
    return isnan(seconds) ? g_strdup(UR_UNAVAILABLE_MARK)
                          : g_strdup_printf("%.3f s%s", seconds, marks);
}

char *ur_quantity_text(const UrBandParameters *band, UrQuantity quantity)
{
    const UrQuantityWords *words = &ur_quantity_words[quantity];
    const double value = band->values[quantity] * words->scale;
    if (isnan(value))
        return g_strdup(UR_UNAVAILABLE_MARK);
    const bool rounds_to_zero = fabs(value) < 0.5 * pow(10, -words->decimals);
    return g_strdup_printf("%.*f", words->decimals, rounds_to_zero ? 0 : value);
}

const char *ur_response_state_help(UrResponseState state)
{
    switch (state) {
    case UR_RESPONSE_SILENT:
        return _("The response is silent.");
    case UR_RESPONSE_NOT_FINITE:
        return _("The response holds samples that are not finite numbers.");
    case UR_RESPONSE_NO_DECAY:
        return _("No broadband decay stands out: this is too short, too noisy or not an impulse "
                 "response.");
    case UR_RESPONSE_SWEEP:
        return _("This is a sweep, not an impulse response. Deconvolve or import it first.");
    default:
        return NULL;
    }
}
