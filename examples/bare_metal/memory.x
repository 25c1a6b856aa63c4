/* QEMU's MPS2 AN386 board. RAM is all stack, and is kept small so that an overrun faults. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM : ORIGIN = 0x20000000, LENGTH = 20K
}
