"""What a bijection claims, as frozen data, and the claims that follow from others."""
