/* The harness on any bare Cortex-M: files by semihosting, and time by SysTick. */
#include "semihosting.h"

#define SYSTICK_CONTROL (*(volatile uint32_t *)0xE000E010u)
#define SYSTICK_RELOAD (*(volatile uint32_t *)0xE000E014u)
#define SYSTICK_CURRENT (*(volatile uint32_t *)0xE000E018u)
#define SYSTICK_RUN_ON_CORE_CLOCK 5u
#define SYSTICK_MASK 0xFFFFFFu

static uint32_t semihost(uint32_t operation, uint32_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uint32_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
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
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CURRENT = 0;
    SYSTICK_CONTROL = SYSTICK_RUN_ON_CORE_CLOCK;
    run_and_exit();
}

/* Reset, NMI and hard fault. The link script puts the stack pointer before them. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = { start, fail, fail };
