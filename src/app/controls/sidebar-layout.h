/* Where each of the scene's keys stands in the sidebar. No GTK. */
#pragma once

#include "app/controls/setting.h"

typedef enum { UR_PAGE_FILTER, UR_PAGE_ROOM, UR_PAGE_SCORING, UR_PAGE_COUNT } UrPage;

typedef struct {
    UrPage page;
    const char *title; /* untranslated; NULL for the group that opens a page. The others fold. */
    /* "section.key" with * for any text, parted by spaces, in the order shown. A key belongs to the
     * first group that matches it, so a new key always finds a place. */
    const char *keys;
} UrSettingGroup;

const UrSettingGroup *ur_setting_groups(size_t *count);
/* Of const UrParameter. May be empty. */
GPtrArray *ur_setting_group_members(const UrSettingGroup *group);
