/* Files that other programs write: REW, NumPy, MATLAB, DRC-FIR and phones. */
#include <matio.h>
#include <zip.h>

#include "io/audio-file.h"
#include "support/recording.h"
#include "support/settings.h"

enum { LENGTH = 40 };

static double sample(size_t channel, size_t n)
{
    return (double)((7 * n + 3 * channel) % 11) / 16 - 0.25;
}

static const char *save(const char *name, const GString *bytes, size_t lacking)
{
    const char *path = ur_test_path(name);
    g_assert_true(g_file_set_contents(path, bytes->str, (gssize)(bytes->len - lacking), NULL));
    return path;
}

static UrAudioInfo assert_samples(const char *path, int given, size_t channels, int rate)
{
    g_autoptr(GError) error = NULL;
    UrAudioInfo info;
    g_autoptr(UrSignals) signals = ur_audio_read_at(path, given, &info, &error);
    g_assert_no_error(error);
    g_assert_cmpint(signals->rate, ==, rate);
    g_assert_cmpuint(signals->channels, ==, channels);
    g_assert_cmpuint(signals->length, ==, LENGTH);
    g_assert_false(info.is_truncated);
    for (size_t channel = 0; channel < channels; channel++)
        for (size_t n = 0; n < LENGTH; n++)
            ur_assert_near(ur_signals_channel(signals, channel)[n], sample(channel, n), 1e-7);
    return info;
}

static void assert_refused(const char *path, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_audio_read(path, NULL, &error));
    ur_assert_contains(error->message, cause);
    g_assert_cmpint(error->code == UR_ERROR_NO_RATE, ==, strstr(cause, "no sample rate") != NULL);
}

/* `type` is NumPy's, such as "<f4". */
static void append_number(GString *bytes, const char *type, double value)
{
    const union {
        float real;
        guint32 bits;
    } narrow = {(float)value};
    const union {
        double real;
        guint64 bits;
    } wide = {value};
    const int width = type[2] - '0';
    const guint64 bits = type[1] != 'f' ? (guint64)(gint64)value
                         : width == 4   ? narrow.bits
                                        : wide.bits;
    for (int i = 0; i < width; i++)
        g_string_append_c(bytes, (char)(bits >> 8 * (type[0] == '>' ? width - 1 - i : i)));
}

static void append_samples(GString *bytes, const char *type, size_t channels, bool interleaved)
{
    for (size_t i = 0; i < channels * LENGTH; i++)
        append_number(bytes, type,
                      (type[1] == 'i' ? 32768 : 1) * (interleaved
                                                          ? sample(i % channels, i / channels)
                                                          : sample(i / LENGTH, i % LENGTH)));
}

static GString *npy_header(const char *type, const char *shape, bool fortran)
{
    g_autofree char *header =
        g_strdup_printf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", type,
                        fortran ? "True" : "False", shape);
    GString *bytes = g_string_new_len("\x93NUMPY\1\0", 8);
    append_number(bytes, "<u2", (double)strlen(header));
    return g_string_append(bytes, header);
}

static void test_npy(void)
{
    static const struct {
        const char *type, *shape;
        size_t channels;
        bool fortran, interleaved;
    } cases[] = {{"<f8", "40,", 1},
                 {">f4", "3, 40", 3},
                 {"<i2", "40L, 2L", 2, false, true},
                 {"<f4", "3, 40", 3, true, true},
                 {"<f4", "2, 3, 40", 6}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) bytes = npy_header(cases[i].type, cases[i].shape, cases[i].fortran);
        append_samples(bytes, cases[i].type, cases[i].channels, cases[i].interleaved);
        assert_samples(save("a.npy", bytes, 0), 8000, cases[i].channels, 8000);
        assert_refused(ur_test_path("a.npy"), "no sample rate");
        assert_refused(save("a.npy", bytes, 1), "truncated");
    }
    g_autoptr(GString) pickled = npy_header("|O", "40,", false);
    assert_refused(save("a.npy", pickled, 0), "not float32");
    g_autoptr(GString) huge = npy_header("<f8", "4294967296, 4294967296", false);
    assert_refused(save("a.npy", huge, 0), "truncated");
}

