/* The MPS2 board has 4 MB of RAM at address 0. QEMU loads every section into it, so nothing is copied or cleared. */
SECTIONS
{
    .text 0 : { LONG(0x400000) KEEP(*(.vectors)) *(.text*) *(.rodata*) }
    .data 0x300000 : { *(.data*) *(.bss*) *(COMMON) }
}
