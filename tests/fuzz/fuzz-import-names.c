#include <stdint.h>

#include "import/names.h"
#include "recordings/shot.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Each line is a file's name, and its length decides how many channels the file has. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return 0;
    g_autofree char *text = g_utf8_make_valid((const char *)bytes, (gssize)size);
    g_auto(GStrv) names = g_strsplit(text, "\n", -1);
    const size_t count = g_strv_length(names);
    g_autofree size_t *channels = g_new(size_t, count);
    for (size_t i = 0; i < count; i++) {
        channels[i] = 1 + strlen(names[i]) % 2;
        const double angle = ur_angle_from_name(names[i]);
        g_assert(isnan(angle) || (angle >= 0 && angle < 360));
    }
    g_autoptr(UrNaming) naming = ur_match_names((const char *const *)names, channels, count);
    for (size_t i = 0; i < count; i++)
        g_assert(!naming->labels[UR_SPEAKER][i] == !naming->labels[UR_MICROPHONE][i]);
    return 0;
}
