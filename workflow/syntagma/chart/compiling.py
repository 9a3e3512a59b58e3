"""How the chart's kernels are compiled. None allocates, so none needs to count references."""

from syntagma.jit import kernel

entry_kernel = kernel(_nrt=False, no_cfunc_wrapper=True)

# For a kernel that only kernels call: unpacking named tuples from Python is slow to compile.
inner_kernel = kernel(_nrt=False, no_cfunc_wrapper=True, no_cpython_wrapper=True)

inline_kernel = kernel(inline="always")
