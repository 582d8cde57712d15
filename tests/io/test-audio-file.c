/* Files are read to their end, and called truncated only if bytes are missing. */
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

#include "io/audio-file.h"
#include "support/playing.h"
#include "system/atomic-file.h"

enum { RATE = 44100, LENGTH = 100000, MP3_FRAME = 1152 };

enum {
    WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_24,
    RIFX = WAV | SF_ENDIAN_BIG,
    RF64 = SF_FORMAT_RF64 | SF_FORMAT_PCM_24,
    W64 = SF_FORMAT_W64 | SF_FORMAT_PCM_24,
    AIFF = SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
    CAF = SF_FORMAT_CAF | SF_FORMAT_PCM_24,
    AU = SF_FORMAT_AU | SF_FORMAT_PCM_24,
    FLAC = SF_FORMAT_FLAC | SF_FORMAT_PCM_24,
    MP3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III,
};

/* Noise and then a tone, so that the first frames of an MP3 are its largest. */
static GByteArray *encode(int format)
{
    g_autoptr(UrSignals) sound = ur_test_white_noise(1, LENGTH, RATE, 0.4);
    for (size_t n = LENGTH / 10; n < LENGTH; n++)
        sound->samples[n] = 0.1F * sinf((float)n / 10);
    SF_INFO info = {.samplerate = RATE, .channels = 1, .format = format};
    SNDFILE *file = sf_open(ur_test_path("encoded"), SFM_WRITE, &info);
    g_assert_nonnull(file);
    sf_set_string(file, SF_STR_COMMENT, "truncated, data : 80 (should be 8)");
    g_assert_cmpint(sf_writef_float(file, sound->samples, LENGTH), ==, LENGTH);
    sf_close(file);
    char *bytes = NULL;
    size_t size = 0;
    g_assert_true(g_file_get_contents(ur_test_path("encoded"), &bytes, &size, NULL));
    return g_byte_array_new_take((guint8 *)bytes, size);
}

static guint8 *find_last(const GByteArray *bytes, const char *text)
{
    for (size_t at = 4200; at-- > 0;)
        if (memcmp(bytes->data + at, text, strlen(text)) == 0)
            return bytes->data + at;
    g_assert_not_reached();
}

/* Probing and reading must agree. */
static UrAudioInfo read_bytes(const guint8 *bytes, size_t size)
{
    const char *path = ur_test_path("sound");
    g_assert_true(ur_write_file(path, bytes, size, NULL));
    UrAudioInfo probed, info;
    g_autoptr(GError) error = NULL;
    g_autoptr(UrSignals) sound = ur_audio_read(path, &info, &error);
    g_assert_no_error(error);
    g_assert_true(ur_audio_probe(path, &probed, NULL));
    g_assert_cmpint(probed.is_truncated, ==, info.is_truncated);
    if (!info.is_truncated)
        g_assert_cmpuint(probed.length, ==, sound->length);
    return info;
}

static void assert_whole(const GByteArray *bytes, size_t least, size_t most)
{
    const UrAudioInfo info = read_bytes(bytes->data, bytes->len);
    g_assert_false(info.is_truncated);
    g_assert_cmpuint(info.length, >=, least);
    g_assert_cmpuint(info.length, <=, most);
}

static void test_truncation(void)
{
    static const int formats[] = {
        WAV,
        RIFX,
        RF64,
        W64,
        AIFF,
        CAF,
        AU,
        AU | SF_ENDIAN_LITTLE,
        FLAC,
        MP3,
        SF_FORMAT_WAVEX | SF_FORMAT_FLOAT,
        SF_FORMAT_OGG | SF_FORMAT_VORBIS,
        SF_FORMAT_NIST | SF_FORMAT_PCM_16,
        SF_FORMAT_SVX | SF_FORMAT_PCM_16,
        SF_FORMAT_VOC | SF_FORMAT_PCM_16,
        SF_FORMAT_MAT4 | SF_FORMAT_FLOAT,
        SF_FORMAT_MAT4 | SF_FORMAT_PCM_16 | SF_ENDIAN_BIG,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_test_message("format %#x", (unsigned)formats[i]);
        g_autoptr(GByteArray) bytes = encode(formats[i]);
        assert_whole(bytes, LENGTH, LENGTH);
        const size_t sizes[] = {(size_t)bytes->len * 3 / 4, bytes->len - (size_t)200};
        for (size_t s = 0; s < G_N_ELEMENTS(sizes); s++) {
            g_assert_true(ur_write_file(ur_test_path("cut"), bytes->data, sizes[s], NULL));
            UrAudioInfo info;
            g_autoptr(GError) error = NULL;
            if (ur_audio_probe(ur_test_path("cut"), &info, &error))
                g_assert_true(info.is_truncated);
            else
                ur_assert_contains(error->message, "truncated");
        }
    }
}

