// What the player can do, in CPU cycles of 62.5 ns. Read by both C and assembly.
#pragma once

#define MEMORY_BYTES 1888

#define SHORTEST_HIGH 3
#define LONGEST_HIGH 26
#define SHORTEST_LOW 3
#define SHORTEST_CELL 20
#define LONGEST_CELL 160
#define SHORTEST_GAP 64

// The run window. Each pair of high times in it costs a loop of some 230 bytes of flash.
#define SHORTEST_ZERO 4
#define LONGEST_ZERO 8
#define SHORTEST_ONE 9
#define LONGEST_ONE 19
#define SLOW_CELL 28
