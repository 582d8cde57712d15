#include "app/dialogs/verdict-note.h"

#include "app/notice.h"
#include "app/widgets.h"
#include "study/verdict.h"

static void follow_session(GtkLabel *label, UrSession *session)
{
    const UrResult *result = ur_session_is_stale(session) ? NULL : ur_session_result(session);
    g_autofree char *verdict = result ? ur_result_describe_verdict(result) : NULL;
    ur_show_note(label, verdict);
    ur_set_css_class(label, "error", result && ur_result_verdict(result) == UR_VERDICT_HARMS);
}

void ur_verdict_note_bind(GtkLabel *label, UrSession *session)
{
    ur_session_connect(session, "state-changed", follow_session, label);
    follow_session(label, session);
}
