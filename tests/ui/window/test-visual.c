/* A person inspects by eye, at the window. */
#include "gui.h"
#include "query.h"
#include "served.h"
#include "suites.h"

/* A PNG of two pixels, one red and one blue. */
#define PHOTO                                                                                                \
    "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAIAAAB7QOjdAAAADUlEQVR4nGP4zwAE/wEHAAH/4iOeWQAAAABJRU5ErkJggg=="

static void
write_files(void)
{
    gsize length = 0;
    g_autofree guchar *photo = g_base64_decode(PHOTO, &length);
    g_autofree char *path = pc_test_write("spot.png", (const char *)photo, (gssize)length);

    pc_cli_write("config/panelcheck/plans/eye.ini", "[plan]\nname=eye\nsteps=visual\n");
}

static void
mark_defects(PcGui *gui)
{
    pc_gui_click(gui, "defect-map", NULL);
    pc_gui_click(gui, "defect-line", NULL);
    pc_gui_await(gui, "defect-status", "Line");
    pc_gui_click(gui, "defect-undo", NULL);
    pc_gui_await(gui, "defect-next", "Nothing new");
    pc_gui_click(gui, "defect-map", NULL);
    pc_gui_check(gui, "visual-tapped");
    pc_gui_click(gui, "defect-dent", NULL);
    pc_gui_click(gui, "defect-add", NULL);
    pc_gui_await(gui, "defect-status", "Set the size");
    pc_gui_check(gui, "visual-size");
    pc_gui_click(gui, "defect-undo", NULL);
    pc_gui_click(gui, "defect-map", NULL);
    pc_gui_click(gui, "defect-mura", NULL);
}

static void
choose_file(PcGui *gui, const char *name)
{
    pc_gui_type(gui, "~/");
    pc_gui_type(gui, name);
    pc_gui_await(gui, "GtkFileChooserEntry", name);
    pc_gui_press(gui, "Return");
}

static void
attach_photo(PcGui *gui)
{
    pc_gui_click(gui, "defect-photo", NULL);
    pc_gui_await(gui, "GtkButton", "Open");
    pc_gui_press(gui, "ctrl+l");
    pc_gui_await_focus(gui, "GtkFileChooserEntry");
    choose_file(gui, "spot.png");
    pc_gui_await(gui, "defect-status", "spot.png");
    pc_gui_check(gui, "visual-marked");
}

static void
save_photo(PcGui *gui)
{
    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-list", PC_CLI_SERIAL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_click(gui, "lookup-tab-photos", NULL);
    pc_gui_await_ready(gui, "lookup-photo-save");
    pc_gui_check(gui, "visual-photo");
    pc_gui_click(gui, "lookup-photo-save", NULL);
    pc_gui_await_focus(gui, "GtkFileChooserEntry");
    pc_gui_press(gui, "ctrl+a");
    choose_file(gui, "z");
    pc_gui_await(gui, "lookup-photo-status", "saved");

    g_autofree char *path = pc_test_path("z");
    g_autofree char *saved = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &saved, &length, NULL));
    g_autofree char *text = g_base64_encode((const guchar *)saved, length);
    g_assert_cmpstr(text, ==, PHOTO);
}

static void
test_by_eye(void)
{
    static const PcGuiLook look = {"1366x768", "dark", "en", .allow_leaks = TRUE};

    write_files();
    g_autoptr(PcCli) server = pc_served_start("");
    pc_served_leave_to_hand();
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan eye --auto-start", &look);

    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "prompt", "1 of 10");
    pc_gui_await_ready(gui, "defect-next");
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    mark_defects(gui);
    attach_photo(gui);
    for (int picture = 1; picture <= 10; picture++) {
        g_autofree char *title = g_strdup_printf("Picture %d of 10", picture);

        pc_gui_await(gui, "prompt", title);
        pc_gui_click(gui, "defect-next", NULL);
    }
    pc_gui_await(gui, "verdict-reasons", "Mura");
    pc_gui_check(gui, "visual-fail");
    pc_assert_rows("runs.db", "SELECT kind, picture, abs(x_mm - 155) < 15, abs(y_mm - 87) < 15 FROM defect",
                   "mura|white|1|1\n");
    save_photo(gui);
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

void
pc_add_visual_tests(void)
{
    g_test_add_func("/window/visual/by-eye", test_by_eye);
}
