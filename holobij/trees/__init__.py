"""Trees and forests, their statistics and their formats."""
