// The generator of docs/generator-protocol.md on an ATmega328P at 16 MHz: an Arduino Uno or Nano.
// DIN is A0, BIN is A1, switch lines 0 to 5 are D2 to D7, and the LED on D13 is lit while it plays.
// Interrupts stay off, since one would move an edge.

#include <avr/io.h>
#include <avr/pgmspace.h>
#include <util/crc16.h>
#include "program.h"

#define BAUD 500000
#define SWITCH_LINES 6
#define FIRST_SWITCH PD2
#define LED PB5

enum { REQUEST_MARK = 0xA5, REPLY_MARK = 0x5A };
enum { HELLO = 1, PING, SWITCH, LOAD, PLAY };
enum { DONE, BAD_CHECKSUM, BAD_REQUEST, NOTHING_LOADED, UNPLAYABLE };

#define NAME "LED Bench ATmega328P"

static const struct {
    uint8_t version, outputs, switch_lines;
    uint32_t tick_rate;
    uint16_t memory, shortest_high, longest_high, shortest_low, shortest_cell, longest_cell, shortest_gap;
    uint8_t window[5];
    char name[sizeof NAME - 1];
} description PROGMEM = {
    1, 2, SWITCH_LINES, F_CPU,
    MEMORY_BYTES, SHORTEST_HIGH, LONGEST_HIGH, SHORTEST_LOW, SHORTEST_CELL, LONGEST_CELL, SHORTEST_GAP,
    { SHORTEST_ZERO, LONGEST_ZERO, SHORTEST_ONE, LONGEST_ONE, SLOW_CELL },
    NAME,
};

struct request {
    uint8_t command, sequence;
    uint16_t length;
};

static uint16_t crc;
static bool loaded;

// In tenths of a second: how long the host may be silent, and how much of that is left.
static uint8_t patience, patience_left;

static void set_switches(uint8_t lines)
{
    PORTD = lines << FIRST_SWITCH;
}

// Waits for a byte and minds the watchdog. Gives up at the second tenth of a second.
static bool receive(uint8_t *value)
{
    for (uint8_t tenths = 0; tenths < 2;) {
        if (TIFR1 & _BV(OCF1A)) {
            TIFR1 = _BV(OCF1A);
            tenths++;
            if (patience_left == 0) {
                set_switches(0);
            } else {
                patience_left--;
            }
        } else if (UCSR0A & _BV(RXC0)) {
            *value = UDR0;
            crc = _crc_ccitt_update(crc, *value);
            return true;
        }
    }
    return false;
}

// Reads count bytes, and keeps as many as there is room for.
static bool receive_into(void *buffer, uint16_t room, uint16_t count)
{
    for (uint16_t i = 0; i < count; i++) {
        uint8_t spilled;
        if (!receive(i < room ? (uint8_t *)buffer + i : &spilled)) {
            return false;
        }
    }
    return true;
}

// Leaves crc at 0 if the request is whole.
static bool receive_request(struct request *request, uint8_t arguments[2])
{
    uint8_t mark;
    if (!receive(&mark) || mark != REQUEST_MARK) {
        return false;
    }
    crc = 0xFFFF;
    if (!receive_into(request, sizeof *request, sizeof *request)) {
        return false;
    }
    bool is_load = request->command == LOAD;
    loaded &= !is_load;
    return receive_into(is_load ? memory : arguments, is_load ? MEMORY_BYTES : 2, request->length) && receive_into(0, 0, sizeof crc);
}

static void send(uint8_t value)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = value;
    crc = _crc_ccitt_update(crc, value);
}

static void reply(uint8_t status, const struct request *request)
{
    uint8_t described = status == DONE && request->command == HELLO ? sizeof description : 0;
    send(REPLY_MARK);
    crc = 0xFFFF;
    send(status);
    send(request->sequence);
    send(1 + described);
    send(0);
    send(PORTD >> FIRST_SWITCH);
    for (uint8_t i = 0; i < described; i++) {
        send(pgm_read_byte((const uint8_t *)&description + i));
    }
    uint16_t checksum = crc;
    send(checksum);
    send(checksum >> 8);
}

static uint8_t play_once(void)
{
    if (!loaded) {
        return NOTHING_LOADED;
    }
    loaded = false;
    PORTB |= _BV(LED);
    bool played = play_program();
    PORTB &= ~_BV(LED);

    // What came meanwhile has overrun the receiver.
    while (UCSR0A & _BV(RXC0)) {
        (void)UDR0;
    }
    return played ? DONE : UNPLAYABLE;
}

static uint8_t obey(const struct request *request, const uint8_t arguments[2])
{
    switch (request->command) {
    case HELLO:
    case PING:
        return DONE;
    case SWITCH:
        if (request->length != 2) {
            return BAD_REQUEST;
        }
        set_switches(arguments[0]);
        patience = arguments[1];
        return DONE;
    case LOAD:
        loaded = request->length <= MEMORY_BYTES;
        return loaded ? DONE : BAD_REQUEST;
    case PLAY:
        return play_once();
    default:
        return BAD_REQUEST;
    }
}

int main(void)
{
    MCUCR = _BV(PUD);
    PORTB = PORTC = PORTD = 0;
    DDRB = _BV(LED);
    DDRC = _BV(PC0) | _BV(PC1);
    DDRD = (uint8_t)((_BV(SWITCH_LINES) - 1) << FIRST_SWITCH);

    UCSR0A = _BV(U2X0);
    UBRR0 = F_CPU / 8 / BAUD - 1;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);

    // Timer 1 raises its flag every tenth of a second.
    TCCR1B = _BV(WGM12) | _BV(CS11) | _BV(CS10);
    OCR1A = F_CPU / 64 / 10 - 1;

    for (;;) {
        struct request request;
        uint8_t arguments[2];
        if (!receive_request(&request, arguments)) {
            continue;
        }
        if (crc != 0) {
            reply(BAD_CHECKSUM, &request);
            continue;
        }
        uint8_t status = obey(&request, arguments);
        patience_left = patience;
        if (request.command != PING) {
            reply(status, &request);
        }
    }
}
