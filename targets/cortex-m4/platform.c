/* The harness on a bare Cortex-M: files by semihosting, and time by SysTick. */
#include "platform.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_READ = 0x06, SYS_EXIT = 0x18 };
enum { READ_BINARY = 1, WRITE_BINARY = 5 };
enum { APPLICATION_EXIT = 0x20026, RUNTIME_ERROR = 0x20023 };

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010u)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xE000E014u)
#define SYSTICK_CURRENT (*(volatile uint32_t *)0xE000E018u)
#define SYSTICK_RUN_ON_CORE_CLOCK 5u
#define SYSTICK_MASK 0xFFFFFFu

static uint32_t script, result;

static uint32_t semihost(uint32_t operation, uint32_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uint32_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static uint32_t semihost3(uint32_t operation, uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t block[] = { a, b, c };
    return semihost(operation, (uint32_t)block);
}

static void fail(void)
{
    semihost(SYS_EXIT, RUNTIME_ERROR);
}

void platform_read(void *data, size_t bytes)
{
    if (semihost3(SYS_READ, script, (uint32_t)data, bytes) != 0) {
        fail();
    }
}

void platform_write(const void *data, size_t bytes)
{
    if (semihost3(SYS_WRITE, result, (uint32_t)data, bytes) != 0) {
        fail();
    }
}

uint32_t platform_now(void)
{
    return SYSTICK_CURRENT;
}

uint32_t platform_ticks_since(uint32_t start)
{
    return (start - SYSTICK_CURRENT) & SYSTICK_MASK; /* it counts down */
}

static void start(void)
{
    static const char script_name[] = "script.bin", result_name[] = "result.bin";

    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CURRENT = 0;
    SYSTICK_CONTROL = SYSTICK_RUN_ON_CORE_CLOCK;
    script = semihost3(SYS_OPEN, (uint32_t)script_name, READ_BINARY, sizeof script_name - 1);
    result = semihost3(SYS_OPEN, (uint32_t)result_name, WRITE_BINARY, sizeof result_name - 1);
    run_script();
    semihost(SYS_EXIT, APPLICATION_EXIT);
}

/* Reset, NMI and hard fault. The link script puts the stack pointer before them. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = { start, fail, fail };
