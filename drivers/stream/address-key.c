#include "address-key.h"

#include "host.h"

char *
pc_address_read(PcIni *ini, const char *group, const char *key)
{
    const gboolean is_given = pc_ini_require(ini, group, key);
    const char *address = pc_ini_text(ini, group, key, "");

    if (is_given && pc_address_fault(address) != NULL)
        pc_ini_refuse(ini, group, key, "%s: %s", key, pc_address_fault(address));
    return g_strdup(address);
}
