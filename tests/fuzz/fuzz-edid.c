/* An EDID file, binary or text, and the decoding of what it holds. */
#include "edid-file.h"
#include "edid-text.h"
#include "edid.h"
#include "fuzz.h"

/* A made-up panel of 1366 by 768; the checksum is added. */
#define SEED_HEX                                                                                             \
    "00ffffffffffff00 4063341200000000 011e0104951f1178 02b0759757549226 1c50540000000101 0101010101010101"  \
    "010101010101ce1d 56c0500030300810 310035ad10000018 000000fe0046555a 5a0a202020202020 2020000000fc0053"  \
    "4545440a20202020 2020202000000010 0000000000000000 0000000000000000"

static guint8
block_sum(const guint8 *block)
{
    guint8 sum = 0;

    for (gsize i = 0; i < PC_EDID_BLOCK_BYTES; i++)
        sum = (guint8)(sum + block[i]);
    return sum;
}

static void
check_fields(GBytes *dump, GBytes *reference)
{
    g_autoptr(GPtrArray) fields = pc_edid_fields(dump, reference);
    gboolean differs = FALSE;

    for (guint i = 0; i < fields->len; i++) {
        const PcEdidField *field = fields->pdata[i];

        fuzz_check_text(field->found);
        differs |= field->differs;
    }
    g_assert_cmpint(differs, ==, !pc_edid_same_content(dump, reference));
}

static GBytes *
seed_dump(void)
{
    gsize size = 0;
    guint8 *data = g_bytes_unref_to_data(pc_edid_from_hex(SEED_HEX), &size);

    g_assert_cmpuint(size, ==, PC_EDID_BLOCK_BYTES);
    data[size - 1] = (guint8)-block_sum(data);
    return g_bytes_new_take(data, size);
}

static gboolean
run(const char *data, gsize size)
{
    g_auto(FuzzFile) file = fuzz_file(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) dump = pc_edid_file_load(file.path, NULL, &error);
    PcEdid edid;

    if (!fuzz_check_outcome(dump != NULL, &error))
        return FALSE;
    g_assert_cmpuint(g_bytes_get_size(dump), <=, PC_EDID_MAX_BYTES);

    g_autofree char *damage = pc_edid_describe_damage(dump);
    if (!fuzz_check_outcome(pc_edid_decode(dump, &edid, &error), &error)) {
        g_assert_nonnull(damage);
        return FALSE;
    }

    g_autoptr(GBytes) reference = seed_dump();
    fuzz_check_text(edid.manufacturer);
    fuzz_check_text(edid.text);
    check_fields(dump, reference);
    if (damage != NULL)
        return FALSE;
    g_assert_true(edid.header_ok && edid.checksum_ok);
    g_assert_cmpuint(block_sum(g_bytes_get_data(dump, NULL)), ==, 0);
    return TRUE;
}

static void
add_seeds(GPtrArray *seeds)
{
    static const struct {
        const char *title;
        gboolean has_offsets;
        const char *before_byte;
        const char *line_end;
    } forms[] = {
        {"edid-decode (hex):\n\n", FALSE, " ", "\n"},
        {"eDP-1 connected\n\tEDID:\n", FALSE, "", "\n"},
        {"", TRUE, " ", "  |................|\r\n"},
        {"unsigned char edid[] = {\n", FALSE, ", 0x", "\n"},
    };
    GBytes *dump = seed_dump();
    const guint8 *data = g_bytes_get_data(dump, NULL);
    g_autofree char *base64 = g_base64_encode(data, PC_EDID_BLOCK_BYTES);

    g_ptr_array_add(seeds, dump);
    fuzz_add_text(seeds, base64);
    for (gsize form = 0; form < G_N_ELEMENTS(forms); form++) {
        g_autoptr(GString) text = g_string_new(forms[form].title);

        for (guint i = 0; i < PC_EDID_BLOCK_BYTES; i++) {
            if (forms[form].has_offsets && i % 16 == 0)
                g_string_append_printf(text, "%08x ", i);
            g_string_append_printf(text, "%s%02x%s", forms[form].before_byte, data[i],
                                   i % 16 == 15 ? forms[form].line_end : "");
        }
        fuzz_add_encoded(seeds, text->str, form == 1 ? "UTF-16" : "UTF-8");
    }
}

const FuzzTarget fuzz_edid = {"edid", run, add_seeds};
