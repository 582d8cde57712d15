#include <adwaita.h>

#include "config.h"

int main(int argc, char **argv)
{
    g_autoptr(AdwApplication) application = adw_application_new(UR_APP_ID, 0);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
