"""Pictures of trees, bijections, counterexamples and samplers."""
