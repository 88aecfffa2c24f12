#include "picture.h"
#include "support.h"

#define BACK 0x102030U
#define FORE 0xF0E0D0U
#define PADDING_BYTES 12
#define UNTOUCHED 0xAA

typedef struct {
    const char *path;
    PcPicture picture;
    const char *rows[14]; /* '#' is foreground */
} Drawing;

/* clang-format off */
static const Drawing drawings[] = {
    {"/picture/solid", {PC_PICTURE_SOLID, BACK, FORE}, {
        "...",
        "..."}},
    {"/picture/box", {PC_PICTURE_BOX, BACK, FORE, 2, 1, 3, 2}, {
        "......",
        "..###.",
        "..###.",
        "......"}},
    {"/picture/box-over-the-edges", {PC_PICTURE_BOX, BACK, FORE, -2, 1, 4, 9}, {
        "....",
        "##..",
        "##.."}},
    {"/picture/chessboard", {PC_PICTURE_CHESSBOARD, BACK, FORE, 0, 0, 4, 2}, {
        "..##..##",
        "..##..##",
        "##..##..",
        "##..##.."}},
    {"/picture/chessboard-uneven", {PC_PICTURE_CHESSBOARD, BACK, FORE, 0, 0, 3, 2}, {
        "...##..",
        "...##..",
        "###..##"}},
    {"/picture/rows", {PC_PICTURE_ROWS, BACK, FORE}, {
        "...",
        "###",
        "...",
        "###"}},
    /* Pixels more than 1 and at most 3 from the centre, and hairs that reach 6. */
    {"/picture/target", {PC_PICTURE_TARGET, BACK, FORE, 7, 6, 6}, {
        ".......#.......",
        ".......#.......",
        ".......#.......",
        ".......#.......",
        ".....#####.....",
        ".....#####.....",
        ".#############.",
        ".....#####.....",
        ".....#####.....",
        ".......#.......",
        ".......#.......",
        ".......#.......",
        ".......#......."}},
    /* A quarter of the ring from 4 to 6. */
    {"/picture/target-in-the-corner", {PC_PICTURE_TARGET, BACK, FORE, 0, 0, 12}, {
        "#############.",
        "#...##........",
        "#...##........",
        "#..###........",
        "#####.........",
        "####..........",
        "#.............",
        "#............."}},
};
/* clang-format on */

/* XRGB8888 is blue, green, red and a spare byte in memory. */
static guint32
rgb_at(const guint8 *pixel)
{
    return (guint32)(pixel[2] << 16 | pixel[1] << 8 | pixel[0]);
}

static void
test_drawing(gconstpointer data)
{
    const Drawing *drawing = data;
    const int width_px = (int)strlen(drawing->rows[0]);
    const int height_px = (int)g_strv_length((char **)drawing->rows);
    const gsize stride_bytes = 4 * (gsize)width_px + PADDING_BYTES;
    g_autofree guint8 *frame = g_malloc(stride_bytes * height_px);
    g_autofree char *text = pc_picture_to_text(&drawing->picture);
    PcPicture parsed = {0};

    memset(frame, UNTOUCHED, stride_bytes * height_px);
    pc_picture_render(&drawing->picture, frame, width_px, height_px, stride_bytes);
    for (int y = 0; y < height_px; y++) {
        const guint8 *row = frame + y * stride_bytes;

        for (int x = 0; x < width_px; x++) {
            const guint32 expected = drawing->rows[y][x] == '#' ? FORE : BACK;

            if (rgb_at(row + 4 * x) != expected ||
                pc_picture_pixel(&drawing->picture, width_px, height_px, x, y) != expected)
                g_test_fail_printf("pixel %d, %d is not %06X", x, y, expected);
        }
        for (gsize i = stride_bytes - PADDING_BYTES; i < stride_bytes; i++)
            g_assert_cmphex(row[i], ==, UNTOUCHED);
    }
    g_assert_true(pc_picture_from_text(text, &parsed));
    g_assert_true(pc_picture_equal(&parsed, &drawing->picture));
}

static void
test_ramp(void)
{
    static const guint32 red_to_blue[] = {0xFF0000, 0xBF0040, 0x800080, 0x4000BF, 0x0000FF};
    const PcPicture grey = {PC_PICTURE_RAMP, PC_RGB_BLACK, PC_RGB_WHITE};
    const PcPicture colour = {PC_PICTURE_RAMP, PC_RGB_RED, PC_RGB_BLUE};
    guint8 frame[2][256][4];

    pc_picture_render(&grey, (guint8 *)frame, 256, 2, sizeof frame[0]);
    for (guint x = 0; x < 256; x++) {
        g_assert_cmphex(rgb_at(frame[0][x]), ==, PC_RGB_GREY(x));
        g_assert_cmphex(rgb_at(frame[1][x]), ==, PC_RGB_GREY(x));
    }
    for (int x = 0; x < 5; x++)
        g_assert_cmphex(pc_picture_pixel(&colour, 5, 1, x, 0), ==, red_to_blue[x]);
    g_assert_cmphex(pc_picture_pixel(&colour, 1, 1, 0, 0), ==, PC_RGB_RED);
}

static void
test_text(void)
{
    static const char *const bad[] = {
        "",
        "solid",
        "star 000000 FFFFFF 0 0 0 0",
        "box 00000 FFFFFF 0 0 0 0",
        "box 000000 FFFFFG 0 0 0 0",
        "box 000000 FFFFFF 0 0 -1 0",
        "box 000000 FFFFFF 65536 0 0 0",
        "box 000000 FFFFFF 0 0 0 1.5",
        "box 000000 FFFFFF 0 0 0 0 0",
    };
    const PcPicture box = {PC_PICTURE_BOX, PC_RGB_BLUE, PC_RGB_RED, -1, 2, 3, 4};
    g_autofree char *text = pc_picture_to_text(&box);
    PcPicture parsed = box;

    g_assert_cmpstr(text, ==, "box 0000FF FF0000 -1 2 3 4");
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(pc_picture_from_text(bad[i], &parsed));
    g_assert_true(pc_picture_equal(&parsed, &box));
    parsed.height++;
    g_assert_false(pc_picture_equal(&parsed, &box));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(drawings); i++)
        g_test_add_data_func(drawings[i].path, &drawings[i], test_drawing);
    g_test_add_func("/picture/ramp", test_ramp);
    g_test_add_func("/picture/text", test_text);
    return g_test_run();
}