static void test_unknown_lengths(void)
{
    static const struct {
        int format;
        const char *mark;
        size_t offset, size;
        const char *field;
    } cases[] = {
        {WAV, "data", 4, 4, "\xff\xff\xff\xff"},
        {WAV, "data", 4, 4, "\x00\xf0\xff\x7f"},
        {WAV, "data", 4, 4, "\0\0\0\0"},
        {RIFX, "data", 4, 4, "\x7f\xff\xf0\x00"},
        {RF64, "ds64", 16, 8, "\0\0\0\0\0\0\0\0"},
        {W64, "data", 16, 8, "\xff\xff\xff\xff\xff\xff\xff\x7f"},
        {AIFF, "SSND", 4, 4, "\0\0\0\0"},
        {AIFF, "SSND", 4, 4, "\x7f\0\0\x08"},
        {CAF, "data", 4, 8, "\xff\xff\xff\xff\xff\xff\xff\xff"},
        {AU, ".snd", 8, 4, "\xff\xff\xff\xff"},
        {AU, ".snd", 8, 4, "\0\0\0\0"},
        {FLAC, "fLaC", 22, 4, "\0\0\0\0"},
        {FLAC, "fLaC", 22, 4, "\0\0\x10\0"},
        {FLAC, "fLaC", 22, 4, "\x2a\xaa\xa5\x55"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("case %zu", i);
        g_autoptr(GByteArray) bytes = encode(cases[i].format);
        memcpy(find_last(bytes, cases[i].mark) + cases[i].offset, cases[i].field, cases[i].size);
        assert_whole(bytes, LENGTH, LENGTH);
    }
}

static void set_size(guint8 *field, size_t size)
{
    memcpy(field, &(guint32){GUINT32_TO_LE((guint32)size)}, 4);
}

static void test_what_follows_the_samples(void)
{
    g_autoptr(GByteArray) stale = encode(WAV);
    guint8 *data = find_last(stale, "data");
    set_size(data + 4, 3000);
    set_size(stale->data + 4, (size_t)(data - stale->data) + 3000);
    assert_whole(stale, LENGTH, LENGTH);

    static const guint8 tails[][9000] = {"ID3\3", "JUNK\x20\x23", ""};
    for (size_t i = 0; i < G_N_ELEMENTS(tails); i++) {
        g_autoptr(GByteArray) bytes = encode(WAV);
        assert_whole(g_byte_array_append(bytes, tails[i], sizeof tails[i]), LENGTH, LENGTH);
    }

    g_autoptr(GByteArray) large = encode(WAV);
    set_size(find_last(large, "data") + 4, 3000000000);
    g_assert_true(read_bytes(large->data, large->len).is_truncated);
}

/* The file is sparse. */
static void test_streamed_past_4_gib(void)
{
    g_autoptr(GByteArray) bytes = encode(WAV);
    set_size(find_last(bytes, "data") + 4, G_MAXUINT32);
    const char *path = ur_test_path("sound");
    const size_t added = 1500000000;
    g_assert_true(ur_write_file(path, bytes->data, bytes->len, NULL));
    g_autoptr(UrSignals) expected = ur_audio_read(path, NULL, NULL);
    g_assert_no_errno(truncate(path, (off_t)(bytes->len + 3 * added)));
    UrAudioInfo info;
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, 0, &info, NULL);
    g_assert_cmpuint(info.length, ==, LENGTH + added);
    g_autoptr(UrSignals) got = ur_signals_new(1, LENGTH, RATE);
    ur_audio_reader_read(reader, got);
    g_assert_cmpmem(got->samples, LENGTH * sizeof(float), expected->samples,
                    LENGTH * sizeof(float));
}

static void test_mp3_lengths(void)
{
    g_autoptr(GByteArray) joined = encode(MP3), second = encode(MP3);
    g_byte_array_append(joined, second->data, second->len);
    assert_whole(joined, (size_t)2 * LENGTH, 2 * LENGTH + 8 * MP3_FRAME);

    /* The next frame begins with the same two bytes as the one that holds the header. */
    const guint8 *xing = find_last(second, "Xing"), *next = xing;
    while (memcmp(next, xing - 21, 2) != 0)
        next++;
    g_byte_array_remove_range(second, 0, (guint)(next - second->data));
    assert_whole(second, LENGTH, LENGTH + 4 * MP3_FRAME);

    g_autoptr(UrScene) scene = ur_test_matrix_scene(1, 1, 1500);
    g_autoptr(JsonObject) report = ur_test_run_json(
        ur_test_cli("render", "scene.unroom", "sound", "-o", "feeds.wav", "--json", NULL));
    g_assert_cmpint(json_object_get_int_member(report, "length"), >, LENGTH);
}

static void test_output_holds_no_time(void)
{
    g_autoptr(UrSignals) sound = ur_test_white_noise(2, 100, RATE, 2);
    for (int is_huge = 0; is_huge < 2; is_huge++) {
        const char *path = ur_test_path("out.wav");
        g_autoptr(UrAudioWriter) writer =
            ur_audio_writer_new(path, 2, RATE, is_huge ? G_MAXUINT32 : 100, NULL);
        g_assert_true(ur_audio_writer_append(writer, sound, 100, NULL));
        g_assert_true(ur_audio_writer_commit(writer, NULL));
        g_autofree char *bytes = NULL;
        size_t size = 0;
        g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        g_assert_true(g_str_has_prefix(bytes, is_huge ? "RF64" : "RIFF"));
        g_assert_null(memmem(bytes, size, "PEAK", 4));
        g_assert_cmpuint(read_bytes((guint8 *)bytes, size).length, ==, 100);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/audio-file/truncation", test_truncation);
    g_test_add_func("/audio-file/unknown-lengths", test_unknown_lengths);
    g_test_add_func("/audio-file/what-follows-the-samples", test_what_follows_the_samples);
    g_test_add_func("/audio-file/streamed-past-4-gib", test_streamed_past_4_gib);
    g_test_add_func("/audio-file/mp3-lengths", test_mp3_lengths);
    g_test_add_func("/audio-file/output-holds-no-time", test_output_holds_no_time);
    return g_test_run();
}
