// Kernels for fading models.
