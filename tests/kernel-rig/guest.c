#include "guest.h"

#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#define FIRST_CHILD_FD 3

static const char *const port_names[PC_N_PORTS] = {"meter", "stage", "supply", "scope", "trace",
                                                   "marks", "shell", "runs",   "qmp"};

static const char machine[] =
    "qemu-system-x86_64 -accel tcg -m 512 -nodefaults -no-user-config -nic none"
    " -display none -no-reboot -kernel vmlinuz -initrd initrd"
    " -append 'console=ttyS0 panic=-1 quiet mitigations=off cryptomgr.notests'"
    " -serial file:console.log -serial chardev:stage"
    " -device pci-serial-2x,chardev1=supply,chardev2=scope -device qemu-xhci"
    " -device bochs-display,vgamem=64M -device virtio-serial-pci -mon chardev=qmp,mode=control";

void
pc_port_write(PcPort *self, const void *data, gsize length)
{
    g_assert_cmpint(send(self->fd, data, length, MSG_NOSIGNAL), ==, (gssize)length);
}

void
pc_port_print(PcPort *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pc_port_write(self, text, strlen(text));
}

void
pc_port_receive(PcPort *self)
{
    struct pollfd watched = {self->fd, POLLIN};
    char bytes[4096];

    if (poll(&watched, 1, (int)(PC_GUEST_PATIENCE_US / 1000)) != 1)
        g_error("the guest is silent on its port \"%s\"", self->name);

    const gssize count = read(self->fd, bytes, sizeof bytes);

    if (count <= 0)
        g_error("the guest has ended");
    g_string_append_len(self->inbox, bytes, count);
}

char *
pc_port_take_line(PcPort *self)
{
    const char *end = memchr(self->inbox->str, '\n', self->inbox->len);

    if (end == NULL)
        return NULL;

    const gssize length = end - self->inbox->str;
    char *line = g_strndup(self->inbox->str, (gsize)length);

    g_string_erase(self->inbox, 0, length + 1);
    return line;
}

char *
pc_port_read_line(PcPort *self)
{
    char *line = NULL;

    while ((line = pc_port_take_line(self)) == NULL)
        pc_port_receive(self);
    return line;
}

void
pc_guest_command(PcGuest *self, const char *command, const char *arguments)
{
    PcPort *qmp = &self->ports[PC_PORT_QMP];

    pc_port_print(qmp, "{\"execute\": \"%s\", \"arguments\": %s}\n", command, arguments);
    for (;;) {
        g_autofree char *reply = pc_port_read_line(qmp);

        if (g_str_has_prefix(reply, "{\"return\""))
            return;
        if (g_str_has_prefix(reply, "{\"error\""))
            g_error("QEMU refuses %s: %s", command, reply);
    }
}

/* A failed assertion must leave no guest behind. */
static void
end_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

PcGuest *
pc_guest_new(void)
{
    PcGuest *self = g_new0(PcGuest, 1);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autoptr(GString) command = g_string_new(machine);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) argv = NULL;

    for (int i = 0; i < PC_N_PORTS; i++) {
        const char *name = port_names[i];
        int ends[2];

        g_assert_no_errno(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
        self->ports[i] = (PcPort){name, ends[0], g_string_new(NULL)};
        g_subprocess_launcher_take_fd(launcher, ends[1], FIRST_CHILD_FD + i);
        g_string_append_printf(command, " -chardev socket,id=%s,fd=%d", name, FIRST_CHILD_FD + i);
        if (i >= PC_N_CABLES && i != PC_PORT_QMP)
            g_string_append_printf(command, " -device virtserialport,chardev=%s,name=%s", name, name);
    }
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    g_assert_true(g_shell_parse_argv(command->str, NULL, &argv, NULL));
    self->qemu = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
    g_assert_no_error(error);
    g_subprocess_launcher_close(launcher);
    pc_guest_command(self, "qmp_capabilities", "{}");
    return self;
}

void
pc_guest_free(PcGuest *self)
{
    g_subprocess_force_exit(self->qemu);
    g_subprocess_wait(self->qemu, NULL, NULL);
    g_object_unref(self->qemu);
    for (int i = 0; i < PC_N_PORTS; i++) {
        close(self->ports[i].fd);
        g_string_free(self->ports[i].inbox, TRUE);
    }
    g_free(self);
}
