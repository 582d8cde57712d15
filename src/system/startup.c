#include "system/startup.h"

#include <dlfcn.h>
#include <glib.h>
#include <libintl.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "config.h"

/* Translations lie in the build tree's po/ until they are installed. */
static char *find_translations(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    static const char *const nearby[] = {"../../po", "../../../po", "../../share/locale"};
    for (size_t i = 0; program && i < G_N_ELEMENTS(nearby); i++) {
        g_autofree char *folder = g_canonicalize_filename(nearby[i], program);
        g_autofree char *german =
            g_build_filename(folder, "de", "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);
        if (g_file_test(german, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&folder);
    }
    return g_strdup(UR_LOCALE_DIR);
}

/* Each step of a slider frees and allocates the same megabytes. By default glibc hands them back
 * to the kernel, and faulting them in again costs more than the FFTs that fill them. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    /* Each thread's own arena would reserve 64 MB of a limited address space. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
#endif
}

/* Our matrices are tiny and already spread over threads; OpenBLAS's threads would only compete. */
static void keep_blas_on_one_thread(void)
{
    void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
    if (set_threads)
        set_threads(1);
}

void ur_startup(void)
{
    setlocale(LC_ALL, "");
    /* Numbers are shown with decimal points, as in files. Decimal commas are still read. */
    setlocale(LC_NUMERIC, "C");
    g_autofree char *translations = find_translations();
    bindtextdomain(GETTEXT_PACKAGE, translations);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    /* A limit on file size then fails the write, which is reported, instead of killing us. */
    signal(SIGXFSZ, SIG_IGN);
    keep_freed_memory();
    keep_blas_on_one_thread();
}
