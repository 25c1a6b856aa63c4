/* Times FLINT's qadic numbers over Q_9 with 20 digits. The wheel has no headers, so the types are spelled out. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { DIGITS = 20, SIZE = 32, RUNS = 7 };
typedef struct { long *coefficients, allocated, length, valuation, precision; } qadic;
static long context[64];

void qadic_ctx_init_conway(void *, const long *, long, long, long, const char *, int);
void padic_poly_init2(qadic *, long, long);
void padic_poly_set_fmpz_poly(qadic *, const void *, const void *);
void padic_poly_set(qadic *, const qadic *, const void *);
void padic_poly_sub(qadic *, const qadic *, const qadic *, const void *);
void qadic_mul(qadic *, const qadic *, const qadic *, const void *);
void qadic_inv(qadic *, const qadic *, const void *);

static qadic source[SIZE][SIZE], work[SIZE][SIZE], product, factor, inverse, result;

static void mul(void) { qadic_mul(&result, &source[0][0], &source[0][1], context); }
static void inv(void) { qadic_inv(&result, &source[0][0], context); }

/* FLINT has no qadic matrices. This is plain elimination, up to the sign, on a pivot of least valuation. */
static void det(void) {
    for (int i = 0; i < SIZE * SIZE; i++) padic_poly_set(&work[i / SIZE][i % SIZE], &source[i / SIZE][i % SIZE], context);
    for (int step = 0; step < SIZE; step++) {
        for (int row = step + 1; row < SIZE; row++)
            if (work[row][step].valuation < work[step][step].valuation)
                for (int column = step; column < SIZE; column++) {
                    qadic own = work[row][column];
                    work[row][column] = work[step][column];
                    work[step][column] = own;
                }
        if (step == 0) padic_poly_set(&result, &work[0][0], context);
        else qadic_mul(&result, &result, &work[step][step], context);
        qadic_inv(&inverse, &work[step][step], context);
        for (int row = step + 1; row < SIZE; row++) {
            qadic_mul(&factor, &work[row][step], &inverse, context);
            for (int column = step + 1; column < SIZE; column++) {
                qadic_mul(&product, &factor, &work[step][column], context);
                padic_poly_sub(&work[row][column], &work[row][column], &product, context);
            }
        }
    }
}

static void report(const char *name, void (*task)(void), int count) {
    double best = 1e9;
    for (int run = 0; run < RUNS; run++) {
        clock_t start = clock();
        for (int i = 0; i < count; i++) task();
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / count;
        if (seconds < best) best = seconds;
    }
    printf("%g %s\n", best, name);
}

int main(void) {
    long prime = 3, modulus = 3486784401;
    qadic_ctx_init_conway(context, &prime, 2, 0, 2 * DIGITS, "a", 0);
    qadic *scalars[] = {&product, &factor, &inverse, &result};
    for (int i = 0; i < 4; i++) padic_poly_init2(scalars[i], 2, DIGITS);
    for (int i = 0; i < SIZE * SIZE; i++) {
        long coefficients[] = {random() * random() % modulus, random() * random() % modulus | 1};
        struct { long *coefficients, allocated, length; } polynomial = {coefficients, 2, 2};
        padic_poly_init2(&source[i / SIZE][i % SIZE], 2, DIGITS);
        padic_poly_init2(&work[i / SIZE][i % SIZE], 2, DIGITS);
        padic_poly_set_fmpz_poly(&source[i / SIZE][i % SIZE], &polynomial, context);
    }
    report("mul", mul, 100000);
    report("inv", inv, 10000);
    report("det 32", det, 10);
}
