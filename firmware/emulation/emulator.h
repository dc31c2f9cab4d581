// Runs an emulated board with its UART on a pseudo-terminal and its pins in a log. See docs/firmware.md.
#pragma once

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

constexpr int64_t microsecond = 1'000'000;

struct Pins {
    bool din, bin;
    unsigned switches;
    bool playing;
};

struct Uart {
    std::deque<uint8_t> to_board;
    std::vector<uint8_t> to_host;
};

[[noreturn]] inline void fail(const char *what)
{
    perror(what);
    exit(1);
}

// Opens a pseudo-terminal and prints the name of the host's end.
inline int open_terminal()
{
    int board_end = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (board_end < 0 || grantpt(board_end) != 0 || unlockpt(board_end) != 0) {
        fail("pseudo-terminal");
    }

    // Held open, so that the board's end does not hang up between one host and the next.
    int host_end = open(ptsname(board_end), O_RDWR | O_NOCTTY);
    termios settings;
    if (host_end < 0 || tcgetattr(host_end, &settings) != 0) {
        fail(ptsname(board_end));
    }
    cfmakeraw(&settings);
    tcsetattr(host_end, TCSANOW, &settings);
    printf("%s\n", ptsname(board_end));
    fflush(stdout);
    return board_end;
}

// A Board has uart, step() for one clock or instruction, now() in picoseconds, and pins().
template <class Board>
class Emulator {
public:
    // arguments: PIN_LOG [IDLE_SPEED]
    Emulator(Board &board, int count, char **arguments)
        : board(board), log(fopen(arguments[0], "a")), idle_speed(count > 1 ? atof(arguments[1]) : 0.01)
    {
        if (log == nullptr) {
            fail(arguments[0]);
        }
    }

    // Runs until standard input closes. A busy board runs flat out. An idle one runs at a fraction of the wall clock
    // and never catches up on lost time, so that a slow host or a loaded machine cannot trip its watchdog.
    void run()
    {
        write_pins();
        run_for(start_up);
        fflush(log);
        int terminal = open_terminal();
        for (;;) {
            bool busy = pins.playing || board.now() < busy_until;
            pollfd inputs[] = { { terminal, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
            poll(inputs, 2, busy ? 0 : nap_milliseconds);
            uint8_t bytes[4096];
            if (inputs[1].revents != 0 && read(STDIN_FILENO, bytes, sizeof bytes) <= 0) {
                return;
            }
            ssize_t count = read(terminal, bytes, sizeof bytes);
            board.uart.to_board.insert(board.uart.to_board.end(), bytes, bytes + std::max<ssize_t>(count, 0));
            busy |= count > 0;
            run_for(busy ? 100 * microsecond : int64_t(idle_speed * nap_milliseconds * 1000 * microsecond));

            // The log comes first: a host that has its answer may read it at once.
            fflush(log);
            auto &answer = board.uart.to_host;
            if (count > 0 || !answer.empty() || !board.uart.to_board.empty() || pins.playing) {
                busy_until = board.now() + settling;
            }

            // As on a real line, what nobody takes is lost.
            [[maybe_unused]] ssize_t taken = write(terminal, answer.data(), answer.size());
            answer.clear();
        }
    }

private:
    static constexpr int nap_milliseconds = 10;
    static constexpr int64_t start_up = 2000 * microsecond;

    // Longer than a board takes to begin its answer.
    static constexpr int64_t settling = 500 * microsecond;

    void run_for(int64_t picoseconds)
    {
        for (int64_t end = board.now() + picoseconds; board.now() < end;) {
            board.step();
            Pins before = pins;
            pins = board.pins();
            if (pins.din != before.din || pins.bin != before.bin || pins.switches != before.switches || (before.playing && !pins.playing)) {
                write_pins();
            }
        }
    }

    void write_pins() { fprintf(log, "%" PRId64 " %d %d %u\n", board.now(), pins.din, pins.bin, pins.switches); }

    Board &board;
    FILE *log;
    double idle_speed;
    Pins pins = board.pins();
    int64_t busy_until = 0;
};
