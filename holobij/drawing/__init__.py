"""Pictures of objects, bijections, counterexamples and samplers."""

OFFERS = ["figures", "overview", "picture", "values"]
