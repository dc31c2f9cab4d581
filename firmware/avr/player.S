// Plays steps with every edge on its cycle.
//
// A 1.25 us cell is 20 cycles, too few for delays that vary at run time. So there is a loop for each pair of high times,
// and the assembler lays them out: a loop's work is written once, free of branches, and "takes" fits each instruction
// around the port writes, which are fixed in time.
//
// Whole bytes are written to the port. Its other pins are inputs and pull-ups are disabled, so the other bits do nothing.

#include <avr/io.h>
#include "abilities.h"
#include "player.h"

#define PORT _SFR_IO_ADDR(PORTC)

// Pairs are named by their low register.
#define step r2
#define zero r4
#define times4 r5
#define times8 r6
#define times32 r7
#define waste r10
#define next r14
#define wait0 r16
#define wait1 r17
#define wait2 r18
#define temp r20
#define temp_high r21

// The run loop. Y points to the run.
#define padding r8
#define source r12
#define source_high r13
#define kind r15
#define bits r19
#define rise r22
#define fresh r23
#define left r24

// The table loop. Y points to the next cell but one, and temp to the loop.
#define table_end r8
#define after_zero r12
#define after_one r24
#define held r19

// ---- Scheduling. "now" is the cycle reached, and "due" the cycle of the next fixed event.

.macro idle cycles
    .rept (\cycles) / 3
        lpm waste, Z
    .endr
    .if (\cycles) % 3 == 2
        rjmp .
    .elseif (\cycles) % 3 == 1
        nop
    .endif
.endm

// Idles up to the next fixed event and emits it.
.macro next_event
    .if due < now
        .error "two events overlap"
    .endif
    idle (due-now)
    .set now, due
    .if tabled
        table_event
    .else
        run_event
    .endif
.endm

// Moves on to the first place with room for the rest of the line, which always takes this many cycles.
.macro takes cycles
    .if now + \cycles > due
        next_event
        takes \cycles
    .else
        .set now, now + \cycles
    .endif
.endm

.macro emitted cycles, next_due
    .set now, now + \cycles
    .set due, \next_due
    .set event, event + 1
.endm

.macro choose_cell
    .set cell, SHORTEST_CELL
    .if long + SHORTEST_LOW > cell
        .set cell, long + SHORTEST_LOW
    .endif
.endm

// ---- The run loop: eight cells of one output, during which it fetches the next byte.

.macro run_event
    .set bit, event / 4
    .set start, bit * cell
    .if event % 4 == 0
        .if bit == 8
            out PORT, kind
        .else
            out PORT, rise
        .endif
        emitted 1, (start+short-1)
    .elseif event % 4 == 1
        .if bit % 8 == 0
            sbrs next, 7
        .else
            sbrs bits, 7 - bit
        .endif
        out PORT, zero
        emitted 2, (start+long)
    .elseif event % 4 == 2
        out PORT, zero
        emitted 1, (start+cell-2)
    .else
        brtc .+2
        icall
        emitted 2, (start+cell)
    .endif
.endm

.macro add_feedback factor
    takes 2 $ mul source_high, \factor
    takes 1 $ eor temp, r0
    takes 1 $ eor temp_high, r1
.endm

.macro fetch_byte
    // Move to the next run if this one is used up.
    takes 1 $ movw temp, YL
    takes 1 $ subi temp, lo8(-RUN_BYTES)
    takes 1 $ sbci temp_high, hi8(-RUN_BYTES)
    takes 2 $ sbiw left, 0
    takes 1 $ in fresh, _SFR_IO_ADDR(SREG)
    takes 2 $ sbrc fresh, SREG_Z $ movw YL, temp
    takes 2 $ ldd temp, Y+1
    takes 2 $ ldd temp_high, Y+2
    takes 2 $ sbrc fresh, SREG_Z $ movw left, temp
    takes 2 $ sbiw left, 1
    takes 2 $ ld kind, Y
    takes 2 $ ldd temp, Y+5
    takes 2 $ ldd temp_high, Y+6
    takes 2 $ sbrc fresh, SREG_Z $ movw source, temp
    takes 2 $ ldd r0, Y+3
    takes 2 $ ldd r1, Y+4

    // Take source as an address, which goes back to the first byte at the end. A seed is no address, so read Y's instead.
    takes 1 $ movw XL, YL
    takes 2 $ sbrc kind, RUN_FROM_MEMORY $ movw XL, source
    takes 2 $ ld next, X+
    takes 1 $ cp XL, r0
    takes 1 $ cpc XH, r1
    takes 2 $ brne .+2 $ movw XL, temp

    // Take source as the shift register, and step it eight times: low byte up, plus high byte times 0x2D without carries.
    takes 1 $ mov temp, source_high
    takes 1 $ mov temp_high, source
    add_feedback times4
    add_feedback times8
    add_feedback times32

    // Keep the result that the run's kind asks for.
    takes 2 $ sbrs kind, RUN_FROM_MEMORY $ mov next, source_high
    takes 1 $ movw source, temp
    takes 2 $ sbrc kind, RUN_FROM_MEMORY $ movw source, XL
