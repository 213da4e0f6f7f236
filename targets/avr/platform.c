/* The harness on an ATmega328P, which has no files: the script is in flash, and the results are printed in hexadecimal. */
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>

#include "platform.h"

enum { BYTES_ON_A_LINE = 100 };

__asm__(".section .progmem.data, \"a\"\nscript: .incbin \"script.bin\"\n.text");
extern const char script[];

static size_t script_read;
static uint8_t column;

static void print(char letter)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)letter;
}

void platform_read(void *data, size_t bytes)
{
    memcpy_P(data, script + script_read, bytes);
    script_read += bytes;
}

void platform_write(const void *data, size_t bytes)
{
    for (const uint8_t *byte = data; bytes > 0; bytes--, byte++) {
        if (column == 0) {
            print('\n');
            print('@');
        }
        print("0123456789abcdef"[*byte >> 4]);
        print("0123456789abcdef"[*byte & 15]);
        column = column + 1 == BYTES_ON_A_LINE ? 0 : (uint8_t)(column + 1);
    }
}

uint32_t platform_now(void)
{
    return TCNT1;
}

uint32_t platform_ticks_since(uint32_t start)
{
    return (uint16_t)(TCNT1 - start);
}

int main(void)
{
    UCSR0A = _BV(U2X0);
    UCSR0B = _BV(TXEN0);
    TCCR1B = _BV(CS11) | _BV(CS10); /* a tick every 64 cycles */
    run_script();
    print('\n');

    /* The simulator stops when nothing can wake the core. */
    cli();
    sleep_enable();
    sleep_cpu();
}
