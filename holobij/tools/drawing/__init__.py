"""Pictures of objects, bijections, counterexamples and samplers."""
