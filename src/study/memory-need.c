#include "study/memory-need.h"

#include "core/parallel.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "scoring/scoring.h"

enum {
    LARGE_BYTES = 16 << 20,
    /* Working arrays and FFT plans, in samples for each sample of one response. */
    WORK_OF_THREAD = 8,
    WORK_OF_PLANS = 6,
    SMALL_THINGS_BYTES = 24 << 20,
    /* Samples for each pair, at most: of a solver's block of bins, and of a row's two curves. */
    SOLVER_BLOCK = 1024,
    CURVES = 4096,
};

static size_t longest(const UrScene *scene)
{
    return MAX((size_t)scene->simulation.length, ur_scene_filter_length(scene));
}

bool ur_scene_is_large(const UrScene *scene)
{
    return scene->points.speaker_count * scene->points.microphone_count * longest(scene) *
               sizeof(float) >=
           LARGE_BYTES;
}

/* Recordings are kept as read and as aligned, and a band or a source filter makes another copy. */
static size_t truth_samples(const UrScene *scene)
{
    const UrAgainst against = ur_scene_against(scene);
    const bool is_measured = against == UR_AGAINST_MEASURED;
    const size_t filterings = !isnan(scene->scoring.band[0]) +
                              (!is_measured && scene->learned.source.frequencies.count > 0);
    const size_t length = (size_t)scene->simulation.length +
                          2 * ur_band_lead(scene->scoring.band, scene->simulation.rate);
    return length * (scene->points.speaker_count * scene->points.microphone_count *
                         ((against != UR_AGAINST_MODEL) + filterings) +
                     (is_measured ? scene->recordings.count : 0));
}

size_t ur_memory_need(const UrScene *scene, UrStage stage, bool keeps_stages)
{
    const size_t speakers = scene->points.speaker_count,
                 microphones = scene->points.microphone_count;
    const size_t pairs = speakers * microphones, size = 2 * longest(scene);
    const size_t threads = MIN(ur_parallel_threads(), pairs);
    const size_t filters = pairs * ur_scene_filter_length(scene), spectra = pairs * size;

    const size_t always = pairs * (size_t)scene->simulation.length +
                          (threads * WORK_OF_THREAD + WORK_OF_PLANS) * longest(scene);
    const size_t design =
        threads * pairs * SOLVER_BLOCK + (keeps_stages ? 2 * spectra + filters : spectra) +
        (ur_scene_mode(scene) == UR_MODE_MATRIX ? speakers + microphones : 0) * size / 2;
    const size_t block = ur_score_block_inputs(microphones, keeps_stages);
    const size_t playing = ur_scene_mode(scene) == UR_MODE_MATRIX
                               ? (block * (speakers + threads) + microphones) * size
                               : pairs * CURVES;
    const size_t scores =
        truth_samples(scene) + playing + (keeps_stages ? design + spectra : filters);
    const size_t samples = stage == UR_STAGE_MODEL     ? 0
                           : stage == UR_STAGE_TRUTH   ? truth_samples(scene)
                           : stage == UR_STAGE_FILTERS ? design
                                                       : MAX(design, scores);
    return (always + samples) * sizeof(float) + SMALL_THINGS_BYTES;
}
