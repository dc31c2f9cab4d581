// The image that is flashed to an Uno, run by simavr.

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#include "emulator.h"

class Uno {
public:
    Uart uart;

    explicit Uno(const char *image)
    {
        // Standard output carries the terminal's name and nothing else.
        avr_global_logger_set([](avr_t *, int level, const char *format, va_list values) {
            if (level == LOG_ERROR) {
                vfprintf(stderr, format, values);
            }
        });
        elf_firmware_t firmware = {};
        if (elf_read_firmware(image, &firmware) != 0) {
            fail(image);
        }
        avr_init(avr);
        avr_load_firmware(avr, &firmware);
        avr->frequency = 16'000'000;

        // By default simavr prints what is sent, and sleeps when the firmware polls.
        uint32_t flags = 0;
        avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
        avr_irq_register_notify(
            uart_irq(UART_IRQ_OUTPUT), [](avr_irq_t *, uint32_t value, void *to) { static_cast<Uart *>(to)->to_host.push_back(value); }, &uart);
    }

    void step()
    {
        if (avr->cycle >= next_byte_at && !uart.to_board.empty()) {
            avr_raise_irq(uart_irq(UART_IRQ_INPUT), uart.to_board.front());
            uart.to_board.pop_front();
            next_byte_at = avr->cycle + cycles_per_byte;
        }
        int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fprintf(stderr, "The firmware crashed at address 0x%x.\n", avr->pc);
            exit(1);
        }
    }

    int64_t now() const { return avr->cycle * 62'500; }

    Pins pins() const { return { bool(driven(port_c) & 1), bool(driven(port_c) & 2), driven(port_d) >> 2, bool(driven(port_b) & 0x20) }; }

private:
    // The addresses of the PORT registers. Each has its direction register just below.
    static constexpr int port_b = 0x25, port_c = 0x28, port_d = 0x2B;

    // 500,000 baud. simavr counts eleven bits to a byte, and its receiver would overflow on ten.
    static constexpr int cycles_per_byte = 11 * 32;

    unsigned driven(int port) const { return avr->data[port] & avr->data[port - 1]; }

    avr_irq_t *uart_irq(int which) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which); }

    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    avr_cycle_count_t next_byte_at = 0;
};

int main(int count, char **arguments)
{
    if (count < 3) {
        fputs("usage: avr-emulator IMAGE.elf PIN_LOG [IDLE_SPEED]\n", stderr);
        return 2;
    }
    Uno board(arguments[1]);
    Emulator(board, count - 2, arguments + 2).run();
}
