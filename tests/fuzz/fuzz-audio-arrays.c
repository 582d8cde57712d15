#include <stdint.h>

#include "io/audio-numpy.h"
#include "io/audio-rew.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    bool (*const decoders[])(const char *, size_t, UrDecoded *, GError **) = {ur_decode_npy,
                                                                              ur_decode_rew};
    for (size_t i = 0; i < G_N_ELEMENTS(decoders); i++) {
        g_autoptr(GError) error = NULL;
        UrDecoded decoded = {0};
        const bool done = decoders[i]((const char *)bytes, size, &decoded, &error);
        g_assert(done ? !error && decoded.signals->channels * decoded.signals->length <= size
                      : !decoded.signals && g_utf8_validate(error->message, -1, NULL));
        ur_signals_unref(decoded.signals);
    }
    return 0;
}
