// Checks a program and rewrites it in place for player.S, so that all thinking is done before the first edge.

#include "program.h"

#include <avr/pgmspace.h>
#include "player.h"

enum { STEP_END, STEP_RUNS, STEP_TABLE };
enum { KIND_END, KIND_BYTES, KIND_RANDOM, KIND_SILENCE };

struct header {
    uint8_t kind;
    uint16_t zero_high, zero_cell, one_high, one_cell;
    union {
        struct { uint16_t din, bin; };
        struct { uint16_t table, cells; };
    };
    __uint24 gap;
};

struct run {
    uint8_t kind;
    uint16_t length, end, first;
    uint8_t unused;
};

_Static_assert(sizeof(struct header) == sizeof(struct ready_step), "a step is made ready in place");
_Static_assert(sizeof(struct run) == RUN_BYTES, "the run loop steps by this");

uint8_t memory[MEMORY_BYTES];

static bool between(uint16_t value, uint16_t least, uint16_t most)
{
    return value >= least && value <= most;
}

// The cell that a loop takes with no padding.
static uint8_t bare_cell(uint8_t longer_high)
{
    return longer_high + SHORTEST_LOW > SHORTEST_CELL ? longer_high + SHORTEST_LOW : SHORTEST_CELL;
}

static bool convert_runs(struct run *run, uint8_t output)
{
    for (; run->kind != KIND_END; run++) {
        if ((uint8_t *)(run + 1) >= memory + MEMORY_BYTES || run->length == 0 || run->kind > KIND_SILENCE) {
            return false;
        }
        if (run->kind == KIND_BYTES) {
            if (run->first >= run->end || run->end > MEMORY_BYTES) {
                return false;
            }
            run->first += (uint16_t)memory;
            run->end += (uint16_t)memory;
        }
        run->kind = _BV(RUN_EXISTS) | (run->kind == KIND_SILENCE ? 0 : output) | (run->kind == KIND_BYTES) << RUN_FROM_MEMORY;
    }
    return true;
}

// The loop fetches each byte while it plays the one before, and a gap has no time for that.
static void fetch_first_byte(const struct run *run, struct ready_step *ready)
{
    uint16_t source = run->first;
    if (run->kind & _BV(RUN_FROM_MEMORY)) {
        ready->runs.next = *(const uint8_t *)source;
        source = source + 1 == run->end ? source : source + 1;
    } else {
        ready->runs.next = source >> 8;
        for (uint8_t bit = 0; bit < 8; bit++) {
            source = source << 1 ^ (source & 0x8000 ? 0x2D : 0);
        }
    }
    ready->runs.source = source;
    ready->runs.left = run->length - 1;
    ready->runs.kind = run->kind;
    ready->runs.run = run;
}

static bool prepare_runs(const struct header *step, struct ready_step *ready)
{
    if (step->din >= MEMORY_BYTES || step->bin >= MEMORY_BYTES || (memory[step->din] != KIND_END && memory[step->bin] != KIND_END)) {
        return false;
    }
    bool on_bin = memory[step->din] == KIND_END;
    struct run *first = (struct run *)&memory[on_bin ? step->bin : step->din];
    if (first->kind == KIND_END) {
        ready->loop = (uint16_t)no_bits;
        ready->wait = step->gap - AFTER_NO_BITS;
        return true;
    }

    uint16_t cell = step->zero_cell;
    uint8_t bare = bare_cell(step->one_high);
    if (!between(step->zero_high, SHORTEST_ZERO, LONGEST_ZERO) || !between(step->one_high, SHORTEST_ONE, LONGEST_ONE)
        || cell != step->one_cell || (cell != bare && !between(cell, SLOW_CELL, LONGEST_CELL))
        || !convert_runs(first, on_bin ? _BV(RUN_ON_BIN) : _BV(RUN_ON_DIN))) {
        return false;
    }
    ready->loop = pgm_read_word(&run_loops[(step->zero_high - SHORTEST_ZERO) * (LONGEST_ONE - SHORTEST_ONE + 1) + step->one_high - SHORTEST_ONE]);
    ready->wait = step->gap - AFTER_RUNS;
    ready->padded = cell != bare;
    ready->runs.padding = (uint16_t)run_padding - (cell - bare - RUN_PADDING_COST);
    fetch_first_byte(first, ready);
    return true;
}

static uint16_t table_loop(uint8_t shorter, uint8_t longer)
{
    uint16_t index = longer - shorter;
    for (uint8_t row = SHORTEST_HIGH; row < shorter; row++) {
        index += LONGEST_HIGH - row + 1;
    }
    return pgm_read_word(&table_loops[index]);
}

// Where to jump so as to be back at the top of the loop after this many cycles more.
static uint16_t way_back(uint16_t loop, uint8_t extra)
{
    return extra < TABLE_PADDING_COST ? loop - extra : (uint16_t)table_padding - (extra - TABLE_PADDING_COST);
}

static uint8_t convert_cell(uint8_t cell, bool zeros_are_longer)
{
    uint8_t sounding = cell & 3, ones = cell >> 4 & sounding;
    bool has_one_length = sounding & 1 ? ones & 1 : ones;
    return sounding | (zeros_are_longer ? sounding & ~ones : ones) << 4 | has_one_length << CELL_HAS_ONE_LENGTH;
}

static bool prepare_table(const struct header *step, struct ready_step *ready)
{
    bool zeros_are_longer = step->zero_high > step->one_high;
    uint16_t shorter = zeros_are_longer ? step->one_high : step->zero_high;
    uint16_t longer = zeros_are_longer ? step->zero_high : step->one_high;
    uint8_t bare = bare_cell(longer);
    if (shorter < SHORTEST_HIGH || longer > LONGEST_HIGH || !between(step->zero_cell, bare, LONGEST_CELL)
        || !between(step->one_cell, bare, LONGEST_CELL) || step->table >= MEMORY_BYTES || !between(step->cells, 1, MEMORY_BYTES - step->table)) {
        return false;
    }

    uint8_t *cells = &memory[step->table], *last = cells + step->cells - 1;
    for (uint8_t *cell = cells; cell <= last; cell++) {
        *cell = convert_cell(*cell, zeros_are_longer);
    }
    *last |= _BV(CELL_IS_LAST);

    // The last cell leaves the loop unpadded, and the gap makes up for that.
    uint8_t owed = (*last & _BV(CELL_HAS_ONE_LENGTH) ? step->one_cell : step->zero_cell) - bare;
    ready->wait = step->gap - AFTER_TABLE + owed;
    ready->loop = table_loop(shorter, longer);
    ready->table.end = (uint16_t)no_bits;
    ready->table.after_zero = way_back(ready->loop, step->zero_cell - bare);
    ready->table.after_one = way_back(ready->loop, step->one_cell - bare);
    ready->table.next = *cells;
    ready->table.rest = cells + 1;
    return true;
}

bool play_program(void)
{
    struct ready_step *steps = (struct ready_step *)memory;
    for (struct ready_step *ready = steps; ready < steps + MEMORY_BYTES / sizeof *steps; ready++) {
        struct header step;
        __builtin_memcpy(&step, ready, sizeof step);
        if (step.kind == STEP_END) {
            ready->loop = (uint16_t)finish;
            play(steps);
            return true;
        }
        bool playable = step.gap >= SHORTEST_GAP
            && (step.kind == STEP_RUNS ? prepare_runs(&step, ready) : step.kind == STEP_TABLE && prepare_table(&step, ready));
        if (!playable) {
            break;
        }
    }
    return false;
}
