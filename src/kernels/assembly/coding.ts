// Kernels for channel codes and symbol mapping.
