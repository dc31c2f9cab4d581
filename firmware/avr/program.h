// The program that the host has loaded.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include "abilities.h"

extern uint8_t memory[MEMORY_BYTES];

// Plays the program in memory, which that uses up. Returns false, with nothing played, if it is beyond the player.
bool play_program(void);
