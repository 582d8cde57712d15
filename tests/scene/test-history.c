#include "scene/history.h"
#include "support/support.h"

static UrHistory *new_history(void)
{
    g_autoptr(UrScene) scene = ur_scene_new_paper();
    scene->design.beta = 0;
    return ur_history_new(scene);
}

static bool commit(UrHistory *history, double beta, const void *gesture)
{
    g_autoptr(UrScene) scene = ur_scene_copy(ur_history_scene(history));
    scene->design.beta = beta;
    return ur_history_commit(history, scene, gesture);
}

static void assert_step(UrHistory *history, int direction, double beta)
{
    g_assert_true(ur_history_step(history, direction));
    g_assert_cmpfloat(ur_history_scene(history)->design.beta, ==, beta);
}

static void test_undo_and_redo(void)
{
    g_autoptr(UrHistory) history = new_history();
    g_assert_false(ur_history_step(history, -1));
    g_assert_true(commit(history, 1, NULL));
    g_assert_true(commit(history, 2, NULL));
    assert_step(history, -1, 1);
    g_assert_false(commit(history, 1, NULL));
    assert_step(history, +1, 2);
    g_assert_false(ur_history_step(history, +1));

    assert_step(history, -1, 1);
    commit(history, 3, NULL);
    g_assert_false(ur_history_can_step(history, +1));
    assert_step(history, -1, 1);
    assert_step(history, -1, 0);
}

static void test_gestures(void)
{
    static const char slider, microphone;
    g_autoptr(UrHistory) history = new_history();
    commit(history, 1, &slider);
    commit(history, 2, &slider);
    ur_history_end_gesture(history);
    commit(history, 3, &slider);
    commit(history, 4, &slider);
    commit(history, 5, &microphone);
    assert_step(history, -1, 4);
    /* Undo ends a gesture, or the next commit would replace the step before it. */
    commit(history, 6, &microphone);
    assert_step(history, -1, 4);
    assert_step(history, -1, 2);
    assert_step(history, -1, 0);
}

static void test_drag_through_its_start(void)
{
    static const char slider;
    g_autoptr(UrHistory) history = new_history();
    commit(history, 1, &slider);
    g_assert_true(commit(history, 0, &slider));
    g_assert_false(ur_history_can_step(history, -1));
    commit(history, 2, &slider);
    commit(history, 3, &slider);
    assert_step(history, -1, 0);
    g_assert_false(ur_history_can_step(history, -1));
}

static void test_oldest_steps_go(void)
{
    g_autoptr(UrHistory) history = new_history();
    for (int n = 1; n <= UR_HISTORY_STEPS + 7; n++)
        commit(history, n, NULL);
    for (int n = UR_HISTORY_STEPS + 6; n >= 7; n--)
        assert_step(history, -1, n);
    g_assert_false(ur_history_can_step(history, -1));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/history/undo-and-redo", test_undo_and_redo);
    g_test_add_func("/history/gestures", test_gestures);
    g_test_add_func("/history/drag-through-its-start", test_drag_through_its_start);
    g_test_add_func("/history/oldest-steps-go", test_oldest_steps_go);
    return g_test_run();
}
