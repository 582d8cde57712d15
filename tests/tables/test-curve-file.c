/* The files here are made up, in the layouts that the programs and makers named use. */
#include <math.h>

#include "support/support.h"
#include "tables/curve-file.h"

static UrCurveFile *parse(const char *bytes, size_t size)
{
    g_test_message("%s", bytes);
    g_autoptr(GError) error = NULL;
    UrCurveFile *curve = ur_curve_file_parse(bytes, size, "c.txt", &error);
    g_assert_no_error(error);
    return curve;
}

static void assert_values(const double *values, double first, double second, double third)
{
    g_assert_nonnull(values);
    g_assert_cmpfloat_with_epsilon(values[0], first, 1e-3);
    g_assert_cmpfloat_with_epsilon(values[1], second, 1e-3);
    g_assert_cmpfloat_with_epsilon(values[2], third, 1e-3);
}

static void assert_usual(const UrCurveFile *curve)
{
    g_assert_cmpuint(curve->count, ==, 3);
    assert_values(curve->hz, 20.5, 1000, 20000);
    assert_values(curve->db, -3.25, 0, 1.5);
}

static void test_forms(void)
{
    static const char *const forms[] = {
        /* miniDSP */
        ("\"Sens Factor =-.5dB, AGain =18dB, SERNO: 0000000\"\r\n\"90-degree file\r\n"
         "20.500\t-3.2500\r\n1000.000\t0.0000\r\n20000.000\t1.5000\r\n"),
        /* Dayton */
        "*1000Hz\t-38.5\n\n20.50\t-3.25\n1000.00\t0.0\n20000.00\t1.5\n",
        /* REW */
        ("Calibration data\nDated: 2 Jan 2020 10:00:00\nSample Rate: 48000\n"
         "  20.5, -3.25\n  1000, 0\n  20000, 1.5\n"),
        /* Earthworks */
        "\"Magnitude - dB\"\n   \"Hz\"   \"Data\"\n  20.5,  -3.25\n  1000,  0\n 20000,  1.5\n",
        /* Dirac */
        ("NAME\nMine\nBREAKPOINTS\n20.5 -3.25\n1000 0\n20000 "
         "1.5\nLOWLIMITHZ\n10\nHIGHLIMITHZ\n24000"),
        /* AutoEq */
        "frequency,raw\n20.5,-3.25\n1000,0\n20000,1.5\n",
        "frequency,raw,error,target\n20.5,9,8,-3.25\n1000,9,8,0\n20000,9,8,1.5\n",
        "Hz,left,right\n20.5,-3.25,7\n1000,0,7\n20000,1.5,7\n",
        ",Level (dB),Frequency (kHz)\n0,-3.25,0.0205\n1,0,1\n2,1.5,20\n",
        "sep=;\nFrequenz;Pegel\n20,5;-3,25\n;\n1000;0\n20000;1,5;\n",
        "20,5 −3,25\n1000\t0\n; a remark\n20000  +1,5 # the top\n",
        "20,5, -3,25\n1000, 0\n20000, 1,5\n",
        "\"20,5\",\"-3,25\"\n1000,0\n2e4,\"1,5\"\n",
        "2024 curve for the den\n20.5 Hz -3.25 dB\n1 kHz 0 dB\n20k 1.5dB\n",
        "My frequency\n20000 1.5\n1000 0\n1000 0.01\n20.5 -3.25\n",
        "20,5;-3,25\n1 000;0\n20 000,0;1,5\n",
        "kHz dB\n0.0205 -3.25 \n1 0\n20 1.5\n",
        "20.5 -3.25 10\n1000 0\n20000 1.5 30\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(UrCurveFile) curve = parse(forms[i], strlen(forms[i]));
        assert_usual(curve);
        g_assert_null(curve->degrees);
    }
}

static void test_phase_is_unwrapped(void)
{
    static const char *const forms[] = {
        "20.5 -3.25 90\n1000 0 170\n20000 1.5 -160\n",
        "* Freq(Hz) SPL(dB) Phase(degrees)\n20.5\t-3.25\t90\n1000\t0\t170\n20000\t1.5\t200°\n",
        "Frequency,Level,Phase\nkHz,dB,-\n0.0205,-3.25,90\n1,0,170\n20,1.5,200\n",
        "# f [Hz] Phase [rad] Gain [dB]\n20.5 1.570796 -3.25\n1000 2.96706 0\n20000 -2.792527 1.5",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autoptr(UrCurveFile) curve = parse(forms[i], strlen(forms[i]));
        assert_usual(curve);
        assert_values(curve->degrees, 90, 170, 200);
    }
}

static void test_zero_hertz(void)
{
    static const char text[] = "0 6\n80 0\n20000 -2\n";
    g_autoptr(UrCurveFile) curve = parse(text, strlen(text));
    assert_values(curve->hz, 1, 80, 20000);
    assert_values(curve->db, 6, 0, -2);
}

static void test_utf16_file(void)
{
    gsize size = 0;
    g_autofree char *bytes = g_convert("Hz\tdB\r\n20,5\t-3,25\r\n1000\t0\r\n20000\t1,5\r\n", -1,
                                       "UTF-16", "UTF-8", NULL, &size, NULL);
    const char *path = ur_test_path("curve.txt");
    g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
    g_autoptr(GError) error = NULL;
    g_autoptr(UrCurveFile) curve = ur_curve_file_read(path, &error);
    g_assert_no_error(error);
    assert_usual(curve);
}

static void test_errors(void)
{
    static const char *const cases[][2] = {
        {"", "c.txt: a curve needs at least two lines"},
        {"Hz dB\n20 1\n", "c.txt: a curve needs at least two lines"},
        {"20 1\n1OO 2\n200 3\n", "c.txt, line 2: “1OO 2” is not"},
        {"20 x\n100 2\n200 3\n", "line 1: “20 x” is not"},
        {"20,1\n100,2\n200,NaN\n", "line 3: “200,NaN” is not"},
        {"20 1\n100 2\n200\n", "line 3: “200” is not"},
        {"20 1\n100 2\nRight\n20 1\n100 2\n", "line 3: “Right” is not"},
        {"20 1\n500 2\n1,000 3\n", "line 3: 1 Hz follows 500 Hz"},
        {"20;1\n500;2\n1'000;3\n", "line 3: “1'000;3” is not"},
        {"20 1\n80 1\n80 -6\n", "line 3: 80 Hz comes twice"},
        {"20,5,-3,25\n100,5,1,5\n", "line 1: commas seem to mark both"},
        {"Hz,dB\n20,5,-3,25\n100,5,1,5\n", "line 2: commas seem to mark both"},
        {"-20 1\n100 2\n", "line 1: -20 Hz is no frequency"},
        {"6 20\n0 1000\n", "line 2: 1000 dB is no level"},
        {"0.02 6\n20 0\n", "c.txt: the curve ends at 20 Hz"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_null(ur_curve_file_parse(cases[i][0], strlen(cases[i][0]), "c.txt", &error));
        g_assert_error(error, UR_ERROR, UR_ERROR_INVALID);
        ur_assert_contains(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/curve-file/forms", test_forms);
    g_test_add_func("/curve-file/phase-is-unwrapped", test_phase_is_unwrapped);
    g_test_add_func("/curve-file/zero-hertz", test_zero_hertz);
    g_test_add_func("/curve-file/utf16-file", test_utf16_file);
    g_test_add_func("/curve-file/errors", test_errors);
    return g_test_run();
}
