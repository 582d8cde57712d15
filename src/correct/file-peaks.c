#include "correct/file-peaks.h"

#include "io/audio-file.h"

#define SAME_LEVEL_RATIO 1.002
#define SAME_TIME_SAMPLES 1.5

typedef struct {
    double level;
    size_t channels;
    size_t tallest;                /* the sample of the whole file's peak */
    size_t samples[UR_MAX_POINTS]; /* that of each channel's */
} Peaks;

static bool read_peaks(const char *path, Peaks *peaks)
{
    g_autoptr(UrSignals) file = ur_audio_read(path, NULL, NULL);
    if (!file || file->length == 0)
        return false;
    *peaks = (Peaks){0, MIN(file->channels, UR_MAX_POINTS)};
    for (size_t channel = 0; channel < peaks->channels; channel++) {
        const float *samples = ur_signals_channel(file, channel);
        const size_t peak = peaks->samples[channel] = ur_peak_index(samples, file->length);
        if (fabsf(samples[peak]) > peaks->level) {
            peaks->level = fabsf(samples[peak]);
            peaks->tallest = peak;
        }
    }
    return peaks->level > 0;
}

static bool is_same_time(size_t a, size_t b)
{
    return fabs((double)a - (double)b) <= SAME_TIME_SAMPLES;
}

UrFilePeaks ur_compare_file_peaks(const UrScene *scene)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    Peaks first = {0}, other;
    size_t count = 0;
    bool share_level = true, share_tallest = true, share_channel = true;
    /* A file of several channels may have been trimmed by any one of them. */
    bool differs[UR_MAX_POINTS] = {0};
    for (size_t i = 0;
         i < scene->recordings.count && (share_level || share_tallest || share_channel); i++) {
        char **files = scene->recordings.measurements[i].files;
        if (!files || !g_hash_table_add(seen, files[0]) || !read_peaks(files[0], &other))
            continue;
        if (count++ == 0)
            first = other;
        share_level &= fabs(log(other.level / first.level)) <= log(SAME_LEVEL_RATIO);
        share_tallest &= is_same_time(other.tallest, first.tallest);
        share_channel = false;
        for (size_t channel = 0; channel < MIN(first.channels, other.channels); channel++) {
            differs[channel] |= !is_same_time(other.samples[channel], first.samples[channel]);
            share_channel |= !differs[channel];
        }
    }
    return (UrFilePeaks){count > 1 && share_level, count > 1 && (share_tallest || share_channel)};
}
