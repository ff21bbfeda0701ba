"""What numba compiles: small functions over the arrays of `layout`. Nothing here allocates."""
