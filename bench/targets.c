/* The table of targets: the paper's scene, scored against recordings and against the stand-in. */
#include <glib/gstdio.h>
#include <stdio.h>

#include "bench.h"
#include "io/scene-file.h"
#include "scene/parameter.h"

enum { MEASURED, SYNTHETIC, COLUMNS };

/* A scene for each column, in memory and saved in a temporary folder. */
typedef struct {
    UrScene *scenes[COLUMNS];
    char *paths[COLUMNS], *recording, *folder;
} Setup;

static void save(const UrScene *scene, const char *path)
{
    g_autoptr(GError) error = NULL;
    if (!ur_scene_save(scene, path, &error))
        give_up(error->message);
}

/* The recordings are simulated, in a room a little unlike the model. Another process does it, since
 * a child's peak memory would include this one's. */
static void add_recordings(Setup *setup)
{
    const char *const words[] = {program_path("UNROOM_CLI"), "simulate",
                                 setup->paths[SYNTHETIC],    "--set=room.size=1.842 1.787 1.831",
                                 "--set=air.absorbs=yes",    "-o",
                                 setup->recording,           NULL};
    g_autofree char *output = run_program(words, NULL);
    if (!output)
        give_up("unroom-cli could not make the recordings");

    UrScene *scene = setup->scenes[MEASURED];
    for (size_t pair = 0; pair < scene->points.speaker_count * scene->points.microphone_count;
         pair++) {
        g_autofree char *text = g_strdup_printf(
            "measurement %zu.speaker=%zu\nmeasurement %zu.microphone=%zu\n"
            "measurement %zu.channel=%zu\nmeasurement %zu.file=%s",
            pair, pair % scene->points.speaker_count + 1, pair,
            pair / scene->points.speaker_count + 1, pair, pair + 1, pair, setup->recording);
        g_auto(GStrv) assignments = g_strsplit(text, "\n", 4);
        g_autoptr(GError) error = NULL;
        for (char **assignment = assignments; *assignment; assignment++)
            if (!ur_scene_assign(scene, *assignment, &error))
                give_up(error->message);
    }
}

/* Further loudspeakers stand near the cube's corners. */
static Setup setup_new(size_t speakers)
{
    g_autoptr(GError) error = NULL;
    Setup setup = {.folder = g_dir_make_tmp("unroom-bench-XXXXXX", &error)};
    if (!setup.folder)
        give_up(error->message);
    UrScene *scene = setup.scenes[SYNTHETIC] = ur_scene_new_paper();
    for (size_t s = scene->points.speaker_count; s < speakers; s++)
        ur_scene_add_point(scene, UR_SPEAKER,
                           (UrVector){{s & 1 ? 0.8 : -0.7, s & 2 ? 0.7 : -0.8, s & 4 ? 0.7 : -0.6}},
                           NULL);
    setup.scenes[MEASURED] = ur_scene_copy(scene);
    setup.paths[SYNTHETIC] = g_build_filename(setup.folder, "synthetic.unroom", NULL);
    setup.paths[MEASURED] = g_build_filename(setup.folder, "measured.unroom", NULL);
    setup.recording = g_build_filename(setup.folder, "recordings.wav", NULL);
    save(scene, setup.paths[SYNTHETIC]);
    add_recordings(&setup);
    save(setup.scenes[MEASURED], setup.paths[MEASURED]);
    return setup;
}

static void setup_clear(Setup *setup)
{
    for (int column = 0; column < COLUMNS; column++) {
        ur_scene_free(setup->scenes[column]);
        g_unlink(setup->paths[column]);
        g_free(setup->paths[column]);
    }
    g_unlink(setup->recording);
    g_rmdir(setup->folder);
    g_free(setup->recording);
    g_free(setup->folder);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Setup, setup_clear)

/* `value` is NaN if it could not be measured, and `processor` if it does not apply. */
typedef struct {
    double value, processor;
} Cell;

