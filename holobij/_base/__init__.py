"""What every layer uses: random bits, the running of kernels, argument checks, memory and text."""
