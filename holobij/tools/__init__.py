"""What users do with classes and their objects: commands, pictures and simulations."""
