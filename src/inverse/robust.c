/* The robust inverse, which trusts each echo of the model only as far as its timing is known. */
#include "inverse/robust-solve.h"
#include "inverse/windowed.h"

static void *prepare(const UrInverseInput *input)
{
    const UrSetup *setup = input->setup;
    const UrSignals *model = input->model;
    g_autofree UrDirectSound *direct = g_new(UrDirectSound, model->channels);
    for (size_t microphone = 0; microphone < model->outputs; microphone++)
        for (size_t speaker = 0; speaker < model->inputs; speaker++)
            direct[ur_signals_index(model, microphone, speaker)] = (UrDirectSound){
                ur_setup_arrival(setup, speaker, microphone),
                1 / ur_distance(setup->speakers[speaker], setup->microphones[microphone]),
                input->design->mode == UR_MODE_SCALAR || speaker == setup->nearest[microphone]};
    const UrUncertainty uncertainty = ur_uncertainty(input->design, input->learned, setup);
    return ur_expected_response_new(model, direct, &uncertainty,
                                    ur_inverse_size(model->length, input->length), input->progress);
}

/* The source's gain is part of the tone, which is kept. Its phase only smears the pulse. */
static void undo_source_phase(const UrSourceFilter *source, const double band[2],
                              UrSpectra *filters)
{
    g_autofree float complex *turn = g_new(float complex, filters->bins);
    for (size_t k = 0; k < filters->bins; k++) {
        const double hz = (double)k * filters->rate / (double)filters->size;
        const float share = ur_working_share(band, hz);
        double phase = ur_source_phase(source, CLAMP(hz, band[0], band[1]));
        if (share < 1)
            phase = share * remainder(phase, 2 * G_PI);
        turn[k] = CMPLXF(cosf((float)phase), -sinf((float)phase));
    }
    for (size_t channel = 0; channel < filters->channels; channel++) {
        float complex *filter = ur_spectra_channel(filters, channel);
        for (size_t k = 0; k < filters->bins; k++)
            filter[k] *= turn[k];
    }
}

static UrSignals *solve(const UrInverseInput *input, void *expected)
{
    g_autoptr(UrSpectra) filters = ur_robust_solve(expected, input->design, input->overwrite);
    if (input->learned->source.frequencies.count > 0)
        undo_source_phase(&input->learned->source, input->design->band, filters);
    return ur_spectra_into_signals(filters);
}

const UrInverse ur_robust_inverse = {UR_STAGE_MODEL | UR_STAGE_MODE, prepare, solve,
                                     ur_delay_and_truncate};
