"""The samplers: arguments are checked and thresholds prepared here, and kernels do the rest."""
