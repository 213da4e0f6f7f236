/* The harness on a bare RISC-V core: files by semihosting, and time by the count of retired instructions. */
#include "semihosting.h"

#define WITH_CSRS(code) ".option push\n.option arch, +zicsr\n" code "\n.option pop"

static uint32_t semihost(uint32_t operation, uint32_t argument)
{
    register uint32_t a0 __asm__("a0") = operation;
    register uint32_t a1 __asm__("a1") = argument;

    /* The debugger knows the request by these three instructions, uncompressed and in one page. */
    __asm__ volatile(".balign 16\n.option push\n.option norvc\nslli x0, x0, 0x1f\nebreak\nsrai x0, x0, 7\n.option pop" : "+r"(a0) : "r"(a1) : "memory");
    return a0;
}

uint32_t platform_now(void)
{
    uint32_t count;
    __asm__ volatile(WITH_CSRS("csrr %0, minstret") : "=r"(count));
    return count;
}

uint32_t platform_ticks_since(uint32_t start)
{
    return platform_now() - start;
}

__attribute__((used)) static void start(void)
{
    __asm__ volatile(WITH_CSRS("csrw mtvec, %0") : : "r"(fail));
    run_and_exit();
}

__asm__(".section .entry, \"ax\"\n.global _start\n_start: la sp, stack_top\nj start\n.text");
