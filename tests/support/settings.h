/* Scenes set up in the words of --set, and assertions on numbers. */
#pragma once

#include "scene/parameter.h"
#include "support/support.h"

static inline void ur_test_assign_all(UrScene *scene, const char *const *assignments)
{
    for (; *assignments; assignments++) {
        g_autoptr(GError) error = NULL;
        ur_scene_assign(scene, *assignments, &error);
        g_assert_no_error(error);
    }
}

/* Each argument is "section.key=value". */
#define ur_test_assign(scene, ...) ur_test_assign_all(scene, (const char *[]){__VA_ARGS__, NULL})

/* Unlike GLib's assertion, this one shows both numbers when it fails. NaN always fails. */
#define ur_assert_near(got, expected, tolerance)                                                   \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const double got_ = (got), expected_ = (expected);                                         \
        if (!(fabs(got_ - expected_) <= (tolerance)))                                              \
            g_assertion_message_cmpnum(G_LOG_DOMAIN, __FILE__, __LINE__, G_STRFUNC,                \
                                       #got " is " #expected " within " #tolerance, got_,          \
                                       "==", expected_, 'f');                                      \
    }                                                                                              \
    G_STMT_END
