/* The micro:bit, with the memory that the target file asks for. QEMU loads every section itself, so nothing is copied or cleared. */
SECTIONS
{
    .text 0 : { LONG(0x20100000) KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .data 0x20000000 : { *(.data*) *(.bss*) *(COMMON) }
}