.endm

// The jump back takes the first two free cycles of a byte's first cell, so the loop is entered near its bottom.
.macro run_loop
    .set tabled, 0
    choose_cell
    .if short >= 6
        .set event, 1
        .set top, 5
        .set due, short - 1
    .else
        .set event, 2
        .set top, short + 3
        .set due, long
    .endif
    .set now, top
1:  takes 1 $ mov bits, next
    takes 1 $ mov rise, kind
    takes 1 $ movw ZL, padding
    fetch_byte
    .rept 32 - event
        next_event
    .endr
2:  next_event
    takes 2 $ sbrs kind, RUN_EXISTS $ ret
    takes 2 $ rjmp 1b
    .if now != 8 * cell + top
        .error "the loop does not close"
    .endif
    .pushsection .progmem.run_loops
        .word pm(2b)
    .popsection
.endm

// ---- The table loop: one cell of both outputs. It ends in a jump that also makes the cell as long as it should be.

.macro table_event
    .if event == 0
        out PORT, held
        emitted 1, long
    .elseif event == 1
        out PORT, zero
        emitted 1, (cell-2)
    .else
        ijmp
        emitted 2, cell
    .endif
.endm

.macro table_loop
    .set tabled, 1
    choose_cell
    .set event, (short == long) & 1
    .set due, short
    .set now, 1
    .rept TABLE_PADDING_COST - 1
        nop
    .endr
1:  out PORT, next
    takes 1 $ mov held, next
    takes 1 $ swap held
    takes 2 $ ld next, Y+
    takes 1 $ movw ZL, after_zero
    takes 2 $ sbrc held, CELL_HAS_ONE_LENGTH - 4 $ movw ZL, after_one
    takes 2 $ sbrc held, CELL_IS_LAST - 4 $ movw ZL, table_end
    .rept 3 - event
        next_event
    .endr
    .if now != cell
        .error "the work does not fit the cell"
    .endif
    .pushsection .progmem.table_loops
        .word pm(1b)
    .popsection
.endm

// ---- Steps

#define SAVED 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 16, 17, 28, 29
#define RESTORED 29, 28, 17, 16, 15, 14, 13, 12, 10, 9, 8, 7, 6, 5, 4, 3, 2

    .global play, finish, no_bits, run_padding, table_padding, run_loops, table_loops

    .section .progmem.run_loops, "a", @progbits
run_loops:
    .section .progmem.table_loops, "a", @progbits
table_loops:

    .text
play:
    .irp register, SAVED
        push \register
    .endr
    movw step, r24
    clr zero
    ldi temp, 4
    mov times4, temp
    ldi temp, 8
    mov times8, temp
    ldi temp, 32
    mov times32, temp

    // The AFTER_ figures in player.h count the cycles from here round to here.
1:  movw YL, step
    .irp register, ZL, ZH, wait0, wait1, wait2, bits, r8, r9, r12, r13, r24, r25, next, kind, temp, temp_high
        ld \register, Y+
    .endr
    movw step, YL
    movw YL, temp
    movw temp, ZL
    bst bits, 0
    icall

    // Waits in eights, and then for the three low bits.
2:  subi wait0, 8
    sbci wait1, 0
    sbci wait2, 0
    idle 3
    brcc 2b
    sbrc wait0, 0
    rjmp .
    .irp bit, 1, 2, 2
        sbrc wait0, \bit
        lpm waste, Z
    .endr
    rjmp 1b

finish:
    pop temp
    pop temp
    .irp register, RESTORED
        pop \register
    .endr
    clr r1
no_bits:
    ret

    .fill LONGEST_CELL - SHORTEST_CELL, 2, 0
run_padding:
    ret

    .fill LONGEST_CELL - SHORTEST_CELL, 2, 0
table_padding:
    movw ZL, temp
    ijmp

    .set short, SHORTEST_ZERO
    .rept LONGEST_ZERO - SHORTEST_ZERO + 1
        .set long, SHORTEST_ONE
        .rept LONGEST_ONE - SHORTEST_ONE + 1
            run_loop
            .set long, long + 1
        .endr
        .set short, short + 1
    .endr

    .set short, SHORTEST_HIGH
    .rept LONGEST_HIGH - SHORTEST_HIGH + 1
        .set long, short
        .rept LONGEST_HIGH - short + 1
            table_loop
            .set long, long + 1
        .endr
        .set short, short + 1
    .endr
