/* The seconds for one multiplication instruction of a backend, with nothing else in the way. */

#include <stdio.h>
#include <time.h>

#define REPEATS 100000
#define CLOBBERS "rax", "rdx", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10"

/* Ten independent copies of the instruction hide its latency. */
#define MEASURE(name, instruction) do { \
    double best = 1e9; \
    for (int attempt = 0; attempt < 200; attempt++) { \
        struct timespec start, end; \
        clock_gettime(CLOCK_MONOTONIC, &start); \
        for (int i = 0; i < REPEATS; i++) \
            __asm__ volatile(".irp n,1,2,3,4,5,6,7,8,9,10\n" instruction "\n.endr" ::: CLOBBERS); \
        clock_gettime(CLOCK_MONOTONIC, &end); \
        double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec); \
        best = seconds < best ? seconds : best; \
    } \
    printf(name " %g\n", best / REPEATS / 10); \
} while (0)

int main(void) {
    MEASURE("portable", "mov %%rsi, %%rax; mul %%rsi");
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        MEASURE("avx2", "vpmuludq %%ymm0, %%ymm0, %%ymm\\n");
        /* Zeros keep subnormal numbers out, which some processors are slow on. */
        __asm__ volatile("vzeroall" ::: CLOBBERS, "xmm0", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
        MEASURE("doubles", "vfmadd231pd %%ymm15, %%ymm15, %%ymm\\n");
    }
    if (__builtin_cpu_supports("avx512ifma")) MEASURE("ifma", "vpmadd52luq %%zmm0, %%zmm0, %%zmm\\n");
    return 0;
}
