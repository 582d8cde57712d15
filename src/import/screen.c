#include "import/screen.h"

#include "recordings/impulsive.h"

/* The energy of a difference or a channel that is only dither or a codec's noise, against a sound.
 */
#define NEGLIGIBLE_SHARE 1e-5

/* A shorter array among responses holds something else, such as positions. */
enum { LEAST_SAMPLES = 128 };

static int find_only_channel(const UrSignals *signals)
{
    if (signals->channels != 2)
        return 0;
    const float *left = ur_signals_channel(signals, 0), *right = ur_signals_channel(signals, 1);
    const double energies[] = {ur_energy(left, signals->length), ur_energy(right, signals->length)};
    double difference = 0;
    for (size_t n = 0; n < signals->length; n++)
        difference += ((double)left[n] - right[n]) * ((double)left[n] - right[n]);
    if (fmin(difference, energies[1]) <= NEGLIGIBLE_SHARE * energies[0])
        return 1;
    return energies[0] <= NEGLIGIBLE_SHARE * energies[1] ? 2 : 0;
}

static void examine(UrImportFile *file, int rate)
{
    g_autoptr(UrSignals) signals = ur_audio_read_at(file->path, rate, NULL, NULL);
    file->is_examined = true;
    /* What is unreadable or silent gets a warning of its own later. */
    file->is_impulsive = !signals;
    for (size_t c = 0; signals && c < signals->channels && !file->is_impulsive; c++)
        file->is_impulsive =
            ur_is_impulsive(ur_signals_channel(signals, c), signals->length, signals->rate);
    file->is_impulsive &= !signals || signals->length >= LEAST_SAMPLES;
    file->only_channel = signals ? find_only_channel(signals) : 0;
}

void ur_import_screen(UrImportPlan *plan)
{
    bool has_responses = false, has_stereo = false;
    for (guint i = 0; i < plan->files->len; i++) {
        UrImportFile *file = ur_import_file(plan, i);
        if (!file->is_examined)
            examine(file, plan->rate);
        const bool is_response = file->is_impulsive && !file->is_pulse;
        has_responses |= is_response;
        has_stereo |= is_response && file->info.channels == 2 && file->only_channel == 0;
    }
    for (guint i = 0; i < plan->files->len; i++) {
        UrImportFile *file = ur_import_file(plan, i);
        file->is_stray = has_responses && !file->is_impulsive && !file->is_pulse;
        /* Among true stereo files, equal channels are those of a loudspeaker straight ahead. */
        file->only_channel = has_stereo ? 0 : file->only_channel;
    }
}