static void print_row(const char *title, const Cell cells[COLUMNS], const char *unit, double must,
                      double aim)
{
    printf("%-34s", title);
    double worst = 0;
    for (int column = 0; column < COLUMNS; column++) {
        const Cell cell = cells[column];
        g_autofree char *processor =
            isnan(cell.processor) ? g_strdup("") : g_strdup_printf("(%.0f)", cell.processor);
        printf(" %7.1f %-2s %-6s", cell.value, unit, processor);
        worst = isnan(cell.value) || cell.value > worst ? cell.value : worst;
    }
    printf(" %5.0f %5.0f  %s\n", must, aim,
           isnan(worst)    ? "not measured"
           : worst <= aim  ? "aim met"
           : worst <= must ? "must met"
                           : "SHORT");
}

static Cell in_yardsticks(Timing timing)
{
    return (Cell){timing.wall / timing.yardstick, timing.processor / timing.yardstick};
}

static void print_move(const char *title, const Setup *setup, Move move, double must, double aim)
{
    Cell cells[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        cells[column] = in_yardsticks(time_move(setup->scenes[column], move));
    print_row(title, cells, "F", must, aim);
}

static void print_memory(const Setup *setup)
{
    Cell cells[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
        const char *const words[] = {program_path("UNROOM_CLI"), "evaluate", setup->paths[column],
                                     NULL};
        cells[column].processor = NAN;
        g_autofree char *output = run_program(words, &cells[column].value);
        if (!output)
            give_up("unroom-cli evaluate failed");
    }
    print_row("peak memory of evaluate", cells, "MB", 200, 100);
}

static double longest_stall(JsonObject *times, const char *member)
{
    static const char *const sliders[] = {"beta", "delay", "tau", "absorption"};
    double longest = NAN;
    for (size_t i = 0; times && i < G_N_ELEMENTS(sliders); i++)
        if (json_object_has_member(times, sliders[i]))
            longest = fmax(longest, json_object_get_double_member(
                                        json_object_get_object_member(times, sliders[i]), member));
    return longest;
}

static void print_window(const Setup *setup)
{
    Cell stalls[COLUMNS], starts[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
        const char *const words[] = {program_path("UNROOM_APP"), "--measure", setup->paths[column],
                                     NULL};
        g_autoptr(JsonObject) times = run_for_json(words, NULL);
        stalls[column] = (Cell){longest_stall(times, "longest_stall_ms"),
                                longest_stall(times, "longest_stall_cpu_ms")};
        starts[column] =
            (Cell){times ? json_object_get_double_member(times, "first_result_ms") : NAN, NAN};
    }
    print_row("longest stall in a drag", stalls, "ms", 16, 8);
    print_row("start to first full result", starts, "ms", 1000, 400);
}

void print_targets(void)
{
    g_auto(Setup) two = setup_new(2);
    g_auto(Setup) eight = setup_new(8);
    printf("Elapsed time, with the processor time of all threads in brackets. The recordings are\n"
           "generated files.\n\n%-34s %17s %17s %5s %5s\n",
           "Scored against", "recordings    ", "stand-in      ", "must", "aim");
    print_memory(&two);

    Cell cells[COLUMNS];
    for (int column = 0; column < COLUMNS; column++)
        cells[column] = (Cell){in_yardsticks(time_response(two.scenes[column], 21)).processor, NAN};
    print_row("one response, processor time", cells, "F", 40, 15);
    print_move("beta moved, 2 x 2", &two, MOVE_BETA, 40, 20);
    print_move("delay moved, 2 x 2", &two, MOVE_DELAY, 40, 20);
    print_move("tau moved, 2 x 2", &two, MOVE_TAU, 40, 20);
    print_move("absorption moved, 2 x 2", &two, MOVE_ABSORPTION, 125, 40);
    print_move("a microphone moved, 2 x 2", &two, MOVE_MICROPHONE, 125, 40);
    print_move("absorption moved, 8 x 2", &eight, MOVE_ABSORPTION, 400, 150);
    print_move("a microphone moved, 8 x 2", &eight, MOVE_MICROPHONE, 400, 150);
    for (int column = 0; column < COLUMNS; column++)
        cells[column] = in_yardsticks(time_dr_sweeps(two.scenes[column]));
    print_row("both DR sweeps", cells, "F", 2500, 1000);
    print_window(&two);
}
