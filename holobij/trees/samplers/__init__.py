"""The tree samplers: arguments are checked and thresholds prepared here, and kernels draw."""
