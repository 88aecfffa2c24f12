#include "program-folder.h"

char *
pc_program_folder(GError **error)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", error);

    return program != NULL ? g_path_get_dirname(program) : NULL;
}
