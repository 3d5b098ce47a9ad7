"""What a bijection claims, as frozen data, and the claims that follow from others."""

OFFERS = ["claim", "combined_maps", "combining", "equation", "on_rows", "restriction", "size_maps"]
