/* A write that goes wrong leaves the old file whole, and nothing beside it. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "io/audio-file.h"
#include "support/support.h"
#include "system/atomic-file.h"

static void assert_only_old_file(const char *path)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "old");
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(g_dir_read_name(listing));
    g_assert_null(g_dir_read_name(listing));
}

/* A limit on file size fails a write part-way, as a full disk does. */
static void test_full_disk(void)
{
    const char *path = ur_test_write("out.wav", "old");
    g_autoptr(UrSignals) signals = ur_signals_new(2, 100000, 8000);
    struct rlimit before;
    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &before));
    signal(SIGXFSZ, SIG_IGN);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){50000, before.rlim_max}));
    g_autoptr(GError) audio_error = NULL;
    g_autoptr(GError) plain_error = NULL;
    ur_audio_write(path, signals, &audio_error);
    ur_write_file(path, signals->samples, 100000, &plain_error);
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &before));
    g_assert_error(audio_error, UR_ERROR, UR_ERROR_IO);
    g_assert_error(plain_error, UR_ERROR, UR_ERROR_IO);
    ur_assert_contains(audio_error->message, "out.wav");
    assert_only_old_file(path);
}

static void test_killed_in_mid_write(void)
{
    if (g_test_subprocess()) {
        UrAtomicFile *file = ur_atomic_file_new(g_getenv("UNROOM_TEST_FILE"), NULL);
        if (ur_atomic_file_write(file, "new", 3, NULL) && write(STDOUT_FILENO, "begun", 5) == 5)
            raise(SIGKILL);
        return;
    }
    const char *path = ur_test_write("out.wav", "old");
    g_setenv("UNROOM_TEST_FILE", path, TRUE);
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
    g_test_trap_assert_failed();
    g_test_trap_assert_stdout("*begun*");
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "old");
}

static void test_read_only_folder(void)
{
    g_autofree char *folder = g_dir_make_tmp("unroom-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "out.txt", NULL);
    g_assert_true(g_file_set_contents(path, "old", -1, NULL));
    g_assert_no_errno(g_chmod(path, 0666));
    g_assert_no_errno(g_chmod(folder, 0555));
    /* Root may write anywhere, so it steps down for the attempt. */
    const uid_t user = geteuid(), nobody = 65534;
    g_assert_no_errno(seteuid(user == 0 ? nobody : user));
    g_autoptr(GError) error = NULL;
    ur_write_file(path, "new", 3, &error);
    g_assert_no_errno(seteuid(user));
    g_assert_error(error, UR_ERROR, UR_ERROR_IO);
    assert_only_old_file(path);
    g_assert_no_errno(g_chmod(folder, 0700));
    g_assert_no_errno(g_unlink(path));
    g_assert_no_errno(g_rmdir(folder));
}

static void test_links_and_modes_survive(void)
{
    const char *path = ur_test_write("real.txt", "old"), *link = ur_test_path("link.txt");
    g_assert_no_errno(g_chmod(path, 0640));
    g_assert_no_errno(symlink(path, link));
    g_assert_false(ur_check_not_input(link, path, NULL));
    g_assert_true(ur_write_file(link, "new", 3, NULL));
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    GStatBuf status;
    g_assert_no_errno(g_stat(path, &status));
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "new");
}

static void test_truncated_and_foreign_audio(void)
{
    const char *path = ur_test_path("cut.wav");
    g_autoptr(UrSignals) signals = ur_signals_new(2, 1000, 8000);
    ur_signals_channel(signals, 1)[10] = 7.5F;
    g_assert_true(ur_audio_write(path, signals, NULL));
    UrAudioInfo info;
    g_autoptr(UrSignals) whole = ur_audio_read(path, &info, NULL);
    g_assert_false(info.is_truncated);
    g_assert_cmpfloat(ur_signals_channel(whole, 1)[10], ==, 7.5);
    g_assert_no_errno(truncate(path, 4000));
    g_assert_true(ur_audio_probe(path, &info, NULL));
    g_assert_true(info.is_truncated);

    g_autoptr(GError) error = NULL;
    g_assert_null(ur_audio_read(ur_test_write("notes.wav", "not a sound"), NULL, &error));
    ur_assert_contains(error->message, "notes.wav");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/faults/full-disk", test_full_disk);
    g_test_add_func("/faults/killed", test_killed_in_mid_write);
    g_test_add_func("/faults/read-only-folder", test_read_only_folder);
    g_test_add_func("/faults/links-and-modes", test_links_and_modes_survive);
    g_test_add_func("/faults/truncated-audio", test_truncated_and_foreign_audio);
    return g_test_run();
}
