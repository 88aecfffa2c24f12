/* Asks an engineer for a name and a PIN, by touch. The database is read and the PIN checked off the main
 * thread. No key presses a button, so a stray scan costs nobody a try. */
#pragma once

#include <adwaita.h>

/* @engineer is NULL if nobody is enrolled. */
typedef void (*PcEngineerFunc)(const char *engineer, gpointer data);

/* Calls @allowed from the main loop once an engineer has given the right PIN, or with no dialog if nobody is
 * enrolled. It is not called if the dialog is cancelled, or if @parent has gone or left its window. Either
 * way @destroy (nullable) then gets @data. @purpose is a translated line that says what is to be allowed.
 * The caller audits the act itself. */
void pc_engineer_dialog_ask(GtkWidget *parent, const char *db_path, gboolean simulated, const char *purpose,
                            PcEngineerFunc allowed, gpointer data, GDestroyNotify destroy);
