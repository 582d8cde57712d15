#include "import/names.h"
#include "support/support.h"

/* `expected` has "speaker/microphone" for each name, "c" for the kind that channels count, and "-"
 * for a name that fits no pair. */
static void assert_match(const char *list, size_t channels, const char *expected, bool is_guess)
{
    g_auto(GStrv) names = g_strsplit(list, "|", -1);
    const size_t count = g_strv_length(names);
    g_autofree size_t *counts = g_new(size_t, count);
    for (size_t i = 0; i < count; i++)
        counts[i] = channels;
    g_autoptr(UrNaming) naming = ur_match_names((const char *const *)names, counts, count);

    g_autoptr(GString) got = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        const char *labels[] = {naming->labels[UR_SPEAKER][i], naming->labels[UR_MICROPHONE][i]};
        if (naming->splits_channels)
            labels[naming->channel_kind] = "c";
        if (naming->labels[UR_SPEAKER][i])
            g_string_append_printf(got, " %s/%s", labels[0], labels[1]);
        else
            g_string_append(got, " -");
    }
    g_assert_cmpstr(got->str + 1, ==, expected);
    g_assert_cmpint(naming->is_guess, ==, is_guess);
}

static void test_labelled(void)
{
    assert_match("src1_mic2.wav|Mic01-Src2 (retake).flac|sweep.wav", 1, "1/2 2/1 -", false);
    assert_match("P1-M2-030deg-shot4.WAV|P1-M2-060deg-shot1.WAV|P2-M1-000deg-shot1.WAV", 1,
                 "1/2 1/2 2/1", false);
    assert_match("Lautsprecher 2/Empfänger 7.wav|Lautsprecher 10/Empfänger 7.wav", 1, "2/7 10/7",
                 false);
    assert_match("out1_ch1.wav|out1_ch2.wav|out2_ch1.wav", 1, "1/1 1/2 2/1", false);
}

static void test_bare_numbers(void)
{
    assert_match("rir_3_2.wav|rir_3_1.wav|rir_1_2.wav|notes.wav", 1, "3/2 3/1 1/2 -", true);
    assert_match("ir48k_1_1_take2.wav|ir48k_1_2.wav|ir48k_2_1 (2).wav|ir48k_2_2.wav", 1,
                 "1/1 1/2 2/1 2/2", true);
    assert_match("1201_ir_1_1.wav|1207_ir_1_2.wav|1215_ir_2_1.wav|1222_ir_2_2.wav", 1,
                 "1/1 1/2 2/1 2/2", true);
    assert_match("ir1.wav|ir2.wav", 1, "1/1 1/2", true);
    assert_match("shot1.wav|shot2.wav", 1, "1/1 1/1", true);
}

static void test_words(void)
{
    assert_match("room-FL-left.wav|room-FL-right.wav|room-FR-left.wav|room-FR-right.wav", 1,
                 "fl/left fl/right fr/left fr/right", false);
    assert_match("left_a.wav|right_a.wav|left_b.wav|right_b.wav", 1,
                 "a/left a/right b/left b/right", true);
    assert_match("sofa.wav|by the window.wav", 1, "1/1 1/2", true);
}

static void test_channel_labels(void)
{
    assert_match("left-BL.wav|left-SL.wav|right-BL.wav", 1, "bl/left sl/left bl/right", false);
    assert_match("room-BL-left.wav|room-BL-right.wav", 1, "bl/left bl/right", false);
    assert_match("L.wav|R.wav|C.wav|LFE.wav", 1, "l/1 r/1 c/1 lfe/1", false);
    assert_match("Front Left 1.wav|Rear left 1.wav|Centre 1.wav|Centre 2.wav", 1,
                 "front left/1 rear left/1 centre/1 centre/2", false);
    assert_match("L Sep 12.wav|R Sep 13.wav", 1, "l/1 r/1", true);
    assert_match("left.wav|right.wav", 1, "left/1 right/1", true);
    assert_match("left ear.wav|right ear.wav", 1, "1/left 1/right", false);
    assert_match("L1.wav|L2.wav|R1.wav|R2.wav", 1, "l/1 l/2 r/1 r/2", true);
    assert_match("hall LL.wav|hall LR.wav|hall RL.wav|hall RR.wav", 1,
                 "l/left l/right r/left r/right", false);
    assert_match("FL.wav|RL.wav|RR.wav", 2, "fl/c rl/c rr/c", false);
}

static void test_channels(void)
{
    assert_match("src1.wav|src2.wav", 5, "1/c 2/c", false);
    assert_match("mic1.wav|mic3.wav", 2, "c/1 c/3", false);
    assert_match("Lab_000_S090-150_R1.wav|Lab_100_S030-200_R1.wav", 7, "90/c 30/c", false);
    assert_match("s1_m1.wav|s1_m2.wav", 2, "1/1 1/2", false);
    assert_match("array.wav", 4, "1/c", true);
}

static void test_pulse_names(void)
{
    g_assert_true(ur_is_pulse_name("Anechoic/030deg.wav"));
    g_assert_false(ur_is_pulse_name("impulse_1_2.wav"));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-names/labelled", test_labelled);
    g_test_add_func("/import-names/bare-numbers", test_bare_numbers);
    g_test_add_func("/import-names/words", test_words);
    g_test_add_func("/import-names/channel-labels", test_channel_labels);
    g_test_add_func("/import-names/channels", test_channels);
    g_test_add_func("/import-names/pulses", test_pulse_names);
    return g_test_run();
}
