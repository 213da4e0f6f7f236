/* The harness as an ordinary program. It counts no instructions. */
#include <stdio.h>
#include <stdlib.h>

#include "platform.h"

static FILE *script, *result;

/* The leak checker fails under debuggers and in many containers, and nothing here uses the heap. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "detect_leaks=0";
}

void platform_read(void *data, size_t bytes)
{
    if (fread(data, 1, bytes, script) != bytes) {
        exit(EXIT_FAILURE);
    }
}

void platform_write(const void *data, size_t bytes)
{
    if (fwrite(data, 1, bytes, result) != bytes) {
        exit(EXIT_FAILURE);
    }
}

uint32_t platform_now(void)
{
    return 0;
}

uint32_t platform_ticks_since(uint32_t start)
{
    return platform_now() - start;
}

int main(void)
{
    script = fopen("script.bin", "rb");
    result = fopen("result.bin", "wb");
    if (script == NULL || result == NULL) {
        return EXIT_FAILURE;
    }
    run_script();
    return fclose(result) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
