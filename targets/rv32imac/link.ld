/* QEMU's virt board starts at its RAM. QEMU loads every section into it, so nothing is copied or cleared. */
SECTIONS
{
    .text 0x80000000 : { KEEP(*(.entry)) *(.text*) *(.rodata*) *(.srodata*) }
    .data 0x80300000 : { *(.data*) *(.sdata*) *(.bss*) *(.sbss*) *(COMMON) }
    stack_top = 0x80400000;
}
