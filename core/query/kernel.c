/* Choosing a kernel at run time. */
#include "core/query/kernel.h"

#include <stdlib.h>
#include <string.h>

const char *ehl_kernel_name(EhlKernel kernel) {
    static const char *const names[] = {"scalar", "avx2", "avx512"};
    return kernel < EHL_KERNEL_COUNT ? names[kernel] : "unknown";
}

const EhlKernelCode *ehl_kernel_code(EhlKernel kernel) {
#ifdef __x86_64__
    __builtin_cpu_init();
    bool avx2 =
        __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    if (kernel == EHL_KERNEL_AVX2 && avx2)
        return &ehl_avx2_kernel;
    if (kernel == EHL_KERNEL_AVX512 && avx2 && __builtin_cpu_supports("avx512f"))
        return &ehl_avx512_kernel;
#endif
    return kernel == EHL_KERNEL_SCALAR ? &ehl_scalar_kernel : NULL;
}

bool ehl_kernel_is_available(EhlKernel kernel) {
    return ehl_kernel_code(kernel) != NULL;
}

EhlKernel ehl_kernel_default(void) {
    const char *wanted = getenv("EHL_KERNEL");
    EhlKernel best = EHL_KERNEL_SCALAR;
    for (EhlKernel kernel = EHL_KERNEL_SCALAR; kernel < EHL_KERNEL_COUNT; kernel++) {
        if (!ehl_kernel_is_available(kernel))
            continue;
        if (wanted && strcmp(wanted, ehl_kernel_name(kernel)) == 0)
            return kernel;
        best = kernel;
    }
    return best;
}
