#include "scene/history.h"

struct UrHistory {
    GPtrArray *scenes;
    guint current;
    const void *gesture; /* the one that made the last scene, while it goes on */
};

UrHistory *ur_history_new(const UrScene *scene)
{
    UrHistory *history = g_new0(UrHistory, 1);
    history->scenes = g_ptr_array_new_with_free_func((GDestroyNotify)ur_scene_free);
    g_ptr_array_add(history->scenes, ur_scene_copy(scene));
    return history;
}

void ur_history_free(UrHistory *history)
{
    g_ptr_array_unref(history->scenes);
    g_free(history);
}

const UrScene *ur_history_scene(const UrHistory *history)
{
    return g_ptr_array_index(history->scenes, history->current);
}

bool ur_history_commit(UrHistory *history, const UrScene *scene, const void *gesture)
{
    if (ur_scene_equal(scene, ur_history_scene(history)))
        return false;
    g_autoptr(UrScene) copy = ur_scene_copy(scene);
    const bool continues = gesture && gesture == history->gesture;
    if (continues)
        history->current--;
    g_ptr_array_set_size(history->scenes, (int)history->current + 1);

    if (continues && ur_scene_equal(copy, ur_history_scene(history))) {
        history->gesture = NULL;
        return true;
    }
    if (history->current == UR_HISTORY_STEPS)
        g_ptr_array_remove_index(history->scenes, 0);
    history->current = history->scenes->len;
    g_ptr_array_add(history->scenes, g_steal_pointer(&copy));
    history->gesture = gesture;
    return true;
}

void ur_history_end_gesture(UrHistory *history)
{
    history->gesture = NULL;
}

bool ur_history_can_step(const UrHistory *history, int direction)
{
    return direction < 0 ? history->current > 0 : history->current + 1 < history->scenes->len;
}

bool ur_history_step(UrHistory *history, int direction)
{
    if (!ur_history_can_step(history, direction))
        return false;
    history->current = direction < 0 ? history->current - 1 : history->current + 1;
    history->gesture = NULL;
    return true;
}
