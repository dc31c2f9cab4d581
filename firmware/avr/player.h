// What player.S and program.c agree on.
#pragma once

// A run's kind as the run loop wants it. The loop writes this byte to the port, so bits 0 and 1 say which output sounds.
#define RUN_ON_DIN 0
#define RUN_ON_BIN 1
#define RUN_FROM_MEMORY 2
#define RUN_EXISTS 3
#define RUN_BYTES 8

// A table's cell as the table loop wants it. Bits 0 and 1 rise, and bits 4 and 5 stay up for the longer high.
#define CELL_HAS_ONE_LENGTH 6
#define CELL_IS_LAST 7

// Cycles from the end of a step's last cell to the next step's first edge, with no wait between.
#define AFTER_RUNS 63
#define AFTER_TABLE 61
#define AFTER_NO_BITS 61

// The least that a call into run_padding, and a jump into table_padding, add to a cell.
#define RUN_PADDING_COST 6
#define TABLE_PADDING_COST 3

#ifndef __ASSEMBLER__
#include <stdint.h>

// A step made ready to play. Code addresses are in words.
struct ready_step {
    uint16_t loop;
    __uint24 wait;
    uint8_t padded;
    union {
        // The state after the first byte has been fetched.
        struct { uint16_t padding, source, left; uint8_t next, kind; const void *run; } runs;
        struct { uint16_t end, after_zero, after_one; uint8_t next, unused; const uint8_t *rest; } table;
    };
};

// Plays steps until one whose loop is finish.
void play(const struct ready_step *steps);

// Places in player.S, never called from C. Each padding label is at the end of its row of nops.
void finish(void), no_bits(void), run_padding(void), table_padding(void);

// In flash: each loop's address, by the shorter and then the longer high time.
extern const uint16_t run_loops[], table_loops[];
#endif
