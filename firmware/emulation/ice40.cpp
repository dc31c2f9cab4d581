// The Verilog that is flashed to an iCEstick, less its PLL, run by Verilator.

#include "Vgenerator.h"
#include "emulator.h"

class Icestick {
public:
    Uart uart;

    Icestick()
    {
        chip.rx = 1;
        chip.eval();
    }

    void step()
    {
        // As on the board, where the PLL takes a while to lock.
        chip.reset = ticks < 100;
        drive_rx();
        chip.clk = 0;
        chip.eval();
        chip.clk = 1;
        chip.eval();
        ticks++;
        watch_tx();
    }

    // 100.5 MHz is 201 ticks in 2 us.
    int64_t now() const { return (ticks * 2 * microsecond + 100) / 201; }

    Pins pins() const { return { bool(chip.din), bool(chip.bin), chip.switches, bool(chip.playing) }; }

private:
    // 500,000 baud.
    static constexpr int ticks_per_bit = 201;

    void drive_rx()
    {
        if (rx_wait > 0 && --rx_wait > 0) {
            return;
        }
        if (rx_bits == 0 && !uart.to_board.empty()) {
            rx_bits = 0x200 | uart.to_board.front() << 1;
            uart.to_board.pop_front();
        }
        if (rx_bits != 0) {
            chip.rx = rx_bits & 1;
            rx_bits >>= 1;
            rx_wait = ticks_per_bit;
        }
    }

    // Samples eight data bits and the stop bit in their middles. A byte with no stop bit is lost.
    void watch_tx()
    {
        if (tx_wait == 0) {
            tx_wait = chip.tx ? 0 : ticks_per_bit * 3 / 2;
            tx_count = tx_bits = 0;
        } else if (--tx_wait == 0 && tx_count < 8) {
            tx_bits |= chip.tx << tx_count++;
            tx_wait = ticks_per_bit;
        } else if (tx_wait == 0 && chip.tx) {
            uart.to_host.push_back(tx_bits);
        }
    }

    Vgenerator chip;
    int64_t ticks = 0;
    int rx_bits = 0, rx_wait = 0, tx_bits = 0, tx_count = 0, tx_wait = 0;
};

int main(int count, char **arguments)
{
    if (count < 2) {
        fputs("usage: ice40-emulator PIN_LOG [IDLE_SPEED]\n", stderr);
        return 2;
    }
    Icestick board;
    Emulator(board, count - 1, arguments + 1).run();
}
