#include "recordings/shot.h"

#include <glib/gi18n.h>
#include <math.h>
#include <pthread.h>

const char *ur_shot_verdict_label(UrShotVerdict verdict)
{
    static const char *const labels[] = {
        [UR_SHOT_GOOD] = N_("good"),
        [UR_SHOT_CLIPPED] = N_("clipped"),
        [UR_SHOT_ODD_LEVEL] = N_("level unlike the others"),
        [UR_SHOT_ODD_SHAPE] = N_("waveform unlike the others"),
        [UR_SHOT_UNUSABLE] = N_("unusable"),
    };
    return _(labels[verdict]);
}

double ur_angle_from_name(const char *path)
{
    /* A hyphen is a minus sign only where it cannot be a separator. */
    static const char pattern[] = "(?|((?:(?<![^_ -])-)?\\d+(?:\\.\\d+)?)[ _]?(?:deg|grad|°)"
                                  "|(?<![a-z])(?:azimuth|azi?|angle|deg)[ _=]?(-?\\d+))";
    static GRegex *regex;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    if (!regex)
        regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    pthread_mutex_unlock(&lock);

    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, name, 0, &match))
        return NAN;
    g_autofree char *number = g_match_info_fetch(match, 1);
    const double angle = g_ascii_strtod(number, NULL);
    return fabs(angle) <= 360 ? fmod(angle + 360, 360) : NAN;
}
