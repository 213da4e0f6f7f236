/* What the test harness needs from the machine that it runs on. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stddef.h>
#include <stdint.h>

/* The harness itself. The platform calls it with script.bin and result.bin open. */
void run_script(void);

/* Both end the program with a failure if they cannot move every byte. */
void platform_read(void *data, size_t bytes);
void platform_write(const void *data, size_t bytes);

uint32_t platform_now(void);
uint32_t platform_ticks_since(uint32_t start);

#endif
