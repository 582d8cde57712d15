/* Reference counting for values that are not changed once shared. GLib's g_atomic_rc_box does the
 * same, but ThreadSanitizer cannot see its atomics. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Zeroed, with one reference. `clear` frees what the value owns when the last one goes. */
void *ur_shared_new(size_t size, GDestroyNotify clear);
/* Takes a const pointer because a reference changes no value. NULL passes through both. */
void *ur_shared_ref(const void *value);
void ur_shared_unref(void *value);
bool ur_shared_is_sole(const void *value);

/* Defines prefix_ref, prefix_unref and g_autoptr for a type. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type */
#define UR_DEFINE_SHARED(Type, prefix)                                                             \
    static inline Type *prefix##_ref(const Type *value)                                            \
    {                                                                                              \
        return ur_shared_ref(value);                                                               \
    }                                                                                              \
    static inline void prefix##_unref(Type *value)                                                 \
    {                                                                                              \
        ur_shared_unref(value);                                                                    \
    }                                                                                              \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, prefix##_unref)
/* NOLINTEND(bugprone-macro-parentheses) */
