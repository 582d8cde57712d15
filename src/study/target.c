#include "study/target.h"

#include "causal/tone-curve.h"
#include "tables/curve-file.h"

#define SHELF_CORNER_HZ 105.0
#define TILT_PIVOT_HZ 1000.0

bool ur_tone_target_load(const UrDesign *design, UrToneTarget *target, GError **error)
{
    const char *named = design->target ? design->target[0] : NULL;
    g_autoptr(UrCurveFile) file = NULL;
    if (named && g_path_is_absolute(named)) {
        file = ur_curve_file_read(named, error);
        if (!file) {
            g_prefix_error_literal(error, "[inversion] target: ");
            return false;
        }
    }
    const UrToneCurve curve =
        file ? (UrToneCurve){file->count, file->hz, file->db} : (UrToneCurve){0};
    target->tone = named ? UR_TONE_FLAT : UR_TONE_ROOM;
    target->count = file || design->bass_shelf_db != 0 || design->tilt != 0 ? UR_TONE_POINTS : 0;
    for (size_t i = 0; i < target->count; i++) {
        const double hz = target->hz[i] = ur_band_hz((UrBandScale){10, 24}, (double)i);
        target->db[i] = ur_tone_curve_db(&curve, hz) +
                        design->bass_shelf_db / (1 + pow(hz / SHELF_CORNER_HZ, 4)) +
                        design->tilt * log2(CLAMP(hz, 20, 20000) / TILT_PIVOT_HZ);
    }
    return true;
}
