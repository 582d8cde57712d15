#include "study/against.h"

#include <glib/gi18n.h>

#include "core/source-filter.h"
#include "study/stand-in.h"

UrTruth *ur_truth_of_recordings(const UrRecordings *recordings, const UrSetup *setup,
                                const UrScoring *scoring)
{
    UrTruth *truth = ur_truth_new(recordings->responses, recordings->present, setup, scoring->band);
    truth->against = UR_AGAINST_MEASURED;
    truth->recordings = ur_recordings_ref(recordings);
    truth->pulse = ur_signals_ref(recordings->pulse);
    truth->pulse_lead = recordings->pulse_lead;
    return truth;
}

UrTruth *ur_truth_of_simulation(const UrSimulated *simulated, const UrStandIn *stand_in,
                                const UrSourceFilter *source, const UrScoring *scoring)
{
    g_autoptr(UrSignals) heard = ur_source_apply(source, simulated->responses);
    UrTruth *truth = ur_truth_new(heard, NULL, &simulated->setup, scoring->band);
    if (stand_in) {
        truth->against = UR_AGAINST_SYNTHETIC;
        truth->pulse = ur_stand_in_pulse(stand_in, heard->rate);
    }
    return truth;
}

const char *ur_against_word(UrAgainst against)
{
    return against == UR_AGAINST_MEASURED ? "measured"
           : against == UR_AGAINST_MODEL  ? "model"
                                          : "synthetic";
}

const char *ur_against_label(UrAgainst against)
{
    return against == UR_AGAINST_MEASURED ? _("measured")
           : against == UR_AGAINST_MODEL  ? _("the model itself")
                                          : _("synthetic stand-in");
}
