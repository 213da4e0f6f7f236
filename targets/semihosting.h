/* The harness's files on a bare core, by semihosting. The platform that includes this defines semihost. */
#include "platform.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_READ = 0x06, SYS_EXIT = 0x18 };
enum { READ_BINARY = 1, WRITE_BINARY = 5 };
enum { APPLICATION_EXIT = 0x20026, RUNTIME_ERROR = 0x20023 };

static uint32_t script, result;

static uint32_t semihost(uint32_t operation, uint32_t argument);

static uint32_t semihost3(uint32_t operation, uint32_t a, uint32_t b, uint32_t c)
{
    const uint32_t block[] = { a, b, c };
    return semihost(operation, (uint32_t)block);
}

/* RISC-V needs its trap handler aligned. */
__attribute__((aligned(4))) static void fail(void)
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

static void run_and_exit(void)
{
    static const char script_name[] = "script.bin", result_name[] = "result.bin";

    script = semihost3(SYS_OPEN, (uint32_t)script_name, READ_BINARY, sizeof script_name - 1);
    result = semihost3(SYS_OPEN, (uint32_t)result_name, WRITE_BINARY, sizeof result_name - 1);
    run_script();
    semihost(SYS_EXIT, APPLICATION_EXIT);
}
