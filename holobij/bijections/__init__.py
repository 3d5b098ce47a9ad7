"""The bijections that come with holobij."""

OFFERS = ["balanced_words", "cycle_lemma", "paper", "subdivision", "tree_maps"]