static void add_member(const char *name, const GString *bytes)
{
    zip_t *archive = zip_open(ur_test_path("a.npz"), ZIP_CREATE, NULL);
    zip_file_add(archive, name, zip_source_buffer(archive, bytes->str, bytes->len, 0), 0);
    g_assert_cmpint(zip_close(archive), ==, 0);
}

static void test_npz(void)
{
    g_autoptr(GString) times = npy_header("<f8", "40,", false);
    for (int n = 0; n < LENGTH; n++)
        append_number(times, "<f8", n);
    g_autoptr(GString) pair = npy_header("<f4", "2, 40", false);
    append_samples(pair, "<f4", 2, false);
    g_autoptr(GString) rate = npy_header("<i8", "", false);
    append_number(rate, "<i8", 44100);

    const char *path = ur_test_path("a.npz");
    add_member("t.npy", times);
    add_member("first.npy", pair);
    assert_refused(path, "no sample rate");
    add_member("sample_rate.npy", rate);
    assert_samples(path, 8000, 2, 44100);
    add_member("second.npy", pair);
    assert_refused(path, "(first, second)");
    add_member("rir.npy", pair);
    assert_samples(path, 0, 2, 44100);
}

static void test_matlab(void)
{
    static const enum mat_ft versions[] = {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73};
    double values[2 * LENGTH], rate = 16000;
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        values[i] = sample(i / LENGTH, i % LENGTH);
    const char *path = ur_test_path("a.mat");
    for (size_t i = 0; i < G_N_ELEMENTS(versions); i++) {
        mat_t *file = Mat_CreateVer(path, NULL, versions[i]);
        matvar_t *h =
            Mat_VarCreate("h_air", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){LENGTH, 2}, values, 0);
        matvar_t *fs =
            Mat_VarCreate("Fs", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){1, 1}, &rate, 0);
        if (versions[i] != MAT_FT_MAT4) {
            matvar_t *info =
                Mat_VarCreateStruct("info", 2, (size_t[]){1, 1}, (const char *[]){"Fs"}, 1);
            Mat_VarSetStructFieldByIndex(info, 0, 0, fs);
            fs = info;
        }
        Mat_VarWrite(file, fs, MAT_COMPRESSION_NONE);
        Mat_VarWrite(file, h, MAT_COMPRESSION_ZLIB);
        Mat_VarFree(fs);
        Mat_VarFree(h);
        Mat_Close(file);
        assert_samples(path, 0, 2, 16000);

        g_autofree char *bytes = NULL;
        gsize size;
        g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
        g_assert_true(g_file_set_contents(path, bytes, (gssize)size - 20, NULL));
        assert_refused(path, "cannot be read");
        bytes[size - 1] ^= 1;
        g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
        if (versions[i] == MAT_FT_MAT5)
            assert_refused(path, "damaged");
    }
}

static void test_raw(void)
{
    static const char *const types[] = {"<f4", "<f8"};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_autoptr(GString) bytes = g_string_new(NULL);
        for (size_t n = 0; n < LENGTH; n++)
            append_number(bytes, types[i], sample(0, n) * (1 + 1e-9 * (double)n));
        assert_samples(save("a.pcm", bytes, 0), 44100, 1, 44100);
        assert_refused(ur_test_path("a.pcm"), "no sample rate");
    }
    g_autoptr(GString) integers = g_string_new(NULL);
    for (int n = 0; n < LENGTH; n++)
        append_number(integers, "<i2", n % 5 - 2);
    assert_refused(save("a.pcm", integers, 0), "floats");
}

static void test_rew(void)
{
    static const char *const remarks[] = {"* IR is not normalised", "* IR is normalised",
                                          "IR is normalised"};
    for (size_t i = 0; i < G_N_ELEMENTS(remarks); i++) {
        const bool is_normalised = i > 0;
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(text,
                        "* A made-up export\r\n%s\r\n0.375 // Peak value before "
                        "normalisation\r\n"
                        "40 // Response length\r\n1,0416666666666666E-5 // Sample interval "
                        "(seconds)\r\n-0.25 // Start time (seconds)\r\n* Data start\r\n",
                        remarks[i]);
        for (size_t n = 0; n < LENGTH; n++)
            g_string_append_printf(text, "%.7E\r\n", sample(0, n) / (is_normalised ? 0.375 : 1));
        g_assert_cmpfloat(assert_samples(save("a.txt", text, 0), 0, 1, 96000).start, ==, -0.25);
        UrAudioInfo info;
        g_assert_true(ur_audio_probe(save("a.txt", text, 35), &info, NULL) && info.is_truncated);
        g_string_append(text, "oops\r\n");
        assert_refused(save("a.txt", text, 0), "line 48");
    }
    g_assert_true(ur_is_audio_text(ur_test_path("a.txt")));
    g_assert_false(ur_is_audio_text(ur_test_write("b.txt", "mic 1 2 3 1\n")));
}

