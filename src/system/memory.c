#include "system/memory.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <sys/resource.h>

#include "core/parallel.h"

enum {
    /* A job this small is not worth the system calls, which a slider would repeat at every step. */
    SMALL_JOB_BYTES = 48 << 20,
    STACK_BYTES = 8 << 20,
};

/* The number that follows `label` at the start of a line; `fallback` if there is none. */
static double read_field(const char *path, const char *label, double fallback)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return fallback;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (!g_str_has_prefix(*line, label))
            continue;
        char *start = *line + strlen(label), *end = NULL;
        const double value = g_ascii_strtod(start, &end);
        return end == start ? fallback : strstr(end, "kB") ? 1024 * value : value;
    }
    return fallback;
}

static double left_under_limit(int resource, const char *used)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur - read_field("/proc/self/status", used, 0) -
           (double)ur_parallel_threads() * STACK_BYTES;
}

/* The page cache counts as used, but the kernel can reclaim it. */
static double left_in_group(const char *folder, const char *limit, const char *usage)
{
    g_autofree char *limit_path = g_build_filename(folder, limit, NULL);
    g_autofree char *usage_path = g_build_filename(folder, usage, NULL);
    g_autofree char *statistics = g_build_filename(folder, "memory.stat", NULL);
    return read_field(limit_path, "", INFINITY) - read_field(usage_path, "", 0) +
           read_field(statistics, "inactive_file ", 0) + read_field(statistics, "active_file ", 0);
}

/* A limit may stand on any ancestor of the process's control group. */
static double left_in_groups(void)
{
    double left =
        left_in_group("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes");
    g_autofree char *groups = NULL;
    const char *own = g_file_get_contents("/proc/self/cgroup", &groups, NULL, NULL)
                          ? strstr(groups, "0::")
                          : NULL;
    g_autofree char *folder = g_strconcat("/sys/fs/cgroup", own ? own + 3 : "", NULL);
    folder[strcspn(folder, "\n")] = '\0';
    for (; g_str_has_prefix(folder, "/sys/fs/cgroup"); *strrchr(folder, '/') = '\0')
        left = fmin(left, left_in_group(folder, "memory.max", "memory.current"));
    return left;
}

size_t ur_memory_available(void)
{
    const double machine = read_field("/proc/meminfo", "MemAvailable:", INFINITY) +
                           read_field("/proc/meminfo", "SwapFree:", 0);
    const double limited =
        fmin(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
    const double least = fmin(fmin(machine, limited), left_in_groups());
    return (size_t)CLAMP(least, 0, (double)(SIZE_MAX / 4));
}

bool ur_memory_check(size_t need, size_t held, GError **error)
{
    if (need <= held + SMALL_JOB_BYTES)
        return true;
    const size_t available = ur_memory_available() + held;
    if (need <= available)
        return true;
    g_autofree char *needed = g_format_size(need);
    g_autofree char *left = g_format_size(available);
    return ur_fail(error, UR_ERROR_LIMIT,
                   _("This needs about %s of memory, and only %s is available. Use fewer "
                     "loudspeakers or microphones, or fewer samples."),
                   needed, left);
}
