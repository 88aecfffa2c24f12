/* Runs in the guest. Shows each picture on standard input through the KMS driver, until an empty line. */
#include "kms-card.h"

#include <stdio.h>

static gboolean
show_all(PcKmsCard *card, int width_px, int height_px, GError **error)
{
    const PcVideoMode mode = {
        (width_px + 160) * (height_px + 30) * 60 / 1000,
        {width_px, 48, 32, width_px + 160, TRUE},
        {height_px, 3, 5, height_px + 30, FALSE},
    };
    PcPicture picture = pc_picture_solid(PC_RGB_BLACK);
    char line[128];

    if (!pc_kms_card_start(card, &mode, &picture, NULL, error))
        return FALSE;
    do {
        if (!pc_kms_card_show(card, &picture, error))
            return FALSE;
        g_print("shown\n");
    } while (fgets(line, sizeof line, stdin) != NULL && pc_picture_from_text(g_strchomp(line), &picture));
    return pc_kms_card_stop(card, error);
}

int
main(int argc, char **argv)
{
    g_autoptr(PcClock) clock = pc_clock_new_real();
    g_autoptr(GError) error = NULL;

    if (argc != 5) {
        g_print("Usage: show-pictures CARD CONNECTOR WIDTH HEIGHT\n");
        return 2;
    }

    g_autoptr(PcKmsCard) card = pc_kms_card_open(clock, argv[1], argv[2], &error);

    if (card != NULL && show_all(card, (int)g_ascii_strtoll(argv[3], NULL, 10),
                                 (int)g_ascii_strtoll(argv[4], NULL, 10), &error))
        return 0;
    g_print("%s\n", error->message);
    return 1;
}
