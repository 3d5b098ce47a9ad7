"""Pictures of trees, bijections, counterexamples and samplers."""

OFFERS = ["figures", "overview", "picture"]
