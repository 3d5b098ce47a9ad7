"""The bijections that come with holobij."""

OFFERS = ["balanced_words", "catalog_rules", "cycle_lemma", "paper", "subdivision"]
