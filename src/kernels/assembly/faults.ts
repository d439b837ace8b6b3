// Kernels for a station's faults.
