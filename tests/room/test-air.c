/* Air at other pressures and humidities than the standards' tables have. */
#include "room/air.h"
#include "support/settings.h"

/* ISO 9613-1: with the same share of water molecules, attenuation over pressure depends only on
 * frequency over pressure. */
static void test_attenuation_scales_with_pressure(void)
{
    const double share = 0.6;
    const UrAir low = {12, 70, 101.325}, high = {12, 70 * share, 101.325 * share};
    for (int octave = 0; octave < 10; octave++) {
        const double hz = ldexp(50, octave);
        ur_assert_near(ur_air_attenuation(high, share * hz) / ur_air_attenuation(low, hz), share,
                       1e-9);
    }
}

/* c² = γRT / M for a mixture of ideal gases, with water's vapour pressure from steam tables. */
static void test_speed_is_an_ideal_gas(void)
{
    static const double vapour_kpa[] = {0.611, 1.228, 2.339, 4.246};
    for (size_t i = 0; i < G_N_ELEMENTS(vapour_kpa); i++) {
        for (int step = 0; step < 6; step++) {
            const UrAir air = {10.0 * (double)i, 50.0 * (step % 3), step < 3 ? 101.325 : 75};
            const double water = air.humidity / 100 * vapour_kpa[i] / air.pressure;
            const double gamma = (7 + water) / (5 + water);
            const double mass = 0.028965 * (1 - water) + 0.018015 * water;
            ur_assert_near(ur_air_speed(air),
                           sqrt(gamma * 8.31446 * (air.temperature + 273.15) / mass), 0.17);
        }
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/air/attenuation-scales-with-pressure", test_attenuation_scales_with_pressure);
    g_test_add_func("/air/speed-is-an-ideal-gas", test_speed_is_an_ideal_gas);
    return g_test_run();
}
