/* Times FLINT's two p-adic types on arrays of random units: `flint_scalars P N`.
   The wheel that supplies the library has no headers, so its few functions are declared here. */

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define LENGTH 256

/* Room for a context, and for an element, of either type. */
typedef struct { long words[4096]; } context;
typedef struct { long words[8]; } number;
typedef void binary(number *, const number *, const number *, context *);
typedef void unary(number *, const number *, context *);

binary padic_add, padic_mul, padic_radix_add, padic_radix_mul;
unary padic_inv, padic_radix_inv;
void padic_ctx_init(context *, const long *prime, long min, long max, int print_mode);
void padic_init2(number *, long precision);
void padic_set_fmpz(number *, const long *, context *);
int gr_ctx_init_padic_radix(context *, unsigned long prime, long relative, long absolute, int flags);
void padic_radix_init(number *, context *);
int padic_radix_set_fmpz(number *, const long *, context *);
void fmpz_mul_ui(long *, const long *, unsigned long);
void fmpz_add_ui(long *, const long *, unsigned long);

static context contexts[2];
static number arrays[2][3][LENGTH];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* The mean seconds for one operation, over the fastest of several stretches. */
static double measure(int type, binary *of_two, unary *of_one) {
    number (*array)[LENGTH] = arrays[type];
    double best = 1;
    for (int stretch = 0; stretch < 10; stretch++) {
        double start = now(), count = 0;
        for (; now() < start + 0.03; count += LENGTH)
            for (int i = 0; i < LENGTH; i++)
                if (of_two) of_two(&array[2][i], &array[0][i], &array[1][i], &contexts[type]);
                else of_one(&array[2][i], &array[0][i], &contexts[type]);
        double mean = (now() - start) / count;
        best = mean < best ? mean : best;
    }
    return best;
}

int main(int count, char **arguments) {
    if (count != 3) return 1;
    long prime = atol(arguments[1]), digits = atol(arguments[2]);
    padic_ctx_init(&contexts[0], &prime, 0, 2 * digits + 1, 0);
    if (gr_ctx_init_padic_radix(&contexts[1], prime, digits, digits, 0)) return 1;
    for (int array = 0; array < 3; array++)
        for (int i = 0; i < LENGTH; i++) {
            long unit = 0;
            for (long place = digits - 1; place >= 0; place--) {
                fmpz_mul_ui(&unit, &unit, prime);
                fmpz_add_ui(&unit, &unit, place > 0 ? random() % prime : 1 + random() % (prime - 1));
            }
            padic_init2(&arrays[0][array][i], digits);
            padic_set_fmpz(&arrays[0][array][i], &unit, &contexts[0]);
            padic_radix_init(&arrays[1][array][i], &contexts[1]);
            if (padic_radix_set_fmpz(&arrays[1][array][i], &unit, &contexts[1])) return 1;
        }
    printf("add %g %g\n", measure(0, padic_add, NULL), measure(1, padic_radix_add, NULL));
    printf("mul %g %g\n", measure(0, padic_mul, NULL), measure(1, padic_radix_mul, NULL));
    printf("inv %g %g\n", measure(0, NULL, padic_inv), measure(1, NULL, padic_radix_inv));
    return 0;
}
