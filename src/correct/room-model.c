#include "correct/room-model.h"

#include <glib/gi18n.h>

#include "calibrate/calibrate.h"
#include "core/number.h"
#include "core/progress-part.h"
#include "scene/guesses.h"
#include "system/notes.h"

/* Less than this is within the spread between microphones. */
#define LEAST_GAIN_DB 0.5
/* The causal inverse reads the model up to 3 kHz, which this octave and rate hold. */
#define TOP_OCTAVE_HZ 2000.0
enum { FITTING_RATE = 8000, LEAST_MICROPHONES = 2 };

static bool can_test_model(const UrScene *scene)
{
    return !ur_scene_has_placeholders(scene) && !ur_scene_size_is_guessed(scene) &&
           !scene->guessed.pairs && scene->points.microphone_count >= LEAST_MICROPHONES;
}

/* The last that counts in the mean, or -1 if the rows are only predicted. */
static int choose_microphone(const UrResult *result)
{
    int microphone = -1;
    for (size_t row = 0; row < result->row_count; row++)
        microphone = MAX(microphone, result->scores[row].microphone);
    return microphone;
}

static double clarity_gain_at(const UrResult *result, int microphone)
{
    double sum = 0, count = 0;
    for (size_t row = 0; row < result->row_count + result->outside_count; row++)
        if (result->scores[row].microphone == microphone) {
            sum += result->scores[row].listening.total.clarity_gain_db;
            count++;
        }
    return sum / count;
}

/* A copy that is quick to calibrate. */
static UrScene *at_fitting_rate(const UrScene *scene)
{
    UrScene *copy = ur_scene_copy(scene);
    if (scene->simulation.rate > FITTING_RATE) {
        const double share = (double)FITTING_RATE / scene->simulation.rate;
        copy->simulation.rate = FITTING_RATE;
        copy->simulation.length = MAX(UR_MIN_LENGTH, (int)ceil(share * scene->simulation.length));
    }
    copy->design.filter_length = 0;
    copy->scoring.band[0] = copy->scoring.band[1] = NAN;
    if (isnan(scene->calibration.band[0])) {
        copy->calibration.band[0] = 0;
        copy->calibration.band[1] = TOP_OCTAVE_HZ;
        copy->calibration.narrows_band = true;
    }
    return copy;
}

static UrScene *with_model(const UrScene *scene, const UrCalibration *calibration)
{
    UrScene *fitted = ur_scene_copy(calibration->scene);
    fitted->simulation = scene->simulation;
    fitted->design.filter_length = scene->design.filter_length;
    fitted->scoring = scene->scoring;
    fitted->calibration.hold_out = scene->calibration.hold_out;
    fitted->calibration.narrows_band = scene->calibration.narrows_band;
    fitted->design.knowledge = UR_KNOWLEDGE_BOTH;
    return fitted;
}

/* A room that cannot be fitted is no reason to give up the correction. */
static UrScene *do_without(const UrScene *scene, GStrvBuilder *notes, const UrProgress *progress,
                           GError **error)
{
    if (g_cancellable_set_error_if_cancelled(ur_progress_quiet(progress).cancellable, error))
        return NULL;
    ur_note(notes, _("A room model does not fit the recordings, so the design reads them alone."));
    return ur_scene_copy(scene);
}

/* Fits again with the microphone that the test left out. */
static UrScene *refit(UrScene *quick, const UrScene *scene, const UrScene *tested,
                      const UrProgress *progress, GError **error)
{
    memcpy(quick->calibration.band, tested->calibration.band, sizeof quick->calibration.band);
    quick->calibration.narrows_band = false;
    quick->calibration.hold_out = UR_HOLD_OUT_NONE;
    g_autoptr(UrCalibration) whole = ur_calibrate(quick, progress, error);
    if (!whole)
        return NULL;
    return whole->is_poor ? ur_scene_copy(tested) : with_model(scene, whole);
}

UrScene *ur_add_room_model(const UrScene *scene, UrPipeline *pipeline, GStrvBuilder *notes,
                           const UrProgress *progress, GError **error)
{
    if (!can_test_model(scene))
        return ur_scene_copy(scene);
    UrProgressPart part = {progress, 0, 0.15};
    const UrProgress step = ur_progress_part(&part);
    g_autoptr(UrResult) plain = ur_pipeline_run(pipeline, scene, &step, error);
    if (!plain)
        return NULL;
    const int microphone = choose_microphone(plain);
    if (microphone < 0)
        return ur_scene_copy(scene);
    const double plain_db = clarity_gain_at(plain, microphone);

    part = (UrProgressPart){progress, part.to, 0.6};
    g_autoptr(UrScene) quick = at_fitting_rate(scene);
    g_autoptr(UrCalibration) test = ur_calibrate_without(quick, (size_t)microphone, &step, NULL);
    if (!test || test->is_poor)
        return do_without(scene, notes, progress, error);

    part = (UrProgressPart){progress, part.to, 0.75};
    g_autoptr(UrScene) tested = with_model(scene, test);
    g_autoptr(UrPipeline) trials = ur_pipeline_fork(pipeline);
    g_autoptr(UrResult) trial = ur_pipeline_run(trials, tested, &step, error);
    if (!trial)
        return NULL;
    const double gain_db = clarity_gain_at(trial, microphone) - plain_db;
    if (!(gain_db >= LEAST_GAIN_DB)) {
        ur_note(notes,
                _("A fitted room model adds less than %s dB of clarity, so the design reads the "
                  "recordings alone."),
                ur_number_exact(LEAST_GAIN_DB).text);
        return ur_scene_copy(scene);
    }
    ur_note(notes,
            _("The design also reads a room model, fitted up to %s Hz. In a test that left out "
              "microphone %d, that added %s dB of clarity there."),
            ur_number_exact(tested->calibration.band[1]).text, microphone + 1,
            ur_number_fixed(gain_db, 1).text);
    part = (UrProgressPart){progress, part.to, 1};
    return refit(quick, scene, tested, &step, error);
}