/* The chunk has one entry for two channels, and in the second file a size that says two. */
static void test_peak_chunk(void)
{
    for (int size = 16; size <= 24; size += 8) {
        g_autoptr(GString) bytes = g_string_new("RIFF");
        append_number(bytes, "<u4", 60 + 8 * LENGTH);
        g_string_append_len(bytes, "WAVEfmt \20\0\0\0\3\0\2\0\x40\x1f\0\0\0\xfa\0\0\10\0\40\0PEAK",
                            32);
        const double fields[] = {size, 1, 0, 0, 0};
        for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
            append_number(bytes, "<u4", fields[i]);
        g_string_append(bytes, "data");
        append_number(bytes, "<u4", 8 * LENGTH);
        append_samples(bytes, "<f4", 2, true);
        assert_samples(save("a.wav", bytes, 0), 0, 2, 8000);
    }
}

static void test_m4a(void)
{
    g_autoptr(UrSignals) played = ur_signals_new(2, 24000, 48000);
    ur_test_add_response(played, 1, 0.1, 0.5, 1);
    /* A name that ffmpeg would take for an option or a protocol. */
    const char *path = ur_test_path("-i concat:a|b.m4a");
    g_autoptr(GSubprocess) encoder =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "ffmpeg", "-nostdin", "-v", "error", "-i",
                         ur_test_save("played.wav", played), path, NULL);
    g_assert_true(encoder && g_subprocess_wait_check(encoder, NULL, NULL));
    UrAudioInfo info;
    g_autoptr(UrSignals) got = ur_audio_read(path, &info, NULL);
    g_assert_true(got->rate == 48000 && got->channels == 2 && got->length >= 24000 &&
                  !info.is_truncated);
    g_assert_cmpfloat(
        ur_test_error_db(ur_signals_channel(got, 1), ur_signals_channel(played, 1), 24000), <, -15);

    assert_refused(ur_test_write("list.aac", "ffconcat version 1.0\nfile played.wav\n"), "damaged");
    g_autofree char *folders = g_strdup(g_getenv("PATH"));
    g_setenv("PATH", ur_test_path("nowhere"), TRUE);
    assert_refused(path, "install");
    g_setenv("PATH", folders, TRUE);
}

static void test_rate_option(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, 3200, 8000);
    ur_test_add_response(response, 0, 0.02, 0.3, 1);
    g_assert_true(g_file_set_contents(ur_test_path("s1_m1.pcm"), (const char *)response->samples,
                                      (gssize)(response->length * sizeof(float)), NULL));
    g_auto(UrTestRun) asked = ur_test_cli("import", "s1_m1.pcm", "-o", "a.unroom", NULL);
    g_assert_cmpint(asked.status, ==, 1);
    ur_assert_contains(asked.err, "--rate");
    g_auto(UrTestRun) given =
        ur_test_cli("import", "s1_m1.pcm", "--rate", "8000", "-o", "a.unroom", NULL);
    g_auto(UrTestRun) scored = ur_test_cli("evaluate", "a.unroom", NULL);
    g_auto(UrTestRun) analysed = ur_test_cli("analyze", "s1_m1.pcm", "--rate", "8000", NULL);
    g_assert_true(given.status == 0 && scored.status == 0 && analysed.status == 0);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/audio-formats/npy", test_npy);
    g_test_add_func("/audio-formats/npz", test_npz);
    g_test_add_func("/audio-formats/matlab", test_matlab);
    g_test_add_func("/audio-formats/raw", test_raw);
    g_test_add_func("/audio-formats/rew", test_rew);
    g_test_add_func("/audio-formats/peak-chunk", test_peak_chunk);
    g_test_add_func("/audio-formats/m4a", test_m4a);
    g_test_add_func("/audio-formats/rate-option", test_rate_option);
    return g_test_run();
}
