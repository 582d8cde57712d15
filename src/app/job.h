/* Long work as a GTask, tied to a widget, with a bar that shows its progress and cancels it. */
#pragma once

#include <gtk/gtk.h>

#include "core/progress.h"

/* A stage, a progress bar and a Cancel button, which show only while a job runs. For a template,
 * call g_type_ensure(UR_TYPE_JOB_BAR) in class_init. It has a boolean property, "busy". */
#define UR_TYPE_JOB_BAR (ur_job_bar_get_type())
G_DECLARE_FINAL_TYPE(UrJobBar, ur_job_bar, UR, JOB_BAR, GtkBox)

bool ur_job_bar_is_busy(UrJobBar *self);
void ur_job_bar_cancel(UrJobBar *self);

/* On the job's thread. Reads its input from `data` and leaves its output there; touches no widget
 * and no session. */
typedef bool (*UrJobWork)(void *data, const UrProgress *progress, GError **error);
/* On the main thread. `error` is NULL on success, and G_IO_ERROR_CANCELLED after Cancel. */
typedef void (*UrJobDone)(GtkWidget *owner, void *data, const GError *error);

/* `bar` and `free_data` may be NULL. If the owner's window closes, or another job starts on the
 * same bar, the job is cancelled and `done` is never called. `data` is always freed, on the main
 * thread, once the work has returned. */
void ur_job_start(GtkWidget *owner, UrJobBar *bar, UrJobWork work, UrJobDone done, void *data,
                  GDestroyNotify free_data);

/* How many jobs have not yet ended. */
unsigned ur_jobs_running(void);
