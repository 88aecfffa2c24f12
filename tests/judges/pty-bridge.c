/* Usage: pty-bridge PORT
 * Makes a pty for a judge that speaks only to serial ports, prints its path, and carries its bytes to and
 * from 127.0.0.1:PORT until that closes. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static bool
carry(const struct pollfd *from, int to)
{
    char data[256];

    if (from->revents == 0)
        return true;

    const ssize_t count = read(from->fd, data, sizeof data);

    return count > 0 && write(to, data, (size_t)count) == count;
}

/* The device end stays open, so that the pty outlasts each client. */
static bool
hold_raw(const char *path)
{
    const int device = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    struct termios settings;

    if (device < 0 || tcgetattr(device, &settings) != 0)
        return false;
    cfmakeraw(&settings);
    return tcsetattr(device, TCSANOW, &settings) == 0;
}

int
main(int argc, char **argv)
{
    const struct sockaddr_in address = {
        .sin_family = AF_INET,
        .sin_port = htons(argc == 2 ? (uint16_t)strtoul(argv[1], NULL, 10) : 0),
        .sin_addr = {htonl(INADDR_LOOPBACK)},
    };
    const int bench = socket(AF_INET, SOCK_STREAM, 0);
    const int pty = posix_openpt(O_RDWR | O_NOCTTY);
    struct pollfd ends[] = {{bench, POLLIN, 0}, {pty, POLLIN, 0}};
    char path[64];

    if (connect(bench, (const struct sockaddr *)&address, sizeof address) != 0 ||
        setsockopt(bench, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) != 0 || unlockpt(pty) != 0 ||
        ptsname_r(pty, path, sizeof path) != 0 || !hold_raw(path) || puts(path) < 0 || fflush(stdout) != 0) {
        perror("pty-bridge");
        return 1;
    }
    while (poll(ends, 2, -1) > 0 && carry(&ends[0], pty) && carry(&ends[1], bench))
        continue;
    return 0;
}
